#include "index/analytics/corpus.h"

#include "core/suffix/sais.h"
#include "index/content/rows.h"

#define CORPUS_SEGMENT_MEMORY 4096 /* for reading a segment's suffixes */

typedef struct corpus_loader {
  sfx_store *store;
  const sfx_snapshot *snapshot;
  sfx_corpus *corpus;
  uint64_t size, rows; /* as measured before loading */
} corpus_loader;

uint64_t sfx_corpus_need(const sfx_snapshot *snapshot, uint64_t size, uint64_t rows) {
  /* A row has an id, a move, a count of its own, and its values' starts. */
  uint64_t row =
      sizeof(int64_t) + sizeof(uint32_t) * (2 + (uint64_t)snapshot->store->config.slot_count);
  uint64_t tiles = (size / SFX_TILE + 1) * (sizeof(sfx_tile) + sizeof(uint32_t));
  uint64_t sorting = size * sizeof(uint32_t) + size + (64 << 10);
  return size + tiles + sorting + rows * row + rows / 8 +
         snapshot->segments.count * CORPUS_SEGMENT_MEMORY;
}

int sfx_memory_check(sfx_store *store, uint64_t bytes) {
  if (bytes <= sfx_memory_limit(store)) return store->rc;
  sqlite3_uint64 needed = (bytes + (1 << 20) - 1) >> 20;
  return sfx_store_fail(store, SQLITE_TOOBIG,
                        "this question needs %llu MiB, and the option memory allows %u; the "
                        "command 'memory=%llu' raises it",
                        needed, store->settings[SFX_MEMORY], needed);
}

static void corpus_measure_row(void *context, const sfx_row *row) {
  corpus_loader *loader = context;
  loader->size += row->text.count;
  loader->rows++;
}

static void corpus_measure_segment(corpus_loader *loader, const sfx_live_segment *live) {
  loader->size += sfx_live_text_size(live);
  loader->rows += sfx_live_rows(live);
}

/* Starts a row of `size` bytes. Returns its values' starts, or NULL if it was not measured. */
static uint32_t *corpus_add_row(corpus_loader *loader, int64_t id, size_t size) {
  sfx_corpus *corpus = loader->corpus;
  if (corpus->rows == loader->rows || corpus->size + size > loader->size) {
    sfx_store_damaged(loader->store, "the rows do not add up to their text");
  }
  if (sfx_store_poll(loader->store, 20 + size / 8)) return NULL;
  corpus->ids[corpus->rows] = id;
  return corpus->starts + (size_t)corpus->rows++ * corpus->slots;
}

static void corpus_copy_row(corpus_loader *loader, sfx_origin *origin, int64_t id) {
  sfx_corpus *corpus = loader->corpus;
  uint32_t row = origin->row++;
  uint32_t begin;
  uint32_t end;
  sfx_row_map_text(&origin->live->segment->map, row, &begin, &end);
  uint32_t *starts = corpus_add_row(loader, id, end - begin);
  if (!starts) return;
  uint32_t move = origin->moves[row] = corpus->size - begin;
  origin->whole = origin->whole && move == origin->moves[0];
  /* Each value ends where the next begins, so if none is damaged they lie in the row, in order. */
  for (uint32_t slot = 0; slot < corpus->slots; slot++) {
    sfx_value value = sfx_row_map_value(&origin->live->segment->map, row * corpus->slots + slot);
    starts[slot] = (value.begin + move) << 2 | value.flags;
  }
  sfx_segment_copy(origin->live->segment, begin, end, corpus->text + corpus->size);
  corpus->size += end - begin;
}

/* Finds the rowid of an origin's next live row, if it has one. */
static bool corpus_peek(sfx_origin *origin, int64_t *id) {
  sfx_segment *segment = origin->live->segment;
  uint32_t rows = segment->descriptor.rows;
  while (origin->row < rows && sfx_bitmap_has(origin->live->deleted, origin->row)) origin->row++;
  if (origin->row < rows) *id = sfx_row_map_id(&segment->map, origin->row);
  return origin->row < rows;
}

