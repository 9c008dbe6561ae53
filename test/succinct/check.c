#include "check.h"

#include "core/base/cpu.h"
#include "core/succinct/fm_builder.h"
#include "core/succinct/fm_invert.h"
#include "core/succinct/fm_locate.h"
#include "core/succinct/fm_retrace.h"

#include <stdlib.h>

#define ROUNDS 60 /* random queries of each kind */

static void *allocate(size_t count, size_t size) {
  void *block = calloc(count ? count : 1, size);
  if (!block) abort();
  return block;
}

static uint32_t random_below(uint64_t *state, uint32_t bound) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)((*state >> 32) * bound >> 32);
}

static uint32_t naive_bit(const uint8_t *bytes, uint32_t at) {
  return bytes[at / 8] >> at % 8 & 1;
}

const char *check_bits(const uint8_t *bytes, uint32_t size) {
  uint32_t bits = SFX_MIN(size * 8, 65535);
  uint8_t *copy = allocate(size + SFX_BITS_PAD, 1);
  uint64_t *vector = allocate(sfx_rank_words(bits), sizeof *vector);
  const char *wrong = NULL;
  for (uint32_t at = 0, width = 0; at + width <= bits; at += width, width = (width + 1) % 57) {
    uint64_t field = 0;
    for (uint32_t i = 0; i < width; i++) field |= (uint64_t)naive_bit(bytes, at + i) << i;
    sfx_bits_put(copy, at, field);
    if (sfx_bits_get(copy, at, width) != field) wrong = "a field reads back differently";
    if (memcmp(copy + at / 8, bytes + at / 8, (at + width) / 8 - at / 8) != 0) {
      wrong = "a field is written to the wrong bits";
    }
  }
  for (uint32_t at = 0; at < bits; at++) {
    vector[at / SFX_RANK_BITS] |= (uint64_t)naive_bit(bytes, at) << at % SFX_RANK_BITS;
  }
  sfx_rank_finish(vector, sfx_rank_words(bits), sfx_cpu_vectors());
  for (uint32_t at = 0, ones = 0; at <= bits; at++) {
    if (sfx_rank(vector, at, sfx_cpu_vectors()) != ones) wrong = "a rank is wrong";
    if (at < bits && sfx_rank_bit(vector, at) != naive_bit(bytes, at)) wrong = "a bit is wrong";
    for (uint32_t i = 0; i < SFX_RANK_BITS && at + i < bits; i++) {
      if ((sfx_rank_window(vector, at) >> i & 1) != naive_bit(bytes, at + i))
        wrong = "a window is wrong";
    }
    if (at < bits) ones += naive_bit(bytes, at);
  }
  for (uint32_t at = 0; at + 16 <= size; at++) {
    uint64_t packed = 0;
    for (uint32_t i = 0, count = 0; i < 64; i++) {
      if (naive_bit(bytes + at + 8, i)) packed |= (uint64_t)naive_bit(bytes + at, i) << count++;
    }
    uint64_t word = sfx_load64(bytes + at), selector = sfx_load64(bytes + at + 8);
    if (sfx_bits_extract(word, selector, sfx_cpu_vectors()) != packed) wrong = "bits pack wrongly";
    if (sfx_bits_deposit(packed, selector, sfx_cpu_vectors()) != (word & selector)) {
      wrong = "bits unpack wrongly";
    }
  }
  free(copy);
  free(vector);
  return wrong;
}

/* An index in memory. Each piece has an allocation of its own, for AddressSanitizer to guard. */
typedef struct stored {
  sfx_fm_layout layout;
  uint8_t **blocks, *directory;
  sfx_cell **cells;
  sfx_fm *fm;
} stored;

static int stored_load(void *context, uint32_t number, sfx_cell **cell) {
  stored *index = context;
  if (number >= index->layout.cells) abort();
  if (!index->cells[number]) {
    size_t size = sfx_cell_size(&index->layout.format, index->blocks[number]);
    sfx_cell *decoded = allocate(size, 1);
    if (!size || !sfx_cell_decode(&index->layout.format, index->blocks[number], decoded)) {
      free(decoded);
      return SFX_DAMAGED;
    }
    index->cells[number] = decoded;
  }
  *cell = index->cells[number];
  return SFX_OK;
}

