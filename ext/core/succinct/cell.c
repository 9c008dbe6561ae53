#include "core/succinct/cell.h"

#include "core/base/cpu.h"

#define CELL_DEEPEST 24 /* a Huffman code for SFX_CELL_ENTRIES symbols is never this long */

/* Where the parts of a block start, in bits. All of it follows from the block's head. */
typedef struct cell_parts {
  uint32_t entries, samples, leaves;
  uint32_t entry_width, sample_width;
  uint32_t samples_at, bits_at, end;
} cell_parts;

static bool cell_find_parts(const sfx_cell_format *format, const uint8_t *block,
                            cell_parts *parts) {
  assert(format->block_size >= SFX_CELL_SMALLEST && format->block_size <= SFX_CELL_LARGEST);
  parts->entries = (uint32_t)sfx_bits_get(block, 0, 16);
  parts->samples = (uint32_t)sfx_bits_get(block, 16, 16);
  parts->leaves = (uint32_t)sfx_bits_get(block, 32, 8) + 1;
  parts->entry_width = sfx_bits_width(format->entries - 1);
  parts->sample_width = sfx_bits_width(format->largest_sample);
  parts->samples_at =
      SFX_CELL_HEAD + (2 * parts->leaves - 1) + parts->leaves * (8 + parts->entry_width);
  parts->bits_at = parts->samples_at + parts->samples * (SFX_CELL_GAP_BITS + parts->sample_width);
  parts->end = format->block_size * 8;
  return parts->entries && parts->entries <= SFX_CELL_ENTRIES && parts->bits_at <= parts->end;
}

/* The bytes from a decoded cell's start to its rank vectors. */
static size_t cell_tree_size(uint32_t leaves) {
  size_t size = sizeof(sfx_cell) + (2 * (size_t)leaves - 1) * sizeof(sfx_cell_node) +
                leaves * (sizeof(uint32_t) + 1);
  return (size + 7) / 8 * 8;
}

/* Each leaf's path from the root, with the first turn in the lowest bit. */
static const uint32_t *cell_paths(const sfx_cell *cell) {
  return (const uint32_t *)(cell->nodes + 2 * (size_t)cell->leaves - 1);
}

static const uint8_t *cell_symbols(const sfx_cell *cell) {
  return (const uint8_t *)(cell_paths(cell) + cell->leaves);
}

/* The bytes of a block that hold the samples' fields, and those that reading the last may touch. */
static size_t cell_fields_size(const cell_parts *parts) {
  return parts->bits_at / 8 - parts->samples_at / 8 + SFX_BITS_PAD;
}

size_t sfx_cell_size(const sfx_cell_format *format, const uint8_t *block) {
  cell_parts parts;
  if (!cell_find_parts(format, block, &parts)) return 0;
  size_t words = sfx_rank_words(parts.end - parts.bits_at) + sfx_rank_words(parts.entries);
  return cell_tree_size(parts.leaves) + words * sizeof(uint64_t) + cell_fields_size(&parts);
}

