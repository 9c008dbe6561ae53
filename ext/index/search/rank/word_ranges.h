/*
** Sorting a term's exact occurrences in a segment by how they fit among words, without reading the
** text around each.
**
** The children of the term's range say what follows it. What comes before it is found by looking
** the term up after each character of the segment that is no word character.
*/
#ifndef SFX_WORD_RANGES_H
#define SFX_WORD_RANGES_H

#include "index/search/term.h"
#include "index/segment/segment.h"

/* Some occurrences of a term, which start `skip` bytes into the range's string. */
typedef struct sfx_word_range {
  sfx_range range;
  uint32_t skip;
  bool may_end_word; /* false if a word goes on after each of them */
} sfx_word_range;

/* Zeroed but for `segment` to begin with. */
typedef struct sfx_word_ranges {
  sfx_segment *segment;
  SFX_ARRAY(sfx_word_range) found;
  sfx_children delimiters; /* the root's children that are no word characters, once needed */
  sfx_children children;   /* scratch space */
} sfx_word_ranges;

/* Makes `found` one range with all the occurrences; `range` is that of sfx_term_anchored(). */
void sfx_word_ranges_of_all(sfx_word_ranges *ranges, const sfx_term *term, sfx_range range);

/*
** Makes `found` the occurrences that start a word, and returns how many they are. The term must
** start with a word character and not be tied to the start of a value. If the segment has more
** than `most_delimiters` characters to look the term up after, it gives up and returns UINT32_MAX.
*/
uint32_t sfx_word_ranges_of_starts(sfx_word_ranges *ranges, const sfx_term *term,
                                   size_t most_delimiters);

/* Splits those ranges of `found` that have at least `least` occurrences by what follows them. */
void sfx_word_ranges_split(sfx_word_ranges *ranges, const sfx_term *term, uint32_t least);

void sfx_word_ranges_clear(sfx_word_ranges *ranges);

#endif
