/*
** The search for one term: what all ways of searching a segment share, and where they put what they
** find.
*/
#ifndef SFX_SEGMENT_SEARCH_H
#define SFX_SEGMENT_SEARCH_H

#include "index/content/reader.h"
#include "index/search/term.h"
#include "index/snapshot/snapshot.h"

typedef struct sfx_found {
  sfx_idset rows;
  SFX_ARRAY(sfx_hit) hits; /* none for SFX_ANY */
} sfx_found;

typedef struct sfx_segment_search {
  sfx_store *store;
  sfx_term *term;
  sfx_goal goal;
  sfx_found *found;
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  sfx_segment *segment; /* live->segment */
  uint64_t all_text;    /* the bytes in all segments */
  uint64_t *rows;       /* the segment's rows that match so far; deleted ones may be among them */
  bool any;             /* whether there is one */
  sfx_buffer spill;
  sfx_occurrences occurrences;
} sfx_segment_search;

static inline bool sfx_search_in_column(const sfx_segment_search *search, uint32_t value) {
  return search->term->slot < 0 ||
         value % search->segment->map.slots == (uint32_t)search->term->slot;
}

/* Whether a match in this value would add anything. */
static inline bool sfx_search_wants(const sfx_segment_search *search, uint32_t value) {
  uint32_t row = sfx_row_map_row_of(&search->segment->map, value);
  return sfx_search_in_column(search, value) && !sfx_bitmap_has(search->live->deleted, row) &&
         !(search->goal == SFX_ANY && sfx_bitmap_has(search->rows, row));
}

/* Adds a hit, or for SFX_BEST lets it compete with its row's. A row's hits must come in order. */
void sfx_search_add_hit(sfx_segment_search *search, int64_t id, uint32_t slot, uint32_t flags,
                        sfx_occurrence occurrence);

/* Records an occurrence, whose place counts from the start of value `number`. */
void sfx_search_report(sfx_segment_search *search, uint32_t number, uint32_t flags,
                       sfx_occurrence occurrence);

/* Tests `key`, which stands `offset` bytes into value `number`, and records what it finds. */
void sfx_search_examine(sfx_segment_search *search, uint32_t number, uint32_t flags, sfx_text key,
                        uint32_t offset);

/* The same for the whole characters within text [begin, end), which is part of the value. */
void sfx_search_window(sfx_segment_search *search, uint32_t number, sfx_value value, uint32_t begin,
                       uint32_t end);

/* The same for as much of the value as the term's mode compares. */
void sfx_search_value(sfx_segment_search *search, uint32_t number);

/* The bytes in the longest character that a value can have. */
static inline uint32_t sfx_search_widest(const sfx_segment_search *search, sfx_value value) {
  return value.flags & SFX_VALUE_ASCII ? 1 : search->segment->descriptor.widest;
}

#endif
