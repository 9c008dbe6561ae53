#include "index/search/filter/lookup.h"

#include "core/base/bytes.h"
#include "index/search/exact.h"
#include "index/search/row_text.h"

#define LOOKUP_ALLOWANCE 0.06 /* of the cost of testing all rows, for all descents in a segment */
#define LOOKUP_STAKE 0.25     /* of the cost of the best way so far, for trying another */
#define LOOKUP_MARGIN 3       /* listing must be expected to save this many times what it costs */
#define LOOKUP_NARROW 4       /* the most branches of a choice in a run */
#define LOOKUP_FIRST_BRANCHES 64 /* a descent may start at any choice with no more than these */
#define LOOKUP_UNLIMITED 1e18    /* a cost that nothing reaches */

/* What SQLite spends on a row that it must seek. */
static double lookup_row_cost(const sfx_segment *segment) {
  return SFX_COST_SEEK_ROW + sfx_mean_row_size(segment) * SFX_COST_RECHECK_BYTE;
}

/* Once the rows lie close together, it is cheaper to step through all than to seek each. */
double sfx_lookup_testing_cost(const sfx_segment *segment, double rows) {
  return SFX_MIN(rows * SFX_COST_SEEK_ROW, (double)segment->descriptor.rows * SFX_COST_TABLE_ROW) +
         rows * sfx_mean_row_size(segment) * SFX_COST_RECHECK_BYTE;
}

void sfx_lookup_begin(sfx_lookup *lookup, sfx_segment *segment, uint32_t slot) {
  const sfx_strategy strategy = segment->store->config.strategy;
  *lookup = (sfx_lookup){.segment = segment, .slot = slot, .descent.segment = segment};
  lookup->forced = strategy != SFX_CHEAPEST;
  lookup->thorough = strategy == SFX_FORCE_FILTER || strategy == SFX_FORCE_WALK;
  lookup->allowance = LOOKUP_ALLOWANCE * sfx_lookup_testing_cost(segment, segment->descriptor.rows);
  if (lookup->forced)
    lookup->allowance = lookup->thorough ? LOOKUP_UNLIMITED : 20 * segment->costs.narrow;
}

void sfx_lookup_end(sfx_lookup *lookup) {
  sfx_descent_clear(&lookup->descent);
  sfx_free(lookup->marks);
}

void sfx_lookup_parts_clear(sfx_lookup_parts *found) {
  sfx_free(found->parts.data);
  sfx_free(found->ranges.data);
}

/* Occurrences cluster, so this is the share for a geometric distribution, not for Poisson's. */
double sfx_lookup_share(const sfx_lookup *lookup, double count) {
  return count / (count + lookup->segment->descriptor.rows);
}

