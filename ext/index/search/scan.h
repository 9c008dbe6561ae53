/*
** Searching a segment by reading its text, for when the suffix array cannot help.
*/
#ifndef SFX_SCAN_H
#define SFX_SCAN_H

#include "index/search/probe.h"

void sfx_scan(sfx_probe *probe);

/* About how many nanoseconds that takes, if the pattern occurs `occurrences` times (0: unknown). */
double sfx_scan_cost(const sfx_probe *probe, uint32_t occurrences);

#endif
