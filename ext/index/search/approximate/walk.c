#include "index/search/approximate/walk.h"

#include "core/text/key.h"
#include "index/search/approximate/automaton.h"

#include <float.h>

/* A node that is still to be visited. */
typedef struct walk_node {
  /*
  ** If `count` is 0, `child` is the node. Otherwise child.range is its parent, which must be
  ** narrowed by `count` characters of the pattern, from `first` on.
  */
  sfx_child child;
  uint32_t first, count;
  uint32_t level; /* where the parent's states are */
} walk_node;

typedef struct walker {
  sfx_segment_search *search;
  sfx_segment *segment;
  sfx_automaton automaton;
  const sfx_plan *plan;
  uint32_t piece; /* the one being walked */
  sfx_path_ends *ends;
  sfx_children children;
  SFX_ARRAY(walk_node) stack;
  double spent; /* nanoseconds, on the nodes visited */
  double owed;  /* and what locating and verifying the ends will take */
  /* The states along the current path. Each step uses up a character or an error. */
  sfx_states states[SFX_WALK_CHARS + SFX_WALK_LEVELS + 2];
} walker;

/* Ends a path. Its occurrences are located only when all the walks are known to be affordable. */
static void walk_end_path(walker *walk, sfx_range range, uint32_t fewest_errors,
                          uint32_t matched_errors) {
  if (!sfx_range_size(range)) return;
  sfx_path_end end = {range, walk->piece, fewest_errors, matched_errors};
  walk->owed += sfx_verify_cost(walk->search, walk->plan, &end);
  sfx_set_error(walk->search->store, SFX_PUSH(walk->ends, end));
}

static void walk_push(walker *walk, walk_node node) {
  sfx_set_error(walk->search->store, SFX_PUSH(&walk->stack, node));
}

static void walk_push_children(walker *walk, sfx_range range, uint32_t level) {
  walk->children.count = 0;
  walk->segment->kind->children(walk->segment, range, &walk->children);
  walk->spent += (double)walk->children.count * walk->segment->costs.child;
  for (size_t i = 0; i < walk->children.count; i++) {
    const sfx_child *child = &walk->children.data[i];
    if (child->character[0] != SFX_SEPARATOR) walk_push(walk, (walk_node){*child, 0, 0, level});
  }
}

/* Goes on from a node whose states are walk->states[level]. */
static void walk_expand(walker *walk, sfx_range range, uint32_t level) {
  const sfx_automaton *automaton = &walk->automaton;
  assert(level + 1 < SFX_COUNT(walk->states));
  sfx_transitions next = sfx_automaton_transitions(automaton, &walk->states[level], !level);
  bool accepts = next.accepted_errors < SFX_WALK_LEVELS;
  uint32_t matched = accepts && automaton->reaches_end ? next.accepted_errors : SFX_UNMATCHED;
  if (sfx_range_size(range) <= sfx_walk_few(walk->segment) || (accepts && !automaton->tied_right)) {
    walk_end_path(walk, range, next.fewest_errors, automaton->tied_right ? SFX_UNMATCHED : matched);
    return;
  }
  if (accepts) {
    const uint8_t separator = SFX_SEPARATOR;
    walk->spent += walk->segment->costs.narrow;
    sfx_range ending = sfx_segment_narrow(walk->segment, range, (sfx_text){&separator, 1, false});
    walk_end_path(walk, ending, next.fewest_errors, matched);
  }
  if (next.any_character) {
    walk_push_children(walk, range, level);
    return;
  }
  /* One node for each distinct character that is wanted. */
  for (uint64_t wanted = next.wanted; wanted;) {
    uint32_t first = (uint32_t)__builtin_ctzll(wanted);
    const uint32_t *offset = automaton->offsets + first;
    wanted &=
        ~(sfx_automaton_mask(automaton, automaton->pattern + *offset, offset[1] - *offset) >> 1);
    walk_push(walk, (walk_node){{.range = range}, first, SFX_MAX(next.forced, 1), level});
  }
}

/* Visits a node that is known by its characters, whose range must be looked up. */
static void walk_visit_characters(walker *walk, const walk_node *node) {
  const sfx_automaton *automaton = &walk->automaton;
  const uint32_t *offsets = automaton->offsets + node->first;
  sfx_text more = {automaton->pattern + offsets[0], offsets[node->count] - offsets[0], false};
  walk->spent += walk->segment->costs.narrow;
  sfx_range range = sfx_segment_narrow(walk->segment, node->child.range, more);
  bool alive = sfx_range_size(range);
  sfx_states *states = &walk->states[node->level];
  for (uint32_t i = 0; alive && i < node->count; i++) {
    uint64_t mask =
        sfx_automaton_mask(automaton, automaton->pattern + offsets[i], offsets[i + 1] - offsets[i]);
    alive = sfx_automaton_step(automaton, states + (i > 0), mask, !node->level && !i, states + 1);
  }
  if (alive) walk_expand(walk, range, node->level + 1);
}

/* Visits a node that the segment gave as a child. */
static void walk_visit_child(walker *walk, const walk_node *node) {
  const sfx_child *child = &node->child;
  if (child->size == SFX_CHILD_BYTES) { /* its character may be cut short */
    walk_end_path(walk, child->range, 0, SFX_UNMATCHED);
    return;
  }
  sfx_states *states = &walk->states[node->level];
  uint64_t mask = sfx_automaton_mask(&walk->automaton, child->character, child->size);
  if (sfx_automaton_step(&walk->automaton, states, mask, !node->level, states + 1)) {
    walk_expand(walk, child->range, node->level + 1);
  }
}

static bool walk_is_affordable(const walker *walk, double budget) {
  return walk->spent <= budget / 3 && walk->spent + walk->owed <= budget;
}

double sfx_walk(sfx_segment_search *search, const sfx_plan *plan, double budget,
                sfx_path_ends *ends) {
  sfx_store *store = search->store;
  walker *walk = sfx_alloc(1, sizeof *walk);
  if (!walk) {
    sfx_set_error(store, SQLITE_NOMEM);
    return DBL_MAX;
  }
  memset(walk, 0, offsetof(walker, states));
  walk->search = search;
  walk->plan = plan;
  walk->ends = ends;
  ends->count = 0;
  walk->segment = search->segment;
  /* The last piece goes first. It is the likeliest to break the budget, and does so at once. */
  for (uint32_t piece = plan->count;
       piece-- > 0 && walk_is_affordable(walk, budget) && !store->rc;) {
    walk->piece = piece;
    sfx_automaton_make(&walk->automaton, search->term, plan, piece);
    sfx_automaton_start(&walk->automaton, &walk->states[0]);
    sfx_range root = sfx_segment_root(walk->segment);
    if (walk->automaton.tied_left) {
      root =
          sfx_segment_narrow(walk->segment, root, (sfx_text){search->term->framed.data, 1, false});
    }
    walk_expand(walk, root, 0);
    while (walk->stack.count && walk_is_affordable(walk, budget) && !sfx_store_poll(store, 60)) {
      walk_node node = walk->stack.data[--walk->stack.count];
      (node.count ? walk_visit_characters : walk_visit_child)(walk, &node);
    }
  }
  double owed = walk_is_affordable(walk, budget) && !store->rc ? walk->owed : DBL_MAX;
  sfx_free(walk->children.data);
  sfx_free(walk->stack.data);
  sfx_free(walk);
  return owed;
}
