#include "index/write/build.h"

#include "index/content/reals.h"
#include "index/content/rows.h"
#include "index/segment/kinds.h"
#include "index/write/worker.h"

/*
** The workers form a ring. The connection's thread adds rows to one worker's segment, starts that
** worker sorting, and moves on to the next. If that one still has a segment, it first waits for the
** sort and writes the segment. So segments are written in the order of their rows.
*/
typedef struct build_ring {
  sfx_store *store;
  sfx_descriptors *segments;
  uint64_t capacity;
  uint32_t number, block_size;
  sfx_worker *workers;
  size_t size, filling;         /* how many workers there are, and which one is getting rows */
  uint64_t started;             /* segments whose rows are finished */
  uint64_t rows, added, weight; /* the rows in all, those added so far, and their weight */
} build_ring;

uint64_t sfx_build_capacity(const sfx_store *store) {
  uint32_t forced = store->config.settings[SFX_TEST_SEGMENT];
  uint64_t memory = (uint64_t)store->settings[SFX_MEMORY] << 20;
  return forced ? forced : SFX_MIN(SFX_FULL_SEGMENT, memory / SFX_WRITER_MEMORY);
}

/* The largest block that needs no overflow page, given the bytes that each page reserves. */
static uint32_t build_block_size(const sfx_store *store) {
  uint32_t size = store->config.settings[SFX_TEST_BLOCK];
  if (!size) {
    int reserved = -1;
    bool known =
        !sqlite3_file_control(store->db, store->schema, SQLITE_FCNTL_RESERVE_BYTES, &reserved);
    size = SFX_LARGEST_BLOCK - (known && reserved > 0 ? (uint32_t)reserved : 0);
  }
  return size - size % SFX_BLOCK_MULTIPLE;
}

/* Writes the worker's segment, if its rows are finished, and leaves the worker empty. */
static void build_flush(build_ring *ring, sfx_worker *worker) {
  sfx_store *store = ring->store;
  if (worker->writer.kind && !sfx_worker_finish(store, worker)) {
    sfx_descriptor descriptor = {.number = ring->number++};
    sqlite3_randomness(sizeof descriptor.token, &descriptor.token);
    sfx_writer_encode(store, &worker->writer, &descriptor, false);
    sfx_set_error(store, SFX_PUSH(ring->segments, descriptor));
  }
  sfx_writer_clear(&worker->writer);
}

/* Finishes the rows of the segment being filled, and makes the next worker ready for rows. */
static void build_advance(build_ring *ring, bool in_parallel) {
  sfx_worker *worker = &ring->workers[ring->filling];
  const sfx_segment_kind *kind = sfx_kind_choose(ring->store, worker->writer.text.count);
  if (sfx_set_error(ring->store, sfx_writer_finish_rows(&worker->writer, kind, ring->block_size))) {
    return;
  }
  ring->started++;
  /* A segment past the capacity is one huge row. It is written at once, to free its memory. */
  bool huge = worker->writer.text.count > ring->capacity;
  if (in_parallel && !huge) sfx_worker_start(worker);
  for (size_t turns = huge ? ring->size : 1; turns > 0; turns--) {
    ring->filling = (ring->filling + 1) % ring->size;
    build_flush(ring, &ring->workers[ring->filling]);
  }
}

/*
** Whether a segment of `weight` should take no more rows. That is so at its capacity. It is also so
** if only one more segment will follow, to be sorted at the same time, and this one has half of the
** rows that the two share: they then finish together.
*/
static bool build_is_full(const build_ring *ring, uint64_t weight, uint64_t next_row) {
  if (weight + next_row > ring->capacity) return true;
  if (weight <= ring->capacity / 2 || ring->started % 2 || ring->added >= ring->rows) return false;
  uint64_t to_come = (ring->rows - ring->added) * ring->weight / ring->added;
  return to_come < weight && weight + to_come > ring->capacity;
}

static void build_add(void *context, const sfx_row *row) {
  build_ring *ring = context;
  int slots = ring->store->config.slot_count;
  sfx_segment_writer *writer = &ring->workers[ring->filling].writer;
  uint64_t weight = sfx_weight(row->text.count, (uint64_t)slots);
  if (writer->ids.count &&
      build_is_full(ring, sfx_weight(writer->text.count, writer->starts.count), weight)) {
    build_advance(ring, ring->size > 1);
    writer = &ring->workers[ring->filling].writer;
  }
  ring->added++;
  ring->weight += weight;
  if (!ring->store->rc) sfx_set_error(ring->store, sfx_writer_add(writer, row, slots));
}

int sfx_build(sfx_store *store, const sfx_idset *ids, uint32_t number, sfx_descriptors *segments) {
  build_ring ring = {.store = store,
                     .segments = segments,
                     .capacity = sfx_build_capacity(store),
                     .number = number,
                     .block_size = build_block_size(store),
                     .rows = ids ? sfx_idset_size(ids) : sfx_rows_count(store)};
  uint64_t fitting =
      ((uint64_t)store->settings[SFX_MEMORY] << 20) / SFX_WRITER_MEMORY / ring.capacity;
  uint64_t threads = fitting > 1 ? sfx_worker_threads(store) : 1;
  ring.size = (size_t)SFX_MAX(1, SFX_MIN(fitting, threads));
  ring.workers = sfx_store_alloc(store, ring.size, sizeof *ring.workers);
  if (!ring.workers) return store->rc;
  store->met_real = false;
  if (!sfx_rows_visit(store, ids, build_add, &ring) &&
      ring.workers[ring.filling].writer.ids.count) {
    /* The last segment is worth a thread only if there is another to write meanwhile. */
    build_advance(&ring, ring.workers[(ring.filling + ring.size - 1) % ring.size].running);
  }
  for (size_t i = 0; i < ring.size; i++) {
    build_flush(&ring, &ring.workers[(ring.filling + i) % ring.size]);
  }
  sfx_free(ring.workers);
  return store->met_real ? sfx_reals_record(store) : store->rc;
}
