#include "core/regex/simplify.h"

#define SIMPLIFY_MAX_NODES 1024
#define SIMPLIFY_MAX_SIBLINGS 16 /* the most that a new child is compared with */

typedef struct simplifier {
  sfx_formulas *formulas;
  sfx_requirement *out;
  SFX_ARRAY(uint32_t) stack; /* operands that are still to be written */
  size_t written;            /* nodes, with those that were taken back */

  /* Of the sequence that is being written. */
  size_t first_class;
  bool boundary_first, boundary_last;
} simplifier;

static sfx_char_class simplify_word_class(void) {
  sfx_char_class word = {0};
  sfx_class_add_each(&word, SFX_WORD_CHARACTERS);
  return word;
}

/* Whether every host takes every member for a word character. */
static bool simplify_is_word(sfx_char_class class) {
  const sfx_char_class word = simplify_word_class();
  sfx_char_class other_cases = {0}; /* the letters that have one outside ASCII */
  sfx_class_add_each(&other_cases, "iks");
  if (class.flags == SFX_CLASS_OTHER_CASES && !(class.ascii[1] & other_cases.ascii[1]))
    class.flags = 0;
  return !class.flags && !class.code && !(class.ascii[0] & ~word.ascii[0]) &&
         !(class.ascii[1] & ~word.ascii[1]);
}

/* Appends the classes of a sequence, for which there is room, and notes boundaries at its ends. */
static void simplify_write_classes(simplifier *s, uint32_t sequence) {
  const sfx_formula formula = sfx_formula_at(s->formulas, sequence);
  sfx_requirement *out = s->out;
  if (formula.kind == SFX_FORMULA_CLASS) {
    out->classes.data[out->classes.count++] = s->formulas->classes.data[formula.left];
    s->boundary_last = false;
  } else if (formula.kind == SFX_FORMULA_BOUNDARY) {
    s->boundary_first |= out->classes.count == s->first_class;
    s->boundary_last = true;
  } else if (sequence) {
    simplify_write_classes(s, formula.left);
    simplify_write_classes(s, formula.right);
  }
}

/*
** Appends the leaf for a sequence, unless it has no class. A boundary at either end, beside a word
** character, becomes the class of what can stand on its other side. Other boundaries are dropped.
*/
static bool simplify_write_leaf(simplifier *s, uint32_t sequence) {
  sfx_requirement *out = s->out;
  s->first_class = out->classes.count;
  s->boundary_first = s->boundary_last = false;
  simplify_write_classes(s, sequence);
  sfx_char_class *classes = out->classes.data + s->first_class;
  size_t count = out->classes.count - s->first_class;
  if (!count) return false;
  if (s->boundary_first || s->boundary_last) {
    sfx_char_class outside = sfx_class_negate(simplify_word_class());
    outside.flags |= SFX_CLASS_EDGE;
    if (s->boundary_last && simplify_is_word(classes[count - 1])) classes[count++] = outside;
    if (s->boundary_first && simplify_is_word(classes[0])) {
      memmove(classes + 1, classes, count++ * sizeof *classes);
      classes[0] = outside;
    }
  }
  out->classes.count = s->first_class + count;
  out->nodes.data[out->nodes.count++] =
      (sfx_required){SFX_REQUIRE_SEQUENCE, (uint32_t)count, (uint32_t)s->first_class, 1};
  return true;
}

/* Whether both nodes are leaves, and the classes of `part` stand side by side in `whole`. */
static bool simplify_contains(const sfx_requirement *out, const sfx_required *whole,
                              const sfx_required *part) {
  if (whole->kind != SFX_REQUIRE_SEQUENCE || part->kind != SFX_REQUIRE_SEQUENCE) return false;
  const sfx_char_class *classes = out->classes.data;
  for (uint32_t at = 0; at + part->count <= whole->count; at++) {
    const sfx_char_class *from = classes + whole->first + at;
    if (memcmp(from, classes + part->first, part->count * sizeof *classes) == 0) return true;
  }
  return false;
}

/* Whether a child of `parent` adds nothing to its sibling. */
static bool simplify_is_redundant(const sfx_requirement *out, const sfx_required *parent,
                                  const sfx_required *child, const sfx_required *sibling) {
  return parent->kind == SFX_REQUIRE_AND ? simplify_contains(out, sibling, child)
                                         : simplify_contains(out, child, sibling);
}

