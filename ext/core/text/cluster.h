/*
** Clusters: the units in which offsets in a key (key.h) are mapped back to the stored text.
**
** The stored text is divided into *clusters*: the shortest runs of characters that each give a
** part of the key by themselves. Most are one character. Longer ones are a character with the
** dropped ones after it, characters that compose or are reordered, and a run of white space. Only
** the first cluster of a text can give no key.
*/
#ifndef SFX_CLUSTER_H
#define SFX_CLUSTER_H

#include "core/base/base.h"

/* A boundary between two clusters, or an end of the text. */
typedef struct sfx_boundary {
  size_t byte, character; /* in the stored text, from 0 */
  size_t key_byte;
  size_t inner_key_byte; /* private to sfx_key_place(): key_byte of the next boundary inwards */
} sfx_boundary;

/* A run of whole clusters. */
typedef struct sfx_place {
  sfx_boundary begin, end;
} sfx_place;

#endif
