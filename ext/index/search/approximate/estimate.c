#include "index/search/approximate/estimate.h"

#include "index/search/approximate/walk.h"

#define ESTIMATE_PRIOR 1.5 /* a shorter context's rate counts as this many samples */

void sfx_model_measure(sfx_model *model, sfx_segment *segment, const sfx_term *term,
                       const uint32_t *offsets) {
  uint32_t length = (uint32_t)term->length;
  uint32_t places = SFX_MIN(length + 2, SFX_MODEL_PLACES);
  const sfx_segment_kind *kind = segment->kind;
  double total = 0;
  for (uint32_t first = places; first-- > 0;) {
    sfx_range sample = kind->sample_root(segment);
    uint32_t depth = 0;
    for (uint32_t context = 0; context < SFX_MODEL_CONTEXT && first + context < places; context++) {
      uint32_t place = first + context;
      uint32_t begin = place ? offsets[place - 1] + 1 : 0;
      uint32_t size = place && place <= length ? offsets[place] + 1 - begin : 1;
      double before = depth + size <= kind->sample_depth ? sfx_range_size(sample) : 0;
      double after = 0;
      if (before > 0) {
        sample = kind->sample_narrow(segment, sample,
                                     (sfx_text){term->framed.data + begin, size, false});
        after = sfx_range_size(sample);
      }
      /* Where few samples are left to count, the rate after a shorter context takes over. */
      double prior = context ? model->rates[place][context - 1] : 1.0 / 32;
      model->rates[place][context] =
          (float)((after + ESTIMATE_PRIOR * prior) / (before + ESTIMATE_PRIOR));
      depth += size;
    }
    total += model->rates[first][0];
  }
  model->term = term;
  model->segment = segment;
  model->alphabet = SFX_MIN(places / total, 16);
}

static double estimate_rate(const sfx_model *model, uint32_t place, uint32_t context) {
  if (place >= SFX_MODEL_PLACES) place = 1 + place % (SFX_MODEL_PLACES - 2);
  return model->rates[place][SFX_MIN(SFX_MIN(context, place), SFX_MODEL_CONTEXT - 1)];
}

/* What a walk is expected to have left at some depth, for each number of errors made. */
typedef struct estimate_frontier {
  double entries[SFX_WALK_LEVELS];
  double paths[SFX_WALK_LEVELS]; /* the distinct strings that those entries start with */
  uint32_t levels;
  double nodes, lookups, candidates; /* so far: children found, ranges narrowed, places to verify */
} estimate_frontier;

/* Moves the frontier past one character of the pattern. Returns the entries that are left. */
static double estimate_step(const sfx_model *model, estimate_frontier *frontier, uint32_t place,
                            uint32_t context, uint32_t budget) {
  double kinds =
      model->term->metric == SFX_HAMMING ? 1 : 2; /* of error that accept any character */
  double rate = estimate_rate(model, place, context);
  /* An error breaks the context, unless the text is a common phrase that goes on as before. */
  double rate_after_error = SFX_MAX(rate, estimate_rate(model, place, 1));
  double left = 0;
  frontier->levels = SFX_MIN(frontier->levels + 1, budget + 1);
  for (uint32_t errors = frontier->levels; errors-- > 0;) {
    double entries = frontier->entries[errors] * (errors ? rate_after_error : rate);
    double paths = SFX_MIN(frontier->paths[errors], entries);
    if (errors == budget) frontier->lookups += errors ? frontier->paths[errors] : 0.25;
    if (errors) {
      double mistaken = frontier->entries[errors - 1] * kinds * (1 - rate);
      double children = SFX_MIN(frontier->paths[errors - 1] * model->alphabet * kinds, mistaken);
      frontier->nodes += children;
      entries += mistaken;
      paths += children;
    }
    /* The paths that have become small are handed over for verification. */
    double few = sfx_walk_few(model->segment) * paths;
    double small = few / (few + entries + 1e-9);
    frontier->candidates += entries * small;
    frontier->entries[errors] = entries * (1 - small);
    frontier->paths[errors] = paths * (1 - small);
    left += frontier->entries[errors];
  }
  return left;
}

/* Nanoseconds for the walk that starts at `piece`. `end` is the sentinel after the last piece. */
static double estimate_walk(const sfx_model *model, const sfx_piece *piece, const sfx_piece *end) {
  const sfx_term *term = model->term;
  const sfx_segment *segment = model->segment;
  const sfx_segment_costs *costs = &segment->costs;
  double place_cost = sfx_walk_place_cost(segment, term, piece);
  uint32_t start = sfx_walk_start(term, piece);
  uint32_t context = !start && sfx_term_tied_left(term);
  double left = (double)segment->descriptor.entries * (context ? model->rates[0][0] : 1);
  estimate_frontier frontier = {.entries = {left}, .paths = {1}, .levels = 1};
  double spread = 0; /* the entries under the node where errors start to be allowed */
  uint32_t budget = piece->errors;
  uint32_t at = start;
  for (; at < end->first && at - start < SFX_WALK_CHARS && left > 0.2; at++) {
    if (at == piece[1].first) budget += (++piece)->errors + 1;
    if (budget >= SFX_WALK_LEVELS) break;
    if (budget && spread == 0) spread = left;
    left = estimate_step(model, &frontier, at + 1, context++, budget);
  }
  double sure = 0; /* of the entries that are left, those that need no verifying */
  if (at == end->first) {
    uint32_t levels = SFX_MIN(frontier.levels, sfx_walk_sure_errors(term, start));
    for (uint32_t errors = 0; errors < levels; errors++) sure += frontier.entries[errors];
    double ending = sfx_term_tied_right(term) ? estimate_rate(model, at + 1, context) : 1;
    left *= ending;
    sure *= ending;
  }
  double blocks = 1 + SFX_MIN(spread / segment->block_entries, frontier.nodes + frontier.lookups);
  return blocks * costs->block + frontier.nodes * costs->child + frontier.lookups * costs->narrow +
         (frontier.candidates + left - sure) * place_cost + sure * costs->locate;
}

double sfx_model_cost(const sfx_model *model, const sfx_piece *pieces, uint32_t count) {
  double cost = 0;
  for (uint32_t i = 0; i < count; i++) cost += estimate_walk(model, pieces + i, pieces + count);
  return cost;
}
