/*
** Exact search for many patterns at once, by the Aho-Corasick automaton.
**
**   A. Aho and M. Corasick, "Efficient string matching: an aid to bibliographic search",
**   Communications of the ACM 18(6), 1975.
**
** The time is linear in the size of the text plus the number of occurrences, and the memory is
** linear in the size of the patterns. An occurrence starts and ends at character boundaries.
*/
#ifndef SFX_AHO_CORASICK_H
#define SFX_AHO_CORASICK_H

#include "core/sort/sort.h"

typedef struct sfx_aho sfx_aho;

/* The position of a search, and the occurrence that it last found. Zero it to begin. */
typedef struct sfx_aho_state {
  size_t end;            /* the offset just past the occurrence */
  size_t size;           /* its size in bytes */
  size_t length;         /* its length in characters */
  uint32_t node, output; /* the automaton's state, and the node of the pattern that was found */
  bool inside;           /* a continuation byte would belong to the last character read */
} sfx_aho_state;

/*
** Builds the automaton for `patterns`, to search texts that are `binary` or texts that are not. It
** sorts the list, and does not refer to it afterwards. An empty pattern never matches, and equal
** patterns count as one. Returns SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_aho_new(sfx_strings *patterns, bool binary, sfx_poll *poll, sfx_aho **aho);

/* Frees an automaton. Does nothing with NULL. */
void sfx_aho_free(sfx_aho *aho);

/*
** Moves to the next occurrence, and sets *found to whether there was one. Occurrences come in the
** order of their ends; of those that end together, the longest comes first. Returns the poll's
** status.
*/
int sfx_aho_next(const sfx_aho *aho, sfx_text text, sfx_aho_state *state, sfx_poll *poll,
                 bool *found);

#endif