static sfx_cell *stored_peek(void *context, uint32_t number) {
  return ((stored *)context)->cells[number];
}

static int stored_read(void *context, uint32_t offset, uint32_t size, uint8_t *to) {
  stored *index = context;
  if ((uint64_t)offset + size > index->layout.directory_size) abort();
  memcpy(to, index->directory + offset, size);
  return SFX_OK;
}

static int stored_open(stored *index) {
  static const sfx_fm_source source = {stored_load, stored_peek, stored_read};
  return sfx_fm_open(&index->layout, &source, index, NULL, &index->fm);
}

static uint8_t *text_without_end(const uint8_t *text, uint32_t size) {
  uint8_t *copy = allocate(size, 1);
  for (uint32_t i = 0; i < size; i++) copy[i] = text[i] == SFX_FM_END ? 0xff : text[i];
  return copy;
}

static stored stored_build(const uint8_t *text, uint32_t size, uint32_t block_size) {
  stored index = {.blocks = allocate(size + 1, sizeof(uint8_t *))};
  uint8_t *spoiled = text_without_end(text, size);
  sfx_fm_builder *builder = sfx_fm_builder_new(size, block_size);
  if (!builder || sfx_fm_builder_run(builder, spoiled, NULL)) abort();
  const uint8_t *bytes;
  for (uint32_t number = 0; !sfx_fm_builder_next(builder, &bytes) && bytes; number++) {
    index.blocks[number] = memcpy(allocate(block_size + SFX_BITS_PAD, 1), bytes, block_size);
  }
  if (sfx_fm_builder_finish(builder, &index.layout, &bytes)) abort();
  index.directory =
      memcpy(allocate(index.layout.directory_size, 1), bytes, index.layout.directory_size);
  index.cells = allocate(index.layout.cells, sizeof(sfx_cell *));
  sfx_fm_builder_free(builder);
  free(spoiled);
  return index;
}

static void stored_free(stored *index) {
  for (uint32_t number = 0; number < index->layout.cells; number++) {
    free(index->blocks[number]);
    free(index->cells[number]);
  }
  free(index->blocks);
  free(index->cells);
  free(index->directory);
  sfx_free(index->fm);
}

/* The oracle: the text's prefixes, by their lengths, sorted by comparing them backwards. */
typedef struct oracle {
  const uint8_t *text;
  uint32_t size;
  uint32_t *lengths, *entries; /* each is the inverse of the other */
} oracle;

static const uint8_t *sorted_text;

static int compare_prefixes(const void *left, const void *right) {
  uint32_t a = *(const uint32_t *)left;
  uint32_t b = *(const uint32_t *)right;
  for (; a && b; a--, b--) {
    if (sorted_text[a - 1] != sorted_text[b - 1]) return sorted_text[a - 1] - sorted_text[b - 1];
  }
  return (a > 0) - (b > 0);
}

static oracle oracle_make(const uint8_t *text, uint32_t size) {
  oracle naive = {text, size, allocate(size + 1, 4), allocate(size + 1, 4)};
  for (uint32_t length = 0; length <= size; length++) naive.lengths[length] = length;
  sorted_text = text;
  qsort(naive.lengths, size + 1, 4, compare_prefixes);
  for (uint32_t entry = 0; entry <= size; entry++) naive.entries[naive.lengths[entry]] = entry;
  return naive;
}

static uint8_t oracle_symbol(const oracle *naive, uint32_t entry) {
  return naive->lengths[entry] < naive->size ? naive->text[naive->lengths[entry]] : SFX_FM_END;
}

static uint32_t oracle_step(const oracle *naive, uint32_t entry) {
  return naive->entries[(naive->lengths[entry] + 1) % (naive->size + 1)];
}

/* Compares children with what entries [begin, end) map to, leaving out the symbol `ignored`. */
static bool children_are_right(const oracle *naive, uint32_t begin, uint32_t end, int ignored,
                               const sfx_fm_child *children, uint32_t count) {
  sfx_fm_child wanted[256] = {{0}};
  uint32_t symbols = 0;
  for (uint32_t entry = begin; entry < end; entry++) {
    if (oracle_symbol(naive, entry) == ignored) continue;
    sfx_fm_child *child = &wanted[oracle_symbol(naive, entry)];
    symbols += !child->end;
    if (!child->end) child->begin = oracle_step(naive, entry);
    child->end = oracle_step(naive, entry) + 1;
  }
  for (uint32_t i = 0; i < count; i++) {
    sfx_fm_child *child = &wanted[children[i].symbol];
    if (!child->end || child->begin != children[i].begin || child->end != children[i].end) {
      return false;
    }
    child->end = 0;
  }
  return count == symbols;
}

