/*
** Range minimum queries (RMQ) in constant time.
**
**   M. Bender and M. Farach-Colton, "The LCA problem revisited", Latin American Symposium on
**   Theoretical Informatics (LATIN), 2000.
**
** A sparse table holds the minimum of every range whose length is a power of two, and any range is
** the union of two of those. To save memory the table is built over blocks of values, and the
** partial block at each end of a query is scanned. It takes under 3 bytes for each value.
*/
#ifndef SFX_RMQ_H
#define SFX_RMQ_H

#include "core/base/poll.h"

typedef struct sfx_rmq {
  const uint32_t *values; /* borrowed */
  size_t blocks;
  uint32_t *table; /* [k * blocks + b] is the index of the minimum of the 2^k blocks from b */
} sfx_rmq;

/*
** Builds the table for `count` values, which must outlive it. Returns SFX_OK, SFX_NOMEM or the
** poll's status; call sfx_rmq_clear() in every case.
*/
int sfx_rmq_build(sfx_rmq *rmq, const uint32_t *values, uint32_t count, sfx_poll *poll);

/* Releases the table. Accepts a zeroed structure. */
void sfx_rmq_clear(sfx_rmq *rmq);

/* Returns the index of the leftmost minimum in [from, to), which must not be empty. */
uint32_t sfx_rmq_find(const sfx_rmq *rmq, uint32_t from, uint32_t to);

#endif
