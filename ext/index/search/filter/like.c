#include "index/search/filter/like.h"

#include "core/text/safe_core.h"
#include "core/text/wildcard.h"
#include "index/search/exact.h"
#include "index/store/sql.h"

#define LIKE_RUNS 8       /* the most runs that are looked up */
#define LIKE_VARIANTS 256 /* the most spellings of one run that are followed further */

typedef SFX_ARRAY(sfx_range) like_ranges;

/* Where one run occurs. */
typedef struct like_run {
  like_ranges ranges;
  uint64_t count;
  bool anchored;       /* the ranges start with the separator before the run */
  bool also_malformed; /* SQLite may take a malformed character for one of the run's */
} like_run;

bool sfx_like_is_useful(sfx_store *store, const sfx_term *term) {
  /* Not kept prepared: a statement can outlive the definition of like() that it was made with. */
  const char *folds_more =
      "SELECT like(char(201), char(233)) OR like('e', char(233)) OR glob('a', 'A')";
  size_t at = 0;
  sfx_text run;
  return sfx_wildcard_next(term->pattern, term->kind == SFX_GLOB, &at, &run) &&
         !sfx_sql_once(store, sfx_sql_prepare(store, folds_more));
}

static bool like_is_letter(uint8_t byte) {
  return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static void like_keep(sfx_segment_search *search, like_ranges *ranges, sfx_range range) {
  if (sfx_range_size(range)) sfx_set_error(search->store, SFX_PUSH(ranges, range));
}

/* Follows `key` down the array, with `either_case` in every spelling of its ASCII letters. */
static void like_locate(sfx_segment_search *search, sfx_text key, bool either_case,
                        like_ranges *ranges) {
  like_ranges deeper = {0};
  like_keep(search, ranges, sfx_segment_root(search->segment));
  for (uint32_t depth = 0, size; depth < key.size && ranges->count <= LIKE_VARIANTS;
       depth += size) {
    bool branches = either_case && like_is_letter(key.data[depth]);
    for (size = 1; !branches && depth + size < key.size; size++) {
      if (either_case && like_is_letter(key.data[depth + size])) break;
    }
    const uint8_t other = key.data[depth] ^ 0x20;
    deeper.count = 0;
    for (size_t i = 0; i < ranges->count; i++) {
      sfx_range range = ranges->data[i];
      like_keep(
          search, &deeper,
          sfx_segment_narrow(search->segment, range, sfx_text_slice(key, depth, depth + size)));
      if (branches)
        like_keep(search, &deeper,
                  sfx_segment_narrow(search->segment, range, (sfx_text){&other, 1, false}));
    }
    like_ranges spent = *ranges;
    *ranges = deeper;
    deeper = spent;
    if (!ranges->count || sfx_store_poll(search->store, 200 * ranges->count)) break;
  }
  sfx_free(deeper.data);
}

/* Returns false if the run is of no use: it is sure of nothing in the keys. */
static bool like_look_up(sfx_segment_search *search, sfx_text literal, like_run *run) {
  sfx_store *store = search->store;
  sfx_fold fold = store->config.fold;
  sfx_buffer *key = &search->spill;
  sfx_safe_core core;
  key->count = 0;
  run->anchored = literal.data == search->term->pattern.data;
  if (run->anchored) sfx_set_error(store, SFX_PUSH(key, SFX_SEPARATOR));
  sfx_set_error(
      store, sfx_key_safe_core(key, literal, fold, run->anchored ? SFX_EDGE_LEFT : 0, NULL, &core));
  if (store->rc || key->count == run->anchored) return false;
  run->also_malformed = core.unless_malformed && fold != SFX_FOLD_SEARCH;
  /* Under `search` the keys do not show which values are malformed. */
  if (core.unless_malformed && fold == SFX_FOLD_SEARCH &&
      search->segment->descriptor.widest >= SFX_WIDEST_MALFORMED) {
    return false;
  }
  like_locate(search, (sfx_text){key->data, key->count, false},
              fold == SFX_FOLD_NONE && search->term->kind == SFX_LIKE, &run->ranges);
  for (size_t i = 0; i < run->ranges.count; i++) run->count += sfx_range_size(run->ranges.data[i]);
  return true;
}

/* Keeps in probe->rows the rows that may hold the run, and returns how many they are. */
static uint64_t like_intersect(sfx_segment_search *search, const like_run *run) {
  size_t rows = search->segment->descriptor.rows;
  uint64_t *holding = sfx_bitmap_new(rows);
  if (!holding) return sfx_set_error(search->store, SQLITE_NOMEM), 0;
  for (size_t i = 0; i < run->ranges.count; i++) {
    sfx_exact_mark(search, run->ranges.data[i], run->anchored, holding);
  }
  for (uint8_t escape = SFX_ESCAPE_STRAY; run->also_malformed && escape <= SFX_ESCAPE_RUN;
       escape++) {
    sfx_exact_mark(search, sfx_segment_find(search->segment, (sfx_text){&escape, 1, true}), 0,
                   holding);
  }
  uint64_t left = 0;
  for (size_t i = 0; i < sfx_bitmap_words(rows); i++) {
    search->rows[i] &= holding[i];
    if (search->rows[i]) left += (uint64_t)__builtin_popcountll(search->rows[i]);
  }
  sfx_free(holding);
  return left;
}

void sfx_like_search(sfx_segment_search *search) {
  const sfx_term *term = search->term;
  const sfx_descriptor *descriptor = &search->segment->descriptor;
  like_run runs[LIKE_RUNS] = {0};
  size_t count = 0;
  sfx_text literal;
  for (size_t at = 0; count < LIKE_RUNS &&
                      sfx_wildcard_next(term->pattern, term->kind == SFX_GLOB, &at, &literal);) {
    if (!like_look_up(search, literal, &runs[count])) continue;
    like_run run = runs[count];
    size_t place = count++;
    for (; place > 0 && runs[place - 1].count > run.count; place--) runs[place] = runs[place - 1];
    runs[place] = run;
    if (!run.count && !run.also_malformed) break;
  }
  uint64_t left = count && !runs[0].count && !runs[0].also_malformed ? 0 : descriptor->rows;
  search->any = left > 0;
  for (uint32_t first = 0; first < left; first += 64) {
    search->rows[first / 64] = UINT64_MAX >> (64 - SFX_MIN(left - first, 64));
  }
  /* Rarest first, for as long as a run costs less than testing the rows that are left. */
  double row_cost = SFX_COST_TABLE_ROW + (double)descriptor->text_size / descriptor->rows;
  for (size_t i = 0; i < count; i++) {
    if ((double)runs[i].count * search->segment->costs.locate < (double)left * row_cost)
      left = like_intersect(search, &runs[i]);
    sfx_free(runs[i].ranges.data);
  }
}
