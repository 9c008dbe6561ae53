/*
** Sets of 64-bit ids, such as rowids. A set is a sorted array of 64-bit bitmaps, each tagged with
** the first id that it covers. Ids that lie close together cost about two bits each, and sets are
** combined 64 ids at a time.
**
** The functions that return an int return SFX_OK, SFX_NOMEM or the poll's status.
*/
#ifndef SFX_IDSET_H
#define SFX_IDSET_H

#include "core/base/array.h"
#include "core/base/poll.h"

typedef struct sfx_idword {
  int64_t base;  /* a multiple of 64 */
  uint64_t bits; /* bit i stands for base + i; never 0 */
} sfx_idword;

/*
** A zeroed set is empty. If ids were added out of order, call sfx_idset_sort() before reading it.
*/
typedef SFX_ARRAY(sfx_idword) sfx_idset;

int sfx_idset_add(sfx_idset *set, int64_t id);

/* Adds the ids from `first` to `last`, which is not less. */
int sfx_idset_add_range(sfx_idset *set, int64_t first, int64_t last);

/* Adds first + i for each bit i that is set in a bitmap of `words` words. No sum may overflow. */
int sfx_idset_add_bitmap(sfx_idset *set, int64_t first, const uint64_t *bitmap, size_t words);

/* Restores the order of the set, merging the words that cover the same ids. */
int sfx_idset_sort(sfx_idset *set, sfx_poll *poll);

/* Adds the members of `other`, and sorts. */
int sfx_idset_unite(sfx_idset *set, const sfx_idset *other, sfx_poll *poll);

/* Keeps only the members that are in `other` or, if `inside` is false, only those that are not. */
void sfx_idset_filter(sfx_idset *set, const sfx_idset *other, bool inside);

bool sfx_idset_has(const sfx_idset *set, int64_t id);

/*
** Sets *nearest to the least member that is `id` or more, or with `downwards` the greatest that is
** `id` or less. Returns false, and leaves it alone, if there is none.
*/
bool sfx_idset_nearest(const sfx_idset *set, int64_t id, bool downwards, int64_t *nearest);

/* Returns the number of members. */
uint64_t sfx_idset_size(const sfx_idset *set);

/* An iterator over a set in ascending order. A zeroed one is positioned before the first member. */
typedef struct sfx_idwalk {
  size_t next_word;
  sfx_idword rest; /* the members of the current word that are still to come */
} sfx_idwalk;

/* Returns an iterator that is positioned before the first member that is at least `id`. */
sfx_idwalk sfx_idset_from(const sfx_idset *set, int64_t id);

/* Sets *id to the next member and returns true, or returns false after the last. */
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
