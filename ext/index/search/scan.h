/*
** Searching a segment by reading its text, for when the suffix array cannot help.
*/
#ifndef SFX_SCAN_H
#define SFX_SCAN_H

#include "index/search/probe.h"

void sfx_scan(sfx_probe *probe);

/* About how many nanoseconds that takes, if the pattern occurs `occurrences` times (0: unknown). */
double sfx_scan_cost(const sfx_probe *probe, uint32_t occurrences);

/*
** The same two for a term without edits, by core/match/dense.h. Its cost is DBL_MAX if it cannot.
*/
void sfx_scan_densely(sfx_probe *probe);
double sfx_scan_dense_cost(const sfx_probe *probe);

#endif
