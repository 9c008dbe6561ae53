/*
** Range minimum queries in constant time: a sparse table over blocks of values, and a scan of the
** partial block at each end of the range. The table takes under 3 bytes for each value.
*/
#ifndef SFX_RMQ_H
#define SFX_RMQ_H

#include "core/base/poll.h"

typedef struct sfx_rmq {
  const uint32_t *values; /* borrowed */
  size_t blocks;
  uint32_t *table; /* [k * blocks + b]: where the least value of 2^k blocks from block b is */
} sfx_rmq;

/* Returns SFX_OK, SFX_NOMEM or the poll's status. In each case call sfx_rmq_clear() later. */
int sfx_rmq_build(sfx_rmq *rmq, const uint32_t *values, uint32_t count, sfx_poll *poll);

/* Accepts a zeroed structure. */
void sfx_rmq_clear(sfx_rmq *rmq);

/* The index of the first least value in [from, to), which is not empty. */
uint32_t sfx_rmq_find(const sfx_rmq *rmq, uint32_t from, uint32_t to);

#endif