/*
** Reads the tree. The sizes of the nodes are not stored: the zeros and ones in a node's bits are
** the sizes of its children.
*/
static bool cell_decode_tree(const sfx_cell_format *format, const uint8_t *block,
                             const cell_parts *parts, sfx_cell *cell) {
  struct {
    uint32_t path;
    uint16_t size, depth;
  } shapes[2 * 256 - 1];
  uint32_t *paths = (uint32_t *)cell_paths(cell);
  uint8_t *symbols = (uint8_t *)cell_symbols(cell);
  uint32_t node_count = 2 * parts->leaves - 1;
  uint32_t known = 1;
  uint32_t at = SFX_CELL_HEAD;
  uint32_t start = 0;
  shapes[0].path = shapes[0].depth = 0;
  shapes[0].size = (uint16_t)parts->entries;
  cell->nodes[0] = (sfx_cell_node){0};
  for (uint32_t i = 0; i < known; i++) {
    sfx_cell_node *node = &cell->nodes[i];
    uint32_t size = shapes[i].size;
    if (!sfx_bits_get(block, at++, 1)) {
      uint32_t first = (uint32_t)sfx_bits_get(block, at + 8, parts->entry_width);
      if (first + size > format->entries) return false;
      *symbols++ = node->symbol = (uint8_t)sfx_bits_get(block, at, 8);
      *paths++ = shapes[i].path;
      node->offset += first;
      at += 8 + parts->entry_width;
      continue;
    }
    if (known == node_count || shapes[i].depth == CELL_DEEPEST ||
        start + size > parts->end - parts->bits_at) {
      return false;
    }
    uint32_t ones_before = sfx_rank(cell->bits, start, cell->hardware);
    uint32_t ones = sfx_rank(cell->bits, start + size, cell->hardware) - ones_before;
    node->offset += start;
    node->children = (uint16_t)known;
    for (uint32_t bit = 0; bit < 2; bit++, known++) {
      cell->nodes[known] = (sfx_cell_node){.offset = 0 - (bit ? ones_before : start - ones_before)};
      shapes[known].path = shapes[i].path | bit << shapes[i].depth;
      shapes[known].size = (uint16_t)(bit ? ones : size - ones);
      shapes[known].depth = (uint16_t)(shapes[i].depth + 1);
    }
    start += size;
  }
  cell->unary_at = (uint16_t)start;
  return known == node_count;
}

bool sfx_cell_decode(const sfx_cell_format *format, const uint8_t *block, sfx_cell *cell) {
  cell_parts parts;
  if (!cell_find_parts(format, block, &parts)) return false;
  const bool hardware = sfx_cpu_vectors();
  uint32_t bit_words = sfx_rank_words(parts.end - parts.bits_at);
  uint64_t *bits = (uint64_t *)cell + cell_tree_size(parts.leaves) / sizeof(uint64_t);
  uint64_t *sampled = bits + bit_words;
  uint8_t *fields = (uint8_t *)(sampled + sfx_rank_words(parts.entries));
  *cell = (sfx_cell){.bits = bits,
                     .sampled = sampled,
                     .fields = fields,
                     .unary_end = (uint16_t)(parts.end - parts.bits_at),
                     .entries = (uint16_t)parts.entries,
                     .leaves = (uint16_t)parts.leaves,
                     .samples = (uint16_t)parts.samples,
                     .fields_at = parts.samples_at % 8,
                     .field_width = (uint8_t)(SFX_CELL_GAP_BITS + parts.sample_width),
                     .hardware = hardware};
  memcpy(fields, block + parts.samples_at / 8, cell_fields_size(&parts));
  /* Each word starts at the same bit of a byte. The last lies past the block, and has no bits. */
  const uint8_t *from = block + parts.bits_at / 8;
  for (uint32_t i = 0; i + 1 < bit_words; i++, from += SFX_RANK_BITS / 8) {
    bits[i] = sfx_bits_get(from, parts.bits_at % 8, SFX_RANK_BITS);
  }
  bits[bit_words - 1] = 0;
  sfx_rank_finish(bits, bit_words, hardware);
  return cell_decode_tree(format, block, &parts, cell);
}

