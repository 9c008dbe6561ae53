/*
** The suffix tree of one string, read off its LCP intervals. Nodes are numbered in preorder from 0.
** Each suffix has a leaf, as if the string ended in a mark that sorts first and has no length.
*/
#ifndef SFX_TREE_H
#define SFX_TREE_H

#include "core/base/array.h"
#include "core/suffix/sorted.h"

#define SFX_TREE_NONE UINT32_MAX

/* The root or an inner node. */
typedef struct sfx_branch {
  uint32_t first, end; /* the ranks of its leaves */
  uint32_t depth, position;
  uint32_t parent; /* an index into `branches` */
} sfx_branch;

typedef struct sfx_tree {
  sfx_sorted sorted;
  SFX_ARRAY(sfx_branch) branches; /* in preorder */
  uint32_t *forks; /* by rank, the lowest branch above that leaf and the one before */
} sfx_tree;

typedef struct sfx_tree_node {
  uint32_t number, parent; /* the root's parent is SFX_TREE_NONE */
  uint32_t depth, edge;    /* the lengths of its string, and of the part on the edge into it */
  uint32_t position;       /* the least of its leaves' suffixes */
  uint32_t leaves;
  uint32_t branch; /* an index into `branches`, or SFX_TREE_NONE for a leaf */
} sfx_tree_node;

/* A walk in preorder, which starts when zeroed: how many nodes of each kind it has given. */
typedef struct sfx_tree_walk {
  uint32_t branches, leaves;
} sfx_tree_walk;

/*
** Builds in linear time, with sfx_symbols_build()'s statuses. Always call sfx_tree_clear() later.
*/
int sfx_tree_build(sfx_tree *tree, sfx_text text, sfx_poll *poll);

/* Accepts a zeroed structure. */
void sfx_tree_clear(sfx_tree *tree);

/* Gives the next node, or false after the last. */
bool sfx_tree_next(const sfx_tree *tree, sfx_tree_walk *walk, sfx_tree_node *node);

/*
** Finds the node whose string is that of an inner node less its first character; SFX_TREE_NONE for
** the root or a leaf. The first call builds the arrays that let the others take constant time, and
** can give SFX_NOMEM or the poll's status.
*/
int sfx_tree_link(sfx_tree *tree, const sfx_tree_node *node, sfx_poll *poll, uint32_t *link);

#endif
