/*
** suffix_next(): the characters that follow a prefix in the index, each with its number of
** occurrences. In a segment these are the children of the prefix's range, as in a suffix tree. The
** pending rows are scanned.
*/
#ifndef SFX_NEXT_CHARACTERS_H
#define SFX_NEXT_CHARACTERS_H

#include "index/snapshot/snapshot.h"

typedef struct sfx_next_character {
  uint8_t *key; /* the key of one character, or a separator for the end of a value */
  size_t size;
  int64_t count;
} sfx_next_character;

/* Empty when zeroed. */
typedef SFX_ARRAY(sfx_next_character) sfx_next_characters;

/*
** Fills the empty list `characters` with those that follow the key `prefix`, in the order of their
** keys. An empty prefix has none. The snapshot is as for sfx_corpus_load(). Call
** sfx_next_characters_clear() in every case. Returns store->rc.
*/
int sfx_next_characters_find(const sfx_snapshot *snapshot, sfx_text prefix,
                             sfx_next_characters *characters);

void sfx_next_characters_clear(sfx_next_characters *characters);

#endif
