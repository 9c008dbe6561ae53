#include "index/drift.h"

#include "index/rows.h"
#include "index/view.h"

typedef struct drift_comparison {
  sfx_segment *segment;
  sfx_buffer spill;
  sfx_idset same;
} drift_comparison;

static void drift_compare(void *context, const sfx_row *row) {
  drift_comparison *comparison = context;
  sfx_segment *segment = comparison->segment;
  uint32_t number;
  if (!sfx_segment_find_row(segment, row->id, &number)) return;
  if (row->widest > segment->descriptor.widest) return;
  for (uint32_t slot = 0; slot < segment->layout.slots; slot++) {
    sfx_value value = sfx_segment_value(segment, number * segment->layout.slots + slot);
    sfx_text key = sfx_row_key(row, (int)slot);
    if (value.flags != (row->starts[slot] & 3) || value.end - value.begin != key.size) return;
    sfx_text stored = sfx_segment_text(segment, value.begin, value.end, &comparison->spill);
    if (stored.size != key.size || memcmp(stored.data, key.data, key.size) != 0) return;
  }
  sfx_index_note(segment->index, sfx_idset_add(&comparison->same, row->id));
}

int sfx_drift_find(sfx_index *index, sfx_idset *drift) {
  sfx_poll *poll = &index->interrupts.poll;
  drift_comparison comparison = {0};
  sfx_idset ids = {0};
  for (size_t i = 0; !index->rc && i < index->segments.count; i++) {
    comparison.segment = index->segments.data[i];
    ids.count = 0;
    sfx_segment_live_ids(comparison.segment, NULL, &ids);
    sfx_rows_visit(index, &ids, drift_compare, &comparison);
  }
  drift->count = 0;
  if (!sfx_view_live_ids(index, drift) && sfx_idset_size(drift) != sfx_view_live_rows(index)) {
    sfx_index_damaged(index, "a row is indexed twice");
  }
  if (!sfx_rows_present(index, NULL, drift) &&
      !sfx_index_note(index, sfx_idset_sort(drift, poll)) &&
      !sfx_index_note(index, sfx_idset_sort(&comparison.same, poll))) {
    sfx_idset_filter(drift, &comparison.same, false);
    sfx_idset_filter(drift, &index->waiting, false);
  }
  sfx_free(ids.data);
  sfx_free(comparison.same.data);
  sfx_free(comparison.spill.data);
  return index->rc;
}
