/*
** The passes of SA-IS over one level (see sais_level.h): finding the types, counting the buckets,
** and inducing.
**
** Inducing rests on one fact: two suffixes in the same bucket are in the same order as the suffixes
** one position later. A scan goes up the array, starting with the LMS suffixes in place. For each
** suffix p that it meets, if p - 1 is L-type, it appends p - 1 to the front part of its bucket.
** That puts every L-type suffix in place before the scan reaches it. A scan down the array then
** does the same for the S-type suffixes, filling each bucket from its end.
**
** A reduced text can have more buckets than there is spare memory for. Such a level works in place,
** by renaming its symbols as in:
**
**   G. Nong, "Practical linear-time O(1)-workspace suffix sorting for constant alphabets", ACM
**   Transactions on Information Systems 31(3), 2013.
**
** The L part and the S part of each bucket get a symbol of their own, which here is the index of
** the slot that the part fills last. Until then, that slot holds the part's cursor. `next` points
** at the array itself, so the scans need no change.
*/
#include "core/base/bytes.h"
#include "core/suffix/sais_level.h"

#define INDUCE_BLOCK 1024 /* the most slots that a scan handles as one block */

typedef enum { INDUCE_L, INDUCE_S, INDUCE_LMS } induce_kind;

int sfx_sais_zero(const sfx_sais_level *level, uint32_t *words, size_t count) {
  while (count) {
    size_t part = SFX_MIN(count, SFX_POLL_INTERVAL);
    memset(words, 0, part * sizeof *words);
    words += part, count -= part;
    int rc = sfx_poll_work(level->poll, part);
    if (rc) return rc;
  }
  return SFX_OK;
}

/* Packs 64 bytes, each 0 or 1, into bits. The product collects 8 of them in its highest byte. */
SFX_INLINE uint64_t induce_pack(const uint8_t *flags) {
  uint64_t bits = 0;
#pragma GCC unroll 8
  for (int i = 0; i < 64; i += 8) bits |= (sfx_load64(flags + i) * 0x0102040810204080u >> 56) << i;
  return bits;
}

/*
** Finds the types from right to left, 64 at a time. Compilers vectorize the comparisons, and no
** branch depends on the text.
*/
SFX_INLINE int induce_classify(sfx_sais_level *level, bool wide) {
  const uint8_t *text = level->text;
  uint64_t following = 0; /* the type of the suffix after this word's last */
  level->lms_count = 0;
  for (size_t word = level->size / 64 + 1; word--;) {
    /* Read this word's 64 symbols and one more. Padding with zeros makes the last suffix L-type. */
    size_t width = wide ? 4 : 1, left = level->size - word * 64;
    const void *symbols = text + word * 64 * width;
    uint32_t padded[65];
    if (SFX_UNLIKELY(left <= 64)) {
      memset(padded, 0, 65 * width);
      symbols = memcpy(padded, symbols, left * width);
    }
    uint8_t rises[64], stays[64];
    for (size_t i = 0; i < 64; i++) {
      uint32_t symbol = sfx_sais_level_symbol(symbols, wide, i),
               next = sfx_sais_level_symbol(symbols, wide, i + 1);
      rises[i] = symbol < next;
      stays[i] = symbol == next;
    }
    /*
    ** A suffix is S-type if its first symbol is less than the next, or equals the next and that
    ** suffix is S-type. Spread the S bits leftwards through runs of equal symbols, doubling the
    ** distance at each step.
    */
    uint64_t runs = induce_pack(stays), types = induce_pack(rises) | (runs & following << 63);
#pragma GCC unroll 6
    for (int reach = 1; reach < 64; reach *= 2) {
      types |= runs & types >> reach;
      runs &= runs >> reach;
    }
    /* There is an LMS suffix after each L-type suffix that an S-type one follows. */
    level->lms_count += (uint32_t)__builtin_popcountll(~types & (types >> 1 | following << 63));
    level->types[word] = types;
    following = types & 1;
    int rc = sfx_poll_work(level->poll, 32);
    if (rc) return rc;
  }
  return SFX_OK;
}

