#include "index/range.h"

#include "core/suffix/entries.h"
#include "core/suffix/minima.h"

#define RANGE_NEIGHBOURS 64 /* looking at this many entries costs a fraction of one read */

/* The items in a block of the LCP array, or of a level of minima. */
static inline uint32_t range_fan_out(const sfx_segment *segment, sfx_stream level) {
  return level == SFX_SUFFIXES ? segment->layout.block_entries : segment->descriptor.block_size;
}

/* The first item of `level` in [from, to) that is below `bound`, or `to`. Minima skip blocks. */
static uint32_t range_first_below(sfx_segment *segment, sfx_stream level, uint32_t from,
                                  uint32_t to, uint32_t bound) {
  uint32_t fan_out = range_fan_out(segment, level);
  while (from < to) {
    uint32_t block = from / fan_out;
    uint32_t base = block * fan_out;
    uint32_t end = SFX_MIN(to - base, fan_out);
    uint32_t at =
        sfx_first_below(sfx_segment_block(segment, level, block), from - base, end, bound);
    if (at < end || base + end == to) return base + at;
    from =
        range_first_below(segment, level + 1, block + 1, (to - 1) / fan_out + 1, bound) * fan_out;
  }
  return to;
}

/* One more than the last item of `level` in [from, to) that is below `bound`, or `from`. */
static uint32_t range_last_below(sfx_segment *segment, sfx_stream level, uint32_t from, uint32_t to,
                                 uint32_t bound) {
  uint32_t fan_out = range_fan_out(segment, level);
  while (from < to) {
    uint32_t block = (to - 1) / fan_out;
    uint32_t base = block * fan_out;
    uint32_t begin = SFX_MAX(from, base) - base;
    uint32_t at = sfx_last_below(sfx_segment_block(segment, level, block), begin, to - base, bound);
    if (at > begin || base + begin == from) return base + at;
    to = range_last_below(segment, level + 1, from / fan_out, block, bound) * fan_out;
  }
  return from;
}

uint32_t sfx_range_child_end(sfx_segment *segment, sfx_range range, uint32_t depth) {
  return range_first_below(segment, SFX_SUFFIXES, range.begin + 1, range.end, depth);
}

/* The first entry from `floor` on that shares `depth` bytes with `entry`. */
static uint32_t range_child_begin(sfx_segment *segment, uint32_t floor, uint32_t entry,
                                  uint32_t depth) {
  return range_last_below(segment, SFX_SUFFIXES, floor + 1, entry + 1, depth) - 1;
}

/* The positions of the block that starts with entry `base`. They follow its LCPs. */
static inline const uint8_t *range_positions(const sfx_segment *segment, const uint8_t *block,
                                             uint32_t base) {
  return block + SFX_MIN(segment->layout.block_entries, segment->descriptor.entries - base);
}

static inline uint32_t range_decode(const uint8_t *positions, uint32_t i, uint32_t width) {
  return sfx_load32(positions + (size_t)i * width) & UINT32_MAX >> (32 - 8 * width);
}

static uint32_t range_outside(sfx_segment *segment) {
  sfx_index_damaged(segment->index, "a suffix lies outside its segment");
  return 0;
}

uint32_t sfx_range_position(sfx_segment *segment, uint32_t entry) {
  uint32_t fan_out = segment->layout.block_entries;
  const uint8_t *block = sfx_segment_block(segment, SFX_SUFFIXES, entry / fan_out);
  uint32_t position = range_decode(range_positions(segment, block, entry - entry % fan_out),
                                   entry % fan_out, segment->layout.position_width);
  return SFX_LIKELY(position < segment->descriptor.text_size) ? position : range_outside(segment);
}

