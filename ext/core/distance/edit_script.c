/*
** A shortest edit script in linear memory, by Hirschberg's divide and conquer.
**
**   D. Hirschberg, "A linear space algorithm for computing maximal common subsequences",
**   Communications of the ACM 18(6), 1975.
**
** One pass fills the table of distances from the top down to its middle row. Another does the same
** from the bottom up, on the reversed strings. A shortest path crosses that row in a column where
** the two cells add up to the distance. That leaves two problems of half the height. The distance
** of each is known, so each is solved in the narrowest possible band (band.h).
*/
#include "core/distance/band.h"
#include "core/distance/distance.h"

typedef struct script_job {
  sfx_pair pair;
  sfx_band band;
  uint32_t *reversed; /* the symbols of both strings, reversed as one array */
  uint8_t *deltas;    /* the middle row's deltas from the forward pass */
  uint8_t *out;       /* where the next letter goes */
  sfx_poll *poll;
  uint32_t small_reversed[SFX_PAIR_SMALL];
  uint8_t small_deltas[SFX_PAIR_SMALL];
} script_job;

typedef struct script_crossing {
  size_t column;
  size_t before; /* the cost of the path up to that cell */
} script_crossing;

static void script_write(script_job *job, char letter, size_t count) {
  memset(job->out, letter, count);
  job->out += count;
}

static sfx_sequence script_slice(sfx_sequence symbols, size_t from, size_t to) {
  return (sfx_sequence){symbols.data + from, to - from};
}

/* Returns the reverse of `symbols`, which is a part of either string. */
static sfx_sequence script_reverse(const script_job *job, sfx_sequence symbols) {
  const uint32_t *end = job->pair.b.data + job->pair.b.length;
  return (sfx_sequence){job->reversed + (end - (symbols.data + symbols.length)), symbols.length};
}

/* Finds where a shortest path, whose cost is `distance`, crosses row `row`. */
static int script_cross(script_job *job, sfx_sequence a, sfx_sequence b, size_t row,
                        size_t distance, script_crossing *crossing) {
  sfx_band *band = &job->band;
  bool within;
  int rc = sfx_band_pass(band, a, b, row, distance, job->poll, &within);
  if (rc) return rc;
  size_t column = band->left, before = band->left_cell;
  memcpy(job->deltas + column, band->deltas + column, band->right - column);
  rc = sfx_band_pass(band, script_reverse(job, a), script_reverse(job, b), a.length - row, distance,
                     job->poll, &within);
  if (rc) return rc;
  /*
  ** Move right along both rows until the cells of one column add up to the distance. The crossing
  ** lies in both bands, so it is found before either ends.
  */
  size_t mirrored = band->right, after = band->right_cell;
  while (column + mirrored != b.length || before + after != distance) {
    if (column + mirrored <= b.length)
      before += (size_t)sfx_band_delta_value(job->deltas[column++]);
    if (column + mirrored > b.length)
      after -= (size_t)sfx_band_delta_value(band->deltas[--mirrored]);
  }
  *crossing = (script_crossing){column, before};
  return SFX_OK;
}

/* Writes the script from a single symbol to `b`, which is not empty. */
static void script_single(script_job *job, uint32_t symbol, sfx_sequence b) {
  size_t at = 0;
  while (at < b.length && b.data[at] != symbol) at++;
  bool kept = at < b.length;
  if (!kept) at = 0;
  script_write(job, 'I', at);
  script_write(job, kept ? 'N' : 'S', 1);
  script_write(job, 'I', b.length - at - 1);
}

/* Writes the script from `a` to `b`, given their distance. It recurses log2(a.length) deep. */
static int script_solve(script_job *job, sfx_sequence a, sfx_sequence b, size_t distance) {
  if (distance == 0) {
    script_write(job, 'N', a.length);
  } else if (a.length == 0 || b.length == 0) {
    script_write(job, a.length ? 'D' : 'I', distance);
  } else if (a.length == 1) {
    script_single(job, a.data[0], b);
  } else {
    size_t row = a.length / 2;
    script_crossing at;
    int rc = script_cross(job, a, b, row, distance, &at);
    if (!rc)
      rc = script_solve(job, script_slice(a, 0, row), script_slice(b, 0, at.column), at.before);
    if (rc) return rc;
    return script_solve(job, script_slice(a, row, a.length), script_slice(b, at.column, b.length),
                        distance - at.before);
  }
  return SFX_OK;
}

static int script_run(script_job *job, size_t distance) {
  const sfx_pair *pair = &job->pair;
  size_t total = pair->a.length + pair->b.length;
  int rc = sfx_band_init(&job->band, pair, false);
  job->reversed = SFX_SCRATCH(job->small_reversed, total);
  job->deltas = SFX_SCRATCH(job->small_deltas, pair->b.length);
  if (!job->reversed || !job->deltas) rc = SFX_NOMEM;
  if (!rc) {
    for (size_t i = 0; i < total; i++) job->reversed[i] = pair->memory[total - 1 - i];
    rc = script_solve(job, pair->a, pair->b, distance);
  }
  sfx_scratch_free(job->deltas, job->small_deltas);
  sfx_scratch_free(job->reversed, job->small_reversed);
  sfx_band_clear(&job->band);
  return rc;
}

/*
** Writes the whole script. `core_a` and `core_b` are the strings without their common prefix and
** suffix, which each become a run of N.
*/
static int script_around(sfx_text a, sfx_text core_a, sfx_text core_b, size_t distance,
                         sfx_poll *poll, sfx_buffer *script) {
  size_t begin = (size_t)(core_a.data - a.data);
  script_job job;
  job.poll = poll;
  job.out = script->data + script->count;
  script_write(&job, 'N', sfx_text_length(sfx_text_slice(a, 0, begin)));
  int rc = sfx_pair_init(&job.pair, core_a, core_b, poll);
  if (!rc) rc = script_run(&job, distance);
  sfx_pair_clear(&job.pair);
  script_write(&job, 'N', sfx_text_length(sfx_text_slice(a, begin + core_a.size, a.size)));
  script->count = (size_t)(job.out - script->data);
  return rc;
}

int sfx_edit_script(sfx_text a, sfx_text b, sfx_poll *poll, sfx_buffer *script) {
  sfx_text core_a = a;
  size_t distance;
  sfx_pair_trim(&core_a, &b);
  int rc = sfx_edit_distance(core_a, b, false, SIZE_MAX, poll, &distance);
  /* There is a letter for each character of `a`, and one for each insertion. */
  if (!rc) rc = SFX_RESERVE(script, sfx_text_length(a) + distance);
  return rc ? rc : script_around(a, core_a, b, distance, poll, script);
}
