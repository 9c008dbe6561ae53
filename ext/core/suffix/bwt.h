/*
** The Burrows-Wheeler transform of a string's characters, and its inverse, in linear time. The
** marker is one character, which stands for the end of the text and sorts before all others.
**
** Both functions fill `result`, an empty buffer that the caller releases, if the input has no
** fault. They return SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG past SFX_SAIS_LONGEST.
*/
#ifndef SFX_BWT_H
#define SFX_BWT_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

typedef enum {
  SFX_BWT_SOUND,
  SFX_BWT_MARKERS,     /* the marker is in a text, or is not in a transform exactly once */
  SFX_BWT_NO_TRANSFORM /* no text has this transform */
} sfx_bwt_fault;

int sfx_bwt_transform(sfx_text text, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                      sfx_bwt_fault *fault);
int sfx_bwt_invert(sfx_text transform, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                   sfx_bwt_fault *fault);

#endif
