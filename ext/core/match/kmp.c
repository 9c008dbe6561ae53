#include "core/match/kmp.h"

#include "core/base/bytes.h"
#include "core/match/byte_prefilter.h"

#define KMP_POLL_BYTES 32768 /* bytes read between two polls */

struct sfx_kmp {
  sfx_byte_prefilter filter;
  size_t size;
  const uint8_t *pattern; /* stored after `border` */
  /*
  ** border[i], for i from 1 to size, is the size of the longest proper prefix of pattern[0, i) that
  ** is also its suffix. It is the paper's failure function f, counted from 0.
  */
  uint32_t border[];
};

/*
** Returns how many bytes of the pattern match after reading `byte`, if `matched` did before.
** `matched` must be less than the pattern's size.
*/
static inline size_t kmp_step(const sfx_kmp *kmp, size_t matched, uint8_t byte) {
  while (kmp->pattern[matched] != byte) {
    if (matched == 0) return 0;
    matched = kmp->border[matched];
  }
  return matched + 1;
}

int sfx_kmp_new(const uint8_t *pattern, size_t size, sfx_kmp **kmp_out) {
  assert(size > 0);
  sfx_kmp *kmp = *kmp_out = sfx_alloc(1, sizeof *kmp + (size + 1) * sizeof(uint32_t) + size);
  if (!kmp) return SFX_NOMEM;
  kmp->filter = sfx_byte_prefilter_choose(pattern, size);
  kmp->size = size;
  kmp->pattern = memcpy(kmp->border + size + 1, pattern, size);
  kmp->border[0] = kmp->border[1] = 0;
  for (size_t i = 1; i < size; i++) {
    kmp->border[i + 1] = (uint32_t)kmp_step(kmp, kmp->border[i], pattern[i]);
  }
  return SFX_OK;
}

void sfx_kmp_free(sfx_kmp *kmp) {
  sfx_free(kmp);
}

/*
** Returns the first offset in [at, stop) at which the pattern may start, or else `stop`. Near the
** end of the text, where the prefilter would read past it, only the first byte is tested.
*/
static inline size_t kmp_skip(const sfx_kmp *kmp, const uint8_t *text, size_t size, size_t at,
                              size_t stop) {
  if (at + kmp->filter.span <= size) {
    size_t to = SFX_MIN(stop, size - kmp->filter.span + 1);
    at = sfx_byte_prefilter_find(&kmp->filter, text, at, to);
    if (at < to) return at;
  }
  const uint8_t *first = memchr(text + at, kmp->pattern[0], stop - at);
  return first ? (size_t)(first - text) : stop;
}

int sfx_kmp_next(const sfx_kmp *kmp, const uint8_t *text, size_t size, sfx_kmp_state *state,
                 sfx_poll *poll, bool *found) {
  assert(state->matched <= kmp->size);
  size_t at = state->at;
  size_t matched = state->matched == kmp->size ? kmp->border[kmp->size] : state->matched;
  int rc = SFX_OK;
  while (!rc && at < size && matched < kmp->size) {
    size_t from = at;
    size_t stop = SFX_MIN(size, at + KMP_POLL_BYTES);
    while (at < stop && matched < kmp->size) {
      if (matched) {
        matched = kmp_step(kmp, matched, text[at++]);
      } else if ((at = kmp_skip(kmp, text, size, at, stop)) < stop) {
        /* At a candidate, take all the steps that succeed at once, 8 bytes at a time. */
        matched = sfx_common_prefix(text + at, kmp->pattern, SFX_MIN(kmp->size, size - at));
        at += SFX_MAX(matched, 1);
      }
    }
    rc = sfx_poll_work(poll, (at - from) / 4 + 4);
  }
  *state = (sfx_kmp_state){at, matched};
  *found = matched == kmp->size;
  return rc;
}
