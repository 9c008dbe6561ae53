#include "core/suffix/tree.h"

#include "core/suffix/intervals.h"

/* Lists the branches in reverse preorder, which is how their intervals end when read backwards. */
static int tree_list_branches(sfx_tree *tree, sfx_poll *poll) {
  const sfx_sorted *sorted = &tree->sorted;
  uint32_t length = sorted->symbols.length;
  sfx_intervals walk = {0};
  int rc = SFX_OK;
  for (uint32_t rank = length; !rc && rank--;) {
    rc = sfx_intervals_add(&walk, sorted->suffixes[rank], sorted->lcp[rank]);
    for (sfx_interval found; !rc && sfx_intervals_next(&walk, &found);) {
      sfx_branch branch = {rank, length - found.first, found.depth, found.leftmost, 0};
      rc = SFX_PUSH(&tree->branches, branch);
      if (!rc) rc = sfx_poll_work(poll, 8);
    }
    if (!rc) rc = sfx_poll_work(poll, 4);
  }
  sfx_free(walk.open.data);
  sfx_branch root = {.end = length};
  return rc ? rc : SFX_PUSH(&tree->branches, root);
}

/* Turns the list round, then goes down it to find each branch's parent and each rank's fork. */
static int tree_connect(sfx_tree *tree, sfx_poll *poll) {
  sfx_branch *branches = tree->branches.data;
  size_t count = tree->branches.count;
  int rc = SFX_OK;
  for (size_t low = 0, high = count - 1; !rc && low < high; low++, high--) {
    sfx_branch swapped = branches[low];
    branches[low] = branches[high];
    branches[high] = swapped;
    rc = sfx_poll_work(poll, 4);
  }
  for (uint32_t rank = 0, open = 0, next = 1; !rc && rank < tree->sorted.symbols.length; rank++) {
    while (branches[open].end <= rank) open = branches[open].parent;
    tree->forks[rank] = open;
    for (; next < count && branches[next].first == rank; open = next++)
      branches[next].parent = open;
    rc = sfx_poll_work(poll, 8);
  }
  return rc;
}

int sfx_tree_build(sfx_tree *tree, sfx_text text, sfx_poll *poll) {
  *tree = (sfx_tree){0};
  int rc = sfx_sorted_build(&tree->sorted, text, SFX_SORTED_LCP, poll);
  if (!rc) rc = tree_list_branches(tree, poll);
  if (rc) return rc;
  tree->forks = sfx_alloc(tree->sorted.symbols.length, sizeof *tree->forks);
  return tree->forks ? tree_connect(tree, poll) : SFX_NOMEM;
}

void sfx_tree_clear(sfx_tree *tree) {
  sfx_sorted_clear(&tree->sorted);
  sfx_free(tree->branches.data);
  sfx_free(tree->forks);
  *tree = (sfx_tree){0};
}

/* A branch comes after the branches before it and the leaves before its first. */
static uint32_t tree_number(const sfx_tree *tree, uint32_t branch) {
  return branch + tree->branches.data[branch].first;
}

bool sfx_tree_next(const sfx_tree *tree, sfx_tree_walk *walk, sfx_tree_node *node) {
  const sfx_branch *branches = tree->branches.data;
  uint32_t length = tree->sorted.symbols.length, rank = walk->leaves, parent;
  uint32_t number = walk->branches + rank;
  if (walk->branches < tree->branches.count && branches[walk->branches].first == rank) {
    const sfx_branch *branch = &branches[walk->branches];
    *node = (sfx_tree_node){.depth = branch->depth,
                            .position = branch->position,
                            .leaves = branch->end - rank,
                            .branch = walk->branches++};
    parent = branch->parent;
  } else if (rank < length) {
    uint32_t position = tree->sorted.suffixes[walk->leaves++];
    *node = (sfx_tree_node){
        .depth = length - position, .position = position, .leaves = 1, .branch = SFX_TREE_NONE};
    parent = branches[walk->branches - 1].first == rank ? walk->branches - 1 : tree->forks[rank];
  } else {
    return false;
  }
  node->number = number;
  node->parent = number ? tree_number(tree, parent) : SFX_TREE_NONE;
  node->edge = node->depth - branches[parent].depth;
  return true;
}

int sfx_tree_link(sfx_tree *tree, const sfx_tree_node *node, sfx_poll *poll, uint32_t *link) {
  *link = node->branch == SFX_TREE_NONE || !node->depth ? SFX_TREE_NONE : 0;
  if (*link == SFX_TREE_NONE || node->depth == 1) return SFX_OK;
  int rc = sfx_sorted_extend(&tree->sorted, SFX_SORTED_RANKS, poll);
  if (rc) return rc;
  /* Its outermost leaves part at the node, so one character later they part at its link. */
  const sfx_branch *branch = &tree->branches.data[node->branch];
  const uint32_t *suffixes = tree->sorted.suffixes;
  uint32_t rank =
      sfx_sorted_fork(&tree->sorted, suffixes[branch->first] + 1, suffixes[branch->end - 1] + 1);
  *link = tree_number(tree, tree->forks[rank]);
  return SFX_OK;
}
