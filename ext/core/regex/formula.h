/*
** Formulas: requirements in the making.
**
** A formula is a binary tree of AND and OR over sequences of classes. Formulas are immutable and
** share their subtrees, so combining two takes constant time. A formula is named by a number, and 0
** is the empty sequence, which every value contains.
**
** After an error, which is kept in `rc`, every new formula is 0.
*/
#ifndef SFX_FORMULA_H
#define SFX_FORMULA_H

#include "core/regex/requirement.h"

typedef struct sfx_formula {
  enum {
    SFX_FORMULA_CLASS,
    SFX_FORMULA_BOUNDARY,
    SFX_FORMULA_CONCAT,
    SFX_FORMULA_AND,
    SFX_FORMULA_OR
  } kind;
  uint32_t left, right; /* the operands; but for a class, `left` is its index in `classes` */
  uint32_t length;      /* the classes and boundaries in its longest sequence */
  uint32_t choices;     /* the sequences that it offers, if it has no AND */
} sfx_formula;

/* The memory of one analysis. It starts zeroed. */
typedef struct sfx_formulas {
  SFX_ARRAY(sfx_formula) nodes; /* formula n is at n - 1 */
  SFX_ARRAY(sfx_char_class) classes;
  uint32_t last_left, last_right, last_joined; /* the last join, which is often wanted again */
  int rc;                                      /* SFX_NOMEM, or SFX_TOOBIG past a bound */
} sfx_formulas;

/* A sequence of one class, and one of a word boundary alone. */
uint32_t sfx_formula_class(sfx_formulas *formulas, sfx_char_class class);
uint32_t sfx_formula_boundary(sfx_formulas *formulas);

uint32_t sfx_formula_and(sfx_formulas *formulas, uint32_t left, uint32_t right);

/* An OR keeps an operand that is the empty sequence, since a neighbour may yet be joined to it. */
uint32_t sfx_formula_or(sfx_formulas *formulas, uint32_t left, uint32_t right);

/* Whether joining these two, which have no AND, would give few and short enough sequences. */
bool sfx_formula_can_join(const sfx_formulas *formulas, uint32_t left, uint32_t right);

/* The OR of each sequence of `left` followed by each sequence of `right`, which can be joined. */
uint32_t sfx_formula_join(sfx_formulas *formulas, uint32_t left, uint32_t right);

static inline sfx_formula sfx_formula_at(const sfx_formulas *formulas, uint32_t formula) {
  if (!formula) return (sfx_formula){.kind = SFX_FORMULA_CONCAT, .choices = 1};
  return formulas->nodes.data[formula - 1];
}

/* Records `rc` unless there is an error already. */
static inline void sfx_formulas_set_error(sfx_formulas *formulas, int rc) {
  if (!formulas->rc) formulas->rc = rc;
}

void sfx_formulas_clear(sfx_formulas *formulas);

#endif
