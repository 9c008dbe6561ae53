#include "index/search/segment_iterator.h"

#include "index/search/row_text.h"
#include "index/segment/tombstones.h"

#include <float.h>
#include <stdlib.h>

/* A node of the query, with its state in this segment. */
typedef struct iterator_node {
  sfx_query *query;
  double density;                 /* about what share of the rows match; 0 only if none can */
  struct iterator_node *children; /* those that can matter, in the order in which they run */
  size_t count;
  /* For an OR: the rows that some child has matched, and a bitmap for the next child to work on. */
  uint64_t *matched, *trial;
  /* For a leaf. */
  sfx_leaf_search search;
  double spent;     /* nanoseconds, on scans */
  uint64_t *listed; /* all its rows, once it has listed them */
} iterator_node;

struct sfx_segment_iterator {
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  bool wants_hits;
  double scan_share;
  iterator_node root;
  uint64_t *window_bits;
  uint64_t *scanned; /* where a scan puts its rows */
};

/* Makes sure that *bitmap has room for the segment's rows. Its contents may be anything. */
static bool iterator_need_bitmap(const sfx_segment_iterator *iterator, uint64_t **bitmap) {
  if (!*bitmap) *bitmap = sfx_alloc(sfx_row_bitmap_size(iterator->live->segment), 1);
  return !sfx_set_error(iterator->snapshot->store, *bitmap ? SQLITE_OK : SQLITE_NOMEM);
}

static void iterator_clear_node(iterator_node *node) {
  for (size_t i = 0; i < node->count; i++) iterator_clear_node(&node->children[i]);
  if (node->search.leaf && node->query->methods->finish)
    node->query->methods->finish(&node->search);
  sfx_free(node->children);
  sfx_free(node->matched);
  sfx_free(node->trial);
  sfx_free(node->listed);
}

static int iterator_rarest_first(const void *left, const void *right) {
  const iterator_node *a = left, *b = right;
  return (a->density > b->density) - (a->density < b->density);
}

static int iterator_commonest_first(const void *left, const void *right) {
  return iterator_rarest_first(right, left);
}

/* Fills a zeroed node. The densities of an AND's children combine as if they were independent. */
static void iterator_plan(sfx_segment_iterator *iterator, sfx_query *query, iterator_node *node) {
  sfx_store *store = iterator->snapshot->store;
  double rows = iterator->live->segment->descriptor.rows;
  node->query = query;
  if (query->kind == SFX_QUERY_LEAF) {
    node->search = (sfx_leaf_search){.leaf = query,
                                     .snapshot = iterator->snapshot,
                                     .live = iterator->live,
                                     .wants_hits = iterator->wants_hits};
    query->methods->estimate(&node->search);
    /* A row may match many times, so the share of rows nears 1 only slowly. */
    node->density = node->search.matches / (node->search.matches + rows);
    return;
  }
  bool is_and = query->kind == SFX_QUERY_AND;
  node->density = is_and;
  node->children = sfx_store_alloc(store, query->children.count, sizeof *node->children);
  for (size_t i = 0; i < query->children.count && !sfx_store_poll(store, 100); i++) {
    iterator_node *child = &node->children[node->count++];
    iterator_plan(iterator, query->children.data[i], child);
    if (is_and && child->density == 0) {
      node->density = 0;
      return;
    }
    node->density = is_and ? SFX_MAX(node->density * child->density, 0.5 / rows)
                           : SFX_MIN(node->density + child->density, 1);
  }
  if (node->count < 2) return;
  qsort(node->children, node->count, sizeof *node->children,
        is_and ? iterator_rarest_first : iterator_commonest_first);
}

sfx_segment_iterator *sfx_segment_iterator_open(const sfx_snapshot *snapshot,
                                                const sfx_live_segment *live, sfx_query *query,
                                                bool wants_hits) {
  sfx_segment_iterator *iterator = sfx_store_alloc(snapshot->store, 1, sizeof *iterator);
  if (!iterator) return NULL;
  *iterator = (sfx_segment_iterator){.snapshot = snapshot, .live = live, .wants_hits = wants_hits};
  iterator_plan(iterator, query, &iterator->root);
  if (!snapshot->store->rc) return iterator;
  sfx_segment_iterator_close(iterator);
  return NULL;
}

void sfx_segment_iterator_close(sfx_segment_iterator *iterator) {
  if (!iterator) return;
  iterator_clear_node(&iterator->root);
  sfx_free(iterator->window_bits);
  sfx_free(iterator->scanned);
  sfx_free(iterator);
}

bool sfx_segment_iterator_is_empty(const sfx_segment_iterator *iterator) {
  return iterator->root.density == 0;
}

typedef struct iterator_test {
  sfx_query *leaf;
  sfx_store *store;
  uint64_t *rows;
} iterator_test;

static void iterator_test_row(void *context, uint32_t number, const sfx_row *row) {
  const iterator_test *test = context;
  if (test->leaf->methods->test(test->leaf, test->store, row, NULL)) {
    sfx_bitmap_add(test->rows, number);
  }
}

