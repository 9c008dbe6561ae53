#include "index/search/rank/scorer.h"

#include "index/content/rows.h"
#include "index/search/count.h"

/* Weights are kept within these bounds, so that no frequency overflows or vanishes. */
#define SCORER_LEAST_WEIGHT 1e-30
#define SCORER_MOST_WEIGHT 1e30

/* Adds the terms of a subtree. It is `required` if no row matches the query without matching it. */
static void scorer_add_terms(sfx_scorer *scorer, sfx_query *query, bool required) {
  if (query->kind == SFX_QUERY_OR && query->children.count != 1) required = false;
  bool empty = query->term ? !query->term->length : query->sums_distances && !query->children.count;
  scorer->has_empty_term |= empty;
  scorer->decides &= required && !empty;
  if (query->term && !empty) {
    sfx_scored_term scored = {query, query->term, required, 0};
    sfx_set_error(scorer->store, SFX_PUSH(&scorer->terms, scored));
  }
  for (size_t i = 0; i < query->children.count; i++) {
    scorer_add_terms(scorer, query->children.data[i], required);
  }
}

void sfx_scorer_clear(sfx_scorer *scorer) {
  sfx_free(scorer->terms.data);
  sfx_free(scorer->slot_weights);
  sfx_free(scorer->gains);
  sfx_free(scorer->ends.data);
  *scorer = (sfx_scorer){0};
}

/* Totals over the rows of the table. */
typedef struct scorer_totals {
  sfx_scorer *scorer;
  uint64_t rows;
  uint64_t text_size;    /* with a separator for each value */
  uint64_t *occurrences; /* of each term */
} scorer_totals;

static void scorer_count_row(void *context, const sfx_row *row) {
  scorer_totals *totals = context;
  sfx_scorer *scorer = totals->scorer;
  sfx_text text = {row->text.data, row->text.count, false};
  totals->rows++;
  totals->text_size += text.size;
  for (size_t i = 0; i < scorer->terms.count; i++) {
    sfx_kmp_state state = {0, 0};
    while (sfx_term_next_exact(scorer->store, scorer->terms.data[i].term, text, &state)) {
      totals->occurrences[i]++;
    }
  }
}

static void scorer_count_segment(scorer_totals *totals, const sfx_live_segment *live) {
  sfx_scorer *scorer = totals->scorer;
  totals->rows += sfx_live_rows(live);
  totals->text_size += sfx_live_text_size(live);
  for (size_t i = 0; i < scorer->terms.count && !sfx_store_poll(scorer->store, 1000); i++) {
    totals->occurrences[i] += sfx_count_in_segment(live, scorer->terms.data[i].term);
  }
}

int sfx_scorer_measure(sfx_scorer *scorer, sfx_query *query, sfx_snapshot *snapshot) {
  sfx_store *store = snapshot->store;
  size_t slots = (size_t)store->config.slot_count;
  if (sfx_scorer_is_measured(scorer)) return store->rc;
  sfx_scorer_clear(scorer); /* of what an attempt that failed has left */
  scorer->store = store;
  scorer->decides = true;
  scorer_add_terms(scorer, query, true);
  if (!scorer->terms.count) scorer->mean_size = 1; /* every score is 0, whatever the statistics */
  scorer->slot_weights = sfx_store_alloc(store, slots, sizeof *scorer->slot_weights);
  scorer->gains = sfx_store_alloc(store, slots, sizeof *scorer->gains);
  if (!scorer->terms.count) return store->rc;
  scorer_totals totals = {scorer, 0, 0,
                          sfx_store_alloc(store, scorer->terms.count, sizeof(uint64_t))};
  if (!store->rc && snapshot->may_have_replaced) sfx_snapshot_drop_replaced(snapshot, NULL);
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    scorer_count_segment(&totals, &snapshot->segments.data[i]);
  }
  if (!store->rc && !sfx_snapshot_visit_pending(snapshot, scorer_count_row, &totals)) {
    for (size_t i = 0; i < scorer->terms.count; i++) {
      sfx_scored_term *scored = &scorer->terms.data[i];
      scored->weight = scored->term->repeats * sfx_bm25_idf(totals.rows, totals.occurrences[i]);
    }
    for (size_t slot = 0; slot < slots; slot++) {
      double weight = sfx_store_weight(store, (int)slot);
      scorer->slot_weights[slot] =
          SFX_MIN(SFX_MAX(weight, SCORER_LEAST_WEIGHT), SCORER_MOST_WEIGHT);
    }
    double values = (double)SFX_MAX(totals.rows, 1) * (double)slots;
    scorer->mean_size = SFX_MAX((double)totals.text_size / values - 1, 1);
  }
  sfx_free(totals.occurrences);
  return store->rc;
}

/* What is found out about one term in one row. */
typedef struct scorer_match {
  bool found;
  double frequencies[SFX_WORD_FITS]; /* of the exact occurrences with each fit */
  double score;                      /* before the term's weight */
  uint64_t *ends;                    /* where occurrences end in the row's text; may be NULL */
  const uint64_t *earlier_ends;      /* the same for the term that it follows, or NULL */
  size_t gap; /* the fewest bytes from one of those to an occurrence; at most SFX_BM25_REACH */
} scorer_match;

