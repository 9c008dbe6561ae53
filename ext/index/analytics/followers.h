/*
** The characters that follow a prefix: the children of its range in each segment's array.
*/
#ifndef SFX_FOLLOWERS_H
#define SFX_FOLLOWERS_H

#include "index/snapshot/snapshot.h"

typedef struct sfx_follower {
  uint8_t *key; /* one character, or a separator for the end of a value */
  size_t size;
  int64_t count;
} sfx_follower;

/* Empty when zeroed. */
typedef SFX_ARRAY(sfx_follower) sfx_followers;

/*
** Finds those of a key, in the order of their keys; an empty key has none. Needs a snapshot without
** replaced rows. Clear them in any case.
*/
int sfx_followers_find(const sfx_snapshot *snapshot, sfx_text prefix, sfx_followers *followers);

void sfx_followers_clear(sfx_followers *followers);

#endif
