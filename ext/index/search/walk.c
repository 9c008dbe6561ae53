#include "index/search/walk.h"

#include "core/suffix/entries.h"
#include "core/text/key.h"
#include "index/range.h"
#include "index/search/automaton.h"
#include "index/search/verify.h"

#define WALK_CHAR_BYTES 8 /* a character this long, which is malformed, ends a path */

/* A child still to be visited. */
typedef struct walk_node {
  sfx_range range;
  uint32_t depth; /* the bytes down to its parent */
  uint32_t level; /* the parent's place among the states */
  /*
  ** It is `count` characters of the pattern from `first` on, and `range` is the parent's; or if
  ** count is 0, whatever the suffix at `position` has at that depth.
  */
  uint32_t first, count, position;
} walk_node;

typedef struct walker {
  sfx_probe *probe;
  sfx_segment *segment;
  sfx_automaton automaton;
  sfx_candidates candidates;
  SFX_ARRAY(walk_node) stack;
  double budget; /* what is left of it */
  /* The states along the current path. Each step uses up a character or an error. */
  sfx_states states[SFX_WALK_CHARS + SFX_WALK_LEVELS + 2];
} walker;

static void walk_emit(walker *walk, sfx_range range) {
  walk->budget -= (double)sfx_range_size(range) * SFX_CANDIDATE_COST;
  if (walk->budget < 0) return;
  sfx_candidates_add(walk->probe, &walk->candidates, range, walk->automaton.offsets[0],
                     walk->automaton.tied_left);
}

static void walk_push(walker *walk, walk_node node) {
  sfx_index_note(walk->probe->index, SFX_PUSH(&walk->stack, node));
}

/* Pushes the child that starts a range. Its text is fetched while other nodes are visited. */
static void walk_push_unknown(walker *walk, sfx_range range, uint32_t depth, uint32_t level) {
  uint32_t position = sfx_range_position(walk->segment, range.begin) + depth;
  if (position < walk->segment->descriptor.text_size) {
    sfx_segment_prefetch(walk->segment, SFX_TEXT, position);
  }
  walk_push(walk, (walk_node){range, depth, level, 0, 0, position});
}

/* Goes on from a node whose states are walk->states[level]. */
static void walk_expand(walker *walk, sfx_range range, uint32_t depth, uint32_t level) {
  const sfx_automaton *automaton = &walk->automaton;
  sfx_outlook outlook = sfx_automaton_look(automaton, &walk->states[level], !level);
  if (sfx_range_size(range) <= SFX_WALK_FEW || (outlook.accepts && !automaton->tied_right) ||
      depth + WALK_CHAR_BYTES > SFX_LCP_CAP) {
    walk_emit(walk, range);
    return;
  }
  if (outlook.accepts) {
    const uint8_t separator = SFX_SEPARATOR;
    walk->budget -= SFX_LOOKUP_COST;
    walk_emit(walk, sfx_range_narrow(walk->segment, range, depth, &separator, 1));
  }
  if (outlook.any_character) {
    for (uint32_t end; range.begin < range.end; range.begin = end) {
      end = sfx_range_child_end(walk->segment, range, depth + 1);
      walk_push_unknown(walk, (sfx_range){range.begin, end}, depth, level);
      if (sfx_index_work(walk->probe->index, 20)) break;
    }
    return;
  }
  for (uint64_t wanted = outlook.wanted; wanted;) {
    uint32_t first = (uint32_t)__builtin_ctzll(wanted);
    const uint32_t *offset = automaton->offsets + first;
    wanted &=
        ~(sfx_automaton_mask(automaton, automaton->pattern + *offset, offset[1] - *offset) >> 1);
    walk_push(walk, (walk_node){range, depth, level, first, SFX_MAX(outlook.forced, 1), 0});
  }
}

