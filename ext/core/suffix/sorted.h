/*
** One string in memory with its suffix array, and the arrays that are built on that. Positions,
** ranks and lengths count characters, from 0.
*/
#ifndef SFX_SORTED_H
#define SFX_SORTED_H

#include "core/suffix/rmq.h"
#include "core/suffix/symbols.h"

/* How much to build. Each stage includes those before it. */
typedef enum { SFX_SORTED_SUFFIXES = 1, SFX_SORTED_LCP, SFX_SORTED_RANKS } sfx_sorted_stage;

typedef struct sfx_sorted {
  sfx_symbols symbols;
  uint32_t *suffixes; /* by rank, the position */
  uint32_t *lcp;      /* by rank, what the suffix shares with the one before; 0 for the first */
  uint32_t *ranks;    /* by position, the rank */
  sfx_rmq minima;     /* over `lcp`; built with `ranks` */
} sfx_sorted;

/*
** Builds in linear time, with sfx_symbols_build()'s statuses. Always call sfx_sorted_clear() later.
*/
int sfx_sorted_build(sfx_sorted *sorted, sfx_text text, sfx_sorted_stage stage, sfx_poll *poll);

/* Builds what `stage` still lacks. A failure leaves the finished stages usable. */
int sfx_sorted_extend(sfx_sorted *sorted, sfx_sorted_stage stage, sfx_poll *poll);

/* Accepts a zeroed structure. */
void sfx_sorted_clear(sfx_sorted *sorted);

/*
** The rank at which the suffixes at two different positions part: its `lcp` is what they share.
** Constant time. It needs SFX_SORTED_RANKS, and does not read the text.
*/
uint32_t sfx_sorted_fork(const sfx_sorted *sorted, uint32_t a, uint32_t b);

#endif
