/*
** Writing a formula out as a requirement, without what is empty or redundant in it.
*/
#ifndef SFX_SIMPLIFY_H
#define SFX_SIMPLIFY_H

#include "core/regex/formula.h"

/*
** Fills `requirement`, which is zeroed. It is left empty if the formula requires nothing, or if
** formulas->rc is or becomes an error.
*/
void sfx_formula_simplify(sfx_formulas *formulas, uint32_t formula, sfx_requirement *requirement);

#endif
