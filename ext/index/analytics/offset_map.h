/*
** From positions in a corpus to places in the stored values, without going back to the table.
**
** Most stored characters give exactly one character of key, so counting the characters of a key
** gives the place. The offset map lists the exceptions: where the fold has dropped, joined or
** expanded characters. It finds them with the same clusters (core/text/cluster.h) that place the
** matches of a search.
*/
#ifndef SFX_OFFSET_MAP_H
#define SFX_OFFSET_MAP_H

#include "index/analytics/corpus.h"

/*
** From `position` in the corpus until the next entry or the end of the value, the number of stored
** characters before a position is the number of characters of key before it, plus `shift`.
*/
typedef struct sfx_offset_entry {
  uint32_t position;
  int32_t shift;
} sfx_offset_entry;

/* The entries in order of position. Empty when zeroed. Release it with sfx_free(map.data). */
typedef SFX_ARRAY(sfx_offset_entry) sfx_offset_map;

/* A character of a stored value. */
typedef struct sfx_location {
  int64_t id;
  uint32_t slot;
  uint32_t position; /* in stored characters, from 1 */
} sfx_location;

/*
** Fills an empty map, by reading those values of the corpus that may have exceptions. Adds the
** map's memory to the corpus's, and fails if that is over the option `memory`.
*/
int sfx_offset_map_build(sfx_store *store, sfx_corpus *corpus, sfx_offset_map *map);

/* The first stored character of the cluster that gives the character at `position`. */
sfx_location sfx_offset_map_locate(const sfx_offset_map *map, const sfx_corpus *corpus,
                                   uint32_t position);

/* The stored characters in the clusters that give [begin, end), a non-empty part of one value. */
uint32_t sfx_offset_map_length(const sfx_offset_map *map, const sfx_corpus *corpus, uint32_t begin,
                               uint32_t end);

#endif
