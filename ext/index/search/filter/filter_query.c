#include "index/search/filter/filter_query.h"

typedef struct filter_query {
  sfx_query base;
  sfx_filter_kind kind;
  uint32_t slot;
  bool prepared;
  sfx_filter *filter; /* once prepared; NULL if the host allows none */
  size_t pattern_size;
  uint8_t pattern[]; /* with a NUL after it */
} filter_query;

static void filter_query_estimate(sfx_leaf_search *search) {
  filter_query *query = (filter_query *)search->leaf;
  sfx_segment *segment = search->live->segment;
  if (!query->prepared) {
    const sfx_text pattern = {query->pattern, query->pattern_size, false};
    query->filter = sfx_filter_new(segment->store, query->kind, pattern, query->slot);
    query->prepared = true;
  }
  const double all = segment->descriptor.rows;
  double passing = all;
  if (query->filter) search->list_cost = sfx_filter_estimate(query->filter, segment, &passing);
  /* The number of matches from which the iterator derives this share of the rows. */
  search->matches = passing * all / SFX_MAX(all - passing, 1);
}

static void filter_query_list(sfx_leaf_search *search, uint64_t *rows) {
  sfx_filter *filter = ((filter_query *)search->leaf)->filter;
  sfx_segment *segment = search->live->segment;
  sfx_window_add_to(&(sfx_window){0, segment->descriptor.rows, true, NULL}, rows);
  if (filter) sfx_filter_narrow(filter, segment, rows);
}

static void filter_query_clear(sfx_query *leaf) {
  sfx_filter_free(((filter_query *)leaf)->filter);
}

sfx_query *sfx_filter_query_new(sfx_store *store, sfx_filter_kind kind, sfx_text pattern,
                                uint32_t slot) {
  static const sfx_leaf_methods methods = {
      .estimate = filter_query_estimate, .list = filter_query_list, .clear = filter_query_clear};
  if (!sfx_filter_may_help(store, kind, pattern)) return NULL;
  filter_query *query = sfx_store_alloc(store, 1, sizeof *query + pattern.size + 1);
  if (!query) return NULL;
  query->base = (sfx_query){.kind = SFX_QUERY_LEAF, .methods = &methods, .rechecked = true};
  query->kind = kind;
  query->slot = slot;
  query->pattern_size = pattern.size;
  memcpy(query->pattern, pattern.data, pattern.size);
  return &query->base;
}
