/*
** How a long computation learns that it should stop.
*/
#ifndef SFX_POLL_H
#define SFX_POLL_H

#include "core/base/base.h"

/* Units of work between two checks. A unit is about a nanosecond: a byte, a cell, a word. */
#define SFX_POLL_INTERVAL 50000

typedef struct sfx_poll sfx_poll;
struct sfx_poll {
  int (*check)(sfx_poll *poll); /* SFX_OK to go on, or the status to fail with */
  size_t work;                  /* done since the last check */
};

/*
** Reports `work` units done. A status other than SFX_OK must be handed up to the caller. Call it
** every few microseconds, from an outer loop. A NULL poll never stops anything.
*/
static inline int sfx_poll_work(sfx_poll *poll, size_t work) {
  if (!poll) return SFX_OK;
  poll->work += work;
  if (SFX_LIKELY(poll->work < SFX_POLL_INTERVAL)) return SFX_OK;
  poll->work = 0;
  return poll->check(poll);
}

#endif
