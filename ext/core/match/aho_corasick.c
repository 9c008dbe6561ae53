/*
** The automaton is a trie of the patterns (the paper's goto function) with a failure link and an
** output link at each node.
**
** Nodes are numbered breadth first. So the children of a node are consecutive and sorted, and the
** lowest numbers go to the nodes near the root, which a search visits most. As many of those as fit
** in a table of bounded size get a full row of transitions (the paper's deterministic "next move"
** function), which makes a step a single look-up. From any other node, a step searches the children
** and follows failure links until it reaches a node with a row.
**
** Edges are labelled with symbols rather than bytes. All bytes that occur in no pattern share
** symbol 0, which keeps the rows short. A continuation byte has one symbol when it is part of a
** character and another when it stands alone, so no match can start in the middle of a character.
*/
#include "core/match/aho_corasick.h"

#define AHO_TABLE_ENTRIES ((size_t)1 << 20)
#define AHO_POLL_BYTES 8192   /* bytes read between two polls */
#define AHO_MATCH 0x80000000u /* marks a transition to a node at which some pattern ends */

typedef struct aho_node {
  uint32_t children; /* the first child; the children end where those of the next node start */
  uint32_t failure;  /* the node of the longest proper suffix that is in the trie */
  uint32_t output; /* the first node on the failure chain, from this one, that is a pattern; or 0 */
  uint32_t size;   /* of the node's string, in bytes */
  uint32_t length; /* and in characters */
  uint16_t symbol; /* on the edge from the parent */
  bool inside;     /* a continuation byte would belong to the string's last character */
} aho_node;

struct sfx_aho {
  aho_node *nodes;          /* the root is 0; one more at the end closes the last one's children */
  uint32_t *rows;           /* a row of 1 << row_bits transitions for each node below `dense` */
  uint32_t dense, row_bits; /* the root always has a row */
  bool binary;
  uint16_t symbols[2][256]; /* by `inside` and byte */
};

/* The range of the sorted patterns that start with a node's string. */
typedef struct aho_range {
  uint32_t from, to;
} aho_range;

/* Returns whether a continuation byte that follows `byte` would belong to the same character. */
static inline bool aho_inside_after(bool binary, bool inside, uint8_t byte) {
  return (byte >= (inside ? 0x80 : 0xc0)) & !binary;
}

/* Returns the child of `node` along the edge `symbol`, or 0 if it has none. */
static uint32_t aho_child(const aho_node *nodes, uint32_t node, uint16_t symbol) {
  uint32_t low = nodes[node].children, high = nodes[node + 1].children;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (nodes[middle].symbol == symbol) return middle;
    if (nodes[middle].symbol < symbol) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return 0;
}

static inline uint32_t aho_transition(const aho_node *nodes, uint32_t to) {
  return nodes[to].output ? to | AHO_MATCH : to;
}

/* Returns the node that follows `node` on `symbol`, with AHO_MATCH set if a pattern ends there. */
SFX_INLINE uint32_t aho_step(const sfx_aho *aho, uint32_t node, uint16_t symbol) {
  for (; SFX_UNLIKELY(node >= aho->dense); node = aho->nodes[node].failure) {
    uint32_t child = aho_child(aho->nodes, node, symbol);
    if (child) return aho_transition(aho->nodes, child);
  }
  return aho->rows[(node << aho->row_bits) + symbol];
}

/*
** Assigns the symbols, in the order of their bytes, and counts the nodes that the trie will have.
*/
static int aho_count_nodes(sfx_aho *aho, const sfx_strings *patterns, sfx_poll *poll,
                           size_t *nodes) {
  sfx_text before = {(const uint8_t *)"", 0, false};
  *nodes = 1;
  for (size_t i = 0; i < patterns->items.count; i++) {
    sfx_text pattern = sfx_strings_get(patterns, i);
    size_t shorter = SFX_MIN(pattern.size, before.size);
    *nodes += pattern.size - sfx_common_prefix(pattern.data, before.data, shorter);
    bool inside = false;
    for (size_t at = 0; at < pattern.size; at++) {
      uint8_t byte = pattern.data[at];
      aho->symbols[inside && sfx_is_continuation(byte)][byte] = 1;
      inside = aho_inside_after(aho->binary, inside, byte);
    }
    before = pattern;
    int rc = sfx_poll_work(poll, pattern.size + 1);
    if (rc) return rc;
  }
  uint16_t count = 1;
  for (int byte = 0; byte < 256; byte++) {
    if (aho->symbols[0][byte]) aho->symbols[0][byte] = count++;
    if (aho->symbols[1][byte]) aho->symbols[1][byte] = count++;
    if (!sfx_is_continuation((uint8_t)byte)) aho->symbols[1][byte] = aho->symbols[0][byte];
  }
  while (1 << aho->row_bits < count) aho->row_bits++;
  return SFX_OK;
}

