/*
** A segment's row map leads from a position in its text to the value there, and from a row to its
** rowid. Every kind of segment has one.
**
** The rows of a segment are numbered from 0 in rising order of rowid, and value r * slots + s is
** slot s of row r. The map is three streams, whose bytes doc/format.md gives:
**
**     starts   where each value starts in the text (row.h)
**     spans    for each stretch of 2^span_shift bytes of text, the value in which it starts
**     ids      each row's rowid, unless the rowids are consecutive
**
** What is stored is untrusted. Positions and value numbers that come out of these functions are
** always in range; a stored one that is not is recorded as damage.
*/
#ifndef SFX_ROW_MAP_H
#define SFX_ROW_MAP_H

#include "core/base/idset.h"
#include "index/segment/row.h"
#include "index/segment/stream.h"
#include "index/store/manifest.h"

typedef struct sfx_row_map {
  sfx_store *store;
  const sfx_descriptor *descriptor;
  uint32_t slots, values;
  uint32_t id_width; /* bytes in a stored rowid: 0, 4 or 8 */
  uint32_t span_shift;
  sfx_stream starts, spans, ids;
} sfx_row_map;

/* How a kind sizes its spans. Longer ones take less room, and a few more steps to search. */
typedef enum sfx_spans { SFX_SHORT_SPANS, SFX_LONG_SPANS } sfx_spans;

/* Adds the map's streams to a segment's. The descriptor must have been checked, and must stay. */
void sfx_row_map_lay_out(sfx_row_map *map, sfx_store *store, const sfx_descriptor *descriptor,
                         sfx_spans length, sfx_streams *streams);

/* Writes the three streams, from the start of each value and the end, and the rowid of each row. */
int sfx_row_map_write(const sfx_row_map *map, const uint32_t *starts, const int64_t *ids,
                      sfx_block_sink *sink);

/* Continues a checksum over the three streams, as sfx_stream_checksum() does. */
uint64_t sfx_row_map_checksum(const sfx_row_map *map, uint64_t checksum);

/* Where a value lies in the text. */
sfx_value sfx_row_map_value(const sfx_row_map *map, uint32_t value);

/* The value that holds the byte at `position`. A separator belongs to the value that it ends. */
uint32_t sfx_row_map_value_at(const sfx_row_map *map, uint32_t position);

/* The same for `count` positions, and faster. */
void sfx_row_map_values_at(const sfx_row_map *map, const uint32_t *positions, uint32_t count,
                           uint32_t *values);

/* `position` moved on by `skip` bytes. It stays in the text even if the segment is damaged. */
static inline uint32_t sfx_row_map_skip(const sfx_row_map *map, uint32_t position, uint32_t skip) {
  return SFX_MIN(position + skip, map->descriptor->text_size - 1);
}

/* The same for `count` positions, in place. */
static inline void sfx_row_map_skip_all(const sfx_row_map *map, uint32_t *positions, uint32_t count,
                                        uint32_t skip) {
  for (uint32_t i = 0; skip && i < count; i++) {
    positions[i] = sfx_row_map_skip(map, positions[i], skip);
  }
}

/* The row that a value belongs to. */
static inline uint32_t sfx_row_map_row_of(const sfx_row_map *map, uint32_t value) {
  return map->slots == 1 ? value : value / map->slots;
}

/*
** Sets [*begin, *end) to the text of the rows from `first` to `last`: their values, each with its
** separator. It is not empty.
*/
void sfx_row_map_text_between(const sfx_row_map *map, uint32_t first, uint32_t last,
                              uint32_t *begin, uint32_t *end);

/* The same for one row. */
static inline void sfx_row_map_text(const sfx_row_map *map, uint32_t row, uint32_t *begin,
                                    uint32_t *end) {
  sfx_row_map_text_between(map, row, row, begin, end);
}

/* A row's rowid. */
int64_t sfx_row_map_id(const sfx_row_map *map, uint32_t row);

/* The first row whose rowid is `id` or more, or the number of rows if there is none. */
uint32_t sfx_row_map_lower_bound(const sfx_row_map *map, int64_t id);

/* The same for the first row whose rowid is more than `id`. */
uint32_t sfx_row_map_upper_bound(const sfx_row_map *map, int64_t id);

/* Whether some row has this rowid. If so, *row is that row. */
bool sfx_row_map_find(const sfx_row_map *map, int64_t id, uint32_t *row);

/*
** Adds to `ids` the rowids of the rows that are in the bitmap `wanted` and not in the bitmap
** `excluded`. NULL stands for all rows in the first, and for none in the second.
*/
int sfx_row_map_list(const sfx_row_map *map, const uint64_t *wanted, const uint64_t *excluded,
                     sfx_idset *ids);

#endif
