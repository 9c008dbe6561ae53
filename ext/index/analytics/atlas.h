/*
** From positions in a corpus to places in the stored values, without going back to the table.
**
** A stored character gives one character of key, except under the fold `accents`, which drops marks
** and spells some letters with two. An atlas lists those exceptions.
*/
#ifndef SFX_ATLAS_H
#define SFX_ATLAS_H

#include "index/analytics/corpus.h"

/* From `position` to the end of its value, the stored text is `ahead` characters before the key. */
typedef struct sfx_slip {
  uint32_t position;
  int32_t ahead;
} sfx_slip;

/* Empty when zeroed. Release it with sfx_free(atlas.data). */
typedef SFX_ARRAY(sfx_slip) sfx_atlas;

typedef struct sfx_spot {
  int64_t id;
  uint32_t slot;
  uint32_t position; /* in stored characters, from 1 */
} sfx_spot;

/* Reads the values that may have exceptions, and claims the memory for those it finds. */
int sfx_atlas_build(sfx_store *store, sfx_corpus *corpus, sfx_atlas *atlas);

/* The stored character that gives the one at `position`. */
sfx_spot sfx_atlas_spot(const sfx_atlas *atlas, const sfx_corpus *corpus, uint32_t position);

/* How many stored characters give text [begin, end), with the dropped marks that follow them. */
uint32_t sfx_atlas_length(const sfx_atlas *atlas, const sfx_corpus *corpus, uint32_t begin,
                          uint32_t end);

#endif
