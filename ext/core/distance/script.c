/*
** Edit scripts in linear memory, by Hirschberg's method: a pass from each end to the middle row
** shows where a best path crosses it, which leaves two problems of half the height. Each comes with
** its distance, so its band is as narrow as can be.
*/
#include "core/distance/band.h"
#include "core/distance/distance.h"

typedef struct script_job {
  sfx_pair pair;
  sfx_band band;
  uint32_t *mirror; /* the pair's symbols, those of both strings, in reverse */
  uint8_t *steps;   /* the middle row of the pass from the start */
  uint8_t *out;
  sfx_poll *poll;
  uint32_t small_mirror[SFX_PAIR_SMALL];
  uint8_t small_steps[SFX_PAIR_SMALL];
} script_job;

typedef struct script_crossing {
  size_t column;
  size_t before; /* the distance up to there */
} script_crossing;

static void script_write(script_job *job, char letter, size_t count) {
  memset(job->out, letter, count);
  job->out += count;
}

static sfx_sequence script_slice(sfx_sequence symbols, size_t from, size_t to) {
  return (sfx_sequence){symbols.data + from, to - from};
}

static sfx_sequence script_reverse(const script_job *job, sfx_sequence symbols) {
  const uint32_t *end = job->pair.b.data + job->pair.b.length;
  return (sfx_sequence){job->mirror + (end - (symbols.data + symbols.length)), symbols.length};
}

/* Where a path of cost `distance`, the least, crosses row `row`. */
static int script_cross(script_job *job, sfx_sequence a, sfx_sequence b, size_t row,
                        size_t distance, script_crossing *crossing) {
  sfx_band *band = &job->band;
  bool open;
  int rc = sfx_band_pass(band, a, b, row, distance, job->poll, &open);
  if (rc) return rc;
  size_t column = band->left, before = band->left_cell;
  memcpy(job->steps + column, band->steps + column, band->right - column);
  rc = sfx_band_pass(band, script_reverse(job, a), script_reverse(job, b), a.length - row, distance,
                     job->poll, &open);
  if (rc) return rc;
  /* Both rows hold the crossing, so the walk finds it before it leaves either. */
  size_t mirrored = band->right, after = band->right_cell;
  while (column + mirrored != b.length || before + after != distance) {
    if (column + mirrored <= b.length) before += (size_t)sfx_band_rise(job->steps[column++]);
    if (column + mirrored > b.length) after -= (size_t)sfx_band_rise(band->steps[--mirrored]);
  }
  *crossing = (script_crossing){column, before};
  return SFX_OK;
}

/* The script from one symbol to at least one. */
static void script_single(script_job *job, uint32_t symbol, sfx_sequence b) {
  size_t at = 0;
  while (at < b.length && b.data[at] != symbol) at++;
  bool kept = at < b.length;
  if (!kept) at = 0;
  script_write(job, 'I', at);
  script_write(job, kept ? 'N' : 'S', 1);
  script_write(job, 'I', b.length - at - 1);
}

/*
** Writes the script of two strings at a known distance. The depth is the logarithm of a's length.
*/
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
  job->mirror = SFX_SCRATCH(job->small_mirror, total);
  job->steps = SFX_SCRATCH(job->small_steps, pair->b.length);
  if (!job->mirror || !job->steps) rc = SFX_NOMEM;
  if (!rc) {
    for (size_t i = 0; i < total; i++) job->mirror[i] = pair->memory[total - 1 - i];
    rc = script_solve(job, pair->a, pair->b, distance);
  }
  sfx_scratch_free(job->steps, job->small_steps);
  sfx_scratch_free(job->mirror, job->small_mirror);
  sfx_band_clear(&job->band);
  return rc;
}

/*
** Writes the script of `core_a` and `core_b`, with the common ends that `a` has around the first.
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
