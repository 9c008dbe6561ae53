#include "index/search/filter/descent.h"

#define DESCENT_CHILDREN 40 /* the children that a large range is expected to have */

void sfx_ranges_add(sfx_store *store, sfx_ranges *ranges, const sfx_range *more, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (sfx_range_size(more[i])) sfx_set_error(store, SFX_PUSH(ranges, more[i]));
  }
}

uint64_t sfx_ranges_total(const sfx_ranges *ranges) {
  uint64_t total = 0;
  for (size_t i = 0; i < ranges->count; i++) total += sfx_range_size(ranges->data[i]);
  return total;
}

static void descent_keep(const sfx_descent *descent, sfx_ranges *ranges, sfx_range range) {
  sfx_ranges_add(descent->segment->store, ranges, &range, 1);
}

/* What an operation costs with the blocks that it reads. In a small segment most are cached. */
static double descent_with_blocks(const sfx_segment *segment, double cost, double blocks) {
  const double fullness = SFX_MIN(1.0, (double)segment->descriptor.text_size / SFX_FULL_SEGMENT);
  return cost + blocks * fullness * segment->costs.block;
}

static double descent_cost_of_children(const sfx_segment *segment, double children) {
  return children * descent_with_blocks(segment, segment->costs.child, 0.5);
}

/*
** The cost of a step from a range, in the cheaper of two ways: by looking for each branch, or by
** testing each child. The root can have any number of children, so there it is by branch.
*/
static double descent_cost_of_step(const sfx_segment *segment, sfx_range range, uint32_t branches,
                                   bool *by_children) {
  const double by_branch = branches * descent_with_blocks(segment, segment->costs.narrow, 1);
  const double by_child =
      descent_cost_of_children(segment, SFX_MIN(sfx_range_size(range), DESCENT_CHILDREN));
  *by_children = branches > 1 && range.depth > 0 && by_child < by_branch;
  return *by_children ? by_child : by_branch;
}

static void descent_split_by_branches(sfx_descent *descent, const sfx_key_step *step,
                                      sfx_range range) {
  sfx_segment *segment = descent->segment;
  const bool ascii = segment->descriptor.widest <= 1;
  uint8_t bytes[4];
  for (size_t word = 0; word < SFX_COUNT(step->singles); word++) {
    for (uint64_t bits = step->singles[word] | step->finals[word]; bits; bits &= bits - 1) {
      bytes[0] = (uint8_t)(64 * word + (size_t)__builtin_ctzll(bits));
      if (ascii && bytes[0] >= 0x80 && bytes[0] != SFX_SEPARATOR) continue;
      descent_keep(descent,
                   sfx_bitmap_has(step->finals, bytes[0]) ? &descent->settled : &descent->deeper,
                   sfx_segment_narrow(segment, range, (sfx_text){bytes, 1, false}));
    }
  }
  for (uint32_t i = 0; !ascii && i < step->other_count; i++) {
    const sfx_text character = {bytes, sfx_utf8_encode(step->others[i], bytes), false};
    descent_keep(descent, &descent->deeper, sfx_segment_narrow(segment, range, character));
  }
}

static void descent_split_by_children(sfx_descent *descent, const sfx_key_step *step,
                                      sfx_range range) {
  descent->children.count = 0;
  descent->segment->kind->children(descent->segment, range, &descent->children);
  for (size_t i = 0; i < descent->children.count; i++) {
    const sfx_child *child = &descent->children.data[i];
    bool member = sfx_bitmap_has(step->singles, child->character[0]);
    for (uint32_t j = 0; child->size > 1 && j < step->other_count; j++) {
      member |= sfx_code_point(child->character, child->size) == step->others[j];
    }
    if (sfx_bitmap_has(step->finals, child->character[0])) {
      descent_keep(descent, &descent->settled, child->range);
    } else if (member) {
      descent_keep(descent, &descent->deeper, child->range);
    }
  }
}

/* Whether a step that costs this much is worth taking. The root must never be settled. */
static bool descent_step_pays(const sfx_descent *descent, sfx_range range, double cost) {
  return !range.depth || cost < descent->hit_cost * sfx_range_size(range);
}

bool sfx_descent_step(sfx_descent *descent, const sfx_key_pattern *pattern,
                      const sfx_key_step *step) {
  sfx_segment *segment = descent->segment;
  const uint32_t branches = sfx_key_step_branches(step);
  bool by_children;
  double expected = 0;
  for (size_t i = 0; i < descent->open.count; i++) {
    const double cost =
        descent_cost_of_step(segment, descent->open.data[i], branches, &by_children);
    if (descent_step_pays(descent, descent->open.data[i], cost)) expected += cost;
  }
  if (expected > descent->budget) return false;
  descent->deeper.count = 0;
  for (size_t i = 0; i < descent->open.count; i++) {
    const sfx_range range = descent->open.data[i];
    double cost = descent_cost_of_step(segment, range, branches, &by_children);
    if (!descent_step_pays(descent, range, cost) || descent->budget < 0) {
      descent_keep(descent, &descent->settled, range);
      continue;
    }
    if (step->size) {
      descent_keep(descent, &descent->deeper,
                   sfx_segment_narrow(segment, range, sfx_key_step_literal(pattern, step)));
    } else if (by_children) {
      descent_split_by_children(descent, step, range);
      cost = descent_cost_of_children(segment, (double)descent->children.count);
    } else {
      descent_split_by_branches(descent, step, range);
    }
    descent->budget -= cost;
    if (sfx_store_poll(segment->store, (size_t)cost)) break;
  }
  const sfx_ranges spent = descent->open;
  descent->open = descent->deeper;
  descent->deeper = spent;
  return true;
}

void sfx_descent_clear(sfx_descent *descent) {
  sfx_free(descent->open.data);
  sfx_free(descent->settled.data);
  sfx_free(descent->deeper.data);
  sfx_free(descent->children.data);
}
