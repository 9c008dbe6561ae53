#include "index/analytics/corpus.h"

#include "core/suffix/sais.h"
#include "index/content/rows.h"

#define CORPUS_SEGMENT_MEMORY 4096 /* the size of an sfx_sorted_run, rounded up */

typedef struct corpus_loader {
  sfx_store *store;
  const sfx_snapshot *snapshot;
  sfx_corpus *corpus;
  uint64_t size, rows; /* the totals that were measured before loading */
} corpus_loader;

uint64_t sfx_corpus_memory(const sfx_snapshot *snapshot, uint64_t size, uint64_t rows) {
  /* Each row has a rowid, a shift, a counter for the caller, and a start for each value. */
  uint64_t row =
      sizeof(int64_t) + sizeof(uint32_t) * (2 + (uint64_t)snapshot->store->config.slot_count);
  uint64_t spans = (size / SFX_RANK_SPAN + 1) * (sizeof(sfx_rank_entry) + sizeof(uint32_t));
  uint64_t sorting = size * sizeof(uint32_t) + size + (64 << 10);
  return size + spans + sorting + rows * row + rows / 8 +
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

/*
** Adds a row of `size` bytes, and returns the place for its values' starts. Returns NULL after an
** error, which includes finding more text than the segments' descriptors promised.
*/
static uint32_t *corpus_add_row(corpus_loader *loader, int64_t id, size_t size) {
  sfx_corpus *corpus = loader->corpus;
  if (corpus->rows == loader->rows || corpus->size + size > loader->size) {
    sfx_store_damaged(loader->store, "the rows do not add up to their text");
  }
  if (sfx_store_poll(loader->store, 20 + size / 8)) return NULL;
  corpus->ids[corpus->rows] = id;
  return corpus->starts + (size_t)corpus->rows++ * corpus->slots;
}

static void corpus_copy_row(corpus_loader *loader, sfx_corpus_source *source, int64_t id) {
  sfx_corpus *corpus = loader->corpus;
  uint32_t row = source->row++;
  uint32_t begin;
  uint32_t end;
  sfx_row_map_text(&source->live->segment->map, row, &begin, &end);
  uint32_t *starts = corpus_add_row(loader, id, end - begin);
  if (!starts) return;
  uint32_t shift = source->shifts[row] = corpus->size - begin;
  source->contiguous = source->contiguous && shift == source->shifts[0];
  /*
  ** Each value ends where the next begins, so if none is damaged they are all in order within the
  ** row.
  */
  for (uint32_t slot = 0; slot < corpus->slots; slot++) {
    sfx_value value = sfx_row_map_value(&source->live->segment->map, row * corpus->slots + slot);
    starts[slot] = (value.begin + shift) << 2 | value.flags;
  }
  if (source->live->segment->kind->stores_text) {
    sfx_segment_copy(source->live->segment, begin, end, corpus->text + corpus->size);
  }
  corpus->size += end - begin;
}

typedef struct corpus_filler {
  sfx_corpus *corpus;
  const sfx_corpus_source *source;
  uint32_t filled; /* rows */
} corpus_filler;

static void corpus_fill_row(void *context, const sfx_row *row) {
  corpus_filler *filler = context;
  const sfx_corpus_source *source = filler->source;
  const sfx_row_map *map = &source->live->segment->map;
  uint32_t number, begin, end;
  if (!sfx_row_map_find(map, row->id, &number)) return;
  sfx_row_map_text(map, number, &begin, &end);
  uint32_t at = begin + source->shifts[number];
  if (row->text.count != end - begin || at + row->text.count > filler->corpus->size) return;
  memcpy(filler->corpus->text + at, row->text.data, row->text.count);
  filler->filled++;
}

/* The rows of a segment that stores no text have only been given room. This reads the table. */
static void corpus_fill_from_table(sfx_corpus *corpus, const sfx_corpus_source *source) {
  sfx_store *store = source->live->segment->store;
  corpus_filler filler = {corpus, source, 0};
  sfx_live_visit_table(source->live, corpus_fill_row, &filler);
  if (filler.filled != sfx_live_rows(source->live)) {
    sfx_store_damaged(store, "it does not match the rows");
  }
}

/* Skips a source's deleted rows. If it has a row left, sets *id to its rowid and returns true. */
static bool corpus_peek(sfx_corpus_source *source, int64_t *id) {
  sfx_segment *segment = source->live->segment;
  uint32_t rows = segment->descriptor.rows;
  while (source->row < rows && sfx_bitmap_has(source->live->deleted, source->row)) source->row++;
  if (source->row < rows) *id = sfx_row_map_id(&segment->map, source->row);
  return source->row < rows;
}

/*
** Copies the segments' rows with rowids up to `last`, in order. It finds the segment with the least
** next rowid, and copies from that one until it passes `second`, the least of the others.
*/
static void corpus_copy_through(corpus_loader *loader, int64_t last) {
  sfx_corpus *corpus = loader->corpus;
  while (!sfx_store_poll(loader->store, corpus->sources.count * 8)) {
    sfx_corpus_source *first = NULL;
    int64_t id, least = last, second = last;
    for (size_t i = 0; i < corpus->sources.count; i++) {
      if (!corpus_peek(&corpus->sources.data[i], &id) || id > second) continue;
      second = SFX_MAX(id, least);
      if (id > least) continue;
      least = id;
      first = &corpus->sources.data[i];
    }
    if (!first) return;
    while (corpus_peek(first, &id) && id <= second && !loader->store->rc) {
      corpus_copy_row(loader, first, id);
    }
  }
}

/* corpus_add_row() for a row that no segment holds. It first copies the rows that precede it. */
static uint32_t *corpus_add_unsorted(corpus_loader *loader, int64_t id, size_t size) {
  sfx_corpus *corpus = loader->corpus;
  corpus_copy_through(loader, id);
  uint32_t *starts = corpus_add_row(loader, id, size);
  if (!starts) return NULL;
  sfx_bitmap_add(corpus->unsorted, corpus->rows - 1);
  corpus->unsorted_size += (uint32_t)size;
  return starts;
}

static void corpus_add_pending(void *context, const sfx_row *row) {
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

static void corpus_add_query(corpus_loader *loader, sfx_text key) {
  sfx_corpus *corpus = loader->corpus;
  uint32_t *starts = corpus_add_unsorted(loader, INT64_MAX, key.size + corpus->slots);
  if (!starts) return;
  memcpy(corpus->text + corpus->size, key.data, key.size);
  for (uint32_t slot = 0; slot < corpus->slots; slot++) {
    starts[slot] = corpus->size << 2 | SFX_VALUE_ASCII; /* so that no stored text is looked up */
    corpus->size += slot ? 1 : (uint32_t)key.size + 1;
  }
}

/*
** Writes the separators, and builds the rank directory. Comparisons rely on the separators to stop,
** so they are written even if damaged text had other bytes there.
*/
static int corpus_finish(sfx_store *store, sfx_corpus *corpus) {
  uint32_t values = corpus->rows * corpus->slots;
  corpus->starts[values] = corpus->size << 2;
  corpus->text[0] = SFX_SEPARATOR;
  memset(corpus->text + corpus->size, SFX_SEPARATOR, SFX_RANK_SPAN + SFX_KEY_LCP_PAD);
  for (uint32_t i = 0; i < values && !sfx_store_poll(store, 4); i++) {
    sfx_value value = sfx_corpus_value(corpus, i);
    corpus->text[value.end] = SFX_SEPARATOR;
    corpus->rank_directory[value.begin / SFX_RANK_SPAN].value_bits |=
        (uint64_t)1 << value.begin % SFX_RANK_SPAN;
    corpus->longest = SFX_MAX(corpus->longest, value.end - value.begin);
  }
  uint32_t spans = corpus->size / SFX_RANK_SPAN + 1, characters = 0;
  values = 0;
  for (uint32_t i = 0; i < spans && !sfx_store_poll(store, 20); i++) {
    sfx_rank_entry *entry = &corpus->rank_directory[i];
    entry->values = values;
    entry->characters = characters;
    values += (uint32_t)__builtin_popcountll(entry->value_bits);
    for (uint32_t at = 0; at < SFX_RANK_SPAN; at += 8) {
      uint64_t tops =
          sfx_character_start_bits(sfx_load64(corpus->text + (size_t)i * SFX_RANK_SPAN + at));
      entry->character_bits |= sfx_gather_tops(tops) << at;
      characters += sfx_count_high_bits(tops);
    }
  }
  corpus->single_byte = characters == spans * SFX_RANK_SPAN;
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
  corpus->memory += sfx_corpus_memory(loader->snapshot, size, rows);
  if (sfx_memory_check(store, corpus->memory)) return store->rc;
  corpus->text = sfx_alloc(size + SFX_RANK_SPAN + SFX_KEY_LCP_PAD, 1);
  corpus->ids = sfx_alloc(rows, sizeof *corpus->ids);
  corpus->starts = sfx_alloc(rows * corpus->slots + 1, sizeof *corpus->starts);
  corpus->rank_directory = sfx_alloc_zero(size / SFX_RANK_SPAN + 1, sizeof *corpus->rank_directory);
  corpus->unsorted = sfx_bitmap_new(rows);
  if (!corpus->text || !corpus->ids || !corpus->starts || !corpus->rank_directory ||
      !corpus->unsorted || SFX_RESERVE(&corpus->sources, segments + 1)) {
    return sfx_set_error(store, SQLITE_NOMEM);
  }
  for (size_t i = 0; i < segments; i++) {
    const sfx_live_segment *live = &loader->snapshot->segments.data[i];
    uint32_t *shifts = sfx_store_alloc(store, live->segment->descriptor.rows, sizeof *shifts);
    corpus->sources.data[corpus->sources.count++] =
        (sfx_corpus_source){live, shifts, !live->deleted_rows, 0};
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
  if (scope.query) {
    loader.size += scope.query->size + corpus->slots;
    loader.rows++;
  }
  if (sfx_rows_visit(store, &snapshot->pending, corpus_measure_row, &loader) ||
      corpus_allocate(&loader, segments)) {
    return store->rc;
  }
  sfx_rows_visit(store, &snapshot->pending, corpus_add_pending, &loader);
  corpus_copy_through(&loader, INT64_MAX);
  for (size_t i = 0; !store->rc && i < corpus->sources.count; i++) {
    const sfx_corpus_source *source = &corpus->sources.data[i];
    if (!source->live->segment->kind->stores_text) corpus_fill_from_table(corpus, source);
  }
  if (scope.query) corpus_add_query(&loader, *scope.query);
  return store->rc ? store->rc : corpus_finish(store, corpus);
}

void sfx_corpus_clear(sfx_corpus *corpus) {
  for (size_t i = 0; i < corpus->sources.count; i++) sfx_free(corpus->sources.data[i].shifts);
  sfx_free(corpus->sources.data);
  sfx_free(corpus->text);
  sfx_free(corpus->ids);
  sfx_free(corpus->starts);
  sfx_free(corpus->rank_directory);
  sfx_free(corpus->unsorted);
  *corpus = (sfx_corpus){0};
}
