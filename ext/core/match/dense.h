/*
** Finds which values in a text contain a short pattern, when the pattern is so common that most of
** them do. The text is a run of values, each followed by a separator byte.
**
** An ordinary search stops at every occurrence, which costs a mispredicted branch. This one turns
** 64 bytes at a time into bit masks and works on those, with no branch that depends on the text. So
** it is as fast for the commonest pattern as for the rarest.
*/
#ifndef SFX_DENSE_H
#define SFX_DENSE_H

#include "core/base/base.h"

/* The longest pattern, in bytes; the time is proportional to its size. */
#define SFX_DENSE_LONGEST 8

typedef struct sfx_dense {
  const uint8_t *pattern;
  size_t size;
  uint8_t separator;
  uint64_t matched; /* bit i: the text so far ends with the pattern's first i + 1 bytes */
  bool holds;       /* whether the pattern has occurred in the value that is being read */
  size_t values;    /* the number of values that have been read to their end */
} sfx_dense;

/*
** Starts a search at the beginning of a value. The pattern is not copied, and must have a byte
** other than the separator. A pattern that starts or ends with a separator matches only at the
** start or the end of a value.
*/
static inline sfx_dense sfx_dense_start(const uint8_t *pattern, size_t size, uint8_t separator) {
  assert(size > 0 && size <= SFX_DENSE_LONGEST);
  return (sfx_dense){pattern, size, separator, *pattern == separator, false, 0};
}

/*
** Reads the next `size` bytes of the text. For each value that ends in them and contains the
** pattern, sets the bit with that value's number in `found`. That bitmap must be zeroed before the
** first call, and have room for dense->values + size + 128 bits.
*/
void sfx_dense_read(sfx_dense *dense, const uint8_t *text, size_t size, uint64_t *found);

#endif
