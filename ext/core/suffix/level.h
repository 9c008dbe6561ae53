/*
** One level of SA-IS: what the files of the suffix sorter share. Others include sais.h.
**
** A suffix is S-type if it is smaller than the next one, and L-type otherwise; the last is L-type.
** An S-type suffix that follows an L-type one is an LMS suffix, here called a seed. A seed's piece
** (the LMS substring) runs up to and including the first symbol of the next seed. The suffixes
** that start with one symbol are a bucket of the array, in which the L-type ones come first.
*/
#ifndef SFX_LEVEL_H
#define SFX_LEVEL_H

#include "core/base/poll.h"

#define SFX_LEVEL_FLAG 0x80000000u /* no position or name has this bit */
#define SFX_LEVEL_AHEAD 64         /* entries between a prefetch and its use */
#define SFX_LEVEL_STRIDE 4096      /* steps between two polls */

typedef struct sfx_level {
  const void *text;
  bool wide; /* symbols are uint32_t, not bytes */
  uint32_t size, alphabet;
  uint32_t *suffixes;
  uint64_t *types; /* a bit for each suffix, set if it is S-type; size / 64 + 1 words */
  uint32_t seeds;  /* how many there are: at most size / 2 */
  uint32_t *ends;  /* where each bucket ends; NULL if the level is cramped (see induce.c) */
  uint32_t *next;  /* the slot that each bucket fills next */
  sfx_poll *poll;
} sfx_level;

/* Memory that no level is using. */
typedef struct sfx_spare {
  uint32_t *words;
  size_t count;
} sfx_spare;

/* Kernels take `wide` as a constant, so that one body compiles to a loop for each width. */
SFX_INLINE uint32_t sfx_level_symbol(const void *text, bool wide, size_t at) {
  return wide ? ((const uint32_t *)text)[at] : ((const uint8_t *)text)[at];
}

/* Polls on every so many steps of a loop. */
SFX_INLINE int sfx_level_step(const sfx_level *level, size_t step) {
  if (SFX_LIKELY(step % SFX_LEVEL_STRIDE != SFX_LEVEL_STRIDE - 1)) return SFX_OK;
  return sfx_poll_work(level->poll, 2 * SFX_LEVEL_STRIDE);
}

/* The seeds among suffixes 64 * word and up: the S bits whose lower neighbour is an L bit. */
SFX_INLINE uint64_t sfx_level_seed_bits(const uint64_t *types, size_t word) {
  return types[word] & ~(types[word] << 1 | (word ? types[word - 1] >> 63 : 1));
}

/* A walk over the seeds in text order. */
typedef struct sfx_seed_walk {
  const uint64_t *types;
  size_t word;
  uint64_t bits;
} sfx_seed_walk;

SFX_INLINE sfx_seed_walk sfx_seed_walk_start(const sfx_level *level) {
  return (sfx_seed_walk){level->types, 0, sfx_level_seed_bits(level->types, 0)};
}

/* The next seed. There must be one. */
SFX_INLINE uint32_t sfx_seed_walk_next(sfx_seed_walk *walk) {
  while (!walk->bits) walk->bits = sfx_level_seed_bits(walk->types, ++walk->word);
  uint32_t seed = (uint32_t)walk->word * 64 + (uint32_t)__builtin_ctzll(walk->bits);
  walk->bits &= walk->bits - 1;
  return seed;
}

/* Each of the following returns the poll's status. */

/* Zeroes `count` words. */
int sfx_level_clear(const sfx_level *level, uint32_t *words, size_t count);

/* Fills in `types` and `seeds`. */
int sfx_level_classify(sfx_level *level);

/* Fills in `ends`. */
int sfx_level_count(const sfx_level *level);

/* Readies a cramped level instead, by renaming the symbols of its text, which is `symbols`. */
int sfx_level_cramp(const sfx_level *level, uint32_t *symbols);

/*
** Tries a short cut to the ranks of the pieces, of which there is at least one. It writes them in
** text order at the start of the array and counts the different ones, or else sets *names to 0.
*/
int sfx_level_hash_pieces(const sfx_level *level, sfx_spare spare, uint32_t *names);

/* Leaves the seeds at the end of the array, ordered by their pieces. */
int sfx_level_sort_pieces(const sfx_level *level);

/* Given the seeds in suffix order at the end of the array, sorts all the suffixes. */
int sfx_level_sort_suffixes(const sfx_level *level);

#endif