/* Visits a child that is known by its characters, and must be looked up. */
static void walk_visit_known(walker *walk, const walk_node *node) {
  const sfx_automaton *automaton = &walk->automaton;
  const uint32_t *offsets = automaton->offsets + node->first;
  uint32_t size = offsets[node->count] - offsets[0];
  walk->budget -= SFX_LOOKUP_COST;
  sfx_range range = sfx_range_narrow(walk->segment, node->range, node->depth,
                                     automaton->pattern + offsets[0], size);
  bool alive = sfx_range_size(range);
  sfx_states *states = &walk->states[node->level];
  for (uint32_t i = 0; alive && i < node->count; i++) {
    uint64_t mask =
        sfx_automaton_mask(automaton, automaton->pattern + offsets[i], offsets[i + 1] - offsets[i]);
    alive = sfx_automaton_step(automaton, states + (i > 0), mask, !node->level && !i, states + 1);
  }
  if (alive) walk_expand(walk, range, node->depth + size, node->level + 1);
}

/* Visits a child that is known by its range, and must be read. */
static void walk_visit_unknown(walker *walk, const walk_node *node) {
  sfx_segment *segment = walk->segment;
  uint32_t text_size = segment->descriptor.text_size;
  walk->budget -= SFX_NODE_COST;
  if (node->position >= text_size) return;
  uint8_t character[WALK_CHAR_BYTES] = {*sfx_segment_at(segment, SFX_TEXT, node->position)};
  if (character[0] == SFX_SEPARATOR) return;
  sfx_range range = node->range;
  uint32_t size = 1;
  if (character[0] >= 0xc0) {
    /* The range was split by bytes, so it may hold more characters that start with this one. */
    uint32_t room = SFX_MIN(WALK_CHAR_BYTES, text_size - node->position);
    sfx_segment_copy(segment, node->position, node->position + room, character);
    size = (uint32_t)sfx_text_next((sfx_text){character, room, false}, 0);
    range.end = sfx_range_child_end(segment, range, node->depth + size);
    if (range.end < node->range.end) {
      walk_push_unknown(walk, (sfx_range){range.end, node->range.end}, node->depth, node->level);
    }
  }
  sfx_states *states = &walk->states[node->level];
  if (size == WALK_CHAR_BYTES) {
    walk_emit(walk, range);
  } else if (sfx_automaton_step(&walk->automaton, states,
                                sfx_automaton_mask(&walk->automaton, character, size), !node->level,
                                states + 1)) {
    walk_expand(walk, range, node->depth + size, node->level + 1);
  }
}

bool sfx_walk(sfx_probe *probe, const sfx_plan *plan, double budget) {
  sfx_index *index = probe->index;
  walker *walk = sfx_alloc(1, sizeof *walk);
  if (!walk) return sfx_index_note(index, SQLITE_NOMEM);
  memset(walk, 0, offsetof(walker, states));
  walk->probe = probe;
  walk->segment = probe->segment;
  walk->budget = budget;
  /* The last piece first: it is the likeliest to break the budget, and does so at once. */
  for (uint32_t piece = plan->count; piece-- > 0 && walk->budget >= 0 && !index->rc;) {
    sfx_automaton_make(&walk->automaton, probe->term, plan, piece, &walk->states[0]);
    uint32_t depth = walk->automaton.tied_left;
    sfx_range root = sfx_range_all(walk->segment);
    if (depth) root = sfx_range_narrow(walk->segment, root, 0, probe->term->framed.data, 1);
    walk_expand(walk, root, depth, 0);
    while (walk->stack.count && walk->budget >= 0 && !sfx_index_work(index, SFX_NODE_COST)) {
      walk_node node = walk->stack.data[--walk->stack.count];
      (node.count ? walk_visit_known : walk_visit_unknown)(walk, &node);
    }
  }
  bool within = walk->budget >= 0;
  if (within) sfx_candidates_verify(probe, &walk->candidates);
  sfx_free(walk->candidates.data);
  sfx_free(walk->stack.data);
  sfx_free(walk);
  return within;
}
