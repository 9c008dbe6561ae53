/*
** The rows of one segment that match a query, found a window at a time (window.h).
**
** A leaf has two ways to remove candidates. It can *scan* their text, which costs by the candidate.
** Or it can *list* all its rows from the index, which costs by the occurrence, but then serves
** every later window for nothing. A page of a common pattern is found sooner by scanning, and a
** count by listing; yet nothing tells which is wanted, as SQLite does not reliably pass on the
** LIMIT. So, as in the ski rental problem, a leaf scans until that would have cost a fair part of
** listing, and then lists.
**
** The children of an AND run rarest first. The others then see few candidates, and mostly scan.
*/
#ifndef SFX_SEGMENT_ITERATOR_H
#define SFX_SEGMENT_ITERATOR_H

#include "index/search/query.h"

typedef struct sfx_segment_iterator sfx_segment_iterator;

/* Starts a search, with an estimate for each leaf that could matter. Returns NULL on error. */
sfx_segment_iterator *sfx_segment_iterator_open(const sfx_snapshot *snapshot,
                                                const sfx_live_segment *live, sfx_query *query,
                                                bool wants_hits);

/* Accepts NULL. */
void sfx_segment_iterator_close(sfx_segment_iterator *iterator);

/* Whether the estimates already show that no row matches. */
bool sfx_segment_iterator_is_empty(const sfx_segment_iterator *iterator);

/*
** Returns a window whose candidates are the live rows of [first, end) that match. It is good until
** the next call. A leaf may spend on scanning, in all, `scan_share` of what listing would cost.
*/
sfx_window sfx_segment_iterator_search(sfx_segment_iterator *iterator, uint32_t first, uint32_t end,
                                       double scan_share);

#endif
