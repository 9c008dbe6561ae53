/*
** The enhanced suffix array (ESA) of one string in memory: its suffix array, with the LCP array and
** the inverse built on request. Positions, ranks and lengths count characters, from 0. A suffix's
** rank is its index in the suffix array.
*/
#ifndef SFX_ESA_H
#define SFX_ESA_H

#include "core/suffix/rmq.h"
#include "core/suffix/symbols.h"

/* How much to build. Each stage includes those before it. */
typedef enum { SFX_ESA_SUFFIXES = 1, SFX_ESA_LCP, SFX_ESA_RANKS } sfx_esa_stage;

typedef struct sfx_esa {
  sfx_symbols symbols;
  uint32_t *suffixes; /* the suffix array: by rank, the position */
  uint32_t *lcp;      /* by rank, the LCP with the suffix before; 0 for the first */
  uint32_t *ranks;    /* the inverse suffix array: by position, the rank */
  sfx_rmq minima;     /* range minima of `lcp`; built with `ranks` */
} sfx_esa;

/*
** Builds up to `stage` in linear time. It returns what sfx_symbols_build() does; call
** sfx_esa_clear() in every case.
*/
int sfx_esa_build(sfx_esa *esa, sfx_text text, sfx_esa_stage stage, sfx_poll *poll);

/*
** Builds whatever is missing up to `stage`. After a failure the finished stages are still usable.
*/
int sfx_esa_extend(sfx_esa *esa, sfx_esa_stage stage, sfx_poll *poll);

/* Releases the arrays. Accepts a zeroed structure. */
void sfx_esa_clear(sfx_esa *esa);

/*
** Returns the rank of the least LCP between the suffixes at two different positions. esa->lcp at
** that rank is the length of their common prefix. It needs SFX_ESA_RANKS, takes constant time and
** does not read the text.
*/
uint32_t sfx_esa_min_lcp_rank(const sfx_esa *esa, uint32_t a, uint32_t b);

#endif
