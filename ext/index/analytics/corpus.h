/*
** A corpus: a copy in memory of all the live text of an index, for the functions that analyse the
** whole of it.
**
** The text is a separator, followed by the key (core/text/key.h) of each value with a separator
** after it. Rows are in ascending order of rowid, wherever they were stored. So a lower position
** always means an earlier row, column or offset, and no result depends on how the rows are divided
** into segments. Once loaded, a corpus does not refer to the index, except for the fields marked
** below.
*/
#ifndef SFX_CORPUS_H
#define SFX_CORPUS_H

#include "core/suffix/key_lcp.h"
#include "index/snapshot/snapshot.h"

#define SFX_RANK_SPAN 64 /* bytes of text that one sfx_rank_entry covers */

/*
** An entry of the rank directory, which counts the values or the characters before a position in
** constant time. It has a bit for each of 64 bytes, set if one starts there, and the number that
** start before those bytes.
*/
typedef struct sfx_rank_entry {
  uint64_t value_bits, character_bits;
  uint32_t values, characters;
} sfx_rank_entry;

/* A segment whose rows were copied, and how its positions map to those of the corpus. */
typedef struct sfx_corpus_source {
  const sfx_live_segment *live;
  uint32_t *shifts; /* by live row, what to add to its positions, modulo 2^32 */
  bool contiguous;  /* no row is deleted, and all have the shift of row 0 */
  uint32_t row;     /* while loading, the next row to copy */
} sfx_corpus_source;

/* A zeroed corpus is empty. Value v is slot v % slots of row v / slots. */
typedef struct sfx_corpus {
  uint8_t *text;
  uint32_t size, slots, rows; /* `slots` is the number of indexed columns */
  uint32_t longest;           /* the size of the longest value */
  bool single_byte;           /* every character is one byte */
  int64_t *ids;               /* by row, its rowid */
  uint32_t *starts;           /* by value, 4 * its position + its flags; then 4 * size */
  sfx_rank_entry *rank_directory;
  uint64_t memory; /* the bytes charged to the `memory` option so far */

  /* These are valid only during the operation that loaded the corpus. */
  SFX_ARRAY(sfx_corpus_source) sources;
  uint64_t *unsorted;     /* a bitmap of the rows that came from no segment */
  uint32_t unsorted_size; /* the bytes of text in those rows */
} sfx_corpus;

/* Which rows to load. */
typedef struct sfx_scope {
  bool only_pending;
  const sfx_text *query; /* a key to append as an extra last row, in slot 0; or NULL */
} sfx_scope;

/*
** Loads a corpus from a snapshot on which sfx_snapshot_drop_replaced() has been called. It first
** charges the memory for both the corpus and its intervals (prefix_intervals.h), so that a job that
** is too large fails before any work is done. Call sfx_corpus_clear() in every case.
*/
int sfx_corpus_load(const sfx_snapshot *snapshot, sfx_scope scope, sfx_corpus *corpus);

void sfx_corpus_clear(sfx_corpus *corpus);

/* Returns the memory that sfx_corpus_load() charges for `size` bytes of text in `rows` rows. */
uint64_t sfx_corpus_memory(const sfx_snapshot *snapshot, uint64_t size, uint64_t rows);

/* Returns the `memory` option in bytes. */
static inline uint64_t sfx_memory_limit(const sfx_store *store) {
  return (uint64_t)store->settings[SFX_MEMORY] << 20;
}

/* Sets an error that says how much is needed, if `bytes` is over that limit. Returns store->rc. */
int sfx_memory_check(sfx_store *store, uint64_t bytes);

/* Counts the set bits of a rank entry's bitmap, up to and including the one for `position`. */
static inline uint32_t sfx_rank_in_word(uint64_t bits, uint32_t position) {
  return (uint32_t)__builtin_popcountll(bits << (SFX_RANK_SPAN - 1 - position % SFX_RANK_SPAN));
}

/*
** Returns the value that contains `position`, which is not 0. A separator belongs to the value that
** it ends.
*/
static inline uint32_t sfx_corpus_value_at(const sfx_corpus *corpus, uint32_t position) {
  assert(position > 0 && position < corpus->size);
  const sfx_rank_entry *entry = &corpus->rank_directory[position / SFX_RANK_SPAN];
  return entry->values + sfx_rank_in_word(entry->value_bits, position) - 1;
}

static inline uint32_t sfx_corpus_row_at(const sfx_corpus *corpus, uint32_t position) {
  return sfx_corpus_value_at(corpus, position) / corpus->slots;
}

static inline sfx_value sfx_corpus_value(const sfx_corpus *corpus, uint32_t value) {
  return sfx_value_between(corpus->starts[value], corpus->starts[value + 1]);
}

/* Returns the number of whole characters in [begin, end). A character must start at `begin`. */
static inline uint32_t sfx_corpus_length(const sfx_corpus *corpus, uint32_t begin, uint32_t end) {
  if (corpus->single_byte) return end - begin;
  const sfx_rank_entry *first = &corpus->rank_directory[begin / SFX_RANK_SPAN],
                       *last = &corpus->rank_directory[end / SFX_RANK_SPAN];
  return last->characters + sfx_rank_in_word(last->character_bits, end) - first->characters -
         sfx_rank_in_word(first->character_bits, begin);
}

/* Returns the key of the `length` characters at `position`, or of fewer at the end of the text. */
static inline sfx_text sfx_corpus_key(const sfx_corpus *corpus, uint32_t position,
                                      uint32_t length) {
  sfx_text rest = {corpus->text + position, corpus->size - 1 - position, corpus->single_byte};
  return (sfx_text){rest.data, sfx_text_skip(rest, length), false};
}

#endif