int sfx_sais_level_classify(sfx_sais_level *level) {
  return level->wide ? induce_classify(level, true) : induce_classify(level, false);
}

SFX_INLINE int induce_count(const sfx_sais_level *level, bool wide) {
  uint32_t *ends = level->ends;
  const void *text = level->text;
  int rc = sfx_sais_zero(level, ends, level->alphabet);
  for (size_t at = 0, size = level->size; !rc && at < size; at++) {
    ends[sfx_sais_level_symbol(text, wide, at)]++;
    rc = sfx_sais_poll(level, at);
  }
  for (uint32_t symbol = 0, sum = 0; !rc && symbol < level->alphabet; symbol++) {
    ends[symbol] = sum += ends[symbol];
    rc = sfx_sais_poll(level, symbol);
  }
  return rc;
}

int sfx_sais_count_buckets(const sfx_sais_level *level) {
  return level->wide ? induce_count(level, true) : induce_count(level, false);
}

/* Returns whether the suffix at `at` is of the given kind. */
static bool induce_is(const sfx_sais_level *level, induce_kind kind, size_t at) {
  uint64_t bits = level->types[at / 64];
  if (kind == INDUCE_LMS) bits = sfx_sais_lms_bits(level->types, at / 64);
  return (bits >> at % 64 & 1) != (kind == INDUCE_L);
}

int sfx_sais_rename_in_place(const sfx_sais_level *level, uint32_t *symbols) {
  /* Find where each bucket's S part starts: at the bucket's end, less its S-type suffixes. */
  sfx_sais_level counted = *level;
  uint32_t *splits = counted.ends = level->suffixes;
  int rc = sfx_sais_count_buckets(&counted);
  for (size_t at = 0; !rc && at < level->size; at++) {
    splits[symbols[at]] -= induce_is(level, INDUCE_S, at);
    rc = sfx_sais_poll(level, at);
  }
  for (size_t at = 0; !rc && at < level->size; at++) {
    symbols[at] = splits[symbols[at]] - induce_is(level, INDUCE_L, at);
    rc = sfx_sais_poll(level, at);
  }
  return rc;
}

/*
** induce_rewind() for a level that works in place. Each cursor starts at the slot that is filled
** last, and moves one slot back for each suffix that its part will receive.
*/
static int induce_rewind_in_place(const sfx_sais_level *level, induce_kind kind) {
  const uint32_t *symbols = level->text;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at < level->size; at++) {
    if (induce_is(level, kind, at)) level->next[symbols[at]] = symbols[at] + (kind == INDUCE_L);
    rc = sfx_sais_poll(level, at);
  }
  for (size_t at = 0; !rc && at < level->size; at++) {
    if (induce_is(level, kind, at)) level->next[symbols[at]] += kind == INDUCE_L ? UINT32_MAX : 1;
    rc = sfx_sais_poll(level, at);
  }
  return rc;
}

/*
** Sets the cursors for placing one kind of suffix. For L-type suffixes they start at the beginning
** of each bucket and move up; for the others they start at its end and move down.
*/
static int induce_rewind(const sfx_sais_level *level, induce_kind kind) {
  if (!level->ends) return induce_rewind_in_place(level, kind);
  size_t shift = kind == INDUCE_L; /* a bucket starts where the one before it ends */
  level->next[0] = 0;
  memcpy(level->next + shift, level->ends, (level->alphabet - shift) * sizeof *level->next);
  return sfx_poll_work(level->poll, level->alphabet);
}

