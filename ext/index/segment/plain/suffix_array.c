#include "index/segment/plain/suffix_array.h"

#include "core/base/bytes.h"
#include "core/suffix/entries.h"
#include "core/suffix/minima.h"

#define ARRAY_NEIGHBOURS 64 /* looking at this many entries costs a fraction of reading a block */

/* The items in a block of the LCP array (level 0), or of a level of minima. */
static inline uint32_t array_fan_out(const sfx_plain *plain, int level) {
  return level ? plain->levels[level].block_size : plain->base.block_entries;
}

/*
** The first item of `level` in [from, to) that is below `bound`, or `to` if there is none. After
** the first block it asks the level above which block to read next.
*/
static uint32_t array_first_below(const sfx_plain *plain, int level, uint32_t from, uint32_t to,
                                  uint32_t bound) {
  uint32_t fan_out = array_fan_out(plain, level);
  while (from < to) {
    uint32_t block = from / fan_out;
    uint32_t base = block * fan_out;
    uint32_t end = SFX_MIN(to - base, fan_out);
    const uint8_t *items = sfx_stream_block(&plain->levels[level], block);
    uint32_t at = sfx_first_below(items, from - base, end, bound);
    if (at < end || base + end == to) return base + at;
    from = array_first_below(plain, level + 1, block + 1, (to - 1) / fan_out + 1, bound) * fan_out;
  }
  return to;
}

/* One more than the last item of `level` in [from, to) that is below `bound`, or `from`. */
static uint32_t array_last_below(const sfx_plain *plain, int level, uint32_t from, uint32_t to,
                                 uint32_t bound) {
  uint32_t fan_out = array_fan_out(plain, level);
  while (from < to) {
    uint32_t block = (to - 1) / fan_out;
    uint32_t base = block * fan_out;
    uint32_t begin = SFX_MAX(from, base) - base;
    const uint8_t *items = sfx_stream_block(&plain->levels[level], block);
    uint32_t at = sfx_last_below(items, begin, to - base, bound);
    if (at > begin || base + begin == from) return base + at;
    to = array_last_below(plain, level + 1, from / fan_out, block, bound) * fan_out;
  }
  return from;
}

/* The end of the run of entries that share `depth` bytes with `entry`, but at most `limit`. */
static uint32_t array_run_end(const sfx_plain *plain, uint32_t entry, uint32_t limit,
                              uint32_t depth) {
  assert(entry < limit && depth <= SFX_LCP_CAP);
  return array_first_below(plain, 0, entry + 1, limit, depth);
}

/* The start of that run, but at least `limit`. */
static uint32_t array_run_begin(const sfx_plain *plain, uint32_t limit, uint32_t entry,
                                uint32_t depth) {
  assert(limit <= entry && depth <= SFX_LCP_CAP);
  return array_last_below(plain, 0, limit + 1, entry + 1, depth) - 1;
}

/* The positions in the block whose first entry is `base`. They follow the block's LCPs. */
static inline const uint8_t *array_positions(const sfx_plain *plain, const uint8_t *block,
                                             uint32_t base) {
  return block + SFX_MIN(plain->base.block_entries, plain->base.descriptor.entries - base);
}

static inline uint32_t array_decode(const uint8_t *positions, uint32_t i, uint32_t width) {
  return sfx_load32(positions + (size_t)i * width) & UINT32_MAX >> (32 - 8 * width);
}

static uint32_t array_position_is_wrong(const sfx_plain *plain) {
  sfx_store_damaged(plain->base.store, "a suffix lies outside its segment");
  return 0;
}

/* The position at which an entry's suffix starts. */
static uint32_t array_position(const sfx_plain *plain, uint32_t entry) {
  uint32_t fan_out = plain->base.block_entries;
  const uint8_t *block = sfx_stream_block(&plain->levels[0], entry / fan_out);
  uint32_t position = array_decode(array_positions(plain, block, entry - entry % fan_out),
                                   entry % fan_out, plain->position_width);
  return SFX_LIKELY(position < plain->text.size) ? position : array_position_is_wrong(plain);
}

uint32_t sfx_plain_locate(sfx_segment *segment, sfx_range *range,
                          uint32_t positions[SFX_LOCATE_BATCH]) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  const sfx_stream *suffixes = &plain->levels[0];
  uint32_t fan_out = segment->block_entries, width = plain->position_width;
  uint32_t number = range->begin / fan_out, first = range->begin % fan_out;
  uint32_t count = SFX_MIN(sfx_range_size(*range), fan_out - first);
  if (!count) return 0;
  /* A block that is located whole is seldom wanted again, so it is not put in the cache. */
  uint8_t uncached[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  const uint8_t *block = sfx_stream_peek(suffixes, number);
  if (!block && count == fan_out) {
    if (sfx_stream_read(suffixes, number, uncached)) return 0;
    block = uncached;
  } else if (!block) {
    block = sfx_stream_load(suffixes, number);
  }
  const uint8_t *stored = array_positions(plain, block, range->begin - first);
  uint32_t largest = 0;
  for (uint32_t i = 0; i < count; i++) {
    positions[i] = array_decode(stored, first + i, width);
    largest = SFX_MAX(largest, positions[i]);
  }
  if (largest >= plain->text.size) return array_position_is_wrong(plain);
  range->begin += count;
  return sfx_store_poll(segment->store, (size_t)count * 4) ? 0 : count;
}

