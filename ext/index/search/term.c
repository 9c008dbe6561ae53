#include "index/search/term.h"

#include "core/text/key.h"

#define TERM_FARTHEST (1u << 30) /* no value or pattern has this many characters */

int sfx_term_prepare(sfx_term *term, sfx_text key) {
  if (SFX_RESERVE(&term->framed, key.size + 2)) return SQLITE_NOMEM;
  term->framed.count = key.size + 2;
  term->framed.data[0] = term->framed.data[key.size + 1] = SFX_SEPARATOR;
  memcpy(term->framed.data + 1, key.data, key.size);
  term->pattern = (sfx_text){term->framed.data + 1, term->framed.count - 2, false};
  term->length = sfx_text_length(term->pattern);
  return SQLITE_OK;
}

void sfx_term_allow(sfx_term *term, uint64_t max_edits) {
  bool unbounded = term->mode == SFX_WHOLE && term->metric != SFX_HAMMING;
  term->allowed_edits = (size_t)SFX_MIN(max_edits, unbounded ? TERM_FARTHEST : term->length);
  term->max_edits = term->allowed_edits;
}

void sfx_term_clear(sfx_term *term) {
  sfx_free(term->framed.data);
  sfx_matcher_free(term->matcher);
  sfx_kmp_free(term->kmp);
}

sfx_text sfx_term_anchored(const sfx_term *term) {
  sfx_text framed = {term->framed.data, term->framed.count, false};
  return sfx_text_slice(framed, !sfx_term_tied_left(term),
                        framed.size - !sfx_term_tied_right(term));
}

bool sfx_term_matches_all(const sfx_term *term) {
  return term->mode != SFX_WHOLE && term->max_edits == term->length &&
         (term->metric != SFX_HAMMING || !term->length);
}

sfx_matcher *sfx_term_matcher(sfx_store *store, sfx_term *term) {
  if (!term->matcher) {
    sfx_set_error(store, sfx_matcher_new(term->pattern, term->metric, &term->matcher));
  }
  return store->rc ? NULL : term->matcher;
}

sfx_kmp *sfx_term_kmp(sfx_store *store, sfx_term *term) {
  if (!term->kmp) {
    sfx_set_error(store, sfx_kmp_new(term->pattern.data, term->pattern.size, &term->kmp));
  }
  return store->rc ? NULL : term->kmp;
}

/* Keys can be compared as bytes. */
bool sfx_term_next_exact(sfx_store *store, sfx_term *term, sfx_text key, sfx_kmp_state *state) {
  const sfx_kmp *kmp = sfx_term_kmp(store, term);
  bool found = false;
  if (!kmp || sfx_store_poll(store, 10)) return false;
  int rc = sfx_kmp_next(kmp, key.data, key.size, state, &store->interrupts.poll, &found);
  return !sfx_set_error(store, rc) && found;
}

static int term_examine_exactly(sfx_store *store, sfx_term *term, sfx_goal goal, sfx_text key,
                                sfx_occurrences *found) {
  sfx_kmp_state state = {0, 0};
  while ((goal == SFX_ALL || !found->count) && sfx_term_next_exact(store, term, key, &state)) {
    sfx_occurrence next = {state.at - term->pattern.size, state.at, 0};
    sfx_set_error(store, SFX_PUSH(found, next));
  }
  return store->rc;
}

int sfx_term_examine(sfx_store *store, sfx_term *term, sfx_goal goal, sfx_text key,
                     sfx_occurrences *found) {
  found->count = 0;
  if (term->mode == SFX_SUBSTRING && !term->max_edits && term->length) {
    return term_examine_exactly(store, term, goal, key, found);
  }
  sfx_matcher *matcher = sfx_term_matcher(store, term);
  if (!matcher) return store->rc;
  sfx_poll *poll = &store->interrupts.poll;
  sfx_occurrence one = {0, 0, 0};
  bool within = false;
  int rc;
  if (goal == SFX_ANY) {
    rc = sfx_matcher_within(matcher, key, term->mode, term->max_edits, poll, &within);
  } else if (goal == SFX_BEST) {
    rc = sfx_matcher_best(matcher, key, term->mode, term->max_edits, poll, &one);
    within = one.distance != SFX_NO_MATCH;
  } else {
    rc = sfx_matcher_all(matcher, key, term->max_edits, false, poll, found);
  }
  return sfx_set_error(store, !rc && within ? SFX_PUSH(found, one) : rc);
}
