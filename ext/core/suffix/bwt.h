/*
** The Burrows-Wheeler transform (BWT) of a string's characters, and its inverse, in linear time.
**
**   M. Burrows and D. Wheeler, "A block-sorting lossless data compression algorithm", Digital
**   Systems Research Center, report 124, 1994.
**
** The transform (the paper's last column, L) lists the character before each suffix, in the sorted
** order of the suffixes. The marker is one character that stands for the end of the text and sorts
** before all others. The transform of "banana" is "annb$aa".
**
** Both functions set *fault to say whether the input is valid, and if so fill `result`, an empty
** buffer that the caller releases. They return SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG
** for input of over SFX_SAIS_LONGEST bytes.
*/
#ifndef SFX_BWT_H
#define SFX_BWT_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

typedef enum {
  SFX_BWT_VALID,
  SFX_BWT_MARKERS,     /* a text contains the marker, or a transform lacks exactly one */
  SFX_BWT_NO_TRANSFORM /* no text has this transform */
} sfx_bwt_fault;

int sfx_bwt_transform(sfx_text text, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                      sfx_bwt_fault *fault);
int sfx_bwt_invert(sfx_text transform, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                   sfx_bwt_fault *fault);

#endif
