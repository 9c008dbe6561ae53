#include "index/search/rowid_order.h"

#include "index/content/rows.h"
#include "index/search/row_text.h"
#include "index/search/segment_iterator.h"

#define ROWID_FIRST_ROWS 24 /* what a reader is expected to take at first */
#define ROWID_PAGE_ROWS 100 /* a reader that takes more than this will probably take all */

typedef struct rowid_source {
  /* The source has no match before this rowid. With `is_match`, this rowid is one. */
  int64_t bound;
  bool is_match;

  /* A segment, or the pending rows if `live` is NULL. */
  const sfx_live_segment *live;
  sfx_segment_iterator *iterator; /* NULL until the segment first comes to the top */
  uint32_t first, end;            /* the rows that are still to be examined */
  sfx_window matches;             /* those that were examined and match, and are not yet given */
} rowid_source;

typedef struct rowid_order {
  sfx_order base;
  sfx_search search;
  sfx_store *store;
  uint64_t given;
  double window_size; /* the bytes of text in the next window */

  /* Of the pending rows: those from low to high are still to be examined, unless `examined`. */
  int64_t pending_low, pending_high;
  bool pending_examined;
  size_t pending_step;                /* how many were examined the last time */
  SFX_ARRAY(int64_t) pending_matches; /* not yet given, with the next one last */

  size_t count;
  rowid_source heap[]; /* the source with the earliest bound is first */
} rowid_order;

static inline bool rowid_precedes(const rowid_order *order, int64_t a, int64_t b) {
  return order->search.descending ? a > b : a < b;
}

static void rowid_sift_down(rowid_order *order, size_t at) {
  rowid_source *heap = order->heap;
  for (size_t child; (child = 2 * at + 1) < order->count; at = child) {
    if (child + 1 < order->count &&
        rowid_precedes(order, heap[child + 1].bound, heap[child].bound)) {
      child++;
    }
    if (!rowid_precedes(order, heap[child].bound, heap[at].bound)) return;
    rowid_source parent = heap[at];
    heap[at] = heap[child];
    heap[child] = parent;
  }
}

/* How many more rows the reader is expected to take. With small blocks, tests start small too. */
static size_t rowid_demand(const rowid_order *order) {
  uint64_t least = order->store->config.settings[SFX_TEST_BLOCK] ? 2 : ROWID_FIRST_ROWS;
  return (size_t)SFX_MIN(SFX_MAX(least, 3 * order->given), UINT32_MAX);
}

/* The next row of a stretch of rows [first, end), which is not empty. */
static uint32_t rowid_next_row(const rowid_order *order, uint32_t first, uint32_t end) {
  assert(first < end);
  return order->search.descending ? end - 1 : first;
}

/* Sets the bound of a segment that has been opened. Returns false if it has no more rows. */
static bool rowid_update_segment(const rowid_order *order, rowid_source *source) {
  source->is_match = !sfx_window_is_empty(&source->matches);
  if (!source->is_match && source->first == source->end) return false;
  uint32_t row = source->is_match
                     ? rowid_next_row(order, source->matches.first, source->matches.end)
                     : rowid_next_row(order, source->first, source->end);
  source->bound = sfx_row_map_id(&source->live->segment->map, row);
  return true;
}

static void rowid_open_segment(rowid_order *order, rowid_source *source) {
  const sfx_search *search = &order->search;
  const sfx_segment *segment = source->live->segment;
  uint32_t first = sfx_row_map_lower_bound(&segment->map, search->first_id);
  uint32_t end = sfx_row_map_upper_bound(&segment->map, search->last_id);
  if (first >= end) return;
  source->iterator =
      sfx_segment_iterator_open(search->snapshot, source->live, search->query, search->wants_hits);
  if (!source->iterator || sfx_segment_iterator_is_empty(source->iterator)) return;
  source->first = first;
  source->end = end;
}

