#include "index/search/search.h"

#include "core/base/radix.h"
#include "index/content/rows.h"
#include "index/search/approximate/walk.h"
#include "index/search/exact.h"
#include "index/search/filter/like.h"
#include "index/search/scan.h"
#include "index/segment/tombstones.h"

#include <float.h>

static sfx_segment *search_largest_segment(const sfx_snapshot *snapshot) {
  sfx_segment *largest = snapshot->segments.data[0].segment;
  for (size_t i = 1; i < snapshot->segments.count; i++) {
    sfx_segment *segment = snapshot->segments.data[i].segment;
    if (segment->descriptor.text_size > largest->descriptor.text_size) largest = segment;
  }
  return largest;
}

/* Searches through the array if that promises to be cheaper than a scan, and turns out to be. */
static bool search_by_walking(sfx_segment_search *search, sfx_plan *plan) {
  sfx_store *store = search->store;
  bool forced = store->config.strategy != SFX_CHEAPEST;
  double budget = forced ? DBL_MAX : sfx_scan_cost(search, 0) / 2;
  double fixed = (double)(search->term->max_edits + 1) * SFX_COST_PIECE;
  if (fixed > budget) return false;
  if (!plan->count && sfx_plan_make(search_largest_segment(search->snapshot),
                                    search->snapshot->segments.count, search->term, plan))
    return true;
  double cost = plan->cost * search->segment->descriptor.text_size;
  if (cost > budget) return false;
  /* What makes a walk dear is often that matches are many, which makes a scan of long rows cheap.
   */
  if (!forced) budget *= sfx_scan_starts(search, cost / budget / 8);
  return cost <= budget && sfx_walk(search, plan, budget);
}

static void search_segment(sfx_segment_search *search, sfx_plan *plan) {
  const sfx_term *term = search->term;
  bool indexable =
      term->max_edits < term->length && search->store->config.strategy != SFX_FORCE_SCAN;
  if (term->kind != SFX_MATCH) {
    sfx_like_search(search);
  } else if (indexable && !term->max_edits) {
    sfx_exact_search(search);
  } else if (!indexable || !search_by_walking(search, plan)) {
    sfx_scan(search);
  }
}

static void search_segments(sfx_segment_search *search) {
  sfx_store *store = search->store;
  const sfx_snapshot *snapshot = search->snapshot;
  uint32_t most_rows = 0;
  search->all_text = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    search->all_text += snapshot->segments.data[i].segment->descriptor.text_size;
    most_rows = SFX_MAX(most_rows, snapshot->segments.data[i].segment->descriptor.rows);
  }
  search->rows = sfx_store_alloc(store, sfx_bitmap_words(most_rows), sizeof *search->rows);
  sfx_plan plan = {0};
  for (size_t i = 0; search->rows && !store->rc && i < snapshot->segments.count; i++) {
    search->live = &snapshot->segments.data[i];
    search->segment = search->live->segment;
    if (!sfx_live_rows(search->live)) continue;
    search_segment(search, &plan);
    if (!search->any) continue;
    sfx_live_ids(search->live, search->rows, &search->found->rows);
    memset(search->rows, 0, sfx_row_bitmap_size(search->segment));
    search->any = false;
  }
  sfx_plan_clear(&plan);
  sfx_free(search->rows);
}

/* Searches a row that no segment speaks for. A wildcard lets it pass, for SQLite to test. */
static void search_row(void *context, const sfx_row *row) {
  sfx_segment_search *search = context;
  sfx_store *store = search->store;
  sfx_term *term = search->term;
  bool matches = term->kind != SFX_MATCH;
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    if (matches && search->goal == SFX_ANY) break;
    if ((term->slot >= 0 && slot != term->slot) || row->starts[slot] & SFX_VALUE_NULL) continue;
    sfx_term_examine(store, term, search->goal, sfx_row_key(row, slot), &search->occurrences);
    matches |= search->occurrences.count > 0;
    for (size_t i = 0; search->goal != SFX_ANY && i < search->occurrences.count; i++) {
      sfx_search_add_hit(search, row->id, (uint32_t)slot, row->starts[slot],
                         search->occurrences.data[i]);
      if (sfx_store_poll(store, 10)) return;
    }
  }
  if (matches) sfx_set_error(store, sfx_idset_add(&search->found->rows, row->id));
}

