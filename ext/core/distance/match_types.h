/*
** The terms in which an approximate match is asked for and reported.
*/
#ifndef SFX_MATCH_TYPES_H
#define SFX_MATCH_TYPES_H

#include "core/base/base.h"

/*
** Which edits are allowed, each at a cost of 1. Levenshtein: inserting, deleting or substituting a
** character. OSA (optimal string alignment): those, and swapping two adjacent characters that no
** other edit touches. Hamming: only substituting.
*/
typedef enum sfx_metric { SFX_LEVENSHTEIN, SFX_OSA, SFX_HAMMING } sfx_metric;
#define SFX_METRIC_NAMES "levenshtein", "osa", "hamming"

/*
** Which part of a text is compared with the pattern. The values are also flags: bit 0 anchors the
** match at the start of the text, and bit 1 at its end.
*/
typedef enum sfx_mode { SFX_SUBSTRING, SFX_PREFIX, SFX_SUFFIX, SFX_WHOLE } sfx_mode;
#define SFX_MODE_NAMES "substring", "prefix", "suffix", "whole"

#define SFX_NO_MATCH SIZE_MAX /* in place of a distance or an offset: nothing was found */

typedef struct sfx_occurrence {
  size_t begin, end; /* the byte offsets of the matching substring; `end` is just past it */
  size_t distance;   /* the number of edits */
} sfx_occurrence;

#endif
