/*
** The suffix tree of one string, derived from its LCP intervals (intervals.h). Nodes are numbered
** in preorder from 0. Every suffix has a leaf, as if the string ended in a terminator that sorts
** first and has no length.
*/
#ifndef SFX_TREE_H
#define SFX_TREE_H

#include "core/base/array.h"
#include "core/suffix/esa.h"

#define SFX_TREE_NONE UINT32_MAX

/* A node that is not a leaf. The root counts as one. */
typedef struct sfx_inner_node {
  uint32_t first, end;      /* its leaves are the suffixes with ranks [first, end) */
  uint32_t depth, position; /* as in sfx_tree_node */
  uint32_t parent;          /* an index into `inner_nodes` */
} sfx_inner_node;

typedef struct sfx_tree {
  sfx_esa esa;
  SFX_ARRAY(sfx_inner_node) inner_nodes; /* in preorder */
  uint32_t *lca; /* by rank, the lowest common ancestor of that leaf and the one before */
} sfx_tree;

typedef struct sfx_tree_node {
  uint32_t number, parent; /* the root's parent is SFX_TREE_NONE */
  uint32_t depth, edge;    /* the lengths of its string, and of the label of the edge into it */
  uint32_t position;       /* the leftmost position at which its string occurs */
  uint32_t leaves;
  uint32_t inner; /* its index in `inner_nodes`, or SFX_TREE_NONE for a leaf */
} sfx_tree_node;

/* The state of a preorder traversal: how many nodes of each kind it has given. Zero it to begin. */
typedef struct sfx_tree_walk {
  uint32_t inner_nodes, leaves;
} sfx_tree_walk;

/*
** Builds the tree in linear time. It returns what sfx_symbols_build() does; call sfx_tree_clear()
** in every case.
*/
int sfx_tree_build(sfx_tree *tree, sfx_text text, sfx_poll *poll);

/* Releases the tree. Accepts a zeroed structure. */
void sfx_tree_clear(sfx_tree *tree);

/* Stores the next node in *node and returns true, or returns false after the last. */
bool sfx_tree_next(const sfx_tree *tree, sfx_tree_walk *walk, sfx_tree_node *node);

/*
** Sets *link to the number of the node's suffix link: the node whose string is this one's without
** its first character. The root and the leaves get SFX_TREE_NONE. The first call builds the arrays
** that let later ones take constant time, so it can return SFX_NOMEM or the poll's status.
*/
int sfx_tree_link(sfx_tree *tree, const sfx_tree_node *node, sfx_poll *poll, uint32_t *link);

#endif
