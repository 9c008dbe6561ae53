/*
** The filter of Baeza-Yates and Perleberg. Cut a pattern into k + 1 pieces: a match with k edits
** holds one of them unchanged, so only the text around exact pieces needs a closer look.
*/
#ifndef SFX_FILTER_H
#define SFX_FILTER_H

#include "core/text/text.h"

#define SFX_FILTER_PIECES 24
#define SFX_FILTER_PROBES 6

typedef struct sfx_filter {
  size_t count;  /* of pieces; 0 if the filter would not pay */
  size_t size;   /* the bytes of each piece that are looked for */
  size_t probes; /* how many of those the first, wide test compares */
  size_t offsets[SFX_FILTER_PROBES];
  const uint8_t *pieces[SFX_FILTER_PIECES];
} sfx_filter;

/* Cuts `pattern`, of `length` characters, which must outlive the filter. */
void sfx_filter_init(sfx_filter *filter, sfx_text pattern, size_t length, size_t max_edits,
                     bool swaps);

/* The first byte in [from, to) at which `text` may hold a piece, or `to`. */
size_t sfx_filter_find(const sfx_filter *filter, sfx_text text, size_t from, size_t to);

#endif