static const char *check_cell_entries(const oracle *naive, sfx_cell *cell, uint32_t start) {
  if (!sfx_cell_decode_sampled(cell)) return "the sampled entries cannot be decoded";
  uint32_t *next = allocate(cell->entries, sizeof *next);
  uint16_t *scratch = allocate(cell->entries, 2 * sizeof *scratch);
  sfx_cell_expand(cell, next, scratch);
  const char *wrong = NULL;
  for (uint32_t at = 0, samples = 0; !wrong && at < cell->entries; at++) {
    uint8_t symbol;
    uint32_t following = naive->size - naive->lengths[start + at];
    bool sampled = following % SFX_FM_SAMPLE_STEP == 0;
    if (sfx_cell_step(cell, at, &symbol) != oracle_step(naive, start + at) ||
        symbol != oracle_symbol(naive, start + at)) {
      wrong = "an LF step is wrong";
    } else if (next[at] != oracle_step(naive, start + at)) {
      wrong = "a cell expands wrongly";
    } else if (sfx_rank_bit(cell->sampled, at) != sampled ||
               sfx_cell_samples_before(cell, at) != samples ||
               (sampled &&
                sfx_cell_get_sample(cell, samples++) != following / SFX_FM_SAMPLE_STEP)) {
      wrong = "a sample is wrong";
    }
  }
  free(next);
  free(scratch);
  return wrong;
}

/* Splits a random set of entries, and takes each of them out of the child that it should be in. */
static bool set_splits_rightly(const oracle *naive, sfx_cell *cell, uint32_t start,
                               uint64_t *state) {
  uint32_t first = random_below(state, cell->entries);
  uint32_t size = SFX_MIN(cell->entries - first, SFX_RANK_BITS);
  uint64_t mask = (uint64_t)1 << random_below(state, size);
  for (uint32_t i = random_below(state, 100); i > 0; i--)
    mask |= (uint64_t)1 << random_below(state, size);
  sfx_entry_set children[SFX_RANK_BITS + 1];
  uint32_t count = sfx_cell_step_sets(&(sfx_cell_set){cell, mask, first}, 1, children);
  for (uint32_t i = 0; i < count; i++) {
    if (!(children[i].mask & 1)) return false;
  }
  for (uint32_t entry = start + first; mask; entry++, mask >>= 1) {
    if (!(mask & 1)) continue;
    uint32_t i = 0;
    while (i < count && children[i].symbol != oracle_symbol(naive, entry)) i++;
    if (i == count || oracle_step(naive, entry) - children[i].first >= SFX_RANK_BITS) return false;
    children[i].mask ^= (uint64_t)1 << (oracle_step(naive, entry) - children[i].first);
  }
  while (count && !children[count - 1].mask) count--;
  return !count;
}

static const char *check_cell(const oracle *naive, const sfx_fm *fm, uint32_t number,
                              uint64_t *state) {
  sfx_cell *cell;
  if (sfx_fm_load(fm, number, &cell)) return "a cell does not decode";
  uint32_t start = fm->starts[number];
  if (sfx_fm_cell_of(fm, start) != number ||
      sfx_fm_cell_of(fm, start + cell->entries - 1) != number) {
    return "an entry is sought in the wrong cell";
  }
  uint32_t begin = random_below(state, cell->entries);
  uint32_t end = begin + 1 + random_below(state, cell->entries - begin);
  sfx_fm_child children[256];
  uint32_t count = sfx_cell_split(cell, begin, end, children);
  if (!children_are_right(naive, start + begin, start + end, -1, children, count)) {
    return "a cell splits wrongly";
  }
  count = 0;
  for (uint32_t symbol = 0; symbol < 256; symbol++) {
    sfx_fm_child child;
    if (sfx_cell_narrow(cell, begin, end, (uint8_t)symbol, &child) && child.begin < child.end) {
      children[count++] = child;
    }
  }
  if (!children_are_right(naive, start + begin, start + end, -1, children, count)) {
    return "a cell narrows wrongly";
  }
  if (!set_splits_rightly(naive, cell, start, state)) return "a set splits wrongly";
  return check_cell_entries(naive, cell, start);
}

