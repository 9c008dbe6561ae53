/*
** A filter for when pieces of the pattern are too short or too common to tell anything: Myers's
** scan for the pattern's last 32 characters, over eight stretches of the text at once. A match ends
** only where those end within the same bound.
*/
#ifndef SFX_LANES_H
#define SFX_LANES_H

#include "core/text/text.h"

#define SFX_LANES_ROWS 32
#define SFX_LANES_CHUNK 2048 /* the most bytes that are read to find one place */

typedef struct sfx_lanes {
  size_t length; /* of the part of the pattern that is looked for; 0 until prepared */
  bool swaps;
  uint32_t masks[256];
} sfx_lanes;

/* Whether the filter can run here, and would rule anything out. */
bool sfx_lanes_pay(size_t length, size_t max_edits);

/* Prepares the end of a pattern of `length` symbols. */
void sfx_lanes_init(sfx_lanes *lanes, const uint32_t *symbols, size_t length, bool swaps);

/*
** The first byte in [from, to) that may be the last of a match, or `to`. It cannot rule out the
** edges of the text, nor a chunk with characters of several bytes. sfx_lanes_pay() must hold.
*/
size_t sfx_lanes_find(const sfx_lanes *lanes, size_t max_edits, sfx_text text, size_t from,
                      size_t to);

#endif