/* Copies the segments' rows with rowids up to `last`, in order. */
static void corpus_copy_through(corpus_loader *loader, int64_t last) {
  sfx_corpus *corpus = loader->corpus;
  while (!sfx_store_poll(loader->store, corpus->origins.count * 8)) {
    sfx_origin *first = NULL;
    int64_t id, least = last, second = last;
    for (size_t i = 0; i < corpus->origins.count; i++) {
      if (!corpus_peek(&corpus->origins.data[i], &id) || id > second) continue;
      second = SFX_MAX(id, least);
      if (id > least) continue;
      least = id;
      first = &corpus->origins.data[i];
    }
    if (!first) return;
    while (corpus_peek(first, &id) && id <= second && !loader->store->rc) {
      corpus_copy_row(loader, first, id);
    }
  }
}

/* Starts a row that no segment holds, as corpus_add_row() does. */
static uint32_t *corpus_add_unsorted(corpus_loader *loader, int64_t id, size_t size) {
  sfx_corpus *corpus = loader->corpus;
  corpus_copy_through(loader, id);
  uint32_t *starts = corpus_add_row(loader, id, size);
  if (!starts) return NULL;
  sfx_bitmap_add(corpus->unsorted, corpus->rows - 1);
  corpus->unsorted_size += (uint32_t)size;
  return starts;
}

static void corpus_add_waiting(void *context, const sfx_row *row) {
  corpus_loader *loader = context;
  sfx_corpus *corpus = loader->corpus;
  uint32_t *starts = corpus_add_unsorted(loader, row->id, row->text.count);
  if (!starts) return;
  for (uint32_t slot = 0; slot < corpus->slots; slot++) {
    starts[slot] = row->starts[slot] + corpus->size * 4;
  }
  memcpy(corpus->text + corpus->size, row->text.data, row->text.count);
  corpus->size += (uint32_t)row->text.count;
}

static void corpus_add_guest(corpus_loader *loader, sfx_text key) {
  sfx_corpus *corpus = loader->corpus;
  uint32_t *starts = corpus_add_unsorted(loader, INT64_MAX, key.size + corpus->slots);
  if (!starts) return;
  memcpy(corpus->text + corpus->size, key.data, key.size);
  for (uint32_t slot = 0; slot < corpus->slots; slot++) {
    starts[slot] = corpus->size << 2 | SFX_VALUE_ASCII; /* it has no stored form to look up */
    corpus->size += slot ? 1 : (uint32_t)key.size + 1;
  }
}

/* Writes the separators, whatever the stored text had in their place, and fills the tiles. */
static int corpus_finish(sfx_store *store, sfx_corpus *corpus) {
  uint32_t values = corpus->rows * corpus->slots;
  corpus->starts[values] = corpus->size << 2;
  corpus->text[0] = SFX_SEPARATOR;
  memset(corpus->text + corpus->size, SFX_SEPARATOR, SFX_TILE + SFX_AGREE_PAD);
  for (uint32_t i = 0; i < values && !sfx_store_poll(store, 4); i++) {
    sfx_value value = sfx_corpus_value(corpus, i);
    corpus->text[value.end] = SFX_SEPARATOR;
    corpus->tiles[value.begin / SFX_TILE].value_bits |= (uint64_t)1 << value.begin % SFX_TILE;
    corpus->longest = SFX_MAX(corpus->longest, value.end - value.begin);
  }
  uint32_t tiles = corpus->size / SFX_TILE + 1, characters = 0;
  values = 0;
  for (uint32_t i = 0; i < tiles && !sfx_store_poll(store, 20); i++) {
    sfx_tile *tile = &corpus->tiles[i];
    tile->values = values;
    tile->characters = characters;
    values += (uint32_t)__builtin_popcountll(tile->value_bits);
    for (uint32_t at = 0; at < SFX_TILE; at += 8) {
      uint64_t tops = sfx_agree_starts(sfx_load64(corpus->text + (size_t)i * SFX_TILE + at));
      tile->character_bits |= sfx_gather_tops(tops) << at;
      characters += sfx_agree_count(tops);
    }
  }
  corpus->narrow = characters == tiles * SFX_TILE;
  return store->rc;
}