/*
** Searches a segment's next window. The first is one text unit, and each is twice the one before,
** in whichever segment. So the text that is searched is at most about twice what the reader needs.
*/
static bool rowid_examine_segment(rowid_order *order, rowid_source *source) {
  if (!source->iterator) rowid_open_segment(order, source);
  if (source->first == source->end) return false;
  const sfx_segment *segment = source->live->segment;
  double row_size = sfx_mean_row_size(segment);
  double wanted = SFX_MAX(order->window_size, segment->text_unit) / row_size;
  uint32_t left = source->end - source->first;
  uint32_t size = wanted < left * 0.75 ? (uint32_t)wanted + 1 : left;
  order->window_size = SFX_MAX(order->window_size, 2 * size * row_size);
  uint32_t first = order->search.descending ? source->end - size : source->first;
  source->matches = sfx_segment_iterator_search(source->iterator, first, first + size,
                                                order->given < ROWID_PAGE_ROWS ? 0.5 : 0.125);
  if (order->search.descending) {
    source->end -= size;
  } else {
    source->first += size;
  }
  return rowid_update_segment(order, source);
}

/* Gives a segment's matches for as long as `limit` does not come before them. */
static size_t rowid_take_segment(const rowid_order *order, rowid_source *source, int64_t limit,
                                 int64_t *ids, size_t room) {
  const sfx_row_map *map = &source->live->segment->map;
  const bool descending = order->search.descending, consecutive = !map->id_width;
  const int64_t first_id = map->descriptor->first_id;
  sfx_window *matches = &source->matches;
  size_t count = 0;
  /* The window always starts and ends with a match, so it is shrunk past each that is given. */
  uint32_t word = rowid_next_row(order, matches->first, matches->end) / 64;
  uint32_t last_word = (descending ? matches->first : matches->end - 1) / 64;
  for (uint64_t bits = matches->bits[word];; bits = matches->bits[word]) {
    while (bits) {
      uint32_t bit = (uint32_t)(descending ? 63 - __builtin_clzll(bits) : __builtin_ctzll(bits));
      uint32_t row = word * 64 + bit;
      int64_t id = consecutive ? first_id + row : sfx_row_map_id(map, row);
      if (count == room || (count && (descending ? limit > id : limit < id))) {
        matches->bits[word] = bits;
        *(descending ? &matches->end : &matches->first) = row + descending;
        return count;
      }
      ids[count++] = id;
      bits ^= (uint64_t)1 << bit;
    }
    if (word == last_word) break;
    word = descending ? word - 1 : word + 1;
  }
  matches->end = matches->first;
  return count;
}

/* Sets the bound of the pending rows. Returns false if there are no more. */
static bool rowid_update_pending(const rowid_order *order, rowid_source *source) {
  source->is_match = order->pending_matches.count > 0;
  if (source->is_match) {
    source->bound = order->pending_matches.data[order->pending_matches.count - 1];
    return true;
  }
  return !order->pending_examined &&
         sfx_idset_nearest(&order->search.snapshot->pending,
                           order->search.descending ? order->pending_high : order->pending_low,
                           order->search.descending, &source->bound) &&
         source->bound >= order->pending_low && source->bound <= order->pending_high;
}

static void rowid_test_pending(void *context, const sfx_row *row) {
  rowid_order *order = context;
  if (sfx_query_test(order->search.query, order->store, &(sfx_query_row){.values = row}, NULL)) {
    sfx_set_error(order->store, SFX_PUSH(&order->pending_matches, row->id));
  }
}

/* Reads and tests the next pending rows, from source->bound on: twice as many each time. */
static bool rowid_examine_pending(rowid_order *order, rowid_source *source) {
  bool descending = order->search.descending;
  int64_t *edge = descending ? &order->pending_high : &order->pending_low;
  int64_t last = descending ? order->pending_low : order->pending_high;
  int64_t from = source->bound, to = from;
  order->pending_step = SFX_MAX(rowid_demand(order), SFX_MIN(2 * order->pending_step, 1u << 20));
  for (size_t i = 0; i < order->pending_step; i++) {
    to = source->bound;
    order->pending_examined = to == last;
    if (!order->pending_examined) *edge = descending ? to - 1 : to + 1;
    if (!rowid_update_pending(order, source)) break;
  }
  sfx_snapshot_visit_pending_between(order->search.snapshot, SFX_MIN(from, to), SFX_MAX(from, to),
                                     rowid_test_pending, order);
  int64_t *matches = order->pending_matches.data;
  for (size_t low = 0, high = order->pending_matches.count; !descending && low + 1 < high; low++) {
    int64_t id = matches[low];
    matches[low] = matches[--high];
    matches[high] = id;
  }
  return rowid_update_pending(order, source);
}