static double iterator_scan_cost(const iterator_node *node, const sfx_window *window) {
  const sfx_leaf_search *search = &node->search;
  if (node->query->methods->scan) return node->query->methods->scan_cost(search, window);
  if (!node->query->methods->test) return DBL_MAX;
  const sfx_segment *segment = search->live->segment;
  return sfx_window_count(window) * (sfx_row_text_cost(search->snapshot, segment) +
                                     sfx_mean_row_size(segment) * SFX_COST_EDIT_BYTE);
}

static void iterator_scan(sfx_segment_iterator *iterator, iterator_node *node, sfx_window *window) {
  if (!iterator_need_bitmap(iterator, &iterator->scanned)) return;
  sfx_window_clear(window, iterator->scanned);
  if (node->query->methods->scan) {
    node->query->methods->scan(&node->search, window, iterator->scanned);
  } else {
    iterator_test test = {node->query, iterator->snapshot->store, iterator->scanned};
    sfx_window_visit(iterator->live, window, iterator_test_row, &test);
  }
  sfx_window_keep(window, iterator->scanned, true);
}

/* What SQLite would spend on the candidates that a leaf could have removed, but let pass. */
static double iterator_skip_cost(const iterator_node *node, const sfx_window *window) {
  double row_size = sfx_mean_row_size(node->search.live->segment);
  return sfx_window_count(window) * (1 - node->density) *
         (SFX_COST_TABLE_ROW + row_size * SFX_COST_RECHECK_BYTE);
}

static void iterator_run_leaf(sfx_segment_iterator *iterator, iterator_node *node,
                              sfx_window *window) {
  if (!node->listed) {
    double scanning = iterator_scan_cost(node, window);
    double skipping = node->query->rechecked ? iterator_skip_cost(node, window) : scanning;
    node->spent += SFX_MIN(scanning, skipping);
    /* If the window is the whole segment, no later one could profit from listing. */
    bool whole = window->end - window->first == iterator->live->segment->descriptor.rows;
    if (node->spent < node->search.list_cost * (whole ? 1 : iterator->scan_share)) {
      if (scanning <= skipping) iterator_scan(iterator, node, window);
      return;
    }
    node->listed =
        sfx_store_alloc(iterator->snapshot->store, sfx_row_bitmap_size(iterator->live->segment), 1);
    if (!node->listed) return;
    node->query->methods->list(&node->search, node->listed);
  }
  sfx_window_keep(window, node->listed, true);
}

static void iterator_run(sfx_segment_iterator *iterator, iterator_node *node, sfx_window *window);

/* Each child is tried on the candidates that no earlier one has matched. */
static void iterator_run_or(sfx_segment_iterator *iterator, iterator_node *node,
                            sfx_window *window) {
  if (!iterator_need_bitmap(iterator, &node->matched) ||
      !iterator_need_bitmap(iterator, &node->trial)) {
    return;
  }
  sfx_window_clear(window, node->matched);
  for (size_t i = 0; i < node->count && node->children[i].density > 0; i++) {
    if (sfx_store_poll(iterator->snapshot->store, (window->end - window->first) / 16)) return;
    sfx_window trial = {.bits = node->trial};
    sfx_window_copy(&trial, window);
    if (i) sfx_window_keep(&trial, node->matched, false);
    iterator_run(iterator, &node->children[i], &trial);
    sfx_window_add_to(&trial, node->matched);
  }
  sfx_window_keep(window, node->matched, true);
}

/* Removes from the window the candidates that a node does not match. */
static void iterator_run(sfx_segment_iterator *iterator, iterator_node *node, sfx_window *window) {
  if (sfx_window_is_empty(window) || iterator->snapshot->store->rc) return;
  if (node->density == 0) {
    sfx_window_keep(window, NULL, true);
  } else if (node->query->kind == SFX_QUERY_LEAF) {
    iterator_run_leaf(iterator, node, window);
  } else if (node->query->kind == SFX_QUERY_OR) {
    iterator_run_or(iterator, node, window);
  } else {
    for (size_t i = 0; i < node->count; i++) iterator_run(iterator, &node->children[i], window);
  }
}

sfx_window sfx_segment_iterator_search(sfx_segment_iterator *iterator, uint32_t first, uint32_t end,
                                       double scan_share) {
  const sfx_window nothing = {first, first, false, NULL};
  assert(first <= end && end <= iterator->live->segment->descriptor.rows);
  if (iterator->root.density == 0 || !iterator_need_bitmap(iterator, &iterator->window_bits)) {
    return nothing;
  }
  sfx_window window = {first, end, true, iterator->window_bits};
  iterator->scan_share = scan_share;
  iterator_run(iterator, &iterator->root, &window);
  sfx_window_keep(&window, iterator->live->deleted, false);
  return iterator->snapshot->store->rc ? nothing : window;
}
