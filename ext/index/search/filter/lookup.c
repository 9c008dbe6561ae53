#include "index/search/filter/lookup.h"

#include "core/base/bytes.h"
#include "index/search/exact.h"

#include <float.h>

#define LOOKUP_ALLOWANCE 0.08    /* of the cost of testing all rows, for all choices in a segment */
#define LOOKUP_STAKE 0.25        /* of the cost of the best way so far, for trying another */
#define LOOKUP_MARGIN 3          /* listing is expected to save this many times what it costs */
#define LOOKUP_FIRST_BRANCHES 64 /* the widest choice at which a search may start */
#define LOOKUP_CHILDREN 40       /* the children that a large range is expected to have */

/* The occurrences of a part of the pattern, and perhaps of more. */
typedef struct lookup_part {
  size_t first, end;     /* the steps whose look-up this makes needless */
  size_t range, ranges;  /* where its ranges stand in lookup->reached, and how many they are */
  uint64_t count;        /* of the occurrences in them */
  bool starts_with_edge; /* its ranges may start with the separator before a value */
} lookup_part;

void sfx_lookup_begin(sfx_lookup *lookup, sfx_segment *segment, uint32_t slot) {
  const sfx_descriptor *descriptor = &segment->descriptor;
  const sfx_strategy strategy = segment->store->config.strategy;
  *lookup = (sfx_lookup){.segment = segment, .slot = slot};
  lookup->row_cost = SFX_COST_TABLE_ROW + (double)descriptor->text_size / descriptor->rows;
  lookup->allowance = LOOKUP_ALLOWANCE * lookup->row_cost * descriptor->rows;
  lookup->forced = strategy != SFX_CHEAPEST;
  lookup->thorough = strategy == SFX_FORCE_FILTER || strategy == SFX_FORCE_WALK;
  if (strategy == SFX_FORCE_HYBRID) lookup->allowance = 20 * segment->costs.narrow;
}

void sfx_lookup_end(sfx_lookup *lookup) {
  sfx_free(lookup->open.data);
  sfx_free(lookup->deeper.data);
  sfx_free(lookup->reached.data);
  sfx_free(lookup->children.data);
  sfx_free(lookup->marks);
}

/* Occurrences cluster, so this is the share for a geometric distribution, not for Poisson's. */
double sfx_lookup_share(const sfx_lookup *lookup, double count) {
  return count / (count + lookup->segment->descriptor.rows);
}

/* Whether it should pay to list `count` occurrences, so as to leave out some of `rows` candidates.
 */
static bool lookup_pays(const sfx_lookup *lookup, double count, uint32_t rows) {
  double saving = rows * (1 - sfx_lookup_share(lookup, count)) * lookup->row_cost;
  return lookup->forced || LOOKUP_MARGIN * count * lookup->segment->costs.locate <= saving;
}

static bool lookup_is_ascii(const sfx_lookup *lookup) {
  return lookup->segment->descriptor.widest <= 1;
}

/*
** The occurrences of malformed characters that can hide a match, which are in lookup->malformed.
** UINT32_MAX if there are some that cannot be found, because the fold leaves no escape for them.
*/
static uint32_t lookup_malformed(sfx_lookup *lookup, const sfx_key_pattern *pattern) {
  sfx_segment *segment = lookup->segment;
  if (!pattern->unless_malformed || lookup_is_ascii(lookup)) return 0;
  if (segment->store->config.fold == SFX_FOLD_SEARCH) {
    return segment->descriptor.widest >= SFX_WIDEST_MALFORMED ? UINT32_MAX : 0;
  }
  uint64_t count = 0;
  for (size_t i = 0; i < SFX_COUNT(lookup->malformed); i++) {
    const uint8_t escape = (uint8_t)(SFX_ESCAPE_STRAY + i);
    if (!lookup->knows_malformed) {
      lookup->malformed[i] = sfx_segment_find(segment, (sfx_text){&escape, 1, true});
    }
    count += sfx_range_size(lookup->malformed[i]);
  }
  lookup->knows_malformed = true;
  return (uint32_t)SFX_MIN(count, UINT32_MAX);
}

static bool lookup_has_edge(const sfx_key_pattern *pattern, const sfx_key_step *step) {
  return step->size ? pattern->literals.data[step->offset] == SFX_SEPARATOR
                    : sfx_bitmap_has(step->singles, SFX_SEPARATOR);
}

