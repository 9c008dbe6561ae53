#include "index/search/query.h"

sfx_query *sfx_query_new(sfx_store *store, sfx_query_kind kind) {
  assert(kind != SFX_QUERY_LEAF);
  sfx_query *query = sfx_store_alloc(store, 1, sizeof *query);
  if (query) query->kind = kind;
  return query;
}

int sfx_query_add(sfx_store *store, sfx_query *parent, sfx_query *child) {
  assert((parent && child) || store->rc);
  if (store->rc || sfx_set_error(store, SFX_PUSH(&parent->children, child))) sfx_query_free(child);
  return store->rc;
}

void sfx_query_free(sfx_query *query) {
  if (!query) return;
  for (size_t i = 0; i < query->children.count; i++) sfx_query_free(query->children.data[i]);
  if (query->methods) query->methods->clear(query);
  sfx_free(query->children.data);
  sfx_free(query);
}

void sfx_query_visit_terms(const sfx_query *query, void (*visit)(void *context, sfx_term *term),
                           void *context) {
  if (query->term) visit(context, query->term);
  for (size_t i = 0; i < query->children.count; i++) {
    sfx_query_visit_terms(query->children.data[i], visit, context);
  }
}

static void query_limit_term(void *max_edits, sfx_term *term) {
  sfx_term_limit(term, *(const uint64_t *)max_edits);
}

void sfx_query_limit_edits(sfx_query *query, uint64_t max_edits) {
  sfx_query_visit_terms(query, query_limit_term, &max_edits);
}

static bool query_test_leaf(sfx_query *leaf, sfx_store *store, const sfx_query_row *row,
                            sfx_hit *best) {
  if (!leaf->methods->test) return true;
  if (row->values) return leaf->methods->test(leaf, store, row->values, best);
  assert(best && (leaf->methods->describe || leaf->rechecked));
  return leaf->rechecked ||
         leaf->methods->describe(leaf, row->snapshot, row->live, row->number, best);
}

/* Tests a node that sums distances. An OR must try all its terms too. */
static bool query_test_sum(sfx_query *query, sfx_store *store, const sfx_query_row *row,
                           sfx_hit *best) {
  bool is_and = query->kind == SFX_QUERY_AND;
  *best = (sfx_hit){.slot = SFX_NO_SLOT};
  for (size_t i = 0; i < query->children.count && !sfx_store_poll(store, 10); i++) {
    sfx_hit hit = {0};
    if (!query_test_leaf(query->children.data[i], store, row, &hit)) {
      if (is_and) return false;
    } else if (best->slot == SFX_NO_SLOT) {
      *best = hit;
    } else {
      best->distance += hit.distance;
    }
  }
  return (is_and || best->slot != SFX_NO_SLOT) && !store->rc;
}

bool sfx_query_test(sfx_query *query, sfx_store *store, const sfx_query_row *row, sfx_hit *best) {
  if (best) best->distance = SFX_NO_HIT;
  if (query->kind == SFX_QUERY_LEAF) return query_test_leaf(query, store, row, best) && !store->rc;
  if (best && query->sums_distances) return query_test_sum(query, store, row, best);
  bool is_and = query->kind == SFX_QUERY_AND, any = false;
  for (size_t i = 0; i < query->children.count && !sfx_store_poll(store, 10); i++) {
    sfx_hit hit;
    if (!sfx_query_test(query->children.data[i], store, row, best ? &hit : NULL)) {
      if (is_and) return false;
      continue;
    }
    any = true;
    if (best && hit.distance != SFX_NO_HIT &&
        (best->distance == SFX_NO_HIT ||
         (is_and ? hit.distance > best->distance : hit.distance < best->distance))) {
      *best = hit;
    }
    if (!is_and && (!best || best->distance == 0)) break;
  }
  return (is_and || any) && !store->rc;
}
