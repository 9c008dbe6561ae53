/*
** Working out a pattern's requirement from its parts.
**
** A parser describes each part of a pattern by a fragment, and combines the fragments as the
** pattern combines the parts. A fragment says how the part's matches can start, how they can end,
** and what they must contain in between. Where two parts meet, the ends of the first join the
** starts of the second to longer sequences. This is the analysis of R. Cox, "Regular Expression
** Matching with a Trigram Index" (2012), with whole sequences of classes in place of trigrams.
**
** Fragments are plain values that refer to the memory of one sfx_formulas. If that runs out, or
** passes its bound, the functions go on and give fragments that require nothing. So a parser need
** check for errors only at its end.
*/
#ifndef SFX_FRAGMENT_H
#define SFX_FRAGMENT_H

#include "core/regex/formula.h"

/*
** The members are formulas. `starts`, `ends` and `whole` are each one sequence or an OR of several.
*/
typedef struct sfx_fragment {
  uint32_t starts; /* every match starts with one of these */
  uint32_t ends;   /* every match ends with one of these */
  uint32_t inside; /* what every match must contain besides */
  uint32_t whole;  /* if `exact`, every match is one of these */
  bool exact;
} sfx_fragment;

/* A part that matches the empty string alone. */
#define SFX_FRAGMENT_EMPTY ((sfx_fragment){.exact = true})

/* A part of which nothing is known: it may match any string. */
#define SFX_FRAGMENT_UNKNOWN ((sfx_fragment){.exact = false})

#define SFX_REPEAT_UNBOUNDED UINT32_MAX

/* A part that matches one member of `class`. */
sfx_fragment sfx_fragment_class(sfx_formulas *formulas, sfx_char_class class);

/* A part that matches the empty string between a word character and something else. */
sfx_fragment sfx_fragment_word_boundary(sfx_formulas *formulas);

/* `first`, and directly after it `second`. */
sfx_fragment sfx_fragment_concat(sfx_formulas *formulas, sfx_fragment first, sfx_fragment second);

/* Either of two parts. */
sfx_fragment sfx_fragment_either(sfx_formulas *formulas, sfx_fragment one, sfx_fragment other);

/* From `least` to `most` matches of `part` in a row. */
sfx_fragment sfx_fragment_repeat(sfx_formulas *formulas, sfx_fragment part, uint32_t least,
                                 uint32_t most);

/*
** Ends the analysis and releases its memory. Fills `requirement`, which is zeroed, with what a
** value needs to contain a match of `whole`: nothing, if a bound was passed. Returns SFX_OK, or
** SFX_NOMEM with the requirement left empty.
*/
int sfx_fragments_finish(sfx_formulas *formulas, sfx_fragment whole, sfx_requirement *requirement);

#endif
