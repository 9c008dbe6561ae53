#include "index/search/approximate/walk.h"

#include "core/text/key.h"
#include "index/search/approximate/automaton.h"
#include "index/search/approximate/verify.h"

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
  sfx_candidates candidates;
  sfx_children children;
  SFX_ARRAY(walk_node) stack;
  double budget; /* the nanoseconds that are left */
  /* The states along the current path. Each step uses up a character or an error. */
  sfx_states states[SFX_WALK_CHARS + SFX_WALK_LEVELS + 2];
} walker;

/* Ends a path, and leaves its occurrences to be verified. */
static void walk_add_candidates(walker *walk, sfx_range range) {
  walk->budget -= sfx_range_size(range) * (walk->segment->costs.locate + SFX_COST_VERIFY);
  if (walk->budget < 0) return;
  sfx_candidates_add(walk->search, &walk->candidates, range, walk->automaton.offsets[0],
                     walk->automaton.tied_left);
}

static void walk_push(walker *walk, walk_node node) {
  sfx_set_error(walk->search->store, SFX_PUSH(&walk->stack, node));
}

static void walk_push_children(walker *walk, sfx_range range, uint32_t level) {
  walk->children.count = 0;
  walk->segment->kind->children(walk->segment, range, &walk->children);
  walk->budget -= (double)walk->children.count * walk->segment->costs.child;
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
  if (sfx_range_size(range) <= SFX_WALK_FEW || (next.accepts && !automaton->tied_right)) {
    walk_add_candidates(walk, range);
    return;
  }
  if (next.accepts) {
    const uint8_t separator = SFX_SEPARATOR;
    walk->budget -= walk->segment->costs.narrow;
    walk_add_candidates(walk,
                        sfx_segment_narrow(walk->segment, range, (sfx_text){&separator, 1, false}));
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
  walk->budget -= walk->segment->costs.narrow;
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
    walk_add_candidates(walk, child->range);
    return;
  }
  sfx_states *states = &walk->states[node->level];
  uint64_t mask = sfx_automaton_mask(&walk->automaton, child->character, child->size);
  if (sfx_automaton_step(&walk->automaton, states, mask, !node->level, states + 1)) {
    walk_expand(walk, child->range, node->level + 1);
  }
}

bool sfx_walk(sfx_segment_search *search, const sfx_plan *plan, double budget) {
  sfx_store *store = search->store;
  walker *walk = sfx_alloc(1, sizeof *walk);
  if (!walk) return sfx_set_error(store, SQLITE_NOMEM);
  memset(walk, 0, offsetof(walker, states));
  walk->search = search;
  walk->segment = search->segment;
  walk->budget = budget;
  /* The last piece goes first. It is the likeliest to break the budget, and does so at once. */
  for (uint32_t piece = plan->count; piece-- > 0 && walk->budget >= 0 && !store->rc;) {
    sfx_automaton_make(&walk->automaton, search->term, plan, piece, &walk->states[0]);
    sfx_range root = sfx_segment_root(walk->segment);
    if (walk->automaton.tied_left) {
      root =
          sfx_segment_narrow(walk->segment, root, (sfx_text){search->term->framed.data, 1, false});
    }
    walk_expand(walk, root, 0);
    while (walk->stack.count && walk->budget >= 0 && !sfx_store_poll(store, 60)) {
      walk_node node = walk->stack.data[--walk->stack.count];
      (node.count ? walk_visit_characters : walk_visit_child)(walk, &node);
    }
  }
  bool within = walk->budget >= 0;
  if (within) sfx_candidates_verify(search, &walk->candidates);
  sfx_free(walk->candidates.data);
  sfx_free(walk->children.data);
  sfx_free(walk->stack.data);
  sfx_free(walk);
  return within;
}