bool sfx_cell_decode_sampled(sfx_cell *cell) {
  const sfx_cell head = *cell; /* a copy, which the stores below cannot be taken to change */
  memset(head.sampled, 0, sfx_rank_words(head.entries) * sizeof *head.sampled);
  uint32_t field_at = head.fields_at;
  uint32_t lows = 0; /* the low parts of the gaps so far, and one for each sampled entry passed */
  uint32_t done = 0;
  uint32_t last_word = 0; /* of `sampled`. Its bits are kept in `word`, which spares reading it */
  uint64_t word = 0;
  for (uint32_t at = head.unary_at; done < head.samples; at += SFX_RANK_BITS) {
    if (at >= head.unary_end) return false;
    uint32_t width = SFX_MIN(SFX_RANK_BITS, head.unary_end - at);
    uint64_t ends = sfx_rank_window(head.bits, at) & sfx_bits_ones(width);
    for (; ends && done < head.samples; ends &= ends - 1, field_at += head.field_width, done++) {
      uint32_t highs = at - head.unary_at + (uint32_t)__builtin_ctzll(ends) - done;
      lows += (uint32_t)sfx_bits_get(head.fields, field_at, SFX_CELL_GAP_BITS);
      uint32_t entry = (highs << SFX_CELL_GAP_BITS) + lows++;
      if (entry >= head.entries) return false;
      word &= 0 - (uint64_t)(entry / SFX_RANK_BITS == last_word);
      last_word = entry / SFX_RANK_BITS;
      head.sampled[last_word] = word |= (uint64_t)1 << entry % SFX_RANK_BITS;
    }
  }
  sfx_rank_finish(head.sampled, sfx_rank_words(head.entries), head.hardware);
  cell->knows_sampled = true;
  return true;
}

/* Some entries as they pass through one inner node, and the side that a symbol takes there. */
typedef struct cell_level {
  uint32_t begin, end; /* in the tree's bits */
  bool side;
} cell_level;

/*
** Does what sfx_cell_narrow() promises. Unless `levels` is NULL, it also lists there the inner
** nodes on the way to the symbol's leaf, and counts them in *depth.
*/
SFX_INLINE bool cell_follow_symbol(const sfx_cell *cell, uint32_t begin, uint32_t end,
                                   uint8_t symbol, sfx_fm_child *child, cell_level *levels,
                                   uint32_t *depth) {
  assert(begin <= end && end <= cell->entries);
  const uint8_t *leaf = memchr(cell_symbols(cell), symbol, cell->leaves);
  if (!leaf) return false;
  const sfx_cell_node *node = cell->nodes;
  for (uint32_t path = cell_paths(cell)[leaf - cell_symbols(cell)];; path >>= 1) {
    begin += node->offset;
    end += node->offset;
    if (!node->children) break;
    if (levels) levels[(*depth)++] = (cell_level){begin, end, path & 1};
    uint32_t ones_begin = sfx_rank(cell->bits, begin, cell->hardware);
    uint32_t ones_end = sfx_rank(cell->bits, end, cell->hardware);
    begin = path & 1 ? ones_begin : begin - ones_begin;
    end = path & 1 ? ones_end : end - ones_end;
    node = cell->nodes + node->children + (path & 1);
  }
  *child = (sfx_fm_child){begin, end, symbol};
  return true;
}

bool sfx_cell_narrow(const sfx_cell *cell, uint32_t begin, uint32_t end, uint8_t symbol,
                     sfx_fm_child *child) {
  return cell_follow_symbol(cell, begin, end, symbol, child, NULL, NULL);
}

uint32_t sfx_cell_split(const sfx_cell *cell, uint32_t begin, uint32_t end,
                        sfx_fm_child *children) {
  assert(begin < end && end <= cell->entries);
  struct cell_visit {
    uint32_t node, begin, end;
  } stack[CELL_DEEPEST + 2];
  uint32_t count = 0;
  stack[0] = (struct cell_visit){0, begin, end};
  for (uint32_t height = 1; height > 0;) {
    height--;
    const sfx_cell_node *node = cell->nodes + stack[height].node;
    begin = stack[height].begin + node->offset;
    end = stack[height].end + node->offset;
    if (!node->children) {
      children[count++] = (sfx_fm_child){begin, end, node->symbol};
      continue;
    }
    /* Both sides are written, and an empty one is written over: that takes no branch. */
    uint32_t ones_begin = sfx_rank(cell->bits, begin, cell->hardware);
    uint32_t ones_end = sfx_rank(cell->bits, end, cell->hardware);
    stack[height] = (struct cell_visit){node->children + 1u, ones_begin, ones_end};
    height += ones_begin < ones_end;
    stack[height] = (struct cell_visit){node->children, begin - ones_begin, end - ones_end};
    height += ones_end - ones_begin < end - begin;
  }
  return count;
}

