/*
** Counting exact occurrences from the sizes of ranges, without visiting them.
*/
#ifndef SFX_COUNT_H
#define SFX_COUNT_H

#include "index/search/term.h"

/* The occurrences, in an open view, of a term in substring mode that allows no edits. */
int sfx_count(sfx_index *index, sfx_term *term, uint64_t *count);

#endif
