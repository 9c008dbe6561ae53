/*
** The score of one row, worked out from its folded values by the formula of core/query/bm25.h.
**
** A scorer holds a query's terms and the statistics of the table. The statistics are exact, so a
** score does not depend on how the rows are spread over segments or whether they are pending. They
** are measured once, and stay as they are for as long as the scorer lives.
*/
#ifndef SFX_SCORER_H
#define SFX_SCORER_H

#include "core/query/bm25.h"
#include "index/search/query.h"

typedef struct sfx_scored_term {
  sfx_query *leaf;
  sfx_term *term; /* leaf->term */
  bool required;  /* no row matches the query without matching this term */
  double weight;  /* the inverse document frequency, times the term's repeats in the query */
} sfx_scored_term;

/* Zeroed to begin with. */
typedef struct sfx_scorer {
  sfx_store *store;
  SFX_ARRAY(sfx_scored_term) terms; /* those that are not empty, in the order of the query */
  bool has_empty_term;              /* so a row may match the query and have none of `terms` */
  bool decides;     /* a row that has every required term matches the query, as far as terms go */
  double mean_size; /* of all values, in bytes; 0 until it has been measured */
  double *slot_weights;

  /* Scratch space for one row. */
  double *gains;            /* of each slot */
  SFX_ARRAY(uint64_t) ends; /* two bitmaps of the places at which a term's occurrences end */
} sfx_scorer;

/*
** Takes the terms of `query`, which must outlive the scorer, and reads the weights and the
** statistics. It does nothing if that has been done.
*/
int sfx_scorer_measure(sfx_scorer *scorer, sfx_query *query, sfx_snapshot *snapshot);

static inline bool sfx_scorer_is_measured(const sfx_scorer *scorer) {
  return scorer->mean_size > 0;
}

/*
** A row's score, which is 0 or more. The result is below 0 for a row that lacks a required term,
** and after an error. Any other row may still fail the rest of the query.
*/
double sfx_scorer_score(sfx_scorer *scorer, const sfx_row *row);

/* What one occurrence adds to a frequency, in a value of `size` bytes in a row of `row_size`. */
static inline double sfx_scorer_gain(const sfx_scorer *scorer, uint32_t slot, uint32_t size,
                                     uint32_t row_size) {
  double slots = scorer->store->config.slot_count;
  return sfx_bm25_gain(scorer->slot_weights[slot], size, row_size / slots, scorer->mean_size);
}

/* Frees what the scorer holds, and leaves it empty. */
void sfx_scorer_clear(sfx_scorer *scorer);

#endif
