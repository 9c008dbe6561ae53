/*
** The formula behind match_rank: BM25 (Robertson and Zaragoza, "The Probabilistic Relevance
** Framework: BM25 and Beyond", 2009) with weighted columns, adapted to substrings and typos.
**
** A term that occurs exactly in a row scores
**
**     idf * the sum over the three tiers of share(tier) * saturate(frequency(tier))
**
** The tiers are nested: the occurrences that are whole words, those that start a word, and all of
** them. So a whole word earns all three shares, which add up to 1. An occurrence adds the gain of
** its value to a frequency, and the gain is the column's weight over the value's relative length.
**
** A term that occurs only with edits counts once, by its best occurrence:
**
**     idf * SFX_BM25_TYPO / edits * quality(fit) * saturate(gain)
**
** A row's score is the sum over its terms, plus a bonus for each term that closely follows the one
** before it in the query. It is multiplied by SFX_BM25_COMPLETE if the row matches every term.
**
** Every part has an upper bound that needs no text, which is what lets a search skip rows.
*/
#ifndef SFX_BM25_H
#define SFX_BM25_H

#include "core/text/classes.h"

#define SFX_BM25_K1 1.2       /* the frequency that earns half of a share */
#define SFX_BM25_B 0.75       /* how much a value's length counts */
#define SFX_BM25_TYPO 0.4     /* what one edit leaves of a term's score */
#define SFX_BM25_NEAR 0.25    /* the largest bonus for a pair, as a part of its lesser score */
#define SFX_BM25_REACH 16     /* the bytes between the two at which that bonus has fallen to 0 */
#define SFX_BM25_COMPLETE 2.0 /* the factor for matching every term */

/*
** The inverse document frequency of a term that occurs `occurrences` times in a table of `rows`
** rows. The number of occurrences stands in for the number of rows that have one, because a suffix
** array gives it at once. The result is positive.
*/
double sfx_bm25_idf(uint64_t rows, uint64_t occurrences);

/*
** What an occurrence of a term of `length` characters is worth, by its fit: the sum of the shares
** that it earns. A short term is inside many words by chance, so that is worth little.
*/
static inline double sfx_bm25_quality(sfx_word_fit fit, size_t length) {
  return fit == SFX_WHOLE_WORD ? 1 : fit == SFX_WORD_START ? 0.75 : length < 4 ? 0.1 : 0.5;
}

/* The share of the tier that holds the occurrences with this fit or a better one. */
static inline double sfx_bm25_share(sfx_word_fit fit, size_t length) {
  double below = fit == SFX_INSIDE_WORD ? 0 : sfx_bm25_quality((sfx_word_fit)(fit + 1), length);
  return sfx_bm25_quality(fit, length) - below;
}

/*
** What one occurrence adds to a frequency. Sizes are in folded bytes: that of the value, the mean
** of its row's values, and the mean of all values, which is positive. The length of a value is
** taken as halfway between the first two, so that a short title does not hide a long body.
*/
static inline double sfx_bm25_gain(double weight, double size, double row_mean, double mean) {
  return weight / (1 - SFX_BM25_B + SFX_BM25_B / 2 * (size + row_mean) / mean);
}

/* Rises from 0 towards 1 with the frequency. */
static inline double sfx_bm25_saturate(double frequency) {
  return frequency / (frequency + SFX_BM25_K1);
}

#endif