/* Records the place of an occurrence, which is bytes [begin, end) of a value. */
static inline void scorer_place(scorer_match *match, sfx_value value, size_t begin, size_t end) {
  match->found = true;
  if (match->ends) sfx_bitmap_add(match->ends, value.begin + end);
  if (!match->earlier_ends) return;
  /* The 64 bits up to the occurrence's start, with that one at the top. */
  size_t at = value.begin + begin;
  uint64_t before = match->earlier_ends[at / 64] << (63 - at % 64);
  if (at >= 64) before |= match->earlier_ends[at / 64 - 1] >> at % 64 >> 1;
  size_t gap = before ? (size_t)__builtin_clzll(before) : SFX_BM25_REACH;
  if (gap <= begin) match->gap = SFX_MIN(match->gap, gap);
}

/* Counts a term's exact occurrences in one value, anywhere in it. */
static void scorer_find_exact(sfx_scorer *scorer, sfx_term *term, const sfx_row *row, int slot,
                              scorer_match *match) {
  sfx_value value = sfx_value_between(row->starts[slot], row->starts[slot + 1]);
  sfx_text key = sfx_row_key(row, slot);
  for (sfx_kmp_state state = {0, 0}; sfx_term_next_exact(scorer->store, term, key, &state);) {
    size_t begin = state.at - term->pattern.size;
    sfx_word_fit fit = sfx_word_fit_of(key, begin, state.at);
    if (term->whole_words && fit != SFX_WHOLE_WORD) continue;
    match->frequencies[fit] += scorer->gains[slot];
    scorer_place(match, value, begin, state.at);
  }
}

/* Takes a term's first occurrence with the least distance in one value. */
static void scorer_find_nearest(sfx_scorer *scorer, sfx_term *term, const sfx_row *row, int slot,
                                scorer_match *match) {
  sfx_store *store = scorer->store;
  sfx_value value = sfx_value_between(row->starts[slot], row->starts[slot + 1]);
  sfx_text key = sfx_row_key(row, slot);
  sfx_matcher *matcher = sfx_term_matcher(store, term);
  sfx_occurrence best;
  if (!matcher || sfx_set_error(store, sfx_matcher_best(matcher, key, term->mode, term->max_edits,
                                                        &store->interrupts.poll, &best))) {
    return;
  }
  if (best.distance == SFX_NO_MATCH) return;
  sfx_word_fit fit = sfx_word_fit_of(key, best.begin, best.end);
  if (best.distance) {
    double score = SFX_BM25_TYPO / (double)best.distance * sfx_bm25_quality(fit, term->length) *
                   sfx_bm25_saturate(scorer->gains[slot]);
    match->score = SFX_MAX(match->score, score);
  } else {
    match->frequencies[fit] += scorer->gains[slot];
  }
  scorer_place(match, value, best.begin, best.end);
}

/* Finds a term in the values that it applies to, and sets the score of `match`. */
static void scorer_match_term(sfx_scorer *scorer, sfx_term *term, const sfx_row *row,
                              scorer_match *match) {
  int first = SFX_MAX(term->slot, 0);
  int end = term->slot < 0 ? scorer->store->config.slot_count : first + 1;
  bool anywhere = term->mode == SFX_SUBSTRING;
  for (int slot = first; anywhere && slot < end; slot++) {
    scorer_find_exact(scorer, term, row, slot, match);
  }
  if (!anywhere || (!match->found && term->max_edits)) {
    for (int slot = first; slot < end; slot++) {
      if (!(row->starts[slot] & SFX_VALUE_NULL))
        scorer_find_nearest(scorer, term, row, slot, match);
    }
  }
  double frequency = 0;
  double exact = 0;
  for (sfx_word_fit fit = SFX_WHOLE_WORD; match->found && fit < SFX_WORD_FITS; fit++) {
    frequency += match->frequencies[fit];
    exact += sfx_bm25_share(fit, term->length) * sfx_bm25_saturate(frequency);
  }
  if (frequency > 0) match->score = exact;
}

double sfx_scorer_score(sfx_scorer *scorer, const sfx_row *row) {
  sfx_store *store = scorer->store;
  uint32_t slots = (uint32_t)store->config.slot_count;
  size_t count = scorer->terms.count;
  if (!count) return 0;
  size_t words = count > 1 ? sfx_bitmap_words(row->text.count) : 0;
  if (sfx_set_error(store, SFX_RESERVE(&scorer->ends, 2 * words))) return -1;
  for (uint32_t slot = 0; slot < slots; slot++) {
    scorer->gains[slot] = sfx_scorer_gain(scorer, slot, (uint32_t)sfx_row_key(row, (int)slot).size,
                                          (uint32_t)row->text.count - slots);
  }
  double total = 0;
  double earlier_score = 0;
  const uint64_t *earlier_ends = NULL;
  bool complete = true;
  for (size_t i = 0; i < count && !sfx_store_poll(store, words); i++) {
    const sfx_scored_term *scored = &scorer->terms.data[i];
    scorer_match match = {.earlier_ends = earlier_ends, .gap = SFX_BM25_REACH};
    if (i + 1 < count && scored[1].term->follows) {
      match.ends = memset(scorer->ends.data + i % 2 * words, 0, words * sizeof *match.ends);
    }
    scorer_match_term(scorer, scored->term, row, &match);
    if (!match.found && scored->required) return -1;
    double score = scored->weight * match.score;
    double nearness = 1 - (double)match.gap / SFX_BM25_REACH;
    total += score + SFX_BM25_NEAR * nearness * SFX_MIN(score, earlier_score);
    complete &= match.found;
    earlier_score = score;
    earlier_ends = match.found ? match.ends : NULL;
  }
  return store->rc ? -1 : complete ? total * SFX_BM25_COMPLETE : total;
}
