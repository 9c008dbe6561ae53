/*
** Recovering the whole text of an FM-index (fm.h), and checking the index on the way.
**
** LF is expanded into an array, of four bytes for each entry, and followed from many inverse
** samples at once. For a whole text that is many times as fast as sfx_fm_extract().
*/
#ifndef SFX_FM_INVERT_H
#define SFX_FM_INVERT_H

#include "core/succinct/fm.h"

/*
** Writes the text to `text`. It succeeds only if every part of the index is right for that text:
** the cells, their samples and the directory. So any search of the index then gives the text's
** answer.
*/
int sfx_fm_invert(const sfx_fm *fm, uint8_t *text);

#endif
