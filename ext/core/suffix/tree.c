#include "core/suffix/tree.h"

#include "core/suffix/intervals.h"

/*
** Lists the inner nodes in reverse preorder. That is the order in which their LCP intervals end
** when the suffix array is read from its end.
*/
static int tree_list_inner_nodes(sfx_tree *tree, sfx_poll *poll) {
  const sfx_esa *esa = &tree->esa;
  uint32_t length = esa->symbols.length;
  sfx_intervals walk = {0};
  int rc = SFX_OK;
  for (uint32_t rank = length; !rc && rank--;) {
    rc = sfx_intervals_add(&walk, esa->suffixes[rank], esa->lcp[rank]);
    for (sfx_interval found; !rc && sfx_intervals_next(&walk, &found);) {
      sfx_inner_node inner = {rank, length - found.first, found.depth, found.leftmost, 0};
      rc = SFX_PUSH(&tree->inner_nodes, inner);
      if (!rc) rc = sfx_poll_work(poll, 8);
    }
    if (!rc) rc = sfx_poll_work(poll, 4);
  }
  sfx_free(walk.open.data);
  sfx_inner_node root = {.end = length};
  return rc ? rc : SFX_PUSH(&tree->inner_nodes, root);
}

/* Reverses the list into preorder, and then finds each inner node's parent and fills in `lca`. */
static int tree_connect(sfx_tree *tree, sfx_poll *poll) {
  sfx_inner_node *inner_nodes = tree->inner_nodes.data;
  size_t count = tree->inner_nodes.count;
  int rc = SFX_OK;
  for (size_t low = 0, high = count - 1; !rc && low < high; low++, high--) {
    sfx_inner_node swapped = inner_nodes[low];
    inner_nodes[low] = inner_nodes[high];
    inner_nodes[high] = swapped;
    rc = sfx_poll_work(poll, 4);
  }
  for (uint32_t rank = 0, open = 0, next = 1; !rc && rank < tree->esa.symbols.length; rank++) {
    while (inner_nodes[open].end <= rank) open = inner_nodes[open].parent;
    tree->lca[rank] = open;
    for (; next < count && inner_nodes[next].first == rank; open = next++)
      inner_nodes[next].parent = open;
    rc = sfx_poll_work(poll, 8);
  }
  return rc;
}

int sfx_tree_build(sfx_tree *tree, sfx_text text, sfx_poll *poll) {
  *tree = (sfx_tree){0};
  int rc = sfx_esa_build(&tree->esa, text, SFX_ESA_LCP, poll);
  if (!rc) rc = tree_list_inner_nodes(tree, poll);
  if (rc) return rc;
  tree->lca = sfx_alloc(tree->esa.symbols.length, sizeof *tree->lca);
  return tree->lca ? tree_connect(tree, poll) : SFX_NOMEM;
}

void sfx_tree_clear(sfx_tree *tree) {
  sfx_esa_clear(&tree->esa);
  sfx_free(tree->inner_nodes.data);
  sfx_free(tree->lca);
  *tree = (sfx_tree){0};
}

/* Returns an inner node's preorder number: the inner nodes before it plus the leaves left of it. */
static uint32_t tree_number(const sfx_tree *tree, uint32_t inner) {
  return inner + tree->inner_nodes.data[inner].first;
}

bool sfx_tree_next(const sfx_tree *tree, sfx_tree_walk *walk, sfx_tree_node *node) {
  const sfx_inner_node *inner_nodes = tree->inner_nodes.data;
  uint32_t length = tree->esa.symbols.length, rank = walk->leaves, parent;
  uint32_t number = walk->inner_nodes + rank;
  if (walk->inner_nodes < tree->inner_nodes.count && inner_nodes[walk->inner_nodes].first == rank) {
    const sfx_inner_node *inner = &inner_nodes[walk->inner_nodes];
    *node = (sfx_tree_node){.depth = inner->depth,
                            .position = inner->position,
                            .leaves = inner->end - rank,
                            .inner = walk->inner_nodes++};
    parent = inner->parent;
  } else if (rank < length) {
    uint32_t position = tree->esa.suffixes[walk->leaves++];
    *node = (sfx_tree_node){
        .depth = length - position, .position = position, .leaves = 1, .inner = SFX_TREE_NONE};
    parent =
        inner_nodes[walk->inner_nodes - 1].first == rank ? walk->inner_nodes - 1 : tree->lca[rank];
  } else {
    return false;
  }
  node->number = number;
  node->parent = number ? tree_number(tree, parent) : SFX_TREE_NONE;
  node->edge = node->depth - inner_nodes[parent].depth;
  return true;
}

int sfx_tree_link(sfx_tree *tree, const sfx_tree_node *node, sfx_poll *poll, uint32_t *link) {
  *link = node->inner == SFX_TREE_NONE || !node->depth ? SFX_TREE_NONE : 0;
  if (*link == SFX_TREE_NONE || node->depth == 1) return SFX_OK;
  int rc = sfx_esa_extend(&tree->esa, SFX_ESA_RANKS, poll);
  if (rc) return rc;
  /*
  ** The node is the lowest common ancestor of its first and last leaves. So its suffix link is that
  ** of the two suffixes that start one character later.
  */
  const sfx_inner_node *inner = &tree->inner_nodes.data[node->inner];
  const uint32_t *suffixes = tree->esa.suffixes;
  uint32_t rank =
      sfx_esa_min_lcp_rank(&tree->esa, suffixes[inner->first] + 1, suffixes[inner->end - 1] + 1);
  *link = tree_number(tree, tree->lca[rank]);
  return SFX_OK;
}
