#include "index/search/approximate/verify.h"

#include "core/base/radix.h"
#include "index/search/approximate/left_check.h"
#include "index/search/exact.h"

#define VERIFY_AHEAD 8 /* places between a prefetch and its use */

/* A stretch of text in which to look for matches. */
typedef struct verify_stretch {
  int64_t begin; /* 64 bits, as a key for sfx_radix_sort() */
  uint32_t end;
  uint32_t value;
} verify_stretch;

typedef SFX_ARRAY(verify_stretch) verify_stretches;

/*
** Adds the stretch around `position`, which is in value `number` and faces byte `offset` of the
** pattern.
*/
static void verify_add(sfx_segment_search *search, verify_stretches *stretches, uint32_t number,
                       uint32_t position, uint32_t offset) {
  const sfx_term *term = search->term;
  if (!sfx_search_wants(search, number)) return;
  sfx_value value = sfx_row_map_value(&search->segment->map, number);
  int64_t slack = (int64_t)term->max_edits * sfx_search_widest(search, value);
  int64_t begin = (int64_t)position - offset - slack;
  int64_t end = (int64_t)position - offset + (int64_t)term->pattern.size + slack;
  if ((sfx_term_tied_left(term) && begin > value.begin) ||
      (sfx_term_tied_right(term) && end < value.end)) {
    return;
  }
  begin = SFX_MAX(begin, value.begin);
  end = SFX_MIN(end, value.end);
  if (end - begin < (int64_t)(term->length - term->max_edits)) return;
  sfx_set_error(search->store,
                SFX_PUSH(stretches, ((verify_stretch){begin, (uint32_t)end, number})));
}

/* Whether an end's rows are known to match, and no more need be known of them. */
static bool verify_is_sure(const sfx_segment_search *search, const sfx_plan *plan,
                           const sfx_path_end *end) {
  uint32_t start = sfx_walk_start(search->term, &plan->pieces[end->piece]);
  return search->goal == SFX_ANY && end->matched_errors < sfx_walk_sure_errors(search->term, start);
}

/* The bytes at the start of an end's string that are no part of the value: a separator, or none. */
static uint32_t verify_skip(const sfx_segment_search *search, const sfx_path_end *end) {
  return !end->piece && sfx_term_tied_left(search->term);
}

double sfx_verify_cost(const sfx_segment_search *search, const sfx_plan *plan,
                       const sfx_path_end *end) {
  return search->segment->costs.start_locating +
         sfx_range_size(end->range) *
             (verify_is_sure(search, plan, end)
                  ? search->segment->costs.locate
                  : sfx_walk_place_cost(search->segment, search->term, &plan->pieces[end->piece]));
}

/*
** Removes the positions that the left check rules out, and returns how many are left. Those that it
** shows to be matches get `true` in `is_match`.
*/
static uint32_t verify_check_left(sfx_segment_search *search, sfx_left_check *check,
                                  const sfx_path_end *end, uint32_t *positions, uint32_t count,
                                  bool *is_match) {
  sfx_segment *segment = search->segment;
  uint32_t max_edits = (uint32_t)search->term->max_edits, kept = 0;
  assert(end->fewest_errors <= max_edits);
  uint32_t bound = max_edits - end->fewest_errors;
  if (bound >= SFX_WALK_LEVELS) return count;
  for (uint32_t i = 0; i < count + VERIFY_AHEAD; i++) {
    if (i < count && positions[i]) segment->kind->prefetch_text(segment, positions[i] - 1);
    if (i < VERIFY_AHEAD) continue;
    uint32_t position = positions[i - VERIFY_AHEAD];
    bool is_exact;
    uint32_t errors = sfx_left_check_errors(check, search, position, bound, &is_exact);
    if (errors > bound) continue;
    is_match[kept] =
        is_exact && search->goal == SFX_ANY && end->matched_errors <= max_edits - errors;
    positions[kept++] = position;
  }
  return kept;
}

/* The places of one end, as they are located. */
typedef struct verify_places {
  sfx_segment_search *search;
  const sfx_path_end *end;
  uint32_t offset;       /* the byte of the pattern that they face */
  sfx_left_check *check; /* may be NULL */
  verify_stretches *stretches;
} verify_places;

/* Adds a stretch for each place that may be a match. */
static void verify_add_places(void *context, uint32_t *positions, uint32_t count) {
  const verify_places *places = context;
  sfx_segment_search *search = places->search;
  sfx_segment *segment = search->segment;
  uint32_t values[SFX_LOCATE_BATCH];
  bool is_match[SFX_LOCATE_BATCH];
  sfx_row_map_skip_all(&segment->map, positions, count, verify_skip(search, places->end));
  memset(is_match, 0, count * sizeof *is_match);
  if (places->check) {
    count = verify_check_left(search, places->check, places->end, positions, count, is_match);
  }
  sfx_row_map_values_at(&segment->map, positions, count, values);
  for (uint32_t i = 0; i < count; i++) {
    if (!is_match[i]) {
      verify_add(search, places->stretches, values[i], positions[i], places->offset);
    } else if (sfx_search_in_column(search, values[i])) {
      sfx_bitmap_add(search->rows, sfx_row_map_row_of(&segment->map, values[i]));
    }
  }
}

