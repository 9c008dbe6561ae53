/*
** A prefilter for approximate matching, for when the pieces of partition_prefilter.h would be too
** short or too common to rule much out.
**
** It runs Myers's algorithm (myers.h) for the last 32 characters of the pattern. That fits a 32-bit
** lane of a vector, so eight lanes scan eight consecutive parts of the text at once. Wherever the
** whole pattern matches within a bound, its last 32 characters do too.
*/
#ifndef SFX_VECTOR_PREFILTER_H
#define SFX_VECTOR_PREFILTER_H

#include "core/text/text.h"

#define SFX_VECTOR_PREFILTER_ROWS 32    /* the most characters of the pattern that are used */
#define SFX_VECTOR_PREFILTER_CHUNK 2048 /* the bytes that are divided among the lanes at a time */

typedef struct sfx_vector_prefilter {
  size_t length; /* the characters of the pattern that are used; 0 until initialized */
  bool swaps;
  uint32_t masks[256]; /* Peq, by byte */
} sfx_vector_prefilter;

/*
** Returns whether the prefilter can run on this processor and is likely to rule text out, for a
** pattern of `length` characters.
*/
bool sfx_vector_prefilter_usable(size_t length, size_t max_edits);

/* Initializes the prefilter for a pattern of `length` symbols, at least one. */
void sfx_vector_prefilter_init(sfx_vector_prefilter *filter, const uint32_t *symbols, size_t length,
                               bool swaps);

/*
** Returns the first offset in [from, to) that may be the last byte of a match, or else `to`. It
** rules nothing out near either end of the text, or in a chunk that has multi-byte characters.
** sfx_vector_prefilter_usable() must be true.
*/
size_t sfx_vector_prefilter_find(const sfx_vector_prefilter *filter, size_t max_edits,
                                 sfx_text text, size_t from, size_t to);

#endif