/*
** Puts `suffix` in its bucket and returns the slot. The entry gets SFX_SAIS_FLAG if the suffix
** before it is S-type. The symbol that decides this is next to the one that must be read anyway.
** The flag later lets a scan skip an entry without reading the text.
*/
SFX_INLINE size_t induce_place(const sfx_sais_level *level, bool wide, bool up, uint32_t suffix) {
  uint32_t symbol = sfx_sais_level_symbol(level->text, wide, suffix);
  uint32_t before =
      SFX_LIKELY(suffix) ? sfx_sais_level_symbol(level->text, wide, suffix - 1) : INT32_MAX;
  uint32_t slot = up ? level->next[symbol]++ : --level->next[symbol];
  /* The difference is negative if before < symbol or, for an S-type suffix, before <= symbol. */
  level->suffixes[slot] = suffix | ((before - symbol - !up) & SFX_SAIS_FLAG);
  return slot;
}

/* Returns whether an entry is active: the suffix before it has the type that this scan places. */
SFX_INLINE bool induce_is_active(bool up, uint32_t entry) {
  return up ? (int32_t)entry > 0 : (int32_t)entry < 0;
}

/*
** Places the suffix that comes before the one in slot `i`, and returns its slot. Clears the flag of
** slot `i` or, with `erase`, empties the slot.
*/
SFX_INLINE size_t induce_from(const sfx_sais_level *level, bool wide, bool up, bool erase,
                              size_t i) {
  uint32_t suffix = up ? level->suffixes[i] : level->suffixes[i] - SFX_SAIS_FLAG;
  if (erase || !up) level->suffixes[i] = erase ? 0 : suffix;
  return induce_place(level, wide, up, suffix - 1);
}

SFX_INLINE void induce_prefetch(const sfx_sais_level *level, bool wide, bool up, size_t i) {
  size_t suffix = up ? level->suffixes[i] : level->suffixes[i] - SFX_SAIS_FLAG;
  __builtin_prefetch((const uint8_t *)level->text + (suffix - 1) * (wide ? 4 : 1));
}

/*
** Scans the slots [from, to). A branch on whether an entry is active would be mispredicted, so the
** active ones are first listed without a branch, and only their text is prefetched. The list is out
** of date if a suffix is placed among these same slots. That is rare, and the remaining slots are
** then taken one at a time.
*/
SFX_INLINE void induce_block(const sfx_sais_level *level, bool wide, bool up, bool erase,
                             size_t from, size_t to) {
  uint32_t active[INDUCE_BLOCK];
  size_t count = 0, step = up ? 1 : SIZE_MAX, stop = up ? to : from - 1;
#pragma GCC unroll 4
  for (size_t i = up ? from : to - 1; i != stop; i += step) {
    active[count] = (uint32_t)i;
    count += induce_is_active(up, level->suffixes[i]);
  }
  for (size_t k = 0; k < SFX_MIN(count, SFX_SAIS_AHEAD); k++)
    induce_prefetch(level, wide, up, active[k]);
  for (size_t k = 0; k < count; k++) {
    if (k + SFX_SAIS_AHEAD < count) induce_prefetch(level, wide, up, active[k + SFX_SAIS_AHEAD]);
    size_t slot = induce_from(level, wide, up, erase, active[k]);
    if (SFX_LIKELY(up ? slot >= to : slot < from)) continue;
    for (size_t i = active[k] + step; i != stop; i += step) {
      if (induce_is_active(up, level->suffixes[i])) induce_from(level, wide, up, erase, i);
    }
    return;
  }
}

/* One scan: up the array for the L-type suffixes, or down it for the S-type ones. */
SFX_INLINE int induce_scan(const sfx_sais_level *shared, bool wide, bool up, bool erase) {
  const sfx_sais_level level = *shared; /* a copy, which no store can alias */
  int rc = induce_rewind(shared, up ? INDUCE_L : INDUCE_S);
  if (!rc && up) induce_place(&level, wide, up, level.size - 1);
  /* A suffix seldom lands in the current block if blocks are small compared with the array. */
  size_t block = SFX_MIN(INDUCE_BLOCK, 32 + level.size / 256);
  for (size_t done = 0; !rc && done < level.size; done += block) {
    size_t count = SFX_MIN(block, level.size - done), from = up ? done : level.size - done - count;
    induce_block(&level, wide, up, erase, from, from + count);
    rc = sfx_poll_work(level.poll, 4 * count);
  }
  return rc;
}

