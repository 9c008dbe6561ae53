/*
** Requirements: what a value must contain if a pattern is to match it.
**
** A requirement is a tree of AND and OR. Each leaf is a sequence of character classes, which holds
** if the value has members of them side by side. For example, `colou?r.*[0-9]th` requires
**
**     AND(OR("color", "colour"), "[0-9]th")
**
** A requirement is necessary, not sufficient: it serves to leave out values that cannot match. It
** speaks of the stored text, and knows nothing of an index or its fold.
*/
#ifndef SFX_REQUIREMENT_H
#define SFX_REQUIREMENT_H

#include "core/base/array.h"
#include "core/regex/char_class.h"

#define SFX_SEQUENCE_MAX 64 /* the most classes in a leaf */

typedef enum sfx_required_kind {
  SFX_REQUIRE_SEQUENCE,
  SFX_REQUIRE_AND,
  SFX_REQUIRE_OR
} sfx_required_kind;

/* A node. A leaf has one class at least; any other node has two children at least. */
typedef struct sfx_required {
  sfx_required_kind kind;
  uint32_t count; /* of classes, or of children */
  uint32_t first; /* a leaf's first class, as an index into `classes` */
  uint32_t size;  /* the nodes in this subtree, itself included */
} sfx_required;

/*
** The nodes are in preorder. If there is none, as when the struct is zeroed, nothing is required.
*/
typedef struct sfx_requirement {
  SFX_ARRAY(sfx_required) nodes;
  SFX_ARRAY(sfx_char_class) classes;
} sfx_requirement;

/* The node after a subtree: its next sibling, if it has one. A node's first child is node + 1. */
static inline const sfx_required *sfx_required_next(const sfx_required *node) {
  return node + node->size;
}

/* Whether a value that is this ASCII string meets the requirement. */
bool sfx_requirement_admits(const sfx_requirement *requirement, const char *value);

/*
** Weakens a requirement that has a node, so that the empty value meets it too. SFX_OK or SFX_NOMEM.
*/
int sfx_requirement_admit_empty(sfx_requirement *requirement);

/* Releases the tree, and leaves a requirement of nothing. */
void sfx_requirement_clear(sfx_requirement *requirement);

#endif
