/*
** One level of the recursion of SA-IS (cited in sais.h). This header is private to the sais*.c
** files.
**
** A suffix is S-type if it is smaller than the suffix that follows it in the text, and L-type if it
** is larger. The last one is L-type. An S-type suffix that directly follows an L-type one is an LMS
** (leftmost S) suffix. An LMS substring runs from one LMS position up to and including the next.
** The suffixes that start with the same symbol form a bucket of the array, in which the L-type ones
** come first.
**
**   text   b a n a n a
**   type   L S L S L L     The LMS suffixes are at 1 and 3. The LMS substrings are "ana", and
**   LMS      *   *         "ana" followed by the end of the text.
**
** Once the LMS suffixes are in order, two scans of the array put all the others in order. That is
** called inducing. A level works in four steps:
**
**   1. Sort the LMS substrings, by inducing from unsorted LMS suffixes (sais_induce.c) or by
**      hashing (sais_hash.c).
**   2. Name each LMS substring by its rank. The names, in text order, form the reduced text (the
**      paper's S1), which is at most half as long.
**   3. Sort the suffixes of the reduced text, as the next level. That is the order of the LMS
**      suffixes (sais.c).
**   4. Induce all the suffixes from those (sais_induce.c).
**
** In the paper `text` is S, `suffixes` is SA, `types` is t, `next` is B and `lms_count` is n1.
*/
#ifndef SFX_SAIS_LEVEL_H
#define SFX_SAIS_LEVEL_H

#include "core/base/poll.h"

#define SFX_SAIS_FLAG 0x80000000u /* a spare bit, which no position or name uses */
#define SFX_SAIS_AHEAD 64         /* entries between a prefetch and its use */
#define SFX_SAIS_POLL_STEPS 4096  /* steps of a loop between two polls */

typedef struct sfx_sais_level {
  const void *text;
  bool wide; /* symbols are uint32_t, not bytes */
  uint32_t size, alphabet;
  uint32_t *suffixes;
  uint64_t *types;    /* a bit for each suffix, set if it is S-type; size / 64 + 1 words */
  uint32_t lms_count; /* the number of LMS suffixes, at most size / 2 */
  uint32_t *ends;     /* where each bucket ends; NULL if the level is in place (sais_induce.c) */
  uint32_t *next;     /* by bucket, the cursor: the slot to be filled next */
  sfx_poll *poll;
} sfx_sais_level;

/* Memory that no level is using at present, and that a deeper one may take for its buckets. */
typedef struct sfx_sais_spare {
  uint32_t *words;
  size_t count;
} sfx_sais_spare;

/*
** Returns symbol `at`. Callers pass `wide` as a constant, and so compile to a loop for each width.
*/
SFX_INLINE uint32_t sfx_sais_level_symbol(const void *text, bool wide, size_t at) {
  return wide ? ((const uint32_t *)text)[at] : ((const uint8_t *)text)[at];
}

/* Call this at each step of a loop, with the step's number. Returns the poll's status. */
SFX_INLINE int sfx_sais_poll(const sfx_sais_level *level, size_t step) {
  if (SFX_LIKELY(step % SFX_SAIS_POLL_STEPS != SFX_SAIS_POLL_STEPS - 1)) return SFX_OK;
  return sfx_poll_work(level->poll, 2 * SFX_SAIS_POLL_STEPS);
}

/* Returns a bit for each of the 64 suffixes from 64 * word on, set if it is an LMS suffix. */
SFX_INLINE uint64_t sfx_sais_lms_bits(const uint64_t *types, size_t word) {
  return types[word] & ~(types[word] << 1 | (word ? types[word - 1] >> 63 : 1));
}

/* An iterator over the LMS positions in text order. */
typedef struct sfx_lms_iterator {
  const uint64_t *types;
  size_t word;
  uint64_t bits;
} sfx_lms_iterator;

SFX_INLINE sfx_lms_iterator sfx_lms_iterator_start(const sfx_sais_level *level) {
  return (sfx_lms_iterator){level->types, 0, sfx_sais_lms_bits(level->types, 0)};
}

/* Returns the next LMS position. There must be one. */
SFX_INLINE uint32_t sfx_lms_iterator_next(sfx_lms_iterator *iterator) {
  while (!iterator->bits) iterator->bits = sfx_sais_lms_bits(iterator->types, ++iterator->word);
  uint32_t lms = (uint32_t)iterator->word * 64 + (uint32_t)__builtin_ctzll(iterator->bits);
  iterator->bits &= iterator->bits - 1;
  return lms;
}

/* Each of the following returns the poll's status. */

/* Zeroes `count` words. */
int sfx_sais_zero(const sfx_sais_level *level, uint32_t *words, size_t count);

/* Fills in `types` and `lms_count`. */
int sfx_sais_level_classify(sfx_sais_level *level);

/* Counts the symbols, and fills in `ends`. */
int sfx_sais_count_buckets(const sfx_sais_level *level);

/*
** Prepares a level that has no room for `ends` to work in place, by renaming the symbols of its
** text. `symbols` is that text, writable.
*/
int sfx_sais_rename_in_place(const sfx_sais_level *level, uint32_t *symbols);

/*
** Tries to do steps 1 and 2 by hashing. There must be at least one LMS suffix. If it succeeds, it
** leaves the reduced text at the start of the array and sets *names to the number of different
** names. Otherwise it sets *names to 0.
*/
int sfx_sais_name_by_hashing(const sfx_sais_level *level, sfx_sais_spare spare, uint32_t *names);

/*
** Step 1 by inducing: leaves the LMS positions at the end of the array, ordered by LMS substring.
*/
int sfx_sais_sort_lms_substrings(const sfx_sais_level *level);

/* Step 4: given the sorted LMS suffixes at the end of the array, sorts all the suffixes. */
int sfx_sais_induce_suffixes(const sfx_sais_level *level);

#endif
