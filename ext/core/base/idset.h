/*
** Sets of 64-bit ids, as a sorted array of 64-id words. Ids that lie close together, as rowids do,
** cost two bits each and combine a word at a time.
*/
#ifndef SFX_IDSET_H
#define SFX_IDSET_H

#include "core/base/array.h"
#include "core/base/poll.h"

typedef struct sfx_idword {
  int64_t base;  /* a multiple of 64 */
  uint64_t bits; /* bit i stands for base + i; never 0 */
} sfx_idword;

/* Ids added out of order need sfx_idset_sort() before anything reads the set. */
typedef SFX_ARRAY(sfx_idword) sfx_idset;

int sfx_idset_add(sfx_idset *set, int64_t id);

/* Adds first + i for each bit i of a bitmap of so many words; none of them may overflow. */
int sfx_idset_add_bitmap(sfx_idset *set, int64_t first, const uint64_t *bitmap, size_t words);

int sfx_idset_sort(sfx_idset *set, sfx_poll *poll);

/* Adds the members of `other`, and sorts. */
int sfx_idset_unite(sfx_idset *set, const sfx_idset *other, sfx_poll *poll);

/* Keeps the members that are in `other`, or with `inside` false those that are not. */
void sfx_idset_filter(sfx_idset *set, const sfx_idset *other, bool inside);

bool sfx_idset_has(const sfx_idset *set, int64_t id);

uint64_t sfx_idset_size(const sfx_idset *set);

/* A walk over a set in rising order. Zeroed, it stands before the first member. */
typedef struct sfx_idwalk {
  size_t next_word;
  sfx_idword rest; /* what is left of the current word */
} sfx_idwalk;

/* A walk that stands before the first member that is `id` or more. */
sfx_idwalk sfx_idset_from(const sfx_idset *set, int64_t id);

static inline bool sfx_idset_next(const sfx_idset *set, sfx_idwalk *walk, int64_t *id) {
  if (!walk->rest.bits) {
    if (walk->next_word >= set->count) return false;
    walk->rest = set->data[walk->next_word++];
  }
  *id = walk->rest.base + __builtin_ctzll(walk->rest.bits);
  walk->rest.bits &= walk->rest.bits - 1;
  return true;
}

#endif