/* Initializes node `child`. Every node that is nearer the root than `parent` must be complete. */
static void aho_add_child(sfx_aho *aho, uint32_t parent, uint32_t child, uint8_t byte,
                          bool is_pattern) {
  const aho_node *above = &aho->nodes[parent];
  uint16_t symbol = aho->symbols[above->inside][byte];
  uint32_t failure = parent ? aho_step(aho, above->failure, symbol) & ~AHO_MATCH : 0;
  aho->nodes[child] = (aho_node){
      .failure = failure,
      .output = is_pattern ? child : aho->nodes[failure].output,
      .size = above->size + 1,
      .length = above->length + !(above->inside && sfx_is_continuation(byte)),
      .symbol = symbol,
      .inside = aho_inside_after(aho->binary, above->inside, byte),
  };
}

/* Fills a node's row: a copy of its failure node's row, overwritten with its own children. */
static void aho_fill_row(sfx_aho *aho, uint32_t node) {
  const aho_node *nodes = aho->nodes;
  uint32_t *row = aho->rows + (node << aho->row_bits);
  size_t bytes = sizeof *row << aho->row_bits;
  if (node) {
    memcpy(row, aho->rows + (nodes[node].failure << aho->row_bits), bytes);
  } else {
    memset(row, 0, bytes);
  }
  for (uint32_t child = nodes[node].children; child < nodes[node + 1].children; child++) {
    row[nodes[child].symbol] = aho_transition(nodes, child);
  }
}

/* Grows the trie breadth first: each node splits its range of patterns by their next byte. */
static int aho_build(sfx_aho *aho, const sfx_strings *patterns, aho_range *ranges, sfx_poll *poll) {
  uint32_t count = 1;
  aho->nodes[0] = (aho_node){.children = 1};
  ranges[0] = (aho_range){0, (uint32_t)patterns->items.count};
  int rc = SFX_OK;
  for (uint32_t node = 0; !rc && node < count; node++) {
    size_t depth = aho->nodes[node].size;
    aho_range range = ranges[node];
    for (uint32_t i = range.from; i < range.to;) {
      uint32_t from = i++;
      sfx_text first = sfx_strings_get(patterns, from);
      if (first.size == depth) continue;
      while (i < range.to && sfx_strings_get(patterns, i).data[depth] == first.data[depth]) i++;
      ranges[count] = (aho_range){from, i};
      aho_add_child(aho, node, count++, first.data[depth], first.size == depth + 1);
    }
    aho->nodes[node + 1].children = count;
    if (node < aho->dense) aho_fill_row(aho, node);
    rc = sfx_poll_work(poll, 20 + 2 * (size_t)(range.to - range.from));
  }
  return rc;
}

int sfx_aho_new(sfx_strings *patterns, bool binary, sfx_poll *poll, sfx_aho **aho_out) {
  *aho_out = NULL;
  sfx_aho *aho = sfx_alloc_zero(1, sizeof *aho);
  if (!aho) return SFX_NOMEM;
  aho->binary = binary;
  size_t count;
  int rc = sfx_strings_sort(patterns, SFX_SORT_AUTO, poll);
  if (!rc) rc = aho_count_nodes(aho, patterns, poll, &count);
  if (!rc) {
    aho->dense = (uint32_t)SFX_MIN(count, AHO_TABLE_ENTRIES >> aho->row_bits);
    aho->nodes = sfx_alloc(count + 1, sizeof *aho->nodes);
    aho->rows = sfx_alloc(aho->dense, sizeof *aho->rows << aho->row_bits);
    aho_range *ranges = sfx_alloc(count, sizeof *ranges);
    rc = aho->nodes && aho->rows && ranges ? aho_build(aho, patterns, ranges, poll) : SFX_NOMEM;
    sfx_free(ranges);
  }
  if (rc) {
    sfx_aho_free(aho);
  } else {
    *aho_out = aho;
  }
  return rc;
}

void sfx_aho_free(sfx_aho *aho) {
  if (!aho) return;
  sfx_free(aho->nodes);
  sfx_free(aho->rows);
  sfx_free(aho);
}

/* Reads on to `stop`, or until a pattern ends at a character boundary, which sets state->output. */
static void aho_read(const sfx_aho *aho, sfx_text text, size_t stop, sfx_aho_state *state) {
  size_t at = state->end;
  uint32_t node = state->node;
  bool inside = state->inside;
  while (at < stop) {
    uint8_t byte = text.data[at++];
    node = aho_step(aho, node, aho->symbols[inside][byte]);
    inside = aho_inside_after(aho->binary, inside, byte);
    if (SFX_LIKELY(!(node & AHO_MATCH))) continue;
    node &= ~AHO_MATCH;
    if (inside && at < text.size && sfx_is_continuation(text.data[at])) continue;
    state->output = aho->nodes[node].output;
    break;
  }
  state->end = at;
  state->node = node;
  state->inside = inside;
}

int sfx_aho_next(const sfx_aho *aho, sfx_text text, sfx_aho_state *state, sfx_poll *poll,
                 bool *found) {
  if (state->output) state->output = aho->nodes[aho->nodes[state->output].failure].output;
  int rc = SFX_OK;
  while (!rc && !state->output && state->end < text.size) {
    size_t from = state->end;
    aho_read(aho, text, SFX_MIN(text.size, from + AHO_POLL_BYTES), state);
    rc = sfx_poll_work(poll, 2 * (state->end - from));
  }
  state->size = aho->nodes[state->output].size;
  state->length = aho->nodes[state->output].length;
  *found = state->output != 0;
  return rc;
}
