/*
** The search for one term: what all ways of searching a segment share, and where they put what they
** find.
*/
#ifndef SFX_PROBE_H
#define SFX_PROBE_H

#include "index/search/term.h"
#include "index/segment.h"

/* An occurrence in a row. */
typedef struct sfx_hit {
  int64_t id;
  uint32_t begin, end; /* bytes of the value's key */
  uint32_t distance;
  uint16_t slot;
  bool ascii; /* those bytes are also the stored characters */
} sfx_hit;

typedef struct sfx_found {
  sfx_idset rows;
  SFX_ARRAY(sfx_hit) hits; /* none for SFX_ANY */
} sfx_found;

typedef struct sfx_probe {
  sfx_index *index;
  sfx_term *term;
  sfx_goal goal;
  sfx_found *found;
  sfx_segment *segment;
  uint64_t all_text; /* the bytes in all segments */
  uint64_t *rows;    /* the segment's rows that match so far; gone ones may be among them */
  bool any;          /* whether there is one */
  sfx_buffer spill;
  sfx_occurrences occurrences;
} sfx_probe;

static inline bool sfx_probe_in_column(const sfx_probe *probe, uint32_t value) {
  return probe->term->slot < 0 ||
         value % probe->segment->layout.slots == (uint32_t)probe->term->slot;
}

/* Whether a match in this value would add anything. */
static inline bool sfx_probe_wants(const sfx_probe *probe, uint32_t value) {
  uint32_t row = sfx_segment_row_of(probe->segment, value);
  return sfx_probe_in_column(probe, value) && !sfx_bitmap_has(probe->segment->gone, row) &&
         !(probe->goal == SFX_ANY && sfx_bitmap_has(probe->rows, row));
}

/* Adds a hit, or for SFX_BEST lets it compete with its row's. A row's hits must come in order. */
void sfx_probe_add_hit(sfx_probe *probe, int64_t id, uint32_t slot, uint32_t flags,
                       sfx_occurrence occurrence);

/* Records an occurrence, whose place counts from the start of value `number`. */
void sfx_probe_report(sfx_probe *probe, uint32_t number, uint32_t flags, sfx_occurrence occurrence);

/* Tests `key`, which stands `offset` bytes into value `number`, and records what it finds. */
void sfx_probe_examine(sfx_probe *probe, uint32_t number, uint32_t flags, sfx_text key,
                       uint32_t offset);

/* The same for the whole characters within text [begin, end), which is part of the value. */
void sfx_probe_window(sfx_probe *probe, uint32_t number, sfx_value value, uint32_t begin,
                      uint32_t end);

/* The same for as much of the value as the term's mode compares. */
void sfx_probe_value(sfx_probe *probe, uint32_t number);

/* The bytes in the longest character that a value can have. */
static inline uint32_t sfx_probe_widest(const sfx_probe *probe, sfx_value value) {
  return value.flags & SFX_VALUE_ASCII ? 1 : probe->segment->descriptor.widest;
}

#endif
