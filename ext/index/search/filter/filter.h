/*
** Filters: leaving out the rows that cannot match a LIKE, GLOB or REGEXP pattern.
**
** SQLite tests every row that a filter lets through, with the connection's own function. So a
** filter may let through any row that it has not ruled out, and it rules rows out only where that
** should cost less than their test. It never reads a row's text.
*/
#ifndef SFX_FILTER_H
#define SFX_FILTER_H

#include "index/segment/segment.h"

typedef enum sfx_filter_kind {
  SFX_FILTER_LIKE,
  SFX_FILTER_GLOB,
  SFX_FILTER_REGEXP
} sfx_filter_kind;

typedef struct sfx_filter sfx_filter;

/* Whether a pattern requires anything of a value under the usual host. The host is not called. */
bool sfx_filter_may_help(sfx_store *store, sfx_filter_kind kind, sfx_text pattern);

/*
** Makes the filter for a pattern, which has a NUL after it, on the values in `slot`. It may call
** the connection's like(), glob() or regexp(). Returns NULL on error, and also if no row can be
** ruled out.
*/
sfx_filter *sfx_filter_new(sfx_store *store, sfx_filter_kind kind, sfx_text pattern, uint32_t slot);

/* Accepts NULL. */
void sfx_filter_free(sfx_filter *filter);

/*
** Returns about what sfx_filter_narrow() costs on all the rows of a segment, in nanoseconds, and
** sets *rows to about how many of them it lets through. That is 0 only if it lets none through.
*/
double sfx_filter_estimate(sfx_filter *filter, sfx_segment *segment, double *rows);

/*
** Takes rows that cannot match out of `rows`, a bitmap of the segment's. Returns how many are left.
*/
uint32_t sfx_filter_narrow(sfx_filter *filter, sfx_segment *segment, uint64_t *rows);

#endif
