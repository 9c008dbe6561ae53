/*
** A Myers scan: one pass over a text that keeps the current column of the table of distances (see
** myers.h), and stops at each character where the whole pattern matches within a bound. Every
** search with edits is built from such scans.
**
** A pattern of more than 64 characters takes several blocks. Only those that can hold a cell within
** the bound are computed, which is Ukkonen's cut-off in the form of section 4 of Myers's paper.
** Hamming distance needs no table, and is scanned with Shift-Add instead.
**
**   E. Ukkonen, "Finding approximate patterns in strings", Journal of Algorithms 6(1), 1985.
**   R. Baeza-Yates and G. Gonnet, "A new approach to text searching", Communications of the
**   ACM 35(10), 1992.
*/
#ifndef SFX_MYERS_SCAN_H
#define SFX_MYERS_SCAN_H

#include "core/base/poll.h"
#include "core/distance/match_types.h"
#include "core/distance/myers.h"
#include "core/distance/pattern_masks.h"

/* Where a match may start, and which way the scan reads. Hamming distance is only unanchored. */
typedef enum sfx_myers_scan_kind {
  SFX_SCAN_UNANCHORED, /* a match may start anywhere */
  SFX_SCAN_FORWARD,    /* a match starts where the scan does */
  SFX_SCAN_BACKWARD    /* the same but leftwards, with the reversed pattern's masks */
} sfx_myers_scan_kind;

typedef struct sfx_myers_scan {
  /* The caller sets these. Between calls it may extend `limit` and lower `bound`. */
  const sfx_pattern_masks *peq;
  void *scratch; /* sfx_myers_scan_scratch_size() bytes, which hold the column */
  sfx_metric metric;
  sfx_myers_scan_kind kind;
  sfx_text text;
  size_t limit; /* the character boundary at which to stop */
  size_t bound; /* the most edits in a match: Myers's k */
  /* The current position. */
  size_t at;       /* the offset of the boundary that the scan has reached */
  size_t column;   /* characters read since the start */
  size_t distance; /* after a hit, the distance of the match that ends here */
  /* Private to myers_scan.c. */
  size_t first, last; /* the blocks that are computed; `last` is Myers's y */
  size_t stray;       /* for sfx_text_previous() */
  unsigned planes;    /* Shift-Add: the bits in a counter of mismatches */
  size_t bias;        /* Shift-Add: the value at which a counter starts */
} sfx_myers_scan;

/* Returns the bytes of scratch space that a scan needs for a pattern of `length` characters. */
size_t sfx_myers_scan_scratch_size(sfx_metric metric, size_t length);

/* Starts or restarts the scan at the character boundary `at`, forgetting what it has read. */
void sfx_myers_scan_start(sfx_myers_scan *scan, size_t at);

/*
** Reads on to the next character at which a match ends, or else to the limit, and sets *hit to
** whether it found one. Returns the poll's status.
*/
int sfx_myers_scan_next(sfx_myers_scan *scan, sfx_poll *poll, bool *hit);

#endif
