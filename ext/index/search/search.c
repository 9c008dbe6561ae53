#include "index/search/search.h"

#include "core/base/radix.h"
#include "index/rows.h"
#include "index/search/exact.h"
#include "index/search/like.h"
#include "index/search/scan.h"
#include "index/search/walk.h"
#include "index/view.h"

#include <float.h>

#define SEARCH_PIECE_COST 500 /* nanoseconds for a walk in even the smallest segment */

static sfx_segment *search_largest_segment(const sfx_index *index) {
  sfx_segment *largest = index->segments.data[0];
  for (size_t i = 1; i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    if (segment->descriptor.text_size > largest->descriptor.text_size) largest = segment;
  }
  return largest;
}

/* Searches through the array if that promises to be cheaper than a scan, and turns out to be. */
static bool search_by_walking(sfx_probe *probe, sfx_plan *plan) {
  sfx_index *index = probe->index;
  bool forced = index->definition.strategy != SFX_CHEAPEST;
  double budget = forced ? DBL_MAX : sfx_scan_cost(probe, 0) / 2;
  double fixed = (double)(probe->term->max_edits + 1) * SEARCH_PIECE_COST;
  if (fixed > budget) return false;
  if (!plan->count && sfx_plan_make(search_largest_segment(index), probe->term, plan)) return true;
  double cost = plan->cost * probe->segment->descriptor.text_size;
  if (cost > budget) return false;
  /* What makes a walk dear is often that matches are many, which makes a scan of long rows cheap.
   */
  if (!forced) budget *= sfx_scan_starts(probe, cost / budget / 8);
  return cost <= budget && sfx_walk(probe, plan, budget);
}

static void search_segment(sfx_probe *probe, sfx_plan *plan) {
  const sfx_term *term = probe->term;
  bool indexable =
      term->max_edits < term->length && probe->index->definition.strategy != SFX_FORCE_SCAN;
  if (term->kind != SFX_MATCH) {
    sfx_like_search(probe);
  } else if (indexable && !term->max_edits) {
    sfx_exact_search(probe);
  } else if (!indexable || !search_by_walking(probe, plan)) {
    sfx_scan(probe);
  }
}

static void search_segments(sfx_probe *probe) {
  sfx_index *index = probe->index;
  uint32_t most_rows = 0;
  probe->all_text = 0;
  for (size_t i = 0; i < index->segments.count; i++) {
    probe->all_text += index->segments.data[i]->descriptor.text_size;
    most_rows = SFX_MAX(most_rows, index->segments.data[i]->descriptor.rows);
  }
  probe->rows = sfx_index_alloc(index, sfx_bitmap_words(most_rows), sizeof *probe->rows);
  sfx_plan plan = {0};
  for (size_t i = 0; probe->rows && !index->rc && i < index->segments.count; i++) {
    sfx_segment *segment = probe->segment = index->segments.data[i];
    if (segment->gone_rows == segment->descriptor.rows) continue;
    search_segment(probe, &plan);
    if (!probe->any) continue;
    sfx_segment_live_ids(segment, probe->rows, &probe->found->rows);
    memset(probe->rows, 0, sfx_marks_size(&segment->descriptor));
    probe->any = false;
  }
  sfx_plan_clear(&plan);
  sfx_free(probe->rows);
}

/* Searches a row that no segment speaks for. A wildcard lets it pass, for SQLite to test. */
static void search_row(void *context, const sfx_row *row) {
  sfx_probe *probe = context;
  sfx_index *index = probe->index;
  sfx_term *term = probe->term;
  bool matches = term->kind != SFX_MATCH;
  for (int slot = 0; slot < index->definition.slot_count; slot++) {
    if (matches && probe->goal == SFX_ANY) break;
    if ((term->slot >= 0 && slot != term->slot) || row->starts[slot] & SFX_VALUE_NULL) continue;
    sfx_term_examine(index, term, probe->goal, sfx_row_key(row, slot), &probe->occurrences);
    matches |= probe->occurrences.count > 0;
    for (size_t i = 0; probe->goal != SFX_ANY && i < probe->occurrences.count; i++) {
      sfx_probe_add_hit(probe, row->id, (uint32_t)slot, row->starts[slot],
                        probe->occurrences.data[i]);
      if (sfx_index_work(index, 10)) return;
    }
  }
  if (matches) sfx_index_note(index, sfx_idset_add(&probe->found->rows, row->id));
}

/* Sorts the hits by rowid, and for SFX_BEST keeps each row's first nearest or farthest. */
static void search_order_hits(sfx_index *index, sfx_found *found, sfx_goal goal, bool farthest) {
  if (index->rc || sfx_index_note(index, SFX_SORT(&found->hits, &index->interrupts.poll))) return;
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
static size_t search_clause(sfx_index *index, sfx_term *terms, size_t count, sfx_goal goal,
                            const sfx_idset *only, sfx_found *found) {
  sfx_probe probe = {
      .index = index, .goal = terms->kind == SFX_MATCH ? goal : SFX_ANY, .found = found};
  size_t taken = 0;
  for (; taken < count && terms[taken].clause == terms->clause; taken++) {
    probe.term = &terms[taken];
    if (!only) search_segments(&probe);
    sfx_rows_visit(index, only ? only : &index->waiting, search_row, &probe);
  }
  if (!index->rc) sfx_index_note(index, sfx_idset_sort(&found->rows, &index->interrupts.poll));
  search_order_hits(index, found, goal, false);
  sfx_free(probe.spill.data);
  sfx_free(probe.occurrences.data);
  return taken;
}

int sfx_search(sfx_index *index, sfx_term *terms, size_t count, sfx_goal goal,
               const sfx_idset *only, sfx_found *found) {
  index->searched = true;
  found->rows.count = found->hits.count = 0;
  size_t done = search_clause(index, terms, count, goal, only, found);
  bool pruned = done < count;
  while (done < count && found->rows.count && !index->rc) {
    sfx_found more = {0};
    done += search_clause(index, terms + done, count - done, goal, only, &more);
    sfx_idset_filter(&found->rows, &more.rows, true);
    for (size_t i = 0; i < more.hits.count; i++) {
      sfx_index_note(index, SFX_PUSH(&found->hits, more.hits.data[i]));
    }
    search_order_hits(index, found, goal, true);
    sfx_found_clear(&more);
  }
  if (index->haunted && !only) {
    sfx_idset present = {0};
    sfx_rows_present(index, &found->rows, &present);
    sfx_free(found->rows.data);
    found->rows = present;
    pruned = true;
  }
  if (pruned) sfx_found_prune(found);
  return index->rc;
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