/*
** The number of malformed characters that could hide a match; they are in lookup->malformed. It is
** the size of the text if they cannot be found, because the fold leaves no escape for them.
*/
static uint64_t lookup_malformed(sfx_lookup *lookup, const sfx_key_pattern *pattern) {
  sfx_segment *segment = lookup->segment;
  if (!pattern->unless_malformed || segment->descriptor.widest <= 1) return 0;
  if (segment->store->config.fold == SFX_FOLD_SEARCH) {
    return segment->descriptor.widest >= SFX_WIDEST_MALFORMED ? segment->descriptor.text_size : 0;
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
  return count;
}

/* Whether there is a step `at`, and it directly follows the one before. */
static bool lookup_continues(const sfx_key_pattern *pattern, size_t at) {
  return at < pattern->steps.count && !pattern->steps.data[at].after_gap;
}

static bool lookup_is_narrow(const sfx_key_pattern *pattern, size_t at) {
  return sfx_key_step_branches(&pattern->steps.data[at]) <= LOOKUP_NARROW;
}

static bool lookup_has_edge(const sfx_key_pattern *pattern, size_t at) {
  const sfx_key_step *step = &pattern->steps.data[at];
  return step->size ? pattern->literals.data[step->offset] == SFX_SEPARATOR
                    : sfx_bitmap_has(step->singles, SFX_SEPARATOR);
}

/*
** Whether a descent may start at a step. An edge by itself is in every value, and a very wide
** choice that admits most letters says next to nothing.
*/
static bool lookup_can_start(const sfx_key_pattern *pattern, size_t at) {
  const sfx_key_step *step = &pattern->steps.data[at];
  if (step->size <= 1 && lookup_has_edge(pattern, at) && !lookup_continues(pattern, at + 1))
    return false;
  const uint64_t letters = step->singles[1] >> ('a' - 64) & ((1u << 26) - 1);
  return sfx_key_step_branches(step) <= LOOKUP_FIRST_BRANCHES || sfx_popcount64(letters) <= 26 / 2;
}

bool sfx_lookup_is_possible(const sfx_key_pattern *pattern) {
  for (size_t at = 0; at < pattern->steps.count; at++) {
    if (lookup_can_start(pattern, at)) return true;
  }
  return false;
}

bool sfx_lookup_has_wide_choice(const sfx_key_pattern *pattern) {
  for (size_t at = 0; at < pattern->steps.count; at++) {
    if (!lookup_is_narrow(pattern, at)) return true;
  }
  return false;
}

/* Puts the descent's ranges among those that were found, as `part`. */
static void lookup_add_part(sfx_lookup *lookup, sfx_lookup_parts *found, sfx_lookup_part part) {
  sfx_store *store = lookup->segment->store;
  const sfx_descent *descent = &lookup->descent;
  part.range = found->ranges.count;
  part.settled = descent->settled.count;
  part.open = descent->open.count;
  part.count = sfx_ranges_total(&descent->settled) + sfx_ranges_total(&descent->open);
  sfx_ranges_add(store, &found->ranges, descent->settled.data, part.settled);
  sfx_ranges_add(store, &found->ranges, descent->open.data, part.open);
  if (sfx_set_error(store, SFX_RESERVE(&found->parts, 1))) return;
  sfx_lookup_part *place = found->parts.data + found->parts.count++;
  for (; place > found->parts.data && place[-1].count >= part.count; place--) *place = place[-1];
  *place = part;
}

/*
** Takes `part` further, through the steps before `limit` and up to a gap, for the sake of this many
** candidate rows. A part that has taken no step starts at the root. If it gets on at all, the
** result is added to `found`.
*/
static void lookup_descend(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                           sfx_lookup_parts *found, sfx_lookup_part part, size_t limit, double rows,
                           double budget) {
  sfx_segment *segment = lookup->segment;
  sfx_descent *descent = &lookup->descent;
  descent->open.count = descent->settled.count = 0;
  if (part.next == part.first) {
    const sfx_range root = sfx_segment_root(segment);
    sfx_ranges_add(segment->store, &descent->open, &root, 1);
  } else {
    const sfx_range *ranges = found->ranges.data + part.range;
    sfx_ranges_add(segment->store, &descent->settled, ranges, part.settled);
    sfx_ranges_add(segment->store, &descent->open, ranges + part.settled, part.open);
  }
  descent->hit_cost = lookup->thorough ? LOOKUP_UNLIMITED
                                       : segment->costs.locate + rows / segment->descriptor.rows *
                                                                     lookup_row_cost(segment);
  descent->budget = budget;
  const size_t began = part.next;
  while (part.next < limit && (part.next == part.first || lookup_continues(pattern, part.next)) &&
         sfx_descent_step(descent, pattern, &pattern->steps.data[part.next])) {
    part.next++;
    if (sfx_ranges_total(&descent->settled) <= sfx_ranges_total(&descent->open))
      part.end = part.next;
  }
  lookup->allowance -= budget - descent->budget;
  if (part.next > began) lookup_add_part(lookup, found, part);
}

static sfx_lookup_part lookup_start_at(size_t step) {
  return (sfx_lookup_part){.first = step, .next = step, .end = step + 1};
}

uint64_t sfx_lookup_count(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                          sfx_lookup_parts *found) {
  const sfx_segment *segment = lookup->segment;
  const uint64_t malformed = lookup_malformed(lookup, pattern);
  uint64_t least = segment->descriptor.text_size;
  found->parts.count = found->ranges.count = 0;
  for (size_t at = 0, end; least && at < pattern->steps.count; at = end) {
    end = at + 1;
    if (!lookup_is_narrow(pattern, at) || !lookup_can_start(pattern, at)) continue;
    while (lookup_continues(pattern, end) && lookup_is_narrow(pattern, end)) end++;
    /* Whatever was spent so far, a run gets what a few steps cost. */
    const double budget =
        SFX_MAX(lookup->allowance, LOOKUP_NARROW * (segment->costs.find + segment->costs.block));
    lookup_descend(lookup, pattern, found, lookup_start_at(at), end, segment->descriptor.rows,
                   budget);
    if (found->parts.count) least = SFX_MIN(least, found->parts.data[0].count + malformed);
  }
  return least;
}

/*
** What it costs to list `count` occurrences, and to test those of `rows` candidates that hold one.
*/
static double lookup_listing_cost(const sfx_lookup *lookup, double count, double rows,
                                  double margin) {
  const sfx_segment *segment = lookup->segment;
  return margin * count * segment->costs.locate +
         sfx_lookup_testing_cost(segment, rows * sfx_lookup_share(lookup, count));
}

/* What another descent may cost: a part of the best way so far to deal with the candidates. */
static double lookup_budget(const sfx_lookup *lookup, const sfx_lookup_parts *found, double rows) {
  if (lookup->forced) return lookup->allowance;
  double best = sfx_lookup_testing_cost(lookup->segment, rows);
  if (found->parts.count) {
    best = SFX_MIN(best, lookup_listing_cost(lookup, (double)found->parts.data[0].count, rows, 1));
  }
  return SFX_MIN(lookup->allowance, LOOKUP_STAKE * best);
}

/* Whether one of the first `count` parts has taken the steps [first, end). */
static bool lookup_is_covered(const sfx_lookup_parts *found, size_t count, size_t first,
                              size_t end) {
  for (size_t i = 0; i < count; i++) {
    if (found->parts.data[i].first <= first && end <= found->parts.data[i].end) return true;
  }
  return false;
}

/* Takes each run on over the wide choices that follow it, the rarest run first. */
static void lookup_extend_runs(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                               sfx_lookup_parts *found, double rows) {
  sfx_lookup_part runs[SFX_SEQUENCE_MAX];
  const size_t count = SFX_MIN(found->parts.count, SFX_COUNT(runs));
  for (size_t i = 0; i < count; i++) runs[i] = found->parts.data[i];
  for (size_t i = 0; i < count; i++) {
    if (!runs[i].open || !lookup_continues(pattern, runs[i].next) ||
        lookup_is_covered(found, found->parts.count, runs[i].first, runs[i].next + 1)) {
      continue;
    }
    lookup_descend(lookup, pattern, found, runs[i], pattern->steps.count, rows,
                   lookup_budget(lookup, found, rows));
  }
}

/*
** Starts descents at wide choices. Each one before a run multiplies the cost of reaching the run,
** so they are tried from the right. Of several in a row with no run after them, the first will do.
*/
static void lookup_start_at_choices(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                                    sfx_lookup_parts *found, double rows) {
  bool run_follows = false;
  for (size_t at = pattern->steps.count; at-- > 0;) {
    const bool continues = lookup_continues(pattern, at);
    if (lookup_is_narrow(pattern, at)) {
      run_follows = true;
    } else if ((run_follows || !continues || !lookup_can_start(pattern, at - 1)) &&
               lookup_can_start(pattern, at) &&
               !lookup_is_covered(found, found->parts.count, at, at + 1)) {
      lookup_descend(lookup, pattern, found, lookup_start_at(at), pattern->steps.count, rows,
                     lookup_budget(lookup, found, rows));
    }
    run_follows &= continues;
  }
}

static void lookup_mark(sfx_lookup *lookup, sfx_range range, uint32_t skip) {
  sfx_exact_mark(lookup->segment, range, skip, (int)lookup->slot, lookup->marks);
}

/* Keeps the candidates that are marked, and clears the marks. */
static void lookup_keep_marked(sfx_lookup *lookup, sfx_row_set *candidates) {
  const size_t words = sfx_bitmap_words(lookup->segment->descriptor.rows);
  candidates->count = 0;
  for (size_t i = 0; i < words; i++) {
    candidates->rows[i] &= lookup->marks[i];
    lookup->marks[i] = 0;
    if (candidates->rows[i]) candidates->count += (uint32_t)sfx_popcount64(candidates->rows[i]);
  }
}

void sfx_lookup_narrow(sfx_lookup *lookup, const sfx_key_pattern *pattern, sfx_lookup_parts *found,
                       sfx_row_set *candidates) {
  sfx_segment *segment = lookup->segment;
  const uint64_t malformed = lookup_malformed(lookup, pattern);
  if (malformed >= segment->descriptor.text_size) return;
  lookup_extend_runs(lookup, pattern, found, candidates->count);
  lookup_start_at_choices(lookup, pattern, found, candidates->count);
  if (!lookup->marks) {
    lookup->marks = sfx_store_alloc(segment->store, sfx_bitmap_words(segment->descriptor.rows),
                                    sizeof(uint64_t));
  }
  for (size_t i = 0; i < found->parts.count && candidates->count && !segment->store->rc; i++) {
    const sfx_lookup_part *part = &found->parts.data[i];
    const double listing = lookup_listing_cost(lookup, (double)(part->count + malformed),
                                               candidates->count, LOOKUP_MARGIN);
    if (!lookup->forced && listing >= sfx_lookup_testing_cost(segment, candidates->count)) break;
    if (lookup_is_covered(found, i, part->first, part->end)) continue;
    /* A separator that starts an occurrence belongs to the value before. */
    const bool skip = lookup_has_edge(pattern, part->first);
    for (size_t j = 0; j < part->settled + part->open; j++)
      lookup_mark(lookup, found->ranges.data[part->range + j], skip);
    for (size_t j = 0; malformed && j < SFX_COUNT(lookup->malformed); j++)
      lookup_mark(lookup, lookup->malformed[j], 0);
    lookup_keep_marked(lookup, candidates);
  }
}
