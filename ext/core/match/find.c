#include "core/match/find.h"

#include "core/match/find_algorithm.h"
#include "core/match/kmp.h"

struct sfx_finder {
  sfx_find_method method;
  void *tables;
  size_t size;
  uint8_t pattern[];
};

static void *find_kmp_prepare(const uint8_t *pattern, size_t size) {
  sfx_kmp *kmp;
  return sfx_kmp_new(pattern, size, &kmp) ? NULL : kmp;
}

static int find_kmp_scan(sfx_find_state *search) {
  sfx_kmp_state state = {0, 0};
  for (;;) {
    bool found;
    int rc = sfx_kmp_next(search->tables, search->text.data, search->text.size, &state,
                          search->poll, &found);
    if (rc || !found || sfx_find_report(search, state.at - search->size)) return rc;
  }
}

/* SFX_FIND_AUTO is KMP because, with its prefilter, that is the fastest in the benchmark. */
static const struct {
  void *(*prepare)(const uint8_t *pattern, size_t size);
  int (*scan)(sfx_find_state *search);
} find_methods[] = {
    [SFX_FIND_AUTO] = {find_kmp_prepare, find_kmp_scan},
    [SFX_FIND_NAIVE] = {NULL, sfx_naive_scan},
    [SFX_FIND_KMP] = {find_kmp_prepare, find_kmp_scan},
    [SFX_FIND_SHIFT_AND] = {sfx_shift_and_prepare, sfx_shift_and_scan},
    [SFX_FIND_KARP_RABIN] = {sfx_karp_rabin_prepare, sfx_karp_rabin_scan},
    [SFX_FIND_HORSPOOL] = {sfx_horspool_prepare, sfx_horspool_scan},
    [SFX_FIND_BOYER_MOORE] = {sfx_boyer_moore_prepare, sfx_boyer_moore_scan},
    [SFX_FIND_BNDM] = {sfx_bndm_prepare, sfx_bndm_scan},
    [SFX_FIND_CROCHEMORE] = {NULL, sfx_crochemore_scan},
};

int sfx_finder_new(sfx_text pattern, sfx_find_method method, sfx_finder **finder_out) {
  assert(pattern.size > 0);
  *finder_out = NULL;
  sfx_finder *finder = sfx_alloc(1, sizeof *finder + pattern.size);
  if (!finder) return SFX_NOMEM;
  *finder = (sfx_finder){method, NULL, pattern.size};
  memcpy(finder->pattern, pattern.data, pattern.size);
  if (find_methods[method].prepare) {
    finder->tables = find_methods[method].prepare(pattern.data, pattern.size);
    if (!finder->tables) {
      sfx_free(finder);
      return SFX_NOMEM;
    }
  }
  *finder_out = finder;
  return SFX_OK;
}

void sfx_finder_free(sfx_finder *finder) {
  if (finder) sfx_free(finder->tables);
  sfx_free(finder);
}

sfx_find_method sfx_finder_method(const sfx_finder *finder) {
  return finder->method;
}

int sfx_finder_run(sfx_finder *finder, sfx_text text, size_t most, sfx_poll *poll,
                   sfx_finder_hits *found) {
  assert(most > 0);
  sfx_find_state search = {finder->pattern, finder->size, finder->tables, text, poll, .most = most};
  int rc = finder->size <= text.size ? find_methods[finder->method].scan(&search) : SFX_OK;
  *found = (sfx_finder_hits){search.count, search.last};
  return rc;
}
