#include "index/snapshot/compare.h"

#include "index/content/rows.h"
#include "index/segment/text_reader.h"

typedef struct compare_state {
  sfx_segment *segment;
  sfx_text_reader reader;
  sfx_idset same; /* the rows that a segment has as the table does */
} compare_state;

static void compare_row(void *context, const sfx_row *row) {
  compare_state *state = context;
  sfx_segment *segment = state->segment;
  uint32_t number;
  if (!sfx_row_map_find(&segment->map, row->id, &number)) return;
  if (row->widest > segment->descriptor.widest) return;
  for (uint32_t slot = 0; slot < segment->map.slots; slot++) {
    sfx_value value = sfx_row_map_value(&segment->map, number * segment->map.slots + slot);
    sfx_text key = sfx_row_key(row, (int)slot);
    if (value.flags != (row->starts[slot] & 3) || value.end - value.begin != key.size) return;
    sfx_text stored = sfx_text_reader_get(&state->reader, value.begin, value.end);
    if (stored.size != key.size || memcmp(stored.data, key.data, key.size) != 0) return;
  }
  sfx_set_error(segment->store, sfx_idset_add(&state->same, row->id));
}

int sfx_compare_with_table(const sfx_snapshot *snapshot, sfx_idset *differences) {
  sfx_store *store = snapshot->store;
  sfx_poll *poll = &store->interrupts.poll;
  compare_state state = {0};
  sfx_idset ids = {0};
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    state.segment = snapshot->segments.data[i].segment;
    ids.count = 0;
    sfx_live_ids(&snapshot->segments.data[i], NULL, &ids);
    sfx_text_reader_open(&state.reader, state.segment, sfx_live_rows(&snapshot->segments.data[i]));
    sfx_rows_visit(store, &ids, compare_row, &state);
    sfx_text_reader_close(&state.reader);
  }
  /* The differences are the rows of either side, less those that are the same or pending. */
  differences->count = 0;
  if (!sfx_snapshot_live_ids(snapshot, differences) &&
      sfx_idset_size(differences) != sfx_snapshot_live_rows(snapshot)) {
    sfx_store_damaged(store, "a row is indexed twice");
  }
  if (!sfx_rows_present(store, NULL, differences) &&
      !sfx_set_error(store, sfx_idset_sort(differences, poll)) &&
      !sfx_set_error(store, sfx_idset_sort(&state.same, poll))) {
    sfx_idset_filter(differences, &state.same, false);
    sfx_idset_filter(differences, &snapshot->pending, false);
  }
  sfx_free(ids.data);
  sfx_free(state.same.data);
  return store->rc;
}
