#include "core/succinct/cell_writer.h"

#define CELL_WRITER_SLACK 64 /* unused bits in a block that are not worth another try */

/* The entries that lie between a sample of the cell and the one before, or the cell's start. */
static uint32_t cell_writer_gap(const sfx_cell_writer *writer, uint32_t sample) {
  uint32_t from = sample ? writer->samples[sample - 1].entry + 1 : writer->written;
  return writer->samples[sample].entry - from;
}

static uint32_t cell_writer_unary_bits(const sfx_cell_writer *writer, uint32_t sample) {
  return (cell_writer_gap(writer, sample) >> SFX_CELL_GAP_BITS) + 1;
}

/* Makes the cell one of `entries` entries, and brings its counts up to date. */
static void cell_writer_resize(sfx_cell_writer *writer, uint32_t entries) {
  const uint8_t *bwt = writer->bwt + writer->written;
  for (uint32_t at = writer->entries; at < entries; at++) writer->counts[bwt[at]]++;
  for (uint32_t at = entries; at < writer->entries; at++) writer->counts[bwt[at]]--;
  writer->entries = entries;
  uint32_t end = writer->written + entries;
  while (writer->samples[writer->sample_count].entry < end) {
    writer->unary_bits += cell_writer_unary_bits(writer, writer->sample_count++);
  }
  while (writer->sample_count && writer->samples[writer->sample_count - 1].entry >= end) {
    writer->unary_bits -= cell_writer_unary_bits(writer, --writer->sample_count);
  }
}