/* Joins stretches that are in order, searches them, and reports what they hold. */
static void verify_search(sfx_segment_search *search, const verify_stretches *stretches) {
  sfx_store *store = search->store;
  bool anchored = search->term->mode != SFX_SUBSTRING;
  const verify_stretch *all = stretches->data;
  for (size_t next = 0, fetched = 0; next < stretches->count && !store->rc;) {
    verify_stretch joined = all[next++];
    for (; next < stretches->count && all[next].value == joined.value &&
           (anchored || all[next].begin <= joined.end);
         next++) {
      joined.end = SFX_MAX(joined.end, all[next].end);
    }
    for (fetched = SFX_MAX(fetched, next); fetched < SFX_MIN(next + VERIFY_AHEAD, stretches->count);
         fetched++) {
      search->segment->kind->prefetch_text(search->segment, (uint32_t)all[fetched].begin);
      search->segment->kind->prefetch_text(search->segment, all[fetched].end);
    }
    if (!sfx_search_wants(search, joined.value)) continue;
    if (anchored) {
      sfx_search_value(search, joined.value);
    } else {
      sfx_search_stretch(search, joined.value,
                         sfx_row_map_value(&search->segment->map, joined.value),
                         (uint32_t)joined.begin, joined.end);
    }
  }
}

/*
** The same for a segment that stores no text. Each row's stretches are extracted from the segment,
** or the whole row is read from the table, whichever is cheaper.
*/
static void verify_search_rows(sfx_segment_search *search, const verify_stretches *stretches) {
  const sfx_segment *segment = search->segment;
  const verify_stretch *all = stretches->data;
  sfx_table_batch batch = {.search = search};
  for (size_t first = 0, next = 0; first < stretches->count && !search->store->rc; first = next) {
    uint32_t row = sfx_row_map_row_of(&segment->map, all[first].value), begin, end;
    double extracting = 0;
    for (; next < stretches->count && sfx_row_map_row_of(&segment->map, all[next].value) == row;
         next++) {
      bool apart = next == first || all[next].begin > all[next - 1].end;
      if (apart)
        extracting += sfx_extraction_cost(segment, (double)(all[next].end - all[next].begin));
    }
    sfx_row_map_text(&segment->map, row, &begin, &end);
    if (SFX_COST_SEEK_ROW + sfx_table_row_cost(search->term, end - begin) < extracting) {
      sfx_table_batch_add(&batch, row, end - begin);
    } else {
      sfx_table_batch_run(&batch); /* hits must be reported in order */
      verify_search(search, &(verify_stretches){stretches->data + first, next - first, 0});
    }
    sfx_store_poll(search->store, SFX_COST_VALUE * (next - first));
  }
  sfx_table_batch_run(&batch);
}

/* The sure matches go first, since the other places in their rows then need no verifying. */
void sfx_verify(sfx_segment_search *search, const sfx_plan *plan, const sfx_path_ends *ends) {
  const sfx_term *term = search->term;
  for (size_t i = 0; i < ends->count; i++) {
    const sfx_path_end *end = &ends->data[i];
    if (!verify_is_sure(search, plan, end)) continue;
    sfx_exact_mark(search->segment, end->range, verify_skip(search, end), term->slot, search->rows);
  }
  verify_stretches stretches = {0};
  sfx_left_check check;
  const sfx_piece *checked = NULL; /* the piece that `check` was made for */
  for (size_t i = 0; i < ends->count && !search->store->rc; i++) {
    const sfx_path_end *end = &ends->data[i];
    const sfx_piece *piece = &plan->pieces[end->piece];
    if (verify_is_sure(search, plan, end)) continue;
    if (piece != checked && sfx_walk_checks_left(search->segment, term, piece)) {
      sfx_left_check_make(&check, term, plan, sfx_walk_start(term, piece));
      checked = piece;
    }
    verify_places places = {search, end, plan->offsets[sfx_walk_start(term, piece)],
                            piece == checked ? &check : NULL, &stretches};
    sfx_segment_locate_all(search->segment, end->range, verify_add_places, &places);
  }
  sfx_store *store = search->store;
  if (!store->rc && !sfx_set_error(store, SFX_SORT(&stretches, &store->interrupts.poll))) {
    (search->segment->kind->stores_text ? verify_search : verify_search_rows)(search, &stretches);
  }
  sfx_free(stretches.data);
}