static void simplify_remove_node(sfx_requirement *out, sfx_required *node) {
  const sfx_required *end = out->nodes.data + --out->nodes.count;
  memmove(node, node + 1, (size_t)(end - node) * sizeof *node);
}

/* Makes the subtree that was written last a child of `parent`, and drops redundant leaves. */
static void simplify_adopt(sfx_requirement *out, sfx_required *parent, sfx_required *child) {
  sfx_required *sibling = parent + 1;
  while (sibling < child && parent->count <= SIMPLIFY_MAX_SIBLINGS) {
    if (simplify_is_redundant(out, parent, child, sibling)) {
      simplify_remove_node(out, child);
      return;
    }
    if (simplify_is_redundant(out, parent, sibling, child)) {
      simplify_remove_node(out, sibling);
      parent->count--;
      child--;
    } else {
      sibling += sibling->size;
    }
  }
  parent->count++;
}

static bool simplify_write(simplifier *s, uint32_t index);

/*
** Writes the operands of a run of ANDs or of ORs as children of the node at `parent`. Returns false
** if an operand of an OR requires nothing. Such a run is as long as the pattern, so it is walked
** with a stack; recursion goes only as deep as the pattern's groups.
*/
static bool simplify_write_children(simplifier *s, uint32_t index, size_t parent) {
  sfx_formulas *formulas = s->formulas;
  sfx_requirement *out = s->out;
  const sfx_formula top = sfx_formula_at(formulas, index);
  const size_t floor = s->stack.count;
  bool required = true;
  sfx_formulas_set_error(formulas, SFX_PUSH(&s->stack, index));
  while (required && s->stack.count > floor && !formulas->rc) {
    const uint32_t operand = s->stack.data[--s->stack.count];
    const sfx_formula formula = sfx_formula_at(formulas, operand);
    const size_t child = out->nodes.count;
    if (formula.kind == top.kind) {
      sfx_formulas_set_error(formulas, SFX_PUSH(&s->stack, formula.right));
      sfx_formulas_set_error(formulas, SFX_PUSH(&s->stack, formula.left));
    } else if (simplify_write(s, operand)) {
      simplify_adopt(out, out->nodes.data + parent, out->nodes.data + child);
    } else {
      required = top.kind == SFX_FORMULA_AND;
    }
  }
  s->stack.count = floor;
  return required && !formulas->rc;
}

/* Appends the subtree of a formula. If that requires nothing, appends no node and returns false. */
static bool simplify_write(simplifier *s, uint32_t index) {
  sfx_formulas *formulas = s->formulas;
  sfx_requirement *out = s->out;
  const sfx_formula formula = sfx_formula_at(formulas, index);
  if (!index) return false;
  if (++s->written > SIMPLIFY_MAX_NODES) sfx_formulas_set_error(formulas, SFX_TOOBIG);
  sfx_formulas_set_error(formulas, SFX_RESERVE(&out->nodes, 1));
  sfx_formulas_set_error(formulas, SFX_RESERVE(&out->classes, formula.length));
  if (formulas->rc) return false;
  if (formula.kind != SFX_FORMULA_AND && formula.kind != SFX_FORMULA_OR)
    return simplify_write_leaf(s, index);
  const size_t at = out->nodes.count++;
  out->nodes.data[at] =
      (sfx_required){.kind = formula.kind == SFX_FORMULA_AND ? SFX_REQUIRE_AND : SFX_REQUIRE_OR};
  const bool required = simplify_write_children(s, index, at);
  sfx_required *node = &out->nodes.data[at];
  if (!required || !node->count) {
    out->nodes.count = at;
    return false;
  }
  node->size = (uint32_t)(out->nodes.count - at);
  if (node->count == 1) simplify_remove_node(out, node);
  return true;
}

void sfx_formula_simplify(sfx_formulas *formulas, uint32_t formula, sfx_requirement *requirement) {
  simplifier s = {.formulas = formulas, .out = requirement};
  if (!simplify_write(&s, formula)) sfx_requirement_clear(requirement);
  sfx_free(s.stack.data);
}
