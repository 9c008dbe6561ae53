#include "index/search/filter/filter.h"

#include "core/base/bytes.h"
#include "core/regex/parser.h"
#include "core/regex/wildcard.h"
#include "index/search/filter/host_probe.h"
#include "index/search/filter/lookup.h"

#define FILTER_LEAST_EFFORT (1.0 / 16)

/* A node of the requirement, in the same place of an array. */
typedef struct filter_node {
  sfx_required_kind kind;
  uint32_t size;           /* the nodes in its subtree */
  sfx_key_pattern pattern; /* of a leaf */

  /* These describe the segment that was counted last. */
  sfx_lookup_parts found; /* of a leaf */
  uint64_t count; /* about how many occurrences it takes to list the node's rows; 0 for no row */
  bool applied;   /* its parent has narrowed the candidates by it */
} filter_node;

struct sfx_filter {
  sfx_store *store;
  uint32_t slot;
  size_t leaf_count;
  bool has_wide_choice;
  double effort; /* the part of its allowance that a segment gets; less after one gave nothing */
  bool counted;
  uint64_t counted_token; /* of the segment that was counted last */
  size_t node_count;
  filter_node nodes[]; /* in preorder */
};

#define FILTER_EACH_CHILD(child, node)                                                             \
  for (filter_node * (child) = (node) + 1; (child) < (node) + (node)->size;                        \
       (child) += (child)->size)

static void filter_make_leaf(sfx_filter *filter, filter_node *node, const sfx_char_class *classes,
                             size_t count) {
  sfx_store *store = filter->store;
  sfx_set_error(store, sfx_key_pattern_make(&node->pattern, classes, count, store->config.fold));
  filter->leaf_count++;
  filter->has_wide_choice |= sfx_lookup_has_wide_choice(&node->pattern);
}

/* Whether some index could rule out a row by this node. */
static bool filter_is_useful(filter_node *node) {
  if (node->kind == SFX_REQUIRE_SEQUENCE) return sfx_lookup_is_possible(&node->pattern);
  const bool decisive = node->kind == SFX_REQUIRE_AND;
  FILTER_EACH_CHILD(child, node) {
    if (filter_is_useful(child) == decisive) return decisive;
  }
  return !decisive;
}

bool sfx_filter_may_help(sfx_store *store, sfx_filter_kind kind, sfx_text pattern) {
  sfx_requirement requirement = {0};
  unsigned relevant;
  sfx_set_error(store, kind == SFX_FILTER_REGEXP
                           ? sfx_regex_parse(pattern, 0, &relevant, &requirement)
                           : sfx_wildcard_analyze(pattern, kind == SFX_FILTER_GLOB, &requirement));
  const bool may_help = requirement.nodes.count > 0;
  sfx_requirement_clear(&requirement);
  return may_help;
}

sfx_filter *sfx_filter_new(sfx_store *store, sfx_filter_kind kind, sfx_text pattern,
                           uint32_t slot) {
  sfx_requirement requirement = {0};
  if (kind == SFX_FILTER_REGEXP) {
    sfx_probe_regexp(store, pattern, &requirement);
  } else {
    sfx_probe_wildcard(store, pattern, kind == SFX_FILTER_GLOB, &requirement);
  }
  const size_t count = store->rc ? 0 : requirement.nodes.count;
  sfx_filter *filter =
      count ? sfx_store_alloc(store, 1, sizeof *filter + count * sizeof *filter->nodes) : NULL;
  if (filter)
    *filter = (sfx_filter){.store = store, .slot = slot, .effort = 1, .node_count = count};
  for (size_t i = 0; filter && i < count && !sfx_store_poll(store, 1000); i++) {
    const sfx_required *required = &requirement.nodes.data[i];
    filter_node *node = &filter->nodes[i];
    *node = (filter_node){.kind = required->kind, .size = required->size};
    if (node->kind == SFX_REQUIRE_SEQUENCE) {
      filter_make_leaf(filter, node, requirement.classes.data + required->first, required->count);
    }
  }
  sfx_requirement_clear(&requirement);
  if (filter && !store->rc && filter_is_useful(filter->nodes)) return filter;
  sfx_filter_free(filter);
  return NULL;
}

void sfx_filter_free(sfx_filter *filter) {
  for (size_t i = 0; filter && i < filter->node_count; i++) {
    sfx_key_pattern_clear(&filter->nodes[i].pattern);
    sfx_lookup_parts_clear(&filter->nodes[i].found);
  }
  sfx_free(filter);
}

/* Sets the counts of a subtree. Those under a node whose count is 0 may be left unset. */
static uint64_t filter_count(sfx_lookup *lookup, filter_node *node) {
  if (node->kind == SFX_REQUIRE_SEQUENCE) {
    return node->count = sfx_lookup_count(lookup, &node->pattern, &node->found);
  }
  const bool all = node->kind == SFX_REQUIRE_AND;
  node->count = all ? UINT64_MAX : 0;
  FILTER_EACH_CHILD(child, node) {
    const uint64_t count = filter_count(lookup, child);
    node->count = all ? SFX_MIN(node->count, count) : node->count + count;
    if (all && !count) break;
  }
  return node->count;
}