uint32_t sfx_range_take(sfx_segment *segment, sfx_range *range, uint32_t positions[SFX_RANGE_BATCH],
                        uint8_t *lcps) {
  uint32_t fan_out = segment->layout.block_entries;
  uint32_t width = segment->layout.position_width;
  uint32_t first = range->begin % fan_out;
  uint32_t count = SFX_MIN(sfx_range_size(*range), fan_out - first);
  if (!count) return 0;
  /* A block that is taken whole is seldom wanted again, so it is not worth a place in the cache. */
  uint8_t passing[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  const uint8_t *block = sfx_segment_peek(segment, SFX_SUFFIXES, range->begin / fan_out);
  if (!block && count == fan_out) {
    if (sfx_segment_read(segment, SFX_SUFFIXES, range->begin / fan_out, passing)) return 0;
    block = passing;
  } else if (!block) {
    block = sfx_segment_load(segment, SFX_SUFFIXES, range->begin / fan_out);
  }
  const uint8_t *stored = range_positions(segment, block, range->begin - first);
  uint32_t largest = 0;
  for (uint32_t i = 0; i < count; i++) {
    positions[i] = range_decode(stored, first + i, width);
    largest = SFX_MAX(largest, positions[i]);
  }
  if (lcps) memcpy(lcps, block + first, count);
  if (largest >= segment->descriptor.text_size) return range_outside(segment);
  range->begin += count;
  return sfx_index_work(segment->index, (size_t)count * 4) ? 0 : count;
}

/* The first directory key in `keys` that is not below `key`, or with `past`, is above it. */
static uint32_t range_directory_bound(sfx_segment *segment, sfx_range keys, uint32_t depth,
                                      const uint8_t *key, uint32_t size, bool past) {
  while (keys.begin < keys.end) {
    uint32_t middle = keys.begin + sfx_range_size(keys) / 2;
    const uint8_t *stored =
        sfx_segment_at(segment, SFX_DIRECTORY, middle * SFX_DIRECTORY_KEY) + depth;
    size_t shared = sfx_common_prefix(stored, key, size);
    if (shared == size ? past : stored[shared] < key[shared]) {
      keys.begin = middle + 1;
    } else {
      keys.end = middle;
    }
  }
  return keys.begin;
}

sfx_range sfx_range_narrow_directory(sfx_segment *segment, sfx_range keys, uint32_t depth,
                                     const uint8_t *key, uint32_t size) {
  if (depth >= SFX_DIRECTORY_KEY) return keys;
  size = SFX_MIN(size, SFX_DIRECTORY_KEY - depth);
  keys.begin = range_directory_bound(segment, keys, depth, key, size, false);
  /* Most keys occur seldom, so the end is sought in growing steps from the start. */
  for (uint32_t step = 1, from = keys.begin;; from += step, step *= 16) {
    sfx_range near = {from, from + SFX_MIN(step, keys.end - from)};
    uint32_t end = range_directory_bound(segment, near, depth, key, size, true);
    if (end < near.end || end == keys.end) return (sfx_range){keys.begin, end};
  }
}

/* What a search has to go on: the bytes wanted at [depth, end) of a suffix. */
typedef struct range_search {
  sfx_segment *segment;
  const uint8_t *key;
  uint32_t depth, end;
} range_search;

/*
** Compares an entry's suffix with the key from byte *shared on, and moves *shared to where they
** part. The result is below 0, 0 or above as the suffix sorts before the key, has it, or sorts
** after.
*/
static int range_compare(const range_search *search, uint32_t entry, uint32_t *shared) {
  sfx_segment *segment = search->segment;
  uint32_t position = sfx_range_position(segment, entry);
  while (*shared < search->end) {
    if (position + *shared >= segment->descriptor.text_size) return -1;
    uint32_t run = SFX_MIN(search->end - *shared, sfx_segment_run(segment, position + *shared));
    const uint8_t *text = sfx_segment_at(segment, SFX_TEXT, position + *shared);
    const uint8_t *key = search->key + (*shared - search->depth);
    uint32_t same = (uint32_t)sfx_common_prefix(text, key, run);
    *shared += same;
    if (same < run) return text[same] - key[same];
  }
  return 0;
}

/* Plain binary search, for the depths at which the LCP array says nothing. */
static uint32_t range_deep_bound(const range_search *search, sfx_range range, uint32_t known,
                                 bool past) {
  while (range.begin < range.end) {
    uint32_t middle = range.begin + sfx_range_size(range) / 2;
    uint32_t shared = known;
    if (range_compare(search, middle, &shared) < past) {
      range.begin = middle + 1;
    } else {
      range.end = middle;
    }
  }
  return range.begin;
}

/*
** The entry to compare next: the middle one, or a neighbour if that spares reading a block of text.
** Any will do, so most steps of a search need no read even when little of the text is cached.
*/
static uint32_t range_pivot(sfx_segment *segment, sfx_range range, uint32_t depth) {
  uint32_t fan_out = segment->layout.block_entries;
  uint32_t middle = range.begin + sfx_range_size(range) / 2;
  uint32_t reach = SFX_MIN(sfx_range_size(range) / 2, RANGE_NEIGHBOURS);
  for (uint32_t i = 0; i < reach; i++) {
    uint32_t entry = i % 2 ? middle - i / 2 - 1 : middle + i / 2;
    if (entry / fan_out != middle / fan_out) continue;
    uint32_t position = sfx_range_position(segment, entry) + depth;
    if (position >= segment->descriptor.text_size ||
        sfx_segment_peek(segment, SFX_TEXT, position / segment->descriptor.block_size)) {
      return entry;
    }
  }
  return middle;
}

/*
** A binary search in which one comparison settles more than its own entry. If the middle suffix
** parts from the key after `shared` bytes, so do all its neighbours that share more with it, and
** those that share less cannot have the key either. The minima find both edges. What is left is a
** range at depth `shared`, so no byte of the key is matched twice.
*/
sfx_range sfx_range_narrow(sfx_segment *segment, sfx_range range, uint32_t depth,
                           const uint8_t *key, uint32_t size) {
  if (range.begin == range.end) return range;
  uint32_t fan_out = segment->layout.block_entries;
  sfx_range inner = {range.begin / fan_out + 1, (range.end - 1) / fan_out + 1};
  if (inner.begin < inner.end) {
    sfx_range keys = sfx_range_narrow_directory(segment, inner, depth, key, size);
    if (keys.begin > inner.begin) range.begin = (keys.begin - 1) * fan_out;
    if (keys.end < inner.end) range.end = keys.end * fan_out;
  }
  const range_search search = {segment, key, depth, depth + size};
  for (uint32_t known = depth; range.begin < range.end;) {
    uint32_t middle = range_pivot(segment, range, known);
    uint32_t shared = known;
    int order = range_compare(&search, middle, &shared);
    if (!order || shared >= SFX_LCP_CAP) {
      shared = SFX_MIN(shared, SFX_LCP_CAP);
      range = (sfx_range){range_child_begin(segment, range.begin, middle, shared),
                          sfx_range_child_end(segment, (sfx_range){middle, range.end}, shared)};
      if (shared == search.end) return range;
      known = SFX_MAX(known, shared);
      range.begin = range_deep_bound(&search, range, known, false);
      range.end = range_deep_bound(&search, range, known, true);
      return range;
    }
    if (order < 0) {
      range.begin = sfx_range_child_end(segment, (sfx_range){middle, range.end}, shared + 1);
      if (shared > known) {
        range.end = range_first_below(segment, SFX_SUFFIXES, range.begin, range.end, shared);
      }
    } else {
      range.end = range_child_begin(segment, range.begin, middle, shared + 1);
      if (shared > known) range.begin = range_child_begin(segment, range.begin, range.end, shared);
    }
    known = shared;
  }
  return range;
}