SFX_INLINE int induce_lms_substrings(const sfx_sais_level *level, bool wide) {
  int rc = sfx_sais_zero(level, level->suffixes, level->size);
  if (!rc) rc = induce_rewind(level, INDUCE_LMS);
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  for (size_t i = 0; !rc && i < level->lms_count; i++) {
    uint32_t lms = sfx_lms_iterator_next(&iterator);
    uint32_t slot = --level->next[sfx_sais_level_symbol(level->text, wide, lms)];
    level->suffixes[slot] = lms;
    rc = sfx_sais_poll(level, i);
  }
  /* The scans erase each entry that they induce from, which leaves only the LMS suffixes. */
  if (!rc) rc = induce_scan(level, wide, true, true);
  if (!rc) rc = induce_scan(level, wide, false, true);
  for (size_t i = level->size, last = i - 1; !rc && i--;) {
    uint32_t lms = level->suffixes[last] = level->suffixes[i];
    last -= lms != 0;
    rc = sfx_sais_poll(level, i);
  }
  return rc;
}

int sfx_sais_sort_lms_substrings(const sfx_sais_level *level) {
  return level->wide ? induce_lms_substrings(level, true) : induce_lms_substrings(level, false);
}

/*
** Moves the sorted LMS suffixes from the end of the array to the ends of their buckets, and zeroes
** all other slots. It first counts how many go in each bucket, reading the text in order. That
** avoids a random read for each one's bucket.
*/
SFX_INLINE int induce_place_lms(const sfx_sais_level *level, bool wide) {
  uint32_t *suffixes = level->suffixes, *counts = level->next;
  size_t from = level->size - level->lms_count;
  int rc = sfx_sais_zero(level, suffixes, from);
  if (!rc) rc = sfx_sais_zero(level, counts, level->alphabet);
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  for (size_t i = 0; !rc && i < level->lms_count; i++) {
    counts[sfx_sais_level_symbol(level->text, wide, sfx_lms_iterator_next(&iterator))]++;
    rc = sfx_sais_poll(level, i);
  }
  for (size_t symbol = 0; !rc && symbol < level->alphabet; symbol++) {
    for (size_t end = level->ends[symbol], to = end - counts[symbol]; !rc && to < end; to++) {
      uint32_t lms = suffixes[from];
      suffixes[from] = 0;
      suffixes[to] = lms;
      rc = sfx_sais_poll(level, from++);
    }
    if (!rc) rc = sfx_sais_poll(level, symbol);
  }
  return rc;
}

/*
** The same for a level in place, where an LMS suffix's symbol is the first slot of its bucket's S
** part.
*/
static int induce_place_lms_in_place(const sfx_sais_level *level) {
  const uint32_t *symbols = level->text;
  size_t from = level->size - level->lms_count;
  int rc = sfx_sais_zero(level, level->suffixes, from);
  for (size_t to = 0; !rc && from < level->size; from++) {
    uint32_t lms = level->suffixes[from];
    level->suffixes[from] = 0;
    to = SFX_MAX(to, symbols[lms]);
    level->suffixes[to++] = lms;
    rc = sfx_sais_poll(level, from);
  }
  return rc;
}

SFX_INLINE int induce_suffixes(const sfx_sais_level *level, bool wide) {
  int rc = level->ends ? induce_place_lms(level, wide) : induce_place_lms_in_place(level);
  if (!rc) rc = induce_scan(level, wide, true, false);
  return rc ? rc : induce_scan(level, wide, false, false);
}

int sfx_sais_induce_suffixes(const sfx_sais_level *level) {
  return level->wide ? induce_suffixes(level, true) : induce_suffixes(level, false);
}
