/*
** Which values of a text hold a short pattern, for a pattern so common that most of them do.
**
** Each value is followed by a separator. The text is read 64 bytes at a time, as bit masks, with no
** branch on what it holds; so unlike a search that stops at each hit, it is as fast for the
** commonest pattern as for the rarest.
*/
#ifndef SFX_DENSE_H
#define SFX_DENSE_H

#include "core/base/base.h"

#define SFX_DENSE_LONGEST 8 /* bytes in a pattern; the time grows with each */

typedef struct sfx_dense {
  const uint8_t *pattern;
  size_t size;
  uint8_t separator;
  uint64_t matched; /* bit i: the text so far ends with the pattern's first i + 1 bytes */
  bool holds;       /* whether the unfinished value has the pattern so far */
  size_t values;    /* finished so far */
} sfx_dense;

/*
** Starts just after a separator. The pattern must stay, and have a byte that is not the separator;
** one that starts or ends with a separator must start or end the value.
*/
static inline sfx_dense sfx_dense_start(const uint8_t *pattern, size_t size, uint8_t separator) {
  return (sfx_dense){pattern, size, separator, *pattern == separator, false, 0};
}

/*
** Reads the next `size` bytes, and sets in `found` the bit of each value that they finish, if it
** holds the pattern. `found` starts zeroed, and needs room for dense->values + size + 128 bits.
*/
void sfx_dense_read(sfx_dense *dense, const uint8_t *text, size_t size, uint64_t *found);

#endif