typedef struct located {
  uint32_t *times; /* that each offset was visited */
  uint32_t last, total;
} located;

static int note_offsets(void *context, uint32_t *offsets, uint32_t count) {
  located *found = context;
  if (!count || count > SFX_FM_BATCH) abort();
  for (uint32_t i = 0; i < count; i++) {
    if (offsets[i] > found->last) abort();
    found->times[offsets[i]]++;
  }
  found->total += count;
  return SFX_OK;
}

/* Retraces any number of a path's steps from a part of its range, whatever that costs. */
static const char *check_retracing(const oracle *naive, const sfx_fm *fm, const sfx_fm_path *path,
                                   uint64_t *state) {
  sfx_fm_range range = path->end;
  if (!path->count || range.begin == range.end) return NULL;
  range.begin += random_below(state, range.end - range.begin);
  range.end -= random_below(state, range.end - range.begin);
  uint32_t steps = 1 + random_below(state, (uint32_t)SFX_MIN(path->count, SFX_FM_PATH_STEPS));
  uint32_t *following = allocate(range.end - range.begin, sizeof *following);
  int *balance = allocate(naive->size + 1, sizeof *balance);
  uint32_t count;
  bool right = !sfx_fm_retrace(fm, path, range, steps, following, &count);
  for (uint32_t i = 0; right && i < count; i++) {
    right = following[i] <= naive->size;
    if (right) balance[following[i]]++;
  }
  for (uint32_t entry = range.begin; entry < range.end; entry++) {
    uint32_t after = naive->size - naive->lengths[entry];
    balance[after] -= SFX_FM_SAMPLE_STEP - after % SFX_FM_SAMPLE_STEP <= steps;
  }
  for (uint32_t after = 0; after <= naive->size; after++) right &= !balance[after];
  free(following);
  free(balance);
  return right ? NULL : "retracing finds the wrong occurrences";
}

/* Searches for a piece of the text, in two parts, and sometimes with a byte changed. */
static const char *check_search(const oracle *naive, const sfx_fm *fm, uint64_t *state) {
  uint8_t pattern[40];
  uint32_t size = random_below(state, 2 + random_below(state, sizeof pattern - 1));
  size = SFX_MIN(size, naive->size);
  memcpy(pattern, naive->text + random_below(state, naive->size - size + 1), size);
  if (size && !random_below(state, 3)) {
    uint8_t byte = naive->text[random_below(state, naive->size)];
    pattern[random_below(state, size)] = random_below(state, 8) ? byte : SFX_FM_END;
  }
  sfx_fm_range range = {0, naive->size + 1};
  uint32_t cut = random_below(state, size + 1);
  sfx_fm_child children[256];
  uint32_t count;
  sfx_fm_path path = {0}, other = {0};
  if (sfx_fm_narrow(fm, &range, pattern, cut, random_below(state, 4) ? &path : &other) ||
      sfx_fm_narrow(fm, &range, pattern + cut, size - cut, &path) ||
      sfx_fm_children(fm, range, children, &count)) {
    return "a search fails";
  }
  if (!children_are_right(naive, range.begin, range.end, SFX_FM_END, children, count)) {
    return "a range's children are wrong";
  }
  located found = {allocate(naive->size + 1, sizeof(uint32_t)), naive->size - size, 0};
  uint32_t middle = range.begin + random_below(state, range.end - range.begin + 1);
  const char *wrong = check_retracing(naive, fm, &path, state);
  if (sfx_fm_locate(fm, (sfx_fm_range){range.begin, middle}, size, &path, note_offsets, &found) ||
      sfx_fm_locate(fm, (sfx_fm_range){middle, range.end}, size,
                    random_below(state, 4) ? &path : &other, note_offsets, &found)) {
    wrong = "locating fails";
  }
  for (uint32_t at = 0; at <= found.last; at++) {
    uint32_t occurs = memcmp(naive->text + at, pattern, size) == 0;
    if (found.times[at] != occurs) wrong = "the occurrences are wrong";
  }
  if (found.total != range.end - range.begin) wrong = "a range has the wrong size";
  free(found.times);
  return wrong;
}