/* Whether a search may start at a step. An edge by itself is in every value. */
static bool lookup_can_start(const sfx_key_pattern *pattern, size_t at) {
  const sfx_key_step *step = &pattern->steps.data[at];
  bool last = at + 1 == pattern->steps.count || step[1].after_gap;
  if (last && step->size <= 1 && lookup_has_edge(pattern, step)) return false;
  return sfx_key_step_branches(step) <= LOOKUP_FIRST_BRANCHES;
}

bool sfx_lookup_is_possible(const sfx_key_pattern *pattern) {
  for (size_t at = 0; at < pattern->steps.count; at++) {
    if (lookup_can_start(pattern, at)) return true;
  }
  return false;
}

uint32_t sfx_lookup_count(sfx_lookup *lookup, const sfx_key_pattern *pattern, sfx_range *literals) {
  sfx_segment *segment = lookup->segment;
  const uint64_t malformed = lookup_malformed(lookup, pattern);
  uint64_t least = segment->descriptor.text_size;
  for (size_t i = 0; least && i < pattern->steps.count; i++) {
    const sfx_key_step *step = &pattern->steps.data[i];
    if (!step->size) continue;
    literals[i] = sfx_segment_find(segment, sfx_key_step_literal(pattern, step));
    least = SFX_MIN(least, sfx_range_size(literals[i]) + malformed);
    sfx_store_poll(segment->store, (size_t)segment->costs.find);
  }
  return (uint32_t)least;
}

static void lookup_keep(sfx_lookup *lookup, sfx_lookup_ranges *ranges, sfx_range range) {
  if (sfx_range_size(range)) sfx_set_error(lookup->segment->store, SFX_PUSH(ranges, range));
}

/* What an operation costs with the blocks that it must read, which is fewer in a small segment. */
static double lookup_with_blocks(const sfx_segment *segment, double cost, double blocks) {
  double fullness = SFX_MIN(1.0, (double)segment->descriptor.text_size / SFX_FULL_SEGMENT);
  return cost + blocks * fullness * segment->costs.block;
}

static double lookup_cost_of_children(const sfx_lookup *lookup, double children) {
  return children * lookup_with_blocks(lookup->segment, lookup->segment->costs.child, 0.5);
}

/* The cost of taking a step from a range in the cheaper way. Says if that is by its children. */
static double lookup_cost_of_step(const sfx_lookup *lookup, sfx_range range, uint32_t branches,
                                  bool *by_children) {
  double by_branch =
      branches * lookup_with_blocks(lookup->segment, lookup->segment->costs.narrow, 1);
  double by_child =
      lookup_cost_of_children(lookup, SFX_MIN(sfx_range_size(range), LOOKUP_CHILDREN));
  *by_children = branches > 1 && range.depth > 0 && by_child < by_branch;
  return *by_children ? by_child : by_branch;
}

/* Splits a range by looking for each member of a choice. */
static void lookup_split_by_branches(sfx_lookup *lookup, const sfx_key_step *step,
                                     sfx_range range) {
  sfx_segment *segment = lookup->segment;
  const bool ascii = lookup_is_ascii(lookup);
  uint8_t bytes[4];
  for (size_t word = 0; word < SFX_COUNT(step->singles); word++) {
    for (uint64_t bits = step->singles[word] | step->finals[word]; bits; bits &= bits - 1) {
      bytes[0] = (uint8_t)(64 * word + (size_t)__builtin_ctzll(bits));
      if (ascii && bytes[0] >= 0x80 && bytes[0] != SFX_SEPARATOR) continue;
      lookup_keep(lookup,
                  sfx_bitmap_has(step->finals, bytes[0]) ? &lookup->reached : &lookup->deeper,
                  sfx_segment_narrow(segment, range, (sfx_text){bytes, 1, false}));
    }
  }
  for (uint32_t i = 0; !ascii && i < step->other_count; i++) {
    sfx_text character = {bytes, sfx_utf8_encode(step->others[i], bytes), false};
    lookup_keep(lookup, &lookup->deeper, sfx_segment_narrow(segment, range, character));
  }
}

/* Splits a range by testing each of its children against a choice. Returns how many it has. */
static size_t lookup_split_by_children(sfx_lookup *lookup, const sfx_key_step *step,
                                       sfx_range range) {
  lookup->children.count = 0;
  lookup->segment->kind->children(lookup->segment, range, &lookup->children);
  for (size_t i = 0; i < lookup->children.count; i++) {
    const sfx_child *child = &lookup->children.data[i];
    bool member = sfx_bitmap_has(step->singles, child->character[0]);
    for (uint32_t j = 0; child->size > 1 && j < step->other_count; j++) {
      member |= sfx_code_point(child->character, child->size) == step->others[j];
    }
    if (sfx_bitmap_has(step->finals, child->character[0])) {
      lookup_keep(lookup, &lookup->reached, child->range);
    } else if (member) {
      lookup_keep(lookup, &lookup->deeper, child->range);
    }
  }
  return lookup->children.count;
}