static int corpus_allocate(corpus_loader *loader, size_t segments) {
  sfx_store *store = loader->store;
  sfx_corpus *corpus = loader->corpus;
  if (loader->size > SFX_SAIS_LONGEST || loader->rows * corpus->slots >= SFX_SAIS_LONGEST) {
    return sfx_store_fail(store, SQLITE_TOOBIG,
                          "the text is over the limit of 512 MiB for a question about all of it");
  }
  size_t size = (size_t)loader->size, rows = (size_t)loader->rows;
  corpus->memory += sfx_corpus_need(loader->snapshot, size, rows);
  if (sfx_memory_check(store, corpus->memory)) return store->rc;
  corpus->text = sfx_alloc(size + SFX_TILE + SFX_AGREE_PAD, 1);
  corpus->ids = sfx_alloc(rows, sizeof *corpus->ids);
  corpus->starts = sfx_alloc(rows * corpus->slots + 1, sizeof *corpus->starts);
  corpus->tiles = sfx_alloc_zero(size / SFX_TILE + 1, sizeof *corpus->tiles);
  corpus->unsorted = sfx_bitmap_new(rows);
  if (!corpus->text || !corpus->ids || !corpus->starts || !corpus->tiles || !corpus->unsorted ||
      SFX_RESERVE(&corpus->origins, segments + 1)) {
    return sfx_set_error(store, SQLITE_NOMEM);
  }
  for (size_t i = 0; i < segments; i++) {
    const sfx_live_segment *live = &loader->snapshot->segments.data[i];
    uint32_t *moves = sfx_store_alloc(store, live->segment->descriptor.rows, sizeof *moves);
    corpus->origins.data[corpus->origins.count++] =
        (sfx_origin){live, moves, !live->deleted_rows, 0};
  }
  return store->rc;
}

int sfx_corpus_load(const sfx_snapshot *snapshot, sfx_scope scope, sfx_corpus *corpus) {
  sfx_store *store = snapshot->store;
  corpus_loader loader = {store, snapshot, corpus, 1, 0};
  corpus->slots = (uint32_t)store->config.slot_count;
  corpus->size = 1;
  size_t segments = scope.only_pending ? 0 : snapshot->segments.count;
  for (size_t i = 0; i < segments; i++)
    corpus_measure_segment(&loader, &snapshot->segments.data[i]);
  if (scope.guest) {
    loader.size += scope.guest->size + corpus->slots;
    loader.rows++;
  }
  if (sfx_rows_visit(store, &snapshot->pending, corpus_measure_row, &loader) ||
      corpus_allocate(&loader, segments)) {
    return store->rc;
  }
  sfx_rows_visit(store, &snapshot->pending, corpus_add_waiting, &loader);
  corpus_copy_through(&loader, INT64_MAX);
  if (scope.guest) corpus_add_guest(&loader, *scope.guest);
  return store->rc ? store->rc : corpus_finish(store, corpus);
}

void sfx_corpus_clear(sfx_corpus *corpus) {
  for (size_t i = 0; i < corpus->origins.count; i++) sfx_free(corpus->origins.data[i].moves);
  sfx_free(corpus->origins.data);
  sfx_free(corpus->text);
  sfx_free(corpus->ids);
  sfx_free(corpus->starts);
  sfx_free(corpus->tiles);
  sfx_free(corpus->unsorted);
  *corpus = (sfx_corpus){0};
}