static const char *check_against(const sfx_fm *fm, const uint8_t *text, uint64_t state) {
  uint32_t size = fm->layout.text_size;
  oracle naive = oracle_make(text, size);
  uint8_t *copy = allocate(size, 1);
  const char *wrong = NULL;
  for (uint32_t number = 0; !wrong && number < fm->layout.cells; number++) {
    wrong = check_cell(&naive, fm, number, &state);
  }
  for (int round = 0; !wrong && round < ROUNDS; round++) {
    uint32_t begin = random_below(&state, size + 1);
    uint32_t end = begin + random_below(&state, SFX_MIN(size - begin, 500) + 1);
    if (sfx_fm_extract(fm, begin, end, copy) || memcmp(copy, text + begin, end - begin) != 0) {
      wrong = "extracted text is wrong";
    } else {
      wrong = check_search(&naive, fm, &state);
    }
  }
  if (!wrong && (sfx_fm_invert(fm, copy) || memcmp(copy, text, size) != 0)) {
    wrong = "inversion gives another text";
  }
  free(copy);
  free(naive.lengths);
  free(naive.entries);
  return wrong;
}

const char *check_fm(const uint8_t *text, uint32_t size, uint32_t block_size, uint32_t seed) {
  uint8_t *indexed = text_without_end(text, size);
  stored index = stored_build(text, size, block_size);
  const char *wrong =
      stored_open(&index) ? "the index does not open" : check_against(index.fm, indexed, seed);
  stored_free(&index);
  free(indexed);
  return wrong;
}

/* Walks down from the root by random children, with every query on the way. */
static const char *check_bounds(const sfx_fm *fm, uint8_t *copy, uint64_t *state) {
  uint32_t size = fm->layout.text_size;
  sfx_fm_range range = {0, size + 1};
  sfx_fm_path path = {0};
  for (uint32_t depth = 1; depth < 14 && depth <= size; depth++) {
    sfx_fm_child children[256];
    uint32_t count;
    sfx_fm_children(fm, range, children, &count);
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
      if (children[i].begin >= children[i].end || children[i].end > size + 1) {
        return "a child lies outside the index";
      }
      total += children[i].end - children[i].begin;
    }
    uint32_t before = range.end - range.begin;
    if (total > before) return "children are larger than their parent";
    if (!count) break;
    sfx_fm_narrow(fm, &range, &children[random_below(state, count)].symbol, 1, &path);
    if (range.begin > range.end || range.end > size + 1 || range.end - range.begin > before) {
      return "a narrowed range is out of bounds";
    }
    located found = {allocate(size + 1, sizeof(uint32_t)), size - depth, 0};
    sfx_fm_locate(fm, range, depth, &path, note_offsets, &found);
    free(found.times);
    if (found.total > range.end - range.begin) return "too many occurrences are located";
  }
  sfx_fm_extract(fm, random_below(state, size), size, copy);
  return NULL;
}

const char *check_damaged_fm(const uint8_t *text, uint32_t size, uint32_t block_size,
                             const uint8_t *changes, size_t changes_size) {
  stored index = stored_build(text, size, block_size);
  uint64_t state = sfx_hash(0, changes, changes_size);
  for (size_t at = 0; at + 4 <= changes_size; at += 4) {
    uint32_t change = sfx_load32(changes + at);
    uint32_t place = change >> 6;
    uint8_t *byte = change >> 3 & 7
                        ? &index.blocks[place / block_size % index.layout.cells][place % block_size]
                        : &index.directory[place % index.layout.directory_size];
    *byte ^= (uint8_t)(1u << change % 8);
  }
  uint8_t *copy = allocate(size, 1);
  const char *wrong = NULL;
  if (!stored_open(&index)) {
    for (int round = 0; !wrong && round < 8; round++) wrong = check_bounds(index.fm, copy, &state);
    if (!wrong && !sfx_fm_invert(index.fm, copy)) wrong = check_against(index.fm, copy, state);
  }
  free(copy);
  stored_free(&index);
  return wrong;
}