/*
** The first of `keys` that does not sort before `more`, or with `past` the first that sorts after.
*/
static uint32_t array_directory_bound(const sfx_plain *plain, sfx_range keys, sfx_text more,
                                      bool past) {
  while (keys.begin < keys.end) {
    uint32_t middle = keys.begin + sfx_range_size(keys) / 2;
    const uint8_t *key = sfx_stream_at(&plain->directory, middle * SFX_DIRECTORY_KEY) + keys.depth;
    size_t shared = sfx_common_prefix(key, more.data, more.size);
    if (shared == more.size ? past : key[shared] < more.data[shared]) {
      keys.begin = middle + 1;
    } else {
      keys.end = middle;
    }
  }
  return keys.begin;
}

sfx_range sfx_plain_narrow_directory(sfx_segment *segment, sfx_range keys, sfx_text more) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  uint32_t depth = keys.depth + (uint32_t)more.size;
  if (keys.depth >= SFX_DIRECTORY_KEY) return (sfx_range){keys.begin, keys.end, depth};
  more.size = SFX_MIN(more.size, SFX_DIRECTORY_KEY - keys.depth);
  keys.begin = array_directory_bound(plain, keys, more, false);
  /* Most strings are rare, so the end is sought in growing steps from the start. */
  for (uint32_t step = 1, from = keys.begin;; from += step, step *= 16) {
    sfx_range near = {from, from + SFX_MIN(step, keys.end - from), keys.depth};
    uint32_t end = array_directory_bound(plain, near, more, true);
    if (end < near.end || end == keys.end) return (sfx_range){keys.begin, end, depth};
  }
}

/* What a search looks for: suffixes whose bytes [depth, end) are `wanted`. */
typedef struct array_search {
  const sfx_plain *plain;
  const uint8_t *wanted;
  uint32_t depth, end;
} array_search;

/*
** Compares an entry's suffix with what is wanted, from byte *shared on, and moves *shared to the
** first byte that differs. Returns 0 if none does, and otherwise how the suffix sorts, as memcmp().
*/
static int array_compare(const array_search *search, uint32_t entry, uint32_t *shared) {
  const sfx_plain *plain = search->plain;
  uint32_t position = array_position(plain, entry);
  while (*shared < search->end) {
    if (position + *shared >= plain->text.size) return -1;
    sfx_text text = sfx_plain_text(plain, position + *shared,
                                   SFX_MIN(position + search->end, plain->text.size));
    const uint8_t *wanted = search->wanted + (*shared - search->depth);
    size_t same = sfx_common_prefix(text.data, wanted, text.size);
    *shared += (uint32_t)same;
    if (same < text.size) return text.data[same] - wanted[same];
  }
  return 0;
}

/*
** An ordinary binary search, for depths beyond the cap on LCPs. All of `range` is known to match up
** to its depth. Returns the first entry that matches in full, or with `past` the first after those.
*/
static uint32_t array_deep_bound(const array_search *search, sfx_range range, bool past) {
  while (range.begin < range.end) {
    uint32_t middle = range.begin + sfx_range_size(range) / 2;
    uint32_t shared = range.depth;
    if (array_compare(search, middle, &shared) < past) {
      range.begin = middle + 1;
    } else {
      range.end = middle;
    }
  }
  return range.begin;
}

/*
** The entry to compare next: the middle one, or a neighbour whose text is in the cache. Any entry
** near the middle halves the range, so most steps need no read even when little text is cached.
*/
static uint32_t array_pivot(const sfx_plain *plain, sfx_range range) {
  uint32_t fan_out = plain->base.block_entries;
  uint32_t middle = range.begin + sfx_range_size(range) / 2;
  uint32_t reach = SFX_MIN(sfx_range_size(range) / 2, ARRAY_NEIGHBOURS);
  for (uint32_t i = 0; i < reach; i++) {
    uint32_t entry = i % 2 ? middle - i / 2 - 1 : middle + i / 2;
    if (entry / fan_out != middle / fan_out) continue;
    uint32_t position = array_position(plain, entry) + range.depth;
    if (position >= plain->text.size ||
        sfx_stream_peek(&plain->text, sfx_stream_block_of(&plain->text, position))) {
      return entry;
    }
  }
  return middle;
}