/* A set on its way down a wavelet tree. `first` is a place in the bits of an inner node. */
typedef struct cell_descent {
  const sfx_cell *cell;
  uint64_t mask;
  uint32_t first, children;
} cell_descent;

/*
** Takes a set, if it is not empty, into a node that it reaches with rank `rank`. At a leaf it is
** appended at *done, and otherwise at *pending. Both are written, so that no branch is needed.
*/
SFX_INLINE void cell_descend(const sfx_cell *cell, uint32_t number, uint32_t rank, uint64_t mask,
                             cell_descent **pending, sfx_entry_set **done) {
  sfx_cell_node node = cell->nodes[number];
  uint32_t skipped = (uint32_t)__builtin_ctzll(mask | (uint64_t)1 << 63);
  uint32_t first = rank + skipped + node.offset;
  uint32_t goes_on = (mask != 0) & (node.children != 0);
  __builtin_prefetch(cell->bits + (first & (0 - goes_on)) / SFX_RANK_BITS);
  **pending = (cell_descent){cell, mask >> skipped, first, node.children};
  **done = (sfx_entry_set){mask >> skipped, first, node.symbol};
  *pending += goes_on;
  *done += (mask != 0) - goes_on;
}

/* All the sets go down one level at a time, so that their cache misses overlap. */
SFX_INLINE uint32_t cell_step_sets(const sfx_cell_set *sets, uint32_t count,
                                   sfx_entry_set *children, bool hardware) {
  cell_descent levels[2][SFX_CELL_BATCH + 1];
  cell_descent *end = levels[0];
  sfx_entry_set *done = children;
  for (uint32_t i = 0; i < count; i++) {
    assert(sets[i].mask && !(sets[i].mask >> SFX_RANK_BITS));
    assert(sets[i].first + 63 - (uint32_t)__builtin_clzll(sets[i].mask) < sets[i].cell->entries);
    cell_descend(sets[i].cell, 0, sets[i].first, sets[i].mask, &end, &done);
  }
  for (uint32_t depth = 0; end != levels[depth % 2]; depth++) {
    const cell_descent *last = end;
    end = levels[(depth + 1) % 2];
    for (const cell_descent *next = levels[depth % 2]; next < last; next++) {
      cell_descent set = *next;
      uint64_t bits = sfx_rank_window(set.cell->bits, set.first);
      uint32_t ones = sfx_rank(set.cell->bits, set.first, hardware);
      cell_descend(set.cell, set.children, set.first - ones,
                   sfx_bits_extract(set.mask, ~bits, hardware), &end, &done);
      cell_descend(set.cell, set.children + 1, ones, sfx_bits_extract(set.mask, bits, hardware),
                   &end, &done);
    }
  }
  return (uint32_t)(done - children);
}

#if SFX_AVX2
SFX_TARGET_AVX2 static uint32_t cell_step_sets_bmi(const sfx_cell_set *sets, uint32_t count,
                                                   sfx_entry_set *children) {
  return cell_step_sets(sets, count, children, true);
}
#endif

uint32_t sfx_cell_step_sets(const sfx_cell_set *sets, uint32_t count, sfx_entry_set *children) {
#if SFX_AVX2
  if (sfx_cpu_vectors()) return cell_step_sets_bmi(sets, count, children);
#endif
  return cell_step_sets(sets, count, children, false);
}