static uint64_t lookup_total(const sfx_lookup_ranges *ranges, size_t from) {
  uint64_t total = 0;
  for (size_t i = from; i < ranges->count; i++) total += sfx_range_size(ranges->data[i]);
  return total;
}

/*
** Takes one step from each open range. A range is left as it is, among those reached, if its
** occurrences cost less than the step: each costs `hit_cost`. Returns false, having done nothing,
** if the step is expected to cost more than *budget; otherwise takes the cost from that.
*/
static bool lookup_step(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                        const sfx_key_step *step, double hit_cost, double *budget) {
  sfx_segment *segment = lookup->segment;
  const uint32_t branches = sfx_key_step_branches(step);
  bool by_children;
  double expected = 0;
  for (size_t i = 0; i < lookup->open.count; i++) {
    double cost = lookup_cost_of_step(lookup, lookup->open.data[i], branches, &by_children);
    if (cost < hit_cost * sfx_range_size(lookup->open.data[i])) expected += cost;
  }
  if (expected > *budget) return false;
  lookup->deeper.count = 0;
  for (size_t i = 0; i < lookup->open.count; i++) {
    const sfx_range range = lookup->open.data[i];
    double cost = lookup_cost_of_step(lookup, range, branches, &by_children);
    if (range.depth && (cost >= hit_cost * sfx_range_size(range) || *budget < 0)) {
      lookup_keep(lookup, &lookup->reached, range);
      continue;
    }
    if (step->size) {
      lookup_keep(lookup, &lookup->deeper,
                  sfx_segment_narrow(segment, range, sfx_key_step_literal(pattern, step)));
    } else if (by_children) {
      cost = lookup_cost_of_children(lookup, (double)lookup_split_by_children(lookup, step, range));
    } else {
      lookup_split_by_branches(lookup, step, range);
    }
    *budget -= cost;
    if (sfx_store_poll(segment->store, (size_t)cost)) break;
  }
  const sfx_lookup_ranges spent = lookup->open;
  lookup->open = lookup->deeper;
  lookup->deeper = spent;
  return true;
}

/*
** Follows the pattern from step `first` to the next gap, or as far as `budget` reaches. Returns
** false if that is not even one step.
*/
static bool lookup_follow(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                          const sfx_range *literals, size_t first, double hit_cost, double budget,
                          lookup_part *part) {
  const sfx_key_step *steps = pattern->steps.data;
  const bool literal = steps[first].size > 0;
  *part = (lookup_part){.first = first,
                        .end = first + literal,
                        .range = lookup->reached.count,
                        .starts_with_edge = lookup_has_edge(pattern, &steps[first])};
  lookup->open.count = 0;
  lookup_keep(lookup, &lookup->open, literal ? literals[first] : sfx_segment_root(lookup->segment));
  double left = budget;
  size_t at = part->end;
  while (at < pattern->steps.count && (at == first || !steps[at].after_gap) &&
         lookup_step(lookup, pattern, &steps[at], hit_cost, &left)) {
    at++;
    /* Once most occurrences were not followed this far, a search from here on may add something. */
    if (lookup_total(&lookup->reached, part->range) <= lookup_total(&lookup->open, 0))
      part->end = at;
  }
  if (!lookup->thorough) lookup->allowance -= budget - left;
  if (at == first) return false;
  for (size_t i = 0; i < lookup->open.count; i++) {
    lookup_keep(lookup, &lookup->reached, lookup->open.data[i]);
  }
  part->ranges = lookup->reached.count - part->range;
  part->count = lookup_total(&lookup->reached, part->range);
  return true;
}

/* Marks the rows of a range's occurrences, by the byte that is `skip` bytes into each. */
static void lookup_mark(sfx_lookup *lookup, sfx_range range, uint32_t skip) {
  sfx_exact_mark(lookup->segment, range, skip, (int)lookup->slot, lookup->marks);
}