/* Cuts a range down to the blocks in which the directory says that `more` may follow. */
static sfx_range array_apply_directory(sfx_segment *segment, sfx_range range, sfx_text more) {
  uint32_t fan_out = segment->block_entries;
  sfx_range inner = {range.begin / fan_out + 1, (range.end - 1) / fan_out + 1, range.depth};
  if (inner.begin >= inner.end) return range;
  sfx_range keys = sfx_plain_narrow_directory(segment, inner, more);
  if (keys.begin > inner.begin) range.begin = (keys.begin - 1) * fan_out;
  if (keys.end < inner.end) range.end = keys.end * fan_out;
  return range;
}

/*
** A binary search in which one comparison rules out more than half. Suppose that the pivot's suffix
** matches for `shared` bytes and then differs. Its neighbours that share more than that with it
** differ in the same way, and those that share less differ sooner. The LCP array finds both edges.
** All the entries that are left match for `shared` bytes, so no byte is compared twice.
*/
sfx_range sfx_plain_narrow(sfx_segment *segment, sfx_range range, sfx_text more) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  const array_search search = {plain, more.data, range.depth, range.depth + (uint32_t)more.size};
  assert(range.begin <= range.end && range.end <= segment->descriptor.entries);
  if (range.begin < range.end) range = array_apply_directory(segment, range, more);
  while (range.begin < range.end) {
    uint32_t pivot = array_pivot(plain, range);
    uint32_t shared = range.depth;
    int order = array_compare(&search, pivot, &shared);
    if (!order || shared >= SFX_LCP_CAP) {
      shared = SFX_MIN(shared, SFX_LCP_CAP);
      range =
          (sfx_range){array_run_begin(plain, range.begin, pivot, shared),
                      array_run_end(plain, pivot, range.end, shared), SFX_MAX(range.depth, shared)};
      if (shared == search.end) break;
      range.begin = array_deep_bound(&search, range, false);
      range.end = array_deep_bound(&search, range, true);
      break;
    }
    if (order < 0) {
      range.begin = array_run_end(plain, pivot, range.end, shared + 1);
      if (shared > range.depth) {
        range.end = array_first_below(plain, 0, range.begin, range.end, shared);
      }
    } else {
      range.end = array_run_begin(plain, range.begin, pivot, shared + 1);
      if (shared > range.depth)
        range.begin = array_run_begin(plain, range.begin, range.end, shared);
    }
    range.depth = shared;
  }
  return (sfx_range){range.begin, range.end, search.end};
}

/*
** Appends a child whose character is still to be read, and prefetches that. Until it is read, the
** child's `size` holds the character's position.
*/
static void array_add_unread(const sfx_plain *plain, sfx_range range, sfx_children *children) {
  uint32_t position = array_position(plain, range.begin) + range.depth;
  if (position >= plain->text.size) return; /* only the last separator has nothing after it */
  sfx_stream_prefetch(&plain->text, position);
  sfx_set_error(plain->base.store, SFX_PUSH(children, ((sfx_child){range, position, {0}})));
}

/*
** Reads an unread child's character, and cuts its range down to the entries that have it. With
** `split`, they are known to share its first byte. Returns the entries that were cut off.
*/
static sfx_range array_read_child(sfx_segment *segment, sfx_child *child, bool split) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  sfx_range rest = child->range;
  uint32_t position = child->size;
  child->character[0] = *sfx_stream_at(&plain->text, position);
  child->size = 1;
  if (child->character[0] >= 0xc0) {
    uint32_t room = SFX_MIN(SFX_CHILD_BYTES, plain->text.size - position);
    sfx_segment_copy(segment, position, position + room, child->character);
    child->size = (uint32_t)sfx_text_next((sfx_text){child->character, room, false}, 0);
  }
  child->range.depth += child->size;
  if (!split) {
    sfx_range found =
        sfx_plain_narrow(segment, rest, (sfx_text){child->character, child->size, false});
    child->range.end = SFX_MAX(found.end, rest.begin + 1); /* even if the order is damaged */
  } else if (child->size > 1) {
    child->range.end = array_run_end(plain, rest.begin, rest.end, child->range.depth);
  }
  rest.begin = child->range.end;
  return rest;
}

/*
** First the LCP array splits the range by its next byte, and then the characters are read. In that
** order the reads overlap. A part that holds several characters of one lead byte is split again.
*/
void sfx_plain_children(sfx_segment *segment, sfx_range range, sfx_children *children) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  size_t next = children->count;
  bool split = range.depth + SFX_CHILD_BYTES <= SFX_LCP_CAP;
  for (sfx_range part = range; part.begin < range.end; part.begin = part.end) {
    if (sfx_store_poll(segment->store, 20)) break;
    if (split) part.end = array_run_end(plain, part.begin, range.end, range.depth + 1);
    array_add_unread(plain, part, children);
  }
  for (; next < children->count && !sfx_store_poll(segment->store, 20); next++) {
    sfx_range rest = array_read_child(segment, &children->data[next], split);
    if (rest.begin < rest.end) array_add_unread(plain, rest, children);
  }
  children->count = next; /* after an error, the unread ones are dropped */
}
