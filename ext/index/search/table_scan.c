#include "index/search/table_scan.h"

#include "index/content/rows.h"
#include "index/search/row_chunk.h"
#include "index/search/row_text.h"

#define TABLE_SCAN_CHUNK 16 /* a row longer than this many blocks is folded as much at a time */
#define TABLE_SCAN_GAMBLE 8 /* reading a row must cost this many times a look at its start */

/* Rows are measured this many at a time, and one by one only if they are long on average. */
#define TABLE_SCAN_GROUP 16

/* Whether a match in the start of a value is all that need be known of its row. */
static bool table_scan_stops_at_match(const sfx_segment_search *search) {
  const sfx_term *term = search->term;
  if (search->goal != SFX_BEST) return search->goal == SFX_ANY;
  return !term->max_edits && (term->slot >= 0 || search->segment->map.slots == 1);
}

/* Whether text can be folded in two parts that are cut before byte `at`, under every fold. */
static bool table_scan_can_cut(sfx_text text, size_t at) {
  return text.data[at - 1] > ' ' && text.data[at - 1] < 0x7f && text.data[at] > ' ' &&
         text.data[at] < 0x7f;
}

/*
** Folds and searches a stored value a chunk at a time, until one has a match. So the key of a long
** value is never held whole. The end of each chunk's key is kept, for the matches that cross a cut.
*/
static void table_scan_in_chunks(sfx_segment_search *search, uint32_t number, sfx_text text) {
  sfx_store *store = search->store;
  sfx_value value = sfx_row_map_value(&search->segment->map, number);
  uint64_t reach = sfx_term_reach(search->term, sfx_search_widest(search, value));
  uint64_t chunk = SFX_MAX(TABLE_SCAN_CHUNK * search->segment->descriptor.block_size, 8 * reach);
  sfx_buffer *key = &search->spill;
  uint32_t offset = 0; /* of `key` in the whole key */
  key->count = 0;
  for (size_t begin = 0, end, widest; begin < text.size; begin = end) {
    end = (size_t)SFX_MIN(begin + chunk, text.size);
    while (end < text.size && !table_scan_can_cut(text, end)) end++;
    if (sfx_set_error(store,
                      sfx_key_append(key, sfx_text_slice(text, begin, end), store->config.fold,
                                     &store->interrupts.poll, &widest))) {
      return;
    }
    sfx_text folded = {key->data, key->count, false};
    sfx_search_examine(search, number, value.flags, folded, offset);
    if (store->rc || search->occurrences.count) return;
    size_t dropped = key->count > reach ? sfx_text_floor(folded, key->count - (size_t)reach) : 0;
    key->count -= dropped;
    memmove(key->data, key->data + dropped, key->count);
    offset += (uint32_t)dropped;
  }
}

static void table_scan_long_row(sfx_table_batch *batch, uint32_t row, int64_t id) {
  sfx_segment_search *search = batch->search;
  sfx_store *store = batch->reader.store = search->store;
  uint32_t slots = search->segment->map.slots;
  for (uint32_t slot = 0; slot < slots && !store->rc; slot++) {
    if (!sfx_search_wants(search, row * slots + slot)) continue;
    sqlite3_value *value = sfx_reader_value(&batch->reader, id, store->config.slot_columns[slot]);
    sfx_text text;
    if (value && sqlite3_value_type(value) != SQLITE_NULL &&
        !sfx_set_error(store, sfx_value_text(value, &text))) {
      table_scan_in_chunks(search, row * slots + slot, text);
    }
  }
}

void sfx_table_batch_add(sfx_table_batch *batch, uint32_t row, uint32_t size) {
  sfx_segment_search *search = batch->search;
  int64_t id = sfx_row_map_id(&search->segment->map, row);
  if (size <= TABLE_SCAN_CHUNK * search->segment->descriptor.block_size ||
      sfx_term_is_by_value(search->term) || !table_scan_stops_at_match(search)) {
    sfx_set_error(search->store, sfx_idset_add(&batch->ids, id));
    return;
  }
  if (search->goal != SFX_ANY) sfx_table_batch_run(batch); /* hits must be reported in order */
  table_scan_long_row(batch, row, id);
}

static void table_scan_row(void *chunk, const sfx_row *row) {
  sfx_row_chunk_add(chunk, row);
}

/*
** Whether the search is for the rows that have one ASCII character. Those are often nearly all, and
** the character comes early, so folding them would be most of the work.
*/
static bool table_scan_seeks_byte(const sfx_segment_search *search) {
  const sfx_term *term = search->term;
  return search->goal == SFX_ANY && !term->max_edits && term->mode == SFX_SUBSTRING &&
         term->pattern.size == 1 && term->pattern.data[0] < 0x80;
}

/*
** Marks the row if a value has that character as it is stored. Every fold keeps it, unless it is
** followed by a mark, as in the decomposed form of U+2260.
*/
static bool table_scan_stored(void *context, int64_t id, int slot, sfx_text stored) {
  sfx_segment_search *search = ((sfx_row_chunk *)context)->search;
  if (!sfx_search_in_column(search, (uint32_t)slot)) return false;
  const uint8_t *at = memchr(stored.data, search->term->pattern.data[0], stored.size);
  if (!at || (at + 1 < stored.data + stored.size && at[1] >= 0x80)) return false;
  uint32_t row;
  if (sfx_row_map_find(&search->segment->map, id, &row)) sfx_bitmap_add(search->rows, row);
  return true;
}

