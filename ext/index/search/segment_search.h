/*
** One term's search of one segment. This is what the ways of searching share (exact.h, scan.h and
** approximate/): which values they are to look at, and where they put what they find.
*/
#ifndef SFX_SEGMENT_SEARCH_H
#define SFX_SEGMENT_SEARCH_H

#include "index/content/reader.h"
#include "index/search/term.h"
#include "index/search/window.h"
#include "index/snapshot/snapshot.h"

typedef SFX_ARRAY(sfx_hit) sfx_hits;

typedef struct sfx_segment_search {
  sfx_store *store;
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  sfx_segment *segment; /* live->segment */
  sfx_term *term;
  sfx_goal goal;
  sfx_window window; /* the rows to scan. A search of the index needs it to be the whole segment */

  uint64_t *rows; /* a bitmap of the rows found so far; deleted ones may be among them */
  sfx_hits *hits; /* what was found in live rows, in order of rowid; NULL for SFX_ANY */

  sfx_buffer spill;            /* for text that spans blocks */
  sfx_occurrences occurrences; /* in the text that was examined last */
} sfx_segment_search;

/* A search of a whole segment. Close it afterwards. */
sfx_segment_search sfx_search_open(const sfx_snapshot *snapshot, const sfx_live_segment *live,
                                   sfx_term *term, sfx_goal goal, uint64_t *rows, sfx_hits *hits);

void sfx_search_close(sfx_segment_search *search);

/* Whether a value belongs to a column that the term searches. */
static inline bool sfx_search_in_column(const sfx_segment_search *search, uint32_t value) {
  return search->term->slot < 0 ||
         value % search->segment->map.slots == (uint32_t)search->term->slot;
}

/* Whether a match in this value would add to the result. */
static inline bool sfx_search_wants(const sfx_segment_search *search, uint32_t value) {
  uint32_t row = sfx_row_map_row_of(&search->segment->map, value);
  return sfx_search_in_column(search, value) && sfx_window_has(&search->window, row) &&
         !sfx_bitmap_has(search->live->deleted, row) &&
         !(search->goal == SFX_ANY && sfx_bitmap_has(search->rows, row));
}

/* The hit for an occurrence in a value that has these flags. */
static inline sfx_hit sfx_hit_of(int64_t id, uint32_t slot, uint32_t flags, sfx_occurrence found) {
  return (sfx_hit){id,
                   (uint32_t)found.begin,
                   (uint32_t)found.end,
                   (uint32_t)found.distance,
                   (uint16_t)slot,
                   flags & SFX_VALUE_ASCII};
}

/*
** Records an occurrence in value `number`, whose place counts from the value's start. Occurrences
** must come in the order of the text, unless the goal is SFX_ANY.
*/
void sfx_search_report(sfx_segment_search *search, uint32_t number, uint32_t flags,
                       sfx_occurrence occurrence);

/* Searches `key`, which stands `offset` bytes into value `number`, and records what it finds. */
void sfx_search_examine(sfx_segment_search *search, uint32_t number, uint32_t flags, sfx_text key,
                        uint32_t offset);

/* The same for the whole characters within text [begin, end), which is part of the value. */
void sfx_search_stretch(sfx_segment_search *search, uint32_t number, sfx_value value,
                        uint32_t begin, uint32_t end);

/* The same for as much of the value as the term's mode compares. */
void sfx_search_value(sfx_segment_search *search, uint32_t number);

/*
** The same for a long value, in overlapping stretches that grow, until one has a match. It serves
** SFX_ANY, and SFX_BEST for a term without edits.
*/
void sfx_search_until_match(sfx_segment_search *search, uint32_t number, sfx_value value);

/*
** For searching several values as one text. The first gives the end of the first match in `text`,
** which may span values, or SFX_NO_MATCH. The second records what value `number` holds, given that
** such a match ends at `end`, counted as `value` is.
*/
size_t sfx_search_first_end(sfx_segment_search *search, sfx_text text);
void sfx_search_confirm(sfx_segment_search *search, uint32_t number, sfx_value value, sfx_text key,
                        uint32_t end);

/* Whether a term is best tested value by value, on their ends or their lengths. */
static inline bool sfx_term_is_by_value(const sfx_term *term) {
  return term->mode != SFX_SUBSTRING || term->max_edits >= term->length;
}

/* Nanoseconds to search a byte of text that is in memory. */
static inline double sfx_term_byte_cost(const sfx_term *term) {
  if (!term->max_edits) return SFX_COST_EXACT_BYTE;
  return SFX_COST_EDIT_BYTE + (double)term->max_edits * SFX_COST_PER_EDIT_BYTE;
}

/* The bytes in the longest character that a value can have. */
static inline uint32_t sfx_search_widest(const sfx_segment_search *search, sfx_value value) {
  return value.flags & SFX_VALUE_ASCII ? 1 : search->segment->descriptor.widest;
}

#endif
