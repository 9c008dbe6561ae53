#include "index/search/estimate.h"

#include "index/range.h"
#include "index/search/walk.h"

#define ESTIMATE_BLOCK_COST 1500 /* nanoseconds for a block of the array, seldom cached */
#define ESTIMATE_PRIOR 1.5       /* how many directory keys a shorter context's rate counts for */

void sfx_model_measure(sfx_model *model, sfx_segment *segment, const sfx_term *term,
                       const uint32_t *offsets) {
  uint32_t length = (uint32_t)term->length;
  uint32_t places = SFX_MIN(length + 2, SFX_MODEL_PLACES);
  double total = 0;
  for (uint32_t first = places; first-- > 0;) {
    sfx_range keys = {0, sfx_layout_blocks(&segment->layout, SFX_SUFFIXES)};
    uint32_t depth = 0;
    for (uint32_t context = 0; context < SFX_MODEL_CONTEXT && first + context < places; context++) {
      uint32_t place = first + context;
      uint32_t begin = place ? offsets[place - 1] + 1 : 0;
      uint32_t size = place && place <= length ? offsets[place] + 1 - begin : 1;
      double before = depth + size <= SFX_DIRECTORY_KEY ? sfx_range_size(keys) : 0;
      double after = 0;
      if (before > 0) {
        keys = sfx_range_narrow_directory(segment, keys, depth, term->framed.data + begin, size);
        after = sfx_range_size(keys);
      }
      /* Where few keys are left to count, the rate after a shorter context takes over. */
      double prior = context ? model->rates[place][context - 1] : 1.0 / 32;
      model->rates[place][context] =
          (float)((after + ESTIMATE_PRIOR * prior) / (before + ESTIMATE_PRIOR));
      depth += size;
    }
    total += model->rates[first][0];
  }
  model->term = term;
  model->entries = segment->descriptor.entries;
  model->block_entries = segment->layout.block_entries;
  model->alphabet = SFX_MIN(places / total, 16);
}

static double estimate_rate(const sfx_model *model, uint32_t place, uint32_t context) {
  if (place >= SFX_MODEL_PLACES) place = 1 + place % (SFX_MODEL_PLACES - 2);
  return model->rates[place][SFX_MIN(SFX_MIN(context, place), SFX_MODEL_CONTEXT - 1)];
}

/* The part of the array that a walk is still in, for each number of errors made. */
typedef struct estimate_front {
  double entries[SFX_WALK_LEVELS];
  double paths[SFX_WALK_LEVELS]; /* the distinct strings that those entries start with */
  uint32_t levels;
  double nodes, lookups, candidates;
} estimate_front;

/* Moves the front past one character of the pattern. Returns the entries that are left. */
static double estimate_step(const sfx_model *model, estimate_front *front, uint32_t place,
                            uint32_t context, uint32_t budget) {
  double kinds = model->term->metric == SFX_HAMMING ? 1 : 2; /* errors that let any character by */
  double left = 0;
  front->levels = SFX_MIN(front->levels + 1, budget + 1);
  for (uint32_t errors = front->levels; errors-- > 0;) {
    double entries = front->entries[errors] * estimate_rate(model, place, errors ? 1 : context);
    double paths = SFX_MIN(front->paths[errors], entries);
    if (errors == budget) front->lookups += errors ? front->paths[errors] : 0.25;
    if (errors) {
      double erring = front->entries[errors - 1] * kinds;
      double children = SFX_MIN(front->paths[errors - 1] * model->alphabet * kinds, erring);
      front->nodes += children;
      entries += erring;
      paths += children;
    }
    /* The paths that have become small are handed over for verification. */
    double small = SFX_WALK_FEW * paths / (SFX_WALK_FEW * paths + entries + 1e-9);
    front->candidates += entries * small;
    front->entries[errors] = entries * (1 - small);
    front->paths[errors] = paths * (1 - small);
    left += front->entries[errors];
  }
  return left;
}

static double estimate_walk(const sfx_model *model, const sfx_piece *piece, const sfx_piece *end) {
  const sfx_term *term = model->term;
  uint32_t start = sfx_walk_start(term, piece);
  uint32_t context = !start && sfx_term_tied_left(term);
  double left = model->entries * (context ? model->rates[0][0] : 1);
  estimate_front front = {.entries = {left}, .paths = {1}, .levels = 1};
  double spread = 0; /* the entries under the node where errors start to be allowed */
  uint32_t budget = piece->errors;
  uint32_t at = start;
  for (; at < end->first && at - start < SFX_WALK_CHARS && left > 0.2; at++) {
    if (at == piece[1].first) budget += (++piece)->errors + 1;
    if (budget >= SFX_WALK_LEVELS) break;
    if (budget && spread == 0) spread = left;
    left = estimate_step(model, &front, at + 1, context++, budget);
  }
  if (at == end->first && sfx_term_tied_right(term)) left *= estimate_rate(model, at + 1, context);
  double blocks = 1 + SFX_MIN(spread / model->block_entries, front.nodes + front.lookups);
  return blocks * ESTIMATE_BLOCK_COST + front.nodes * SFX_NODE_COST +
         front.lookups * SFX_LOOKUP_COST + (front.candidates + left) * SFX_CANDIDATE_COST;
}

double sfx_model_cost(const sfx_model *model, const sfx_piece *pieces, uint32_t count) {
  double cost = 0;
  for (uint32_t i = 0; i < count; i++) cost += estimate_walk(model, pieces + i, pieces + count);
  return cost;
}
