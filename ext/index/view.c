#include "index/view.h"

#include "index/follow.h"
#include "index/manifest.h"
#include "index/rows.h"
#include "index/sql.h"

static void view_read_marks(sfx_segment *segment) {
  sfx_index *index = segment->index;
  const sfx_descriptor *descriptor = &segment->descriptor;
  size_t size = sfx_marks_size(descriptor);
  uint64_t *marks = sfx_index_alloc(index, size, 1);
  if (!marks) return;
  sfx_data_read(index, sfx_first_block_id(descriptor->marks_number), marks, size);
  bool intact = sfx_hash(0, (uint8_t *)marks, size) == descriptor->marks_checksum;
  uint32_t count = 0;
  for (size_t i = 0; i < size / sizeof *marks; i++) {
    marks[i] = SFX_LITTLE64(marks[i]);
    count += (uint32_t)__builtin_popcountll(marks[i]);
  }
  if (!intact || count != descriptor->dead_rows ||
      sfx_bitmap_next(marks, descriptor->rows, size * 8) < size * 8) {
    sfx_index_damaged(index, "the marks of deleted rows are wrong");
  }
  if (index->rc) {
    sfx_free(marks);
  } else {
    segment->marks = marks;
  }
}

static void view_hide_row(sfx_segment *segment, uint32_t row) {
  if (sfx_bitmap_has(segment->gone, row)) return;
  if (segment->gone == segment->marks) {
    size_t size = sfx_marks_size(&segment->descriptor);
    uint64_t *copy = sfx_index_alloc(segment->index, size, 1);
    if (!copy) return;
    if (segment->marks) memcpy(copy, segment->marks, size);
    segment->gone = copy;
  }
  sfx_bitmap_add(segment->gone, row);
  segment->gone_rows++;
}

static int view_hide(sfx_index *index, const sfx_idset *ids) {
  for (size_t i = 0; ids->count && i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    sfx_idwalk walk = sfx_idset_from(ids, segment->descriptor.first_id);
    int64_t id;
    while (sfx_idset_next(ids, &walk, &id) && id <= segment->descriptor.last_id &&
           !sfx_index_work(index, 20)) {
      uint32_t row;
      if (sfx_segment_find_row(segment, id, &row)) view_hide_row(segment, row);
    }
  }
  return index->rc;
}

int sfx_view_open_unchecked(sfx_index *index) {
  sfx_view_close(index);
  if (sfx_manifest_read(index)) return index->rc;
  for (size_t i = 0; i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    if (segment->descriptor.dead_rows && !segment->marks) view_read_marks(segment);
    segment->gone = segment->marks;
    segment->gone_rows = segment->descriptor.dead_rows;
  }
  sqlite3_stmt *queue = sfx_sql(index, SFX_READ_QUEUE, 0, 0);
  while (sfx_sql_step(index, queue)) {
    sfx_index_note(index, sfx_idset_add(&index->waiting, sqlite3_column_int64(queue, 0)));
  }
  if (sfx_index_note(index, sfx_idset_sort(&index->waiting, NULL))) return index->rc;
  return view_hide(index, &index->waiting);
}

int sfx_view_open(sfx_index *index) {
  if (sfx_view_open_unchecked(index) || !index->definition.content) return index->rc;
  return sfx_follow_check(index);
}

void sfx_view_close(sfx_index *index) {
  for (size_t i = 0; i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    if (segment->gone && segment->gone != segment->marks) sfx_free(segment->gone);
    segment->gone = NULL;
  }
  index->waiting.count = 0;
  index->haunted = false;
}

int sfx_view_postpone(sfx_index *index, const sfx_idset *ids) {
  if (sfx_index_note(index, sfx_idset_unite(&index->waiting, ids, &index->interrupts.poll))) {
    return index->rc;
  }
  return view_hide(index, ids);
}

uint64_t sfx_view_live_rows(const sfx_index *index) {
  uint64_t rows = 0;
  for (size_t i = 0; i < index->segments.count; i++) {
    rows += index->segments.data[i]->descriptor.rows - index->segments.data[i]->gone_rows;
  }
  return rows;
}

int sfx_view_live_ids(sfx_index *index, sfx_idset *ids) {
  for (size_t i = 0; i < index->segments.count; i++) {
    sfx_segment_live_ids(index->segments.data[i], NULL, ids);
  }
  return index->rc ? index->rc
                   : sfx_index_note(index, sfx_idset_sort(ids, &index->interrupts.poll));
}

/* Whether the table has just the rows that the view accounts for. Counting reads no row. */
static bool view_adds_up(sfx_index *index) {
  sfx_idset present = {0};
  sfx_rows_present(index, &index->waiting, &present);
  uint64_t expected = sfx_idset_size(&present) + sfx_view_live_rows(index);
  sfx_free(present.data);
  return sfx_rows_count(index) == expected;
}

int sfx_view_hide_ghosts(sfx_index *index, const sfx_idset *suspects) {
  if (index->haunted && !suspects && view_adds_up(index)) index->haunted = false;
  if (!index->haunted) return index->rc;
  sfx_idset ghosts = {0};
  sfx_idset present = {0};
  if (suspects) {
    sfx_index_note(index, sfx_idset_unite(&ghosts, suspects, NULL));
  } else {
    sfx_view_live_ids(index, &ghosts);
    index->haunted = false;
  }
  if (!index->rc && !sfx_rows_present(index, suspects, &present)) {
    sfx_idset_filter(&ghosts, &present, false);
    view_hide(index, &ghosts);
  }
  sfx_free(ghosts.data);
  sfx_free(present.data);
  return index->rc;
}