/* Builds the Huffman tree by the two-queue method. Returns the bits in its inner nodes. */
static uint32_t cell_writer_build_tree(sfx_cell_writer *writer) {
  uint32_t *weights = writer->weights;
  uint16_t sorted[256] = {0};
  uint32_t leaves = 0;
  for (uint16_t symbol = 0; symbol < 256; symbol++) {
    weights[symbol] = writer->counts[symbol];
    if (!weights[symbol]) continue;
    uint32_t at = leaves++;
    for (; at && weights[sorted[at - 1]] > weights[symbol]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = symbol;
  }
  uint32_t bits = 0;
  uint32_t next_leaf = 0;
  uint16_t next_inner = 256;
  writer->leaves = leaves;
  writer->root = sorted[0];
  for (uint32_t node = 256; node < 256 + leaves - 1; node++) {
    weights[node] = 0;
    for (int side = 0; side < 2; side++) {
      bool leaf = next_leaf < leaves &&
                  (next_inner == node || weights[sorted[next_leaf]] <= weights[next_inner]);
      uint16_t child = leaf ? sorted[next_leaf++] : next_inner++;
      writer->children[node - 256][side] = child;
      weights[node] += weights[child];
    }
    bits += weights[node];
    writer->root = (uint16_t)node;
  }
  return bits;
}

/* Makes the cell one of `entries` entries, with its tree. Returns the bits that it would take. */
static uint32_t cell_writer_try(sfx_cell_writer *writer, uint32_t entries) {
  cell_writer_resize(writer, entries);
  uint32_t bits = cell_writer_build_tree(writer);
  uint32_t leaf_bits = 8 + sfx_bits_width(writer->format.entries - 1);
  uint32_t sample_bits = SFX_CELL_GAP_BITS + sfx_bits_width(writer->format.largest_sample);
  return SFX_CELL_HEAD + (2 * writer->leaves - 1) + writer->leaves * leaf_bits +
         writer->sample_count * sample_bits + bits + writer->unary_bits;
}

/*
** Finds a number of entries that fills the block. A cell's size grows almost in proportion to its
** entries, so interpolation between a number that fits and one that does not takes a few tries.
*/
static void cell_writer_fit(sfx_cell_writer *writer) {
  uint32_t room = writer->format.block_size * 8;
  uint32_t fitting = 0;
  uint32_t fitting_bits = 0;
  uint32_t excess = SFX_MIN(SFX_CELL_ENTRIES, writer->format.entries - writer->written) + 1;
  uint32_t excess_bits = 0; /* 0 until a try has not fitted */
  uint64_t guess = writer->format.block_size;
  while (fitting + 1 < excess && fitting_bits + CELL_WRITER_SLACK < room) {
    uint32_t entries = (uint32_t)SFX_MIN(SFX_MAX(guess, fitting + 1), excess - 1);
    uint32_t bits = cell_writer_try(writer, entries);
    *(bits <= room ? &fitting : &excess) = entries;
    *(bits <= room ? &fitting_bits : &excess_bits) = bits;
    uint64_t aim = room - CELL_WRITER_SLACK / 2;
    guess = excess_bits && aim > fitting_bits
                ? fitting + (aim - fitting_bits) * (excess - fitting) / (excess_bits - fitting_bits)
                : aim * entries / bits;
  }
  assert(fitting > 0);
  if (writer->entries != fitting) cell_writer_try(writer, fitting);
}

/* A node in level order, and where its symbols stand among those of its level. */
typedef struct cell_writer_node {
  uint16_t node, start, depth;
} cell_writer_node;

/*
** Writes the tree's shape and leaves from bit `at` on, and returns where they end. Lists the nodes,
** and gives each symbol its path from the root.
*/
static uint32_t cell_writer_put_tree(sfx_cell_writer *writer, uint32_t at, cell_writer_node *order,
                                     uint32_t *paths) {
  uint32_t entry_width = sfx_bits_width(writer->format.entries - 1);
  order[0] = (cell_writer_node){writer->root, 0, 0};
  paths[writer->root] = 0;
  for (uint32_t i = 0, known = 1; i < known; i++) {
    uint32_t node = order[i].node;
    sfx_bits_put(writer->block, at++, node >= 256);
    if (node < 256) {
      sfx_bits_put(writer->block, at, node | (uint64_t)writer->targets[node] << 8);
      writer->targets[node] += writer->counts[node];
      at += 8 + entry_width;
      continue;
    }
    for (uint32_t side = 0, start = order[i].start; side < 2; side++) {
      uint16_t child = writer->children[node - 256][side];
      paths[child] = paths[node] | side << order[i].depth;
      order[known++] = (cell_writer_node){child, (uint16_t)start, (uint16_t)(order[i].depth + 1)};
      start += writer->weights[child];
    }
  }
  return at;
}

/* Writes an inner node's bits at bit `at`, and hands its symbols on to its children. */
static void cell_writer_put_bits(sfx_cell_writer *writer, uint32_t at, cell_writer_node node,
                                 const uint32_t *paths) {
  const uint8_t *from =
      node.depth ? writer->symbols[node.depth % 2] + node.start : writer->bwt + writer->written;
  uint8_t *to = writer->symbols[(node.depth + 1) % 2] + node.start;
  uint32_t count = writer->weights[node.node];
  uint32_t zeros = writer->weights[writer->children[node.node - 256][0]];
  for (uint32_t first = 0, ones = 0; first < count; first += 56) {
    uint32_t end = SFX_MIN(count, first + 56);
    uint64_t word = 0;
    for (uint32_t i = first; i < end; i++) {
      uint8_t symbol = from[i];
      uint32_t bit = paths[symbol] >> node.depth & 1;
      word = word >> 1 | (uint64_t)bit << 63;
      /* A zero goes to i - ones and a one to zeros + ones, without a branch. */
      to[i - ones + ((zeros + 2 * ones - i) & (0 - bit))] = symbol;
      ones += bit;
    }
    sfx_bits_put(writer->block, at + first, word >> (64 - (end - first)));
  }
}

void sfx_cell_write(sfx_cell_writer *writer, uint8_t *block) {
  assert(writer->written < writer->format.entries);
  cell_writer_fit(writer);
  memset(writer->block, 0, writer->format.block_size + SFX_BITS_PAD);
  sfx_bits_put(writer->block, 0,
               writer->entries | writer->sample_count << 16 | (uint64_t)(writer->leaves - 1) << 32);
  cell_writer_node order[256 + 255] = {{0}};
  uint32_t paths[256 + 255];
  uint32_t at = cell_writer_put_tree(writer, SFX_CELL_HEAD, order, paths);
  for (uint32_t i = 0; i < writer->sample_count; i++) {
    uint32_t low = cell_writer_gap(writer, i) & ((1u << SFX_CELL_GAP_BITS) - 1);
    sfx_bits_put(writer->block, at, low | (uint64_t)writer->samples[i].value << SFX_CELL_GAP_BITS);
    at += SFX_CELL_GAP_BITS + sfx_bits_width(writer->format.largest_sample);
  }
  for (uint32_t i = 0; i < 2 * writer->leaves - 1; i++) {
    if (order[i].node < 256) continue;
    cell_writer_put_bits(writer, at, order[i], paths);
    at += writer->weights[order[i].node];
  }
  for (uint32_t i = 0; i < writer->sample_count; i++) {
    at += cell_writer_unary_bits(writer, i);
    sfx_bits_put(writer->block, at - 1, 1);
  }
  assert(at <= writer->format.block_size * 8);
  memcpy(block, writer->block, writer->format.block_size);

  writer->written += writer->entries;
  writer->samples += writer->sample_count;
  writer->entries = writer->sample_count = writer->unary_bits = 0;
  memset(writer->counts, 0, sizeof writer->counts);
}
