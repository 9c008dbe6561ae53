#include "core/suffix/rmq.h"

#define RMQ_BLOCK 32

static uint32_t rmq_lesser(const uint32_t *values, uint32_t first, uint32_t second) {
  return values[second] < values[first] ? second : first;
}

/* Returns the index of the leftmost minimum among index `best` and the indexes [from, to). */
static uint32_t rmq_scan(const uint32_t *values, uint32_t best, uint32_t from, uint32_t to) {
  /* With the value in the high half of a word and the index in the low, one minimum finds both. */
  uint64_t least = (uint64_t)values[best] << 32 | best;
  for (; from < to; from++) least = SFX_MIN(least, (uint64_t)values[from] << 32 | from);
  return (uint32_t)least;
}

/* Returns floor(log2(count)). `count` must not be 0. */
static size_t rmq_log(size_t count) {
  return (size_t)(63 - __builtin_clzll(count));
}

int sfx_rmq_build(sfx_rmq *rmq, const uint32_t *values, uint32_t count, sfx_poll *poll) {
  size_t blocks = count / RMQ_BLOCK;
  uint32_t *row = sfx_alloc(blocks * (rmq_log(blocks | 1) + 1), sizeof *row);
  *rmq = (sfx_rmq){values, blocks, row};
  int rc = row ? SFX_OK : SFX_NOMEM;
  for (uint32_t block = 0, from = 0; !rc && block < blocks; block++, from += RMQ_BLOCK) {
    row[block] = rmq_scan(values, from, from, from + RMQ_BLOCK);
    rc = sfx_poll_work(poll, RMQ_BLOCK);
  }
  for (size_t half = 1; !rc && 2 * half <= blocks; half *= 2, row += blocks) {
    for (size_t block = 0; !rc && block + 2 * half <= blocks; block++) {
      row[blocks + block] = rmq_lesser(values, row[block], row[block + half]);
      rc = sfx_poll_work(poll, 2);
    }
  }
  return rc;
}

void sfx_rmq_clear(sfx_rmq *rmq) {
  sfx_free(rmq->table);
  rmq->table = NULL;
}

uint32_t sfx_rmq_find(const sfx_rmq *rmq, uint32_t from, uint32_t to) {
  assert(from < to);
  const uint32_t *values = rmq->values;
  uint32_t first = (from + RMQ_BLOCK - 1) / RMQ_BLOCK, end = to / RMQ_BLOCK; /* whole blocks */
  if (first >= end) return rmq_scan(values, from, from, to);
  size_t k = rmq_log(end - first);
  const uint32_t *row = rmq->table + k * rmq->blocks;
  uint32_t best = rmq_lesser(values, row[first], row[end - (1u << k)]);
  best = rmq_scan(values, best, from, first * RMQ_BLOCK);
  return rmq_scan(values, best, end * RMQ_BLOCK, to);
}
