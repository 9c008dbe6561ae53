/*
** Growable arrays. SFX_ARRAY(type) declares one. A zeroed array is empty, and sfx_free(array.data)
** releases it. The macros evaluate their arguments more than once.
*/
#ifndef SFX_ARRAY_H
#define SFX_ARRAY_H

#include "core/base/base.h"

#define SFX_ARRAY(type)                                                                            \
  struct {                                                                                         \
    type *data;                                                                                    \
    size_t count, capacity;                                                                        \
  }

/* Makes room for `more` items after the last. Gives SFX_OK, or SFX_NOMEM with nothing changed. */
#define SFX_RESERVE(array, more)                                                                   \
  ((array)->data && (array)->capacity - (array)->count >= (size_t)(more)                           \
       ? SFX_OK                                                                                    \
       : sfx_array_grow(&(array)->data, &(array)->capacity, (array)->count + (more),               \
                        sizeof *(array)->data))

/* Appends one item. Gives SFX_OK or SFX_NOMEM. */
#define SFX_PUSH(array, item)                                                                      \
  (SFX_RESERVE(array, 1) ? SFX_NOMEM : ((array)->data[(array)->count++] = (item), SFX_OK))

typedef SFX_ARRAY(uint8_t) sfx_buffer;

/* Reallocates for SFX_RESERVE. `data` is the address of the array's `data` pointer. */
int sfx_array_grow(void *data, size_t *capacity, size_t needed, size_t item_size);

/* Appends `size` bytes. Returns SFX_OK or SFX_NOMEM. */
int sfx_buffer_append(sfx_buffer *buffer, const void *bytes, size_t size);

#endif
