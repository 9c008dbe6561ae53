/*
** Finds the maximal exact matches (MEMs) of a query in one segment, by searching its suffix array.
** A match is a substring of the query that occurs in a live row, and that no longer occurs if it is
** extended by a character on either side.
**
** A suffix array has no suffix links, so the search cannot slide along the query one character at a
** time. It jumps from each match to the next. The next match must contain the character that
** follows this one. So the search extends left from that character for as long as the substring
** occurs, and then right. A similar search on an FM-index is described in:
**
**   H. Li, "Exploring single-sample SNP and INDEL calling with whole-genome de novo assembly",
**   Bioinformatics 28(14), 2012.
**
** Each extension is an exponential search, with steps that double and then halve. The time thus
** depends on the total length of the matches. They can overlap, and on periodic text their total is
** quadratic, so the search has a budget.
*/
#ifndef SFX_MAXIMAL_MATCHES_H
#define SFX_MAXIMAL_MATCHES_H

#include "index/analytics/overlap_list.h"
#include "index/snapshot/snapshot.h"

/* What to search for, and the limits. One request is used for all the segments in turn. */
typedef struct sfx_maximal_matches {
  sfx_text key;         /* the query */
  uint32_t min_length;  /* in characters; shorter matches are not reported */
  int64_t budget;       /* estimated nanoseconds left; the search gives up below 0 */
  bool charge_searches; /* charge a fixed cost for each look-up, besides its bytes */
  size_t most;          /* it also gives up when the list has this many overlaps */
} sfx_maximal_matches;

/* Appends the segment's matches to `overlaps`. Returns false if it gave up, or after an error. */
bool sfx_maximal_matches_find(sfx_maximal_matches *request, const sfx_live_segment *live,
                              sfx_overlaps *overlaps);

#endif
