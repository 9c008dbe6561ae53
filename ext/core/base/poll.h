/*
** Polling, which is how a long computation learns that it should stop.
**
** The core knows nothing of SQLite. Its long loops report their work to an sfx_poll, which now and
** then calls back to ask whether the statement has been interrupted (see host/host.h). Where a
** comment says that a function returns "the poll's status", it returns SFX_OK unless that callback
** stopped it, and otherwise the callback's code, usually SFX_INTERRUPT.
*/
#ifndef SFX_POLL_H
#define SFX_POLL_H

#include "core/base/base.h"

/* Units of work between two checks. A unit is about a nanosecond: a byte, a cell, a word. */
#define SFX_POLL_INTERVAL 50000

typedef struct sfx_poll sfx_poll;
struct sfx_poll {
  int (*check)(sfx_poll *poll); /* returns SFX_OK to go on, or the status to fail with */
  size_t work;                  /* the units done since the last check */
};

/*
** Reports that `work` units have been done, and runs the check if it is due. The caller must stop
** and return any status other than SFX_OK. Call it at least every few microseconds. With a NULL
** poll it always returns SFX_OK.
*/
static inline int sfx_poll_work(sfx_poll *poll, size_t work) {
  if (!poll) return SFX_OK;
  poll->work += work;
  if (SFX_LIKELY(poll->work < SFX_POLL_INTERVAL)) return SFX_OK;
  poll->work = 0;
  return poll->check(poll);
}

#endif
