/*
** Exact search for many patterns at once, by Aho and Corasick's automaton: time linear in the text
** and the occurrences, memory linear in the patterns. An occurrence covers whole characters.
*/
#ifndef SFX_AHO_CORASICK_H
#define SFX_AHO_CORASICK_H

#include "core/sort/sort.h"

typedef struct sfx_aho sfx_aho;

/* Where a search stands. Zero it to begin. */
typedef struct sfx_aho_state {
  size_t end;    /* the byte after the occurrence */
  size_t size;   /* its bytes */
  size_t length; /* its characters */
  uint32_t node, output;
  bool inside;
} sfx_aho_state;

/*
** Builds the automaton for texts that are `binary`, or not. It sorts `patterns`, and does not need
** them afterwards. Empty patterns never occur, and equal ones count as one. Returns SFX_OK,
** SFX_NOMEM or the poll's status.
*/
int sfx_aho_new(sfx_strings *patterns, bool binary, sfx_poll *poll, sfx_aho **aho);

/* Accepts NULL. */
void sfx_aho_free(sfx_aho *aho);

/*
** Moves to the next occurrence, if there is one: they come in the order of their ends, and the
** longest first of those that end together. Returns the poll's status.
*/
int sfx_aho_next(const sfx_aho *aho, sfx_text text, sfx_aho_state *state, sfx_poll *poll,
                 bool *found);

#endif