/* Counts the runs in the segment. Returns false if that would cost more than testing its rows. */
static bool filter_count_segment(sfx_filter *filter, sfx_lookup *lookup) {
  const sfx_segment *segment = lookup->segment;
  if (filter->counted && filter->counted_token == segment->descriptor.token) return true;
  const double counting = (double)filter->leaf_count * segment->costs.find;
  if (!lookup->forced && counting > sfx_lookup_testing_cost(segment, segment->descriptor.rows))
    return false;
  filter_count(lookup, filter->nodes);
  filter->counted = !filter->store->rc;
  filter->counted_token = segment->descriptor.token;
  return filter->counted;
}

double sfx_filter_estimate(sfx_filter *filter, sfx_segment *segment, double *rows) {
  sfx_lookup lookup;
  sfx_lookup_begin(&lookup, segment, filter->slot);
  double cost = 0;
  *rows = segment->descriptor.rows;
  if (filter_count_segment(filter, &lookup)) {
    const double count = (double)filter->nodes->count;
    double share = sfx_lookup_share(&lookup, count);
    cost = count * segment->costs.locate;
    /* What the wide choices leave of these occurrences is known only once they are followed. */
    if (filter->has_wide_choice) {
      share = SFX_MIN(share, 0.5);
      cost = SFX_MIN(cost, lookup.allowance);
    }
    *rows *= share;
  }
  sfx_lookup_end(&lookup);
  return lookup.forced ? 0 : cost;
}

static void filter_apply(sfx_lookup *lookup, filter_node *node, sfx_row_set *candidates);

/*
** Of the children that are not yet marked as applied, marks and returns the one with the fewest
** occurrences, or with `greatest` the most. NULL if there is none.
*/
static filter_node *filter_next_child(filter_node *node, bool greatest) {
  filter_node *next = NULL;
  FILTER_EACH_CHILD(child, node) {
    if (child->applied) continue;
    if (!next || (greatest ? child->count > next->count : child->count < next->count)) next = child;
  }
  if (next) next->applied = true;
  return next;
}

/*
** Keeps the candidates that some child lets through. Each child looks only at those that none has
** let through yet, and the commonest goes first. So if one is of no use, the others cost nothing.
*/
static void filter_apply_any(sfx_lookup *lookup, filter_node *node, sfx_row_set *candidates) {
  sfx_store *store = lookup->segment->store;
  const size_t words = sfx_bitmap_words(lookup->segment->descriptor.rows);
  uint64_t *refused = sfx_store_alloc(store, 2 * words, sizeof *refused);
  if (!refused) return;
  memcpy(refused, candidates->rows, words * sizeof *refused);
  uint32_t refused_count = candidates->count;
  filter_node *child;
  while (refused_count && (child = filter_next_child(node, true)) && child->count &&
         !sfx_store_poll(store, words + node->size)) {
    sfx_row_set trial = {memcpy(refused + words, refused, words * sizeof *refused), refused_count};
    filter_apply(lookup, child, &trial);
    for (size_t i = 0; i < words; i++) refused[i] &= ~trial.rows[i];
    refused_count -= trial.count;
  }
  for (size_t i = 0; i < words; i++) candidates->rows[i] &= ~refused[i];
  candidates->count -= refused_count;
  sfx_free(refused);
}

/* Narrows the candidates by a node whose count is not 0. */
static void filter_apply(sfx_lookup *lookup, filter_node *node, sfx_row_set *candidates) {
  assert(node->count > 0);
  FILTER_EACH_CHILD(child, node) child->applied = false;
  if (node->kind == SFX_REQUIRE_SEQUENCE) {
    sfx_lookup_narrow(lookup, &node->pattern, &node->found, candidates);
  } else if (node->kind == SFX_REQUIRE_OR) {
    filter_apply_any(lookup, node, candidates);
  } else {
    filter_node *child;
    while (candidates->count && (child = filter_next_child(node, false)) &&
           !sfx_store_poll(lookup->segment->store, node->size)) {
      filter_apply(lookup, child, candidates);
    }
  }
}

uint32_t sfx_filter_narrow(sfx_filter *filter, sfx_segment *segment, uint64_t *rows) {
  const size_t words = sfx_bitmap_words(segment->descriptor.rows);
  sfx_row_set candidates = {rows, 0};
  for (size_t i = 0; i < words; i++) candidates.count += (uint32_t)sfx_popcount64(rows[i]);
  sfx_lookup lookup;
  sfx_lookup_begin(&lookup, segment, filter->slot);
  const uint32_t before = candidates.count;
  if (candidates.count && filter_count_segment(filter, &lookup)) {
    if (filter->nodes->count) {
      lookup.allowance *= filter->effort;
      filter_apply(&lookup, filter->nodes, &candidates);
      /* A small segment may fail for want of an allowance, which says nothing of the others. */
      if (candidates.count < before) {
        filter->effort = 1;
      } else if (segment->descriptor.text_size > SFX_FULL_SEGMENT / 4) {
        filter->effort = SFX_MAX(filter->effort / 4, FILTER_LEAST_EFFORT);
      }
    } else {
      memset(rows, 0, words * sizeof *rows);
      candidates.count = 0;
    }
  }
  sfx_lookup_end(&lookup);
  return candidates.count;
}