void sfx_table_batch_run(sfx_table_batch *batch) {
  sfx_store *store = batch->search->store;
  /* The rowids are in order unless the segment is damaged. */
  if (!store->rc && !sfx_set_error(store, sfx_idset_sort(&batch->ids, &store->interrupts.poll))) {
    sfx_row_chunk chunk = {.search = batch->search};
    sfx_row_shortcut *shortcut = table_scan_seeks_byte(batch->search) ? table_scan_stored : NULL;
    sfx_rows_visit_unless(store, &batch->ids, shortcut, table_scan_row, &chunk);
    sfx_row_chunk_finish(&chunk);
  }
  sfx_reader_close(&batch->reader);
  sfx_free(batch->ids.data);
  batch->ids = (sfx_idset){0};
}

double sfx_table_row_cost(const sfx_term *term, double size) {
  double matching = sfx_term_is_by_value(term) ? 0 : sfx_term_byte_cost(term);
  return SFX_COST_TABLE_ROW + SFX_COST_FOLD_ROW + size * (SFX_COST_TABLE_BYTE + matching);
}

/*
** Tries to settle a row of `size` bytes with text from the segment, and returns whether it did. A
** term that is tied to an end of a value needs only that end. A common one is likely to be found
** near the start.
*/
static bool table_scan_in_pieces(sfx_table_batch *batch, uint32_t row, uint32_t size) {
  sfx_segment_search *search = batch->search;
  const sfx_segment *segment = search->segment;
  const sfx_term *term = search->term;
  uint32_t slots = segment->map.slots;
  double affordable = sfx_table_row_cost(term, size) / slots;
  double reach = (double)sfx_term_reach(term, segment->descriptor.widest);
  if (term->mode != SFX_SUBSTRING) {
    if (sfx_extraction_cost(segment, reach) > affordable) return false;
    sfx_table_batch_run(batch); /* hits must be reported in order */
    for (uint32_t value = row * slots; value < (row + 1) * slots; value++) {
      if (sfx_search_wants(search, value)) sfx_search_value(search, value);
    }
    return true;
  }
  affordable /= TABLE_SCAN_GAMBLE;
  if (!table_scan_stops_at_match(search) || sfx_extraction_cost(segment, 2 * reach) > affordable) {
    return false;
  }
  if (search->goal != SFX_ANY) sfx_table_batch_run(batch);
  uint32_t length =
      (uint32_t)((affordable - segment->costs.seek_text) / segment->costs.stored_byte);
  bool found = false;
  for (uint32_t number = row * slots; number < (row + 1) * slots; number++) {
    sfx_value value = sfx_row_map_value(&segment->map, number);
    value.end = value.begin + SFX_MIN(value.end - value.begin, length);
    if (value.begin < value.end && sfx_search_wants(search, number)) {
      sfx_search_until_match(search, number, value);
      found |= search->occurrences.count > 0;
    }
  }
  return found;
}

double sfx_table_scan_cost(const sfx_segment_search *search, double occurrences) {
  const sfx_segment *segment = search->segment;
  const sfx_term *term = search->term;
  const sfx_window *window = &search->window;
  double size = sfx_mean_row_size(segment), count = sfx_window_count(window);
  double each = sfx_table_row_cost(term, size);
  if (!window->full && count > 0) {
    /* Rows that lie far apart need a page each. */
    double skipped = (window->end - window->first - count) * size / count;
    each += SFX_MIN(SFX_COST_SEEK_ROW, skipped * SFX_COST_TABLE_BYTE);
  }
  if (term->mode != SFX_SUBSTRING) {
    each = SFX_MIN(each,
                   segment->map.slots * sfx_extraction_cost(segment, (double)term->pattern.size));
  } else if (occurrences > 0 && table_scan_stops_at_match(search)) {
    double gap = segment->descriptor.text_size / occurrences;
    double looking = sfx_extraction_cost(segment, 2 * gap);
    if (looking < each / TABLE_SCAN_GAMBLE) each = looking;
  }
  return count * each;
}

/* The bytes in rows [first, end), of which there is at least one. */
static uint32_t table_scan_size(const sfx_segment *segment, uint32_t first, uint32_t end) {
  uint32_t from, to;
  sfx_row_map_text_between(&segment->map, first, end - 1, &from, &to);
  return to - from;
}

void sfx_table_scan(sfx_segment_search *search) {
  const sfx_segment *segment = search->segment;
  const sfx_window *window = &search->window;
  sfx_table_batch batch = {.search = search};
  uint32_t measured = 0; /* the end of the current group of rows */
  bool all_short = false;
  for (uint32_t row = sfx_window_next(window, window->first);
       row < window->end && !sfx_store_poll(search->store, SFX_COST_VALUE);
       row = sfx_window_next(window, row + 1)) {
    if (sfx_bitmap_has(search->live->deleted, row)) continue;
    if (search->goal == SFX_ANY && sfx_bitmap_has(search->rows, row)) continue;
    if (row >= measured) {
      measured = SFX_MIN(row + TABLE_SCAN_GROUP, window->end);
      all_short = table_scan_size(segment, row, measured) <= TABLE_SCAN_GROUP * segment->text_unit;
    }
    uint32_t size = all_short ? 0 : table_scan_size(segment, row, row + 1);
    if (size <= segment->text_unit || !table_scan_in_pieces(&batch, row, size)) {
      sfx_table_batch_add(&batch, row, size);
    }
  }
  sfx_table_batch_run(&batch);
}