/* Keeps the candidates that hold an occurrence of `part`, or if `malformed`, such a character. */
static void lookup_intersect(sfx_lookup *lookup, const lookup_part *part, bool malformed,
                             sfx_candidates *candidates) {
  const size_t words = sfx_bitmap_words(lookup->segment->descriptor.rows);
  if (!lookup->marks)
    lookup->marks = sfx_store_alloc(lookup->segment->store, words, sizeof(uint64_t));
  if (!lookup->marks) return;
  for (size_t i = 0; i < part->ranges; i++) {
    lookup_mark(lookup, lookup->reached.data[part->range + i], part->starts_with_edge);
  }
  for (size_t i = 0; malformed && i < SFX_COUNT(lookup->malformed); i++) {
    lookup_mark(lookup, lookup->malformed[i], 0);
  }
  candidates->count = 0;
  for (size_t i = 0; i < words; i++) {
    candidates->rows[i] &= lookup->marks[i];
    lookup->marks[i] = 0;
    if (candidates->rows[i]) candidates->count += (uint32_t)sfx_popcount64(candidates->rows[i]);
  }
}

/* Lists the steps at which a search may start: literals from the rarest up, and then choices. */
static size_t lookup_order_starts(const sfx_key_pattern *pattern, const sfx_range *literals,
                                  size_t starts[SFX_SEQUENCE_MAX]) {
  size_t count = 0;
  for (size_t at = 0; at < pattern->steps.count; at++) {
    if (!pattern->steps.data[at].size || !lookup_can_start(pattern, at)) continue;
    size_t place = count++;
    for (; place && sfx_range_size(literals[starts[place - 1]]) > sfx_range_size(literals[at]);
         place--) {
      starts[place] = starts[place - 1];
    }
    starts[place] = at;
  }
  for (size_t at = 0; at < pattern->steps.count; at++) {
    if (!pattern->steps.data[at].size && lookup_can_start(pattern, at)) starts[count++] = at;
  }
  return count;
}

/* Whether one of `count` parts has followed the pattern through the steps [first, end). */
static bool lookup_is_covered(const lookup_part *parts, size_t count, size_t first, size_t end) {
  for (size_t i = 0; i < count; i++) {
    if (parts[i].first <= first && end <= parts[i].end) return true;
  }
  return false;
}

/* Follows the pattern from each start that may pay. Fills `parts`, the rarest first. */
static size_t lookup_find_parts(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                                const sfx_range *literals, uint32_t rows,
                                lookup_part parts[SFX_SEQUENCE_MAX]) {
  const sfx_segment *segment = lookup->segment;
  const double testing = rows * lookup->row_cost;
  const double hit_cost = lookup->thorough
                              ? DBL_MAX / UINT32_MAX
                              : segment->costs.locate + testing / segment->descriptor.rows;
  size_t starts[SFX_SEQUENCE_MAX];
  const size_t start_count = lookup_order_starts(pattern, literals, starts);
  size_t count = 0;
  double best = testing; /* the cost of the best way so far to deal with the candidates */
  lookup->reached.count = 0;
  for (size_t i = 0; i < start_count && (!count || parts[0].count); i++) {
    if (lookup_is_covered(parts, count, starts[i], starts[i] + 1)) continue;
    double budget = lookup->thorough ? DBL_MAX : SFX_MIN(lookup->allowance, LOOKUP_STAKE * best);
    lookup_part part;
    if (!lookup_follow(lookup, pattern, literals, starts[i], hit_cost, budget, &part)) continue;
    size_t place = count++;
    for (; place && parts[place - 1].count >= part.count; place--) parts[place] = parts[place - 1];
    parts[place] = part;
    double hits = (double)part.count;
    best = SFX_MIN(best, hits * segment->costs.locate + sfx_lookup_share(lookup, hits) * testing);
  }
  return count;
}

void sfx_lookup_narrow(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                       const sfx_range *literals, sfx_candidates *candidates) {
  const uint32_t malformed = lookup_malformed(lookup, pattern);
  if (malformed == UINT32_MAX) return;
  lookup_part parts[SFX_SEQUENCE_MAX];
  const size_t count = lookup_find_parts(lookup, pattern, literals, candidates->count, parts);
  for (size_t i = 0; i < count && candidates->count && !lookup->segment->store->rc; i++) {
    if (!lookup_pays(lookup, (double)(parts[i].count + malformed), candidates->count)) break;
    if (lookup_is_covered(parts, i, parts[i].first, SFX_MAX(parts[i].end, parts[i].first + 1)))
      continue;
    lookup_intersect(lookup, &parts[i], malformed > 0, candidates);
  }
}