/* Sorts the hits by rowid, and for SFX_BEST keeps each row's first nearest or farthest. */
static void search_order_hits(sfx_store *store, sfx_found *found, sfx_goal goal, bool farthest) {
  if (store->rc || sfx_set_error(store, SFX_SORT(&found->hits, &store->interrupts.poll))) return;
  if (goal != SFX_BEST || !found->hits.count) return;
  sfx_hit *last = found->hits.data;
  for (const sfx_hit *hit = last + 1; hit < found->hits.data + found->hits.count; hit++) {
    if (hit->id != last->id) {
      *++last = *hit;
    } else if (farthest ? hit->distance > last->distance : hit->distance < last->distance) {
      *last = *hit;
    }
  }
  found->hits.count = (size_t)(last + 1 - found->hits.data);
}

/* Finds the rows that match any term of the first clause. Returns how many terms it has. */
static size_t search_clause(sfx_store *store, const sfx_snapshot *snapshot, sfx_term *terms,
                            size_t count, sfx_goal goal, const sfx_idset *only, sfx_found *found) {
  sfx_segment_search search = {.store = store,
                               .snapshot = snapshot,
                               .goal = terms->kind == SFX_MATCH ? goal : SFX_ANY,
                               .found = found};
  size_t taken = 0;
  for (; taken < count && terms[taken].clause == terms->clause; taken++) {
    search.term = &terms[taken];
    if (!only) search_segments(&search);
    sfx_rows_visit(store, only ? only : &snapshot->pending, search_row, &search);
  }
  if (!store->rc) sfx_set_error(store, sfx_idset_sort(&found->rows, &store->interrupts.poll));
  search_order_hits(store, found, goal, false);
  sfx_free(search.spill.data);
  sfx_free(search.occurrences.data);
  return taken;
}

int sfx_search(sfx_store *store, const sfx_snapshot *snapshot, sfx_term *terms, size_t count,
               sfx_goal goal, const sfx_idset *only, sfx_found *found) {
  store->searched = true;
  found->rows.count = found->hits.count = 0;
  size_t done = search_clause(store, snapshot, terms, count, goal, only, found);
  bool pruned = done < count;
  while (done < count && found->rows.count && !store->rc) {
    sfx_found more = {0};
    done += search_clause(store, snapshot, terms + done, count - done, goal, only, &more);
    sfx_idset_filter(&found->rows, &more.rows, true);
    for (size_t i = 0; i < more.hits.count; i++) {
      sfx_set_error(store, SFX_PUSH(&found->hits, more.hits.data[i]));
    }
    search_order_hits(store, found, goal, true);
    sfx_found_clear(&more);
  }
  if (!only && snapshot->may_have_replaced) {
    sfx_idset present = {0};
    sfx_rows_present(store, &found->rows, &present);
    sfx_free(found->rows.data);
    found->rows = present;
    pruned = true;
  }
  if (pruned) sfx_found_prune(found);
  return store->rc;
}

void sfx_found_prune(sfx_found *found) {
  size_t kept = 0;
  for (size_t i = 0; i < found->hits.count; i++) {
    sfx_hit hit = found->hits.data[i];
    if (sfx_idset_has(&found->rows, hit.id)) found->hits.data[kept++] = hit;
  }
  found->hits.count = kept;
}

void sfx_found_clear(sfx_found *found) {
  sfx_free(found->rows.data);
  sfx_free(found->hits.data);
  *found = (sfx_found){0};
}
