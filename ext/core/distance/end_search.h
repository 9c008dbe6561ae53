/*
** Finds the end positions of approximate matches, from left to right: each character j of a text
** with d(j) <= bound, where d(j) is the least distance from the pattern to a substring that ends at
** j.
**
** Without edits this is KMP. With edits it is a Myers scan. On a long text a prefilter runs ahead
** of the scan and reports candidates, which are bytes that a match could contain. The scan then
** reads only the text around each candidate, and restarts after each gap.
*/
#ifndef SFX_END_SEARCH_H
#define SFX_END_SEARCH_H

#include "core/distance/approx_pattern.h"

typedef enum sfx_end_search_method {
  SFX_ENDS_PLAIN,     /* a Myers scan of every character */
  SFX_ENDS_PARTITION, /* a Myers scan behind partition_prefilter.h */
  SFX_ENDS_VECTOR,    /* a Myers scan behind vector_prefilter.h */
  SFX_ENDS_EXACT      /* KMP, for a bound of 0 */
} sfx_end_search_method;

typedef struct sfx_end_search {
  sfx_approx_pattern *pattern;
  sfx_end_search_method method;
  sfx_myers_scan scan; /* under every method, scan.at and scan.distance describe the latest end */
  sfx_kmp_state kmp;
  size_t earliest_start; /* no match that is still to come starts before this character boundary */
  /* The candidates before this byte are dealt with: scan.limit is past their matches. */
  size_t covered;
  size_t stride;  /* how many bytes after a candidate count as candidates without being tested */
  size_t skipped; /* how many bytes the scan has not had to read */
} sfx_end_search;

/* Starts a search of `text` for a pattern that is not empty. Returns SFX_OK or SFX_NOMEM. */
int sfx_end_search_start(sfx_end_search *search, sfx_approx_pattern *pattern, sfx_text text,
                         size_t bound);

/*
** Moves to the next end position, and sets *hit to whether there was one. Returns the poll's
** status.
*/
int sfx_end_search_next(sfx_end_search *search, sfx_poll *poll, bool *hit);

/*
** Lowers the bound of a search with edits to `bound`, which is at least 1. A lower bound may allow
** a better prefilter, so that is chosen again.
*/
void sfx_end_search_tighten(sfx_end_search *search, size_t bound);

/*
** Returns whether the latest end is one character after an earlier one, given the values that
** scan.column and earliest_start had then. A restart of the scan changes earliest_start, and
** columns from before it cannot be compared.
*/
static inline bool sfx_end_search_is_adjacent(const sfx_end_search *search, size_t column,
                                              size_t earliest_start) {
  return search->scan.column == column + 1 && search->earliest_start == earliest_start;
}

#endif
