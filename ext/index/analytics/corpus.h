/*
** A copy in memory of the text that an index holds now, for the questions about all of it.
**
** The text is a separator, then each value's key followed by a separator, with the rows in rising
** order of rowid wherever they were stored. So the least position is the least place, and nothing
** that is worked out from a corpus depends on segments. Once loaded it needs the index no more.
*/
#ifndef SFX_CORPUS_H
#define SFX_CORPUS_H

#include "core/suffix/agree.h"
#include "index/snapshot/snapshot.h"

#define SFX_TILE 64 /* bytes of text */

/* For each byte of a tile, whether a value or a character starts there; and how many did before. */
typedef struct sfx_tile {
  uint64_t value_bits, character_bits;
  uint32_t values, characters;
} sfx_tile;

/* Where a segment's rows went. */
typedef struct sfx_origin {
  const sfx_live_segment *live;
  uint32_t *moves; /* for each row that is not deleted, what to add to its positions, modulo 2^32 */
  bool whole;      /* no row is deleted, and all moved as the first did */
  uint32_t row;    /* the next to copy */
} sfx_origin;

/* Empty when zeroed. */
typedef struct sfx_corpus {
  uint8_t *text;
  uint32_t size, slots, rows;
  uint32_t longest; /* the bytes in a value, at most */
  bool narrow;      /* every character is one byte */
  int64_t *ids;
  uint32_t *starts; /* for each value, 4 * its position + its flags; then 4 * size */
  sfx_tile *tiles;
  uint64_t memory; /* the bytes that the job has claimed */

  /* Good only in the operation that loaded it. */
  SFX_ARRAY(sfx_origin) origins;
  uint64_t *unsorted; /* the rows that came from no segment */
  uint32_t unsorted_size;
} sfx_corpus;

/* Which rows to load. */
typedef struct sfx_scope {
  bool only_pending;
  const sfx_text *guest; /* a key to put last, as the first value of a row of its own; or NULL */
} sfx_scope;

/*
** Loads from a snapshot without replaced rows. It first claims the memory for the corpus and for
*its clusters
** (clusters.h), so a job that is too large fails before any work. Clear the corpus in any case.
*/
int sfx_corpus_load(const sfx_snapshot *snapshot, sfx_scope scope, sfx_corpus *corpus);

void sfx_corpus_clear(sfx_corpus *corpus);

/* What loading claims for `size` bytes of text in `rows` rows. */
uint64_t sfx_corpus_need(const sfx_snapshot *snapshot, uint64_t size, uint64_t rows);

/* The option `memory`, in bytes. */
static inline uint64_t sfx_memory_limit(const sfx_store *store) {
  return (uint64_t)store->settings[SFX_MEMORY] << 20;
}

/* Fails, saying what is needed, if `bytes` are over that limit. */
int sfx_memory_check(sfx_store *store, uint64_t bytes);

/* The number of a tile's bits up to and including that of `position`. */
static inline uint32_t sfx_tile_rank(uint64_t bits, uint32_t position) {
  return (uint32_t)__builtin_popcountll(bits << (SFX_TILE - 1 - position % SFX_TILE));
}

/* The value that holds the byte at `position`, which is not 0, or that the separator there ends. */
static inline uint32_t sfx_corpus_value_at(const sfx_corpus *corpus, uint32_t position) {
  const sfx_tile *tile = &corpus->tiles[position / SFX_TILE];
  return tile->values + sfx_tile_rank(tile->value_bits, position) - 1;
}

static inline uint32_t sfx_corpus_row_at(const sfx_corpus *corpus, uint32_t position) {
  return sfx_corpus_value_at(corpus, position) / corpus->slots;
}

static inline sfx_value sfx_corpus_value(const sfx_corpus *corpus, uint32_t value) {
  return sfx_value_between(corpus->starts[value], corpus->starts[value + 1]);
}

/* The whole characters from the one that starts at `begin` up to `end`, in constant time. */
static inline uint32_t sfx_corpus_length(const sfx_corpus *corpus, uint32_t begin, uint32_t end) {
  if (corpus->narrow) return end - begin;
  const sfx_tile *first = &corpus->tiles[begin / SFX_TILE], *last = &corpus->tiles[end / SFX_TILE];
  return last->characters + sfx_tile_rank(last->character_bits, end) - first->characters -
         sfx_tile_rank(first->character_bits, begin);
}

/* The key of the `length` characters at `position`. It is cut short at the end of the text. */
static inline sfx_text sfx_corpus_key(const sfx_corpus *corpus, uint32_t position,
                                      uint32_t length) {
  sfx_text rest = {corpus->text + position, corpus->size - 1 - position, corpus->narrow};
  return (sfx_text){rest.data, sfx_text_skip(rest, length), false};
}

#endif
