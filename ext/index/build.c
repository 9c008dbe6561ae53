#include "index/build.h"

#include "index/cache.h"
#include "index/worker.h"

/*
** The workers form a ring. This thread fills the draft of one, starts it, and moves to the next,
** whose earlier draft it first waits for and writes. So segments are written in the rows' order.
*/
typedef struct build_ring {
  sfx_index *index;
  sfx_descriptors *segments;
  uint64_t capacity;
  uint32_t number, block_size;
  sfx_worker *workers;
  size_t size, filling;
  uint64_t drafts;              /* sealed so far */
  uint64_t rows, added, weight; /* the rows in all, those added so far, and their weight */
} build_ring;

uint64_t sfx_build_capacity(const sfx_index *index) {
  uint32_t forced = index->definition.settings[SFX_TEST_SEGMENT];
  uint64_t memory = (uint64_t)index->settings[SFX_MEMORY] << 20;
  return forced ? forced : SFX_MIN(SFX_FULL_SEGMENT, memory / SFX_DRAFT_MEMORY);
}

/* The largest block that needs no overflow page, given the bytes that each page reserves. */
static uint32_t build_block_size(const sfx_index *index) {
  uint32_t size = index->definition.settings[SFX_TEST_BLOCK];
  if (!size) {
    int reserved = -1;
    bool known =
        !sqlite3_file_control(index->db, index->schema, SQLITE_FCNTL_RESERVE_BYTES, &reserved);
    size = SFX_LARGEST_BLOCK - (known && reserved > 0 ? (uint32_t)reserved : 0);
  }
  return size - size % SFX_DIRECTORY_KEY;
}

/* Writes out the worker's draft, if it has a sealed one, and leaves it empty. */
static void build_retire(build_ring *ring, sfx_worker *worker) {
  sfx_index *index = ring->index;
  if (worker->draft.suffixes && !sfx_worker_finish(index, worker)) {
    sfx_descriptor descriptor = {.number = ring->number++, .block_size = ring->block_size};
    sqlite3_randomness(sizeof descriptor.token, &descriptor.token);
    sfx_draft_encode(index, &worker->draft, &descriptor, true);
    sfx_index_note(index, SFX_PUSH(ring->segments, descriptor));
  }
  sfx_draft_clear(&worker->draft);
}

/* Seals the draft being filled, and makes the next one ready. */
static void build_advance(build_ring *ring, bool in_parallel) {
  sfx_worker *worker = &ring->workers[ring->filling];
  if (sfx_index_note(ring->index, sfx_draft_seal(&worker->draft))) return;
  ring->drafts++;
  /* A draft past the capacity is one huge row, which gets all the memory. */
  bool huge = worker->draft.text.count > ring->capacity;
  if (in_parallel && !huge) sfx_worker_start(worker);
  for (size_t turns = huge ? ring->size : 1; turns > 0; turns--) {
    ring->filling = (ring->filling + 1) % ring->size;
    build_retire(ring, &ring->workers[ring->filling]);
  }
}

/*
** Whether a draft of `weight` is to take no more rows. If the last two drafts will be sorted side
** by side, they are done soonest when they are of one size.
*/
static bool build_is_full(const build_ring *ring, uint64_t weight, uint64_t next_row) {
  if (weight + next_row > ring->capacity) return true;
  if (weight <= ring->capacity / 2 || ring->drafts % 2 || ring->added >= ring->rows) return false;
  uint64_t to_come = (ring->rows - ring->added) * ring->weight / ring->added;
  return to_come < weight && weight + to_come > ring->capacity;
}

static void build_add(void *context, const sfx_row *row) {
  build_ring *ring = context;
  int slots = ring->index->definition.slot_count;
  sfx_draft *draft = &ring->workers[ring->filling].draft;
  uint64_t weight = sfx_weight(row->text.count, (uint64_t)slots);
  if (draft->ids.count &&
      build_is_full(ring, sfx_weight(draft->text.count, draft->starts.count), weight)) {
    build_advance(ring, ring->size > 1);
    draft = &ring->workers[ring->filling].draft;
  }
  ring->added++;
  ring->weight += weight;
  if (!ring->index->rc) sfx_index_note(ring->index, sfx_draft_add(draft, row, slots));
}

int sfx_build(sfx_index *index, const sfx_idset *ids, uint32_t number, sfx_descriptors *segments) {
  build_ring ring = {.index = index,
                     .segments = segments,
                     .capacity = sfx_build_capacity(index),
                     .number = number,
                     .block_size = build_block_size(index),
                     .rows = ids ? sfx_idset_size(ids) : sfx_rows_count(index)};
  uint64_t fitting =
      ((uint64_t)index->settings[SFX_MEMORY] << 20) / SFX_DRAFT_MEMORY / ring.capacity;
  uint64_t threads = fitting > 1 ? sfx_worker_threads(index) : 1;
  ring.size = (size_t)SFX_MAX(1, SFX_MIN(fitting, threads));
  ring.workers = sfx_index_alloc(index, ring.size, sizeof *ring.workers);
  if (!ring.workers) return index->rc;
  if (!sfx_rows_visit(index, ids, build_add, &ring) && ring.workers[ring.filling].draft.ids.count) {
    /* The last draft is worth a thread only if this one has another to write meanwhile. */
    build_advance(&ring, ring.workers[(ring.filling + ring.size - 1) % ring.size].running);
  }
  for (size_t i = 0; i < ring.size; i++) {
    build_retire(&ring, &ring.workers[(ring.filling + i) % ring.size]);
  }
  sfx_free(ring.workers);
  return index->rc;
}
