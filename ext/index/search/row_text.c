#include "index/search/row_text.h"

#include "index/content/rows.h"

double sfx_text_byte_cost(const sfx_snapshot *snapshot, const sfx_segment *segment) {
  if (!segment->kind->stores_text) return SFX_COST_TABLE_BYTE;
  bool fits = snapshot->text_size >> 20 < snapshot->store->settings[SFX_CACHE];
  return fits ? segment->costs.cached_byte : segment->costs.stored_byte;
}

double sfx_row_text_cost(const sfx_snapshot *snapshot, const sfx_segment *segment) {
  double bytes = sfx_mean_row_size(segment), each = sfx_text_byte_cost(snapshot, segment);
  if (!segment->kind->stores_text) return SFX_COST_TABLE_ROW + SFX_COST_FOLD_ROW + bytes * each;
  /* If the text is not cached, a whole block is read for even the shortest row. */
  if (each > segment->costs.cached_byte) bytes += segment->text_unit;
  return SFX_COST_SEGMENT_ROW + bytes * each;
}

bool sfx_row_from_segment(sfx_segment *segment, uint32_t number, sfx_row *row) {
  sfx_store *store = segment->store;
  const sfx_row_map *map = &segment->map;
  int64_t id = sfx_row_map_id(map, number);
  if (!segment->kind->stores_text) return sfx_row_from_table(store, id, row);
  uint32_t begin, end;
  sfx_row_map_text(map, number, &begin, &end);
  if (sfx_row_begin(store, row, id) || sfx_set_error(store, SFX_RESERVE(&row->text, end - begin))) {
    return false;
  }
  /* Each value ends where the next begins, so unless one is damaged they all lie in the row. */
  for (uint32_t slot = 0; slot < map->slots; slot++) {
    sfx_value value = sfx_row_map_value(map, number * map->slots + slot);
    row->starts[slot] = (value.begin - begin) << 2 | value.flags;
  }
  row->starts[map->slots] = (end - begin) << 2;
  sfx_segment_copy(segment, begin, end, row->text.data);
  row->text.count = end - begin;
  row->widest = segment->descriptor.widest;
  return !sfx_store_poll(store, SFX_COST_SEGMENT_ROW + row->text.count / 8);
}

typedef struct row_text_relay {
  const sfx_segment *segment;
  sfx_window_visitor *visit;
  void *context;
} row_text_relay;

static void row_text_relay_row(void *context, const sfx_row *row) {
  const row_text_relay *relay = context;
  uint32_t number;
  if (sfx_row_map_find(&relay->segment->map, row->id, &number)) {
    relay->visit(relay->context, number, row);
  }
}

int sfx_window_visit(const sfx_live_segment *live, const sfx_window *window,
                     sfx_window_visitor *visit, void *context) {
  sfx_segment *segment = live->segment;
  sfx_store *store = segment->store;
  sfx_row row = {0};
  sfx_idset ids = {0};
  for (uint32_t number = sfx_window_next(window, window->first);
       number < window->end && !sfx_store_poll(store, 4);
       number = sfx_window_next(window, number + 1)) {
    if (sfx_bitmap_has(live->deleted, number)) continue;
    if (!segment->kind->stores_text) {
      sfx_set_error(store, sfx_idset_add(&ids, sfx_row_map_id(&segment->map, number)));
    } else if (sfx_row_from_segment(segment, number, &row)) {
      visit(context, number, &row);
    }
  }
  /* Together, so that consecutive rows of the table are read by one statement. */
  if (!store->rc && !sfx_set_error(store, sfx_idset_sort(&ids, NULL))) {
    sfx_rows_visit(store, &ids, row_text_relay_row, &(row_text_relay){segment, visit, context});
  }
  sfx_row_clear(&row);
  sfx_free(ids.data);
  return store->rc;
}
