/*
** The index finds the rows that have the term as a substring, and the text of each decides.
*/
#include "index/search/quoted_query.h"

#include "index/search/row_text.h"
#include "index/search/term_query.h"

#include <float.h>

typedef struct quoted_query {
  sfx_query base;
  sfx_query *substring; /* a leaf for the same term that ignores word boundaries, and owns it */
} quoted_query;

static void quoted_estimate(sfx_leaf_search *search) {
  sfx_leaf_search plain = *search;
  plain.leaf = ((quoted_query *)search->leaf)->substring;
  plain.leaf->methods->estimate(&plain);
  plain.leaf->methods->finish(&plain);
  const sfx_segment *segment = search->live->segment;
  double rows = SFX_MIN(plain.matches, segment->descriptor.rows);
  double reading = rows * sfx_row_text_cost(search->snapshot, segment);
  search->matches = plain.matches;
  search->list_cost = plain.list_cost == 0 ? 0 : SFX_MIN(plain.list_cost + reading, DBL_MAX);
}

static bool quoted_test(sfx_query *leaf, sfx_store *store, const sfx_row *row, sfx_hit *best) {
  sfx_term *term = leaf->term;
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    if (term->slot >= 0 && slot != term->slot) continue;
    sfx_text key = sfx_row_key(row, slot);
    for (sfx_kmp_state state = {0, 0}; sfx_term_next_exact(store, term, key, &state);) {
      sfx_occurrence found = {state.at - term->pattern.size, state.at, 0};
      if (sfx_word_fit_of(key, found.begin, found.end) != SFX_WHOLE_WORD) continue;
      if (best) *best = sfx_hit_of(row->id, (uint32_t)slot, row->starts[slot], found);
      return true;
    }
  }
  return false;
}

/* Where the rows that pass the test go. */
typedef struct quoted_listing {
  const sfx_leaf_search *search;
  uint64_t *rows;
} quoted_listing;

static void quoted_verify(void *context, uint32_t number, const sfx_row *row) {
  const quoted_listing *listing = context;
  if (quoted_test(listing->search->leaf, listing->search->snapshot->store, row, NULL)) {
    sfx_bitmap_add(listing->rows, number);
  }
}

static void quoted_list(sfx_leaf_search *search, uint64_t *rows) {
  uint32_t count = search->live->segment->descriptor.rows;
  uint64_t *candidates =
      sfx_store_alloc(search->snapshot->store, sfx_bitmap_words(count), sizeof *candidates);
  if (candidates &&
      !sfx_term_query_search(((quoted_query *)search->leaf)->substring, search->snapshot,
                             search->live, SFX_ANY, candidates, NULL)) {
    sfx_window_visit(search->live, &(sfx_window){0, count, false, candidates}, quoted_verify,
                     &(quoted_listing){search, rows});
  }
  sfx_free(candidates);
}

static bool quoted_describe(sfx_query *leaf, const sfx_snapshot *snapshot,
                            const sfx_live_segment *live, uint32_t number, sfx_hit *best) {
  sfx_row row = {0};
  bool matches = sfx_row_from_segment(live->segment, number, &row) &&
                 quoted_test(leaf, snapshot->store, &row, best);
  sfx_row_clear(&row);
  return matches;
}

static void quoted_clear(sfx_query *leaf) {
  sfx_query_free(((quoted_query *)leaf)->substring);
}

sfx_query *sfx_quoted_query_new(sfx_store *store, sfx_term *term) {
  static const sfx_leaf_methods methods = {.estimate = quoted_estimate,
                                           .list = quoted_list,
                                           .test = quoted_test,
                                           .describe = quoted_describe,
                                           .clear = quoted_clear};
  assert(term->whole_words && term->length && !term->max_edits && term->mode == SFX_SUBSTRING);
  sfx_query *substring = sfx_term_query_new(store, term);
  quoted_query *query = substring ? sfx_store_alloc(store, 1, sizeof *query) : NULL;
  if (!query) {
    sfx_query_free(substring);
    return NULL;
  }
  *query = (quoted_query){{.kind = SFX_QUERY_LEAF, .methods = &methods, .term = substring->term},
                          substring};
  return &query->base;
}