/* Spreads the bits of `from`, starting at `at`, over the entries of a level that take its side. */
static void cell_deposit(const sfx_cell *cell, cell_level level, const uint8_t *from, uint32_t at,
                         uint8_t *to) {
  const uint64_t *bits = cell->bits;
  const bool hardware = cell->hardware;
  const uint64_t flip = level.side ? 0 : UINT64_MAX;
  for (uint32_t place = level.begin; place < level.end; place += SFX_RANK_BITS) {
    uint64_t selector = (sfx_rank_window(bits, place) ^ flip) &
                        sfx_bits_ones(SFX_MIN(level.end - place, SFX_RANK_BITS));
    sfx_store64(to, sfx_bits_deposit(sfx_bits_get(from, at, SFX_RANK_BITS), selector, hardware));
    at += sfx_popcount(selector, hardware);
    to += SFX_RANK_BITS / 8;
  }
}

/* Goes down to the symbol's leaf, and then carries the targets' bits up, a level at a time. */
bool sfx_cell_step_back(const sfx_cell *cell, uint32_t begin, uint32_t end, uint8_t symbol,
                        sfx_entry_bitmap targets, uint8_t *sources, uint8_t *scratch) {
  assert(begin < end && end <= cell->entries);
  const uint32_t size = end - begin;
  cell_level levels[CELL_DEEPEST];
  uint32_t depth = 0;
  sfx_fm_child child;
  if (!cell_follow_symbol(cell, begin, end, symbol, &child, levels, &depth) ||
      child.begin == child.end) {
    memset(sources, 0, size / 8 + SFX_BITS_PAD);
    return true;
  }
  if (child.begin < targets.begin || child.end > targets.end) return false;
  const uint8_t *from = targets.bits;
  uint32_t at = child.begin - targets.begin;
  for (uint32_t done = 0; !depth && done < size; done += SFX_RANK_BITS) { /* the root is the leaf */
    sfx_store64(sources + done / 8,
                sfx_bits_get(from, at + done, SFX_MIN(size - done, SFX_RANK_BITS)));
  }
  for (; depth-- > 0; at = 0) {
    uint8_t *to = depth % 2 ? scratch : sources;
    cell_deposit(cell, levels[depth], from, at, to);
    from = to;
  }
  return true;
}

/*
** Expands the subtree of a node that is reached with rank `rank`. `entries` lists the `count`
** entries that pass through the node, and `spare` has room for as many.
*/
static void cell_expand_node(const sfx_cell *cell, const sfx_cell_node *node, uint32_t rank,
                             uint16_t *entries, uint16_t *spare, uint32_t count, uint32_t *next) {
  uint32_t start = rank + node->offset;
  if (!node->children) {
    for (uint32_t i = 0; i < count; i++) next[entries[i]] = start + i;
    return;
  }
  uint32_t ones_before = sfx_rank(cell->bits, start, cell->hardware);
  uint32_t zeros = count - (sfx_rank(cell->bits, start + count, cell->hardware) - ones_before);
  for (uint32_t i = 0, ones = 0; i < count;) {
    uint32_t skipped = (start + i) % SFX_RANK_BITS;
    uint64_t word = cell->bits[(start + i) / SFX_RANK_BITS] >> skipped;
    for (uint32_t end = SFX_MIN(count, i + SFX_RANK_BITS - skipped); i < end; i++, word >>= 1) {
      uint32_t bit = word & 1;
      spare[i - ones + ((zeros + 2 * ones - i) & (0 - bit))] = entries[i];
      ones += bit;
    }
  }
  const sfx_cell_node *left = cell->nodes + node->children;
  cell_expand_node(cell, left, start - ones_before, spare, entries, zeros, next);
  cell_expand_node(cell, left + 1, ones_before, spare + zeros, entries + zeros, count - zeros,
                   next);
}

void sfx_cell_expand(const sfx_cell *cell, uint32_t *next, uint16_t *scratch) {
  for (uint32_t at = 0; at < cell->entries; at++) scratch[at] = (uint16_t)at;
  cell_expand_node(cell, cell->nodes, 0, scratch, scratch + cell->entries, cell->entries, next);
}