static size_t rowid_take_pending(rowid_order *order, int64_t limit, int64_t *ids, size_t room) {
  size_t count = 0;
  do {
    ids[count++] = order->pending_matches.data[--order->pending_matches.count];
  } while (
      count < room && order->pending_matches.count &&
      !rowid_precedes(order, limit, order->pending_matches.data[order->pending_matches.count - 1]));
  return count;
}

/*
** Removes from `ids` the rows that REPLACE has deleted from the table. Returns how many are left.
*/
static size_t rowid_drop_replaced(sfx_store *store, int64_t *ids, size_t count) {
  sfx_idset asked = {0}, present = {0};
  for (size_t i = 0; i < count; i++) sfx_set_error(store, sfx_idset_add(&asked, ids[i]));
  if (!store->rc && !sfx_set_error(store, sfx_idset_sort(&asked, NULL))) {
    sfx_rows_present(store, &asked, &present);
  }
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (sfx_idset_has(&present, ids[i])) ids[kept++] = ids[i];
  }
  sfx_free(asked.data);
  sfx_free(present.data);
  return kept;
}

/* The earliest bound of the sources other than the top one. */
static int64_t rowid_second_bound(const rowid_order *order) {
  int64_t bound = order->search.descending ? INT64_MIN : INT64_MAX;
  for (size_t i = 1; i <= 2 && i < order->count; i++) {
    if (rowid_precedes(order, order->heap[i].bound, bound)) bound = order->heap[i].bound;
  }
  return bound;
}

static size_t rowid_next(sfx_order *base, int64_t *ids, size_t room) {
  rowid_order *order = (rowid_order *)base;
  sfx_snapshot *snapshot = order->search.snapshot;
  if (snapshot->may_have_replaced)
    sfx_snapshot_expect_lookups(snapshot, SFX_MIN(room, rowid_demand(order)));
  /* Even once all such rows are marked, a window that was listed earlier may hold one. */
  bool check_table = snapshot->may_have_replaced;
  if (check_table) room = SFX_MIN(room, rowid_demand(order));
  size_t count = 0;
  while (order->count && count < room && !sfx_store_poll(order->store, 100)) {
    rowid_source *top = order->heap;
    bool has_more;
    if (!top->is_match) {
      if (count) break; /* the reader may be content with those */
      has_more = top->live ? rowid_examine_segment(order, top) : rowid_examine_pending(order, top);
    } else if (top->live) {
      size_t taken =
          rowid_take_segment(order, top, rowid_second_bound(order), ids + count, room - count);
      count += check_table ? rowid_drop_replaced(order->store, ids + count, taken) : taken;
      has_more = rowid_update_segment(order, top);
    } else {
      count += rowid_take_pending(order, rowid_second_bound(order), ids + count, room - count);
      has_more = rowid_update_pending(order, top);
    }
    if (!has_more) {
      sfx_segment_iterator_close(top->iterator);
      *top = order->heap[--order->count];
    }
    rowid_sift_down(order, 0);
  }
  order->given += count;
  return order->store->rc ? 0 : count;
}

static void rowid_close(sfx_order *base) {
  rowid_order *order = (rowid_order *)base;
  for (size_t i = 0; i < order->count; i++) sfx_segment_iterator_close(order->heap[i].iterator);
  sfx_free(order->pending_matches.data);
  sfx_free(order);
}

sfx_order *sfx_rowid_order_open(const sfx_search *search) {
  const sfx_snapshot *snapshot = search->snapshot;
  size_t sources = snapshot->segments.count + 1;
  rowid_order *order =
      sfx_store_alloc(snapshot->store, 1, sizeof *order + sources * sizeof(rowid_source));
  if (!order) return NULL;
  order->base = (sfx_order){rowid_next, rowid_close, UINT64_MAX};
  order->search = *search;
  order->store = snapshot->store;
  order->pending_low = search->first_id;
  order->pending_high = search->last_id;
  if (rowid_update_pending(order, &order->heap[0])) order->count++;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    int64_t low = SFX_MAX(search->first_id, live->segment->descriptor.first_id);
    int64_t high = SFX_MIN(search->last_id, live->segment->descriptor.last_id);
    if (low > high || !sfx_live_rows(live)) continue;
    order->heap[order->count++] =
        (rowid_source){.bound = search->descending ? high : low, .live = live};
  }
  for (size_t i = order->count / 2; i-- > 0;) rowid_sift_down(order, i);
  return &order->base;
}
