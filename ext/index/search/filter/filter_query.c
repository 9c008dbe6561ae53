#include "index/search/filter/filter_query.h"

typedef struct filter_query {
  sfx_query base;
  sfx_filter *filter;
} filter_query;

static void filter_query_estimate(sfx_leaf_search *search) {
  sfx_segment *segment = search->live->segment;
  double all = segment->descriptor.rows, passing;
  search->list_cost =
      sfx_filter_estimate(((filter_query *)search->leaf)->filter, segment, &passing);
  search->matches = passing * all / SFX_MAX(all - passing, 1);
}

static void filter_query_list(sfx_leaf_search *search, uint64_t *rows) {
  sfx_segment *segment = search->live->segment;
  sfx_window_add_to(&(sfx_window){0, segment->descriptor.rows, true, NULL}, rows);
  sfx_filter_narrow(((filter_query *)search->leaf)->filter, segment, rows);
}

static void filter_query_clear(sfx_query *leaf) {
  sfx_filter_free(((filter_query *)leaf)->filter);
}

sfx_query *sfx_filter_query_new(sfx_store *store, sfx_filter *filter) {
  static const sfx_leaf_methods methods = {
      .estimate = filter_query_estimate, .list = filter_query_list, .clear = filter_query_clear};
  filter_query *query = sfx_store_alloc(store, 1, sizeof *query);
  if (!query) {
    sfx_filter_free(filter);
    return NULL;
  }
  *query = (filter_query){{.kind = SFX_QUERY_LEAF, .methods = &methods, .rechecked = true}, filter};
  return &query->base;
}
