#include "core/regex/formula.h"

#define FORMULA_MAX_NODES 65536
#define FORMULA_MAX_CHOICES 16 /* the most sequences that a join may give */

static uint32_t formula_add(sfx_formulas *formulas, sfx_formula formula) {
  if (formulas->nodes.count == FORMULA_MAX_NODES) sfx_formulas_set_error(formulas, SFX_TOOBIG);
  if (!formulas->rc) formulas->rc = SFX_PUSH(&formulas->nodes, formula);
  return formulas->rc ? 0 : (uint32_t)formulas->nodes.count;
}

uint32_t sfx_formula_class(sfx_formulas *formulas, sfx_char_class class) {
  const uint32_t index = (uint32_t)formulas->classes.count;
  if (!formulas->rc) formulas->rc = SFX_PUSH(&formulas->classes, class);
  return formula_add(formulas, (sfx_formula){SFX_FORMULA_CLASS, index, 0, 1, 1});
}

uint32_t sfx_formula_boundary(sfx_formulas *formulas) {
  return formula_add(formulas, (sfx_formula){SFX_FORMULA_BOUNDARY, 0, 0, 1, 1});
}

uint32_t sfx_formula_and(sfx_formulas *formulas, uint32_t left, uint32_t right) {
  if (!left || !right || left == right) return left ? left : right;
  return formula_add(formulas, (sfx_formula){SFX_FORMULA_AND, left, right, 0, 1});
}

uint32_t sfx_formula_or(sfx_formulas *formulas, uint32_t left, uint32_t right) {
  if (left == right) return left;
  const sfx_formula a = sfx_formula_at(formulas, left);
  const sfx_formula b = sfx_formula_at(formulas, right);
  const uint32_t choices = SFX_MIN(a.choices + b.choices, FORMULA_MAX_NODES);
  return formula_add(
      formulas, (sfx_formula){SFX_FORMULA_OR, left, right, SFX_MAX(a.length, b.length), choices});
}

bool sfx_formula_can_join(const sfx_formulas *formulas, uint32_t left, uint32_t right) {
  const sfx_formula a = sfx_formula_at(formulas, left);
  const sfx_formula b = sfx_formula_at(formulas, right);
  return !left || !right ||
         (a.length + b.length <= SFX_SEQUENCE_MAX &&
          (uint64_t)a.choices * b.choices <= FORMULA_MAX_CHOICES);
}

static uint32_t formula_cross(sfx_formulas *formulas, uint32_t left, uint32_t right) {
  if (!left || !right) return left ? left : right;
  const sfx_formula a = sfx_formula_at(formulas, left);
  const sfx_formula b = sfx_formula_at(formulas, right);
  if (a.kind == SFX_FORMULA_OR) {
    const uint32_t first = formula_cross(formulas, a.left, right);
    return sfx_formula_or(formulas, first, formula_cross(formulas, a.right, right));
  }
  if (b.kind == SFX_FORMULA_OR) {
    const uint32_t first = formula_cross(formulas, left, b.left);
    return sfx_formula_or(formulas, first, formula_cross(formulas, left, b.right));
  }
  return formula_add(formulas,
                     (sfx_formula){SFX_FORMULA_CONCAT, left, right, a.length + b.length, 1});
}

uint32_t sfx_formula_join(sfx_formulas *formulas, uint32_t left, uint32_t right) {
  assert(sfx_formula_can_join(formulas, left, right));
  if (left != formulas->last_left || right != formulas->last_right) {
    formulas->last_left = left;
    formulas->last_right = right;
    formulas->last_joined = formula_cross(formulas, left, right);
  }
  return formulas->last_joined;
}

void sfx_formulas_clear(sfx_formulas *formulas) {
  sfx_free(formulas->nodes.data);
  sfx_free(formulas->classes.data);
  *formulas = (sfx_formulas){0};
}
