/*
** The passes of SA-IS over one level: types, buckets, and induction.
**
** Induction rests on one fact: within a bucket, suffixes are in the order of the suffixes that
** follow them. So a scan to the right that starts from the seeds puts every L-type suffix in its
** place before it gets there, and a scan back does the same for the S-type ones.
**
** A reduced text can have more buckets than there is spare memory for. Such a level is cramped: the
** L and S parts of each bucket get symbols of their own, namely the index of the slot that the part
** fills last, and until then that slot holds the part's cursor. With `next` pointing at the array
** itself, the scans run unchanged.
*/
#include "core/base/bytes.h"
#include "core/suffix/level.h"

#define INDUCE_BLOCK 1024 /* the most slots that a scan takes at once */

typedef enum { INDUCE_L, INDUCE_S, INDUCE_SEEDS } induce_kind;

int sfx_level_clear(const sfx_level *level, uint32_t *words, size_t count) {
  while (count) {
    size_t part = SFX_MIN(count, SFX_POLL_INTERVAL);
    memset(words, 0, part * sizeof *words);
    words += part, count -= part;
    int rc = sfx_poll_work(level->poll, part);
    if (rc) return rc;
  }
  return SFX_OK;
}

/* 64 bytes, each 0 or 1, as bits. The product gathers the low bits of 8 bytes in its top byte. */
SFX_INLINE uint64_t induce_pack(const uint8_t *flags) {
  uint64_t bits = 0;
#pragma GCC unroll 8
  for (int i = 0; i < 64; i += 8) bits |= (sfx_load64(flags + i) * 0x0102040810204080u >> 56) << i;
  return bits;
}

/* Finds 64 types at once, with comparisons that compilers vectorise and no branch on the text. */
SFX_INLINE int induce_classify(sfx_level *level, bool wide) {
  const uint8_t *text = level->text;
  uint64_t following = 0; /* the type of the suffix after this word's last */
  level->seeds = 0;
  for (size_t word = level->size / 64 + 1; word--;) {
    /* The word's symbols and one more. Zeros past the end make the last suffix L-type. */
    size_t width = wide ? 4 : 1, left = level->size - word * 64;
    const void *symbols = text + word * 64 * width;
    uint32_t padded[65];
    if (SFX_UNLIKELY(left <= 64)) {
      memset(padded, 0, 65 * width);
      symbols = memcpy(padded, symbols, left * width);
    }
    uint8_t rises[64], stays[64];
    for (size_t i = 0; i < 64; i++) {
      uint32_t symbol = sfx_level_symbol(symbols, wide, i),
               next = sfx_level_symbol(symbols, wide, i + 1);
      rises[i] = symbol < next;
      stays[i] = symbol == next;
    }
    /* A rise is S-type, and so is a run of equal symbols before it: spread by doubling. */
    uint64_t runs = induce_pack(stays), types = induce_pack(rises) | (runs & following << 63);
#pragma GCC unroll 6
    for (int reach = 1; reach < 64; reach *= 2) {
      types |= runs & types >> reach;
      runs &= runs >> reach;
    }
    /* Count the L-type suffixes that an S-type one follows. */
    level->seeds += (uint32_t)__builtin_popcountll(~types & (types >> 1 | following << 63));
    level->types[word] = types;
    following = types & 1;
    int rc = sfx_poll_work(level->poll, 32);
    if (rc) return rc;
  }
  return SFX_OK;
}

int sfx_level_classify(sfx_level *level) {
  return level->wide ? induce_classify(level, true) : induce_classify(level, false);
}

SFX_INLINE int induce_count(const sfx_level *level, bool wide) {
  uint32_t *ends = level->ends;
  const void *text = level->text;
  int rc = sfx_level_clear(level, ends, level->alphabet);
  for (size_t at = 0, size = level->size; !rc && at < size; at++) {
    ends[sfx_level_symbol(text, wide, at)]++;
    rc = sfx_level_step(level, at);
  }
  for (uint32_t symbol = 0, sum = 0; !rc && symbol < level->alphabet; symbol++) {
    ends[symbol] = sum += ends[symbol];
    rc = sfx_level_step(level, symbol);
  }
  return rc;
}

int sfx_level_count(const sfx_level *level) {
  return level->wide ? induce_count(level, true) : induce_count(level, false);
}

static bool induce_is(const sfx_level *level, induce_kind kind, size_t at) {
  uint64_t bits = level->types[at / 64];
  if (kind == INDUCE_SEEDS) bits = sfx_level_seed_bits(level->types, at / 64);
  return (bits >> at % 64 & 1) != (kind == INDUCE_L);
}

int sfx_level_cramp(const sfx_level *level, uint32_t *symbols) {
  /* Find where each bucket's S part starts: at the bucket's end, less its S-type suffixes. */
  sfx_level counted = *level;
  uint32_t *splits = counted.ends = level->suffixes;
  int rc = sfx_level_count(&counted);
  for (size_t at = 0; !rc && at < level->size; at++) {
    splits[symbols[at]] -= induce_is(level, INDUCE_S, at);
    rc = sfx_level_step(level, at);
  }
  for (size_t at = 0; !rc && at < level->size; at++) {
    symbols[at] = splits[symbols[at]] - induce_is(level, INDUCE_L, at);
    rc = sfx_level_step(level, at);
  }
  return rc;
}

/* Starts a cramped level's cursors at their own slots, and moves each away once per suffix. */
static int induce_rewind_cramped(const sfx_level *level, induce_kind kind) {
  const uint32_t *symbols = level->text;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at < level->size; at++) {
    if (induce_is(level, kind, at)) level->next[symbols[at]] = symbols[at] + (kind == INDUCE_L);
    rc = sfx_level_step(level, at);
  }
  for (size_t at = 0; !rc && at < level->size; at++) {
    if (induce_is(level, kind, at)) level->next[symbols[at]] += kind == INDUCE_L ? UINT32_MAX : 1;
    rc = sfx_level_step(level, at);
  }
  return rc;
}

/* Sets the cursors for placing one kind of suffix: L-type ones go up, the others down. */
static int induce_rewind(const sfx_level *level, induce_kind kind) {
  if (!level->ends) return induce_rewind_cramped(level, kind);
  size_t shift = kind == INDUCE_L; /* a bucket starts where the one before it ends */
  level->next[0] = 0;
  memcpy(level->next + shift, level->ends, (level->alphabet - shift) * sizeof *level->next);
  return sfx_poll_work(level->poll, level->alphabet);
}

/*
** Puts a suffix in its bucket, flagged if the one before it is S-type, and returns the slot. The
** symbol that tells lies beside the one that is read anyway, so a scan touches the text only for
** the entries that it acts on.
*/
SFX_INLINE size_t induce_place(const sfx_level *level, bool wide, bool up, uint32_t suffix) {
  uint32_t symbol = sfx_level_symbol(level->text, wide, suffix);
  uint32_t before =
      SFX_LIKELY(suffix) ? sfx_level_symbol(level->text, wide, suffix - 1) : INT32_MAX;
  uint32_t slot = up ? level->next[symbol]++ : --level->next[symbol];
  /* The sign of the difference says before < symbol or, for an S-type suffix, before <= symbol. */
  level->suffixes[slot] = suffix | ((before - symbol - !up) & SFX_LEVEL_FLAG);
  return slot;
}

/* Whether the suffix before an entry's is of the type that this scan places. */
SFX_INLINE bool induce_acts(bool up, uint32_t entry) {
  return up ? (int32_t)entry > 0 : (int32_t)entry < 0;
}

/* Places the suffix before the one in slot `i`, and takes away the flag or, if told, the entry. */
SFX_INLINE size_t induce_from(const sfx_level *level, bool wide, bool up, bool erase, size_t i) {
  uint32_t suffix = up ? level->suffixes[i] : level->suffixes[i] - SFX_LEVEL_FLAG;
  if (erase || !up) level->suffixes[i] = erase ? 0 : suffix;
  return induce_place(level, wide, up, suffix - 1);
}

SFX_INLINE void induce_prefetch(const sfx_level *level, bool wide, bool up, size_t i) {
  size_t suffix = up ? level->suffixes[i] : level->suffixes[i] - SFX_LEVEL_FLAG;
  __builtin_prefetch((const uint8_t *)level->text + (suffix - 1) * (wide ? 4 : 1));
}

/*
** Scans the slots [from, to). Whether an entry acts cannot be predicted, so those that do are first
** listed without a branch, and then only their text is prefetched. The list goes stale if a suffix
** lands among these same slots, which is rare; the rest are then taken one by one.
*/
SFX_INLINE void induce_block(const sfx_level *level, bool wide, bool up, bool erase, size_t from,
                             size_t to) {
  uint32_t acting[INDUCE_BLOCK];
  size_t count = 0, step = up ? 1 : SIZE_MAX, stop = up ? to : from - 1;
#pragma GCC unroll 4
  for (size_t i = up ? from : to - 1; i != stop; i += step) {
    acting[count] = (uint32_t)i;
    count += induce_acts(up, level->suffixes[i]);
  }
  for (size_t k = 0; k < SFX_MIN(count, SFX_LEVEL_AHEAD); k++)
    induce_prefetch(level, wide, up, acting[k]);
  for (size_t k = 0; k < count; k++) {
    if (k + SFX_LEVEL_AHEAD < count) induce_prefetch(level, wide, up, acting[k + SFX_LEVEL_AHEAD]);
    size_t slot = induce_from(level, wide, up, erase, acting[k]);
    if (SFX_LIKELY(up ? slot >= to : slot < from)) continue;
    for (size_t i = acting[k] + step; i != stop; i += step) {
      if (induce_acts(up, level->suffixes[i])) induce_from(level, wide, up, erase, i);
    }
    return;
  }
}

/* One scan: up the array for the L-type suffixes, or down it for the S-type ones. */
SFX_INLINE int induce_scan(const sfx_level *shared, bool wide, bool up, bool erase) {
  const sfx_level level = *shared; /* a copy, which no store can alias */
  int rc = induce_rewind(shared, up ? INDUCE_L : INDUCE_S);
  if (!rc && up) induce_place(&level, wide, up, level.size - 1);
  /* Blocks that are small beside the array seldom go stale. */
  size_t block = SFX_MIN(INDUCE_BLOCK, 32 + level.size / 256);
  for (size_t done = 0; !rc && done < level.size; done += block) {
    size_t count = SFX_MIN(block, level.size - done), from = up ? done : level.size - done - count;
    induce_block(&level, wide, up, erase, from, from + count);
    rc = sfx_poll_work(level.poll, 4 * count);
  }
  return rc;
}

SFX_INLINE int induce_pieces(const sfx_level *level, bool wide) {
  int rc = sfx_level_clear(level, level->suffixes, level->size);
  if (!rc) rc = induce_rewind(level, INDUCE_SEEDS);
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  for (size_t i = 0; !rc && i < level->seeds; i++) {
    uint32_t seed = sfx_seed_walk_next(&walk);
    uint32_t slot = --level->next[sfx_level_symbol(level->text, wide, seed)];
    level->suffixes[slot] = seed;
    rc = sfx_level_step(level, i);
  }
  /* The scans erase each entry that they use, which leaves the seeds. */
  if (!rc) rc = induce_scan(level, wide, true, true);
  if (!rc) rc = induce_scan(level, wide, false, true);
  for (size_t i = level->size, last = i - 1; !rc && i--;) {
    uint32_t seed = level->suffixes[last] = level->suffixes[i];
    last -= seed != 0;
    rc = sfx_level_step(level, i);
  }
  return rc;
}

int sfx_level_sort_pieces(const sfx_level *level) {
  return level->wide ? induce_pieces(level, true) : induce_pieces(level, false);
}

/*
** Moves the sorted seeds from the end of the array to the ends of their buckets, and clears all
** other slots. Counting them in text order first spares a random read of the text for each.
*/
SFX_INLINE int induce_spread(const sfx_level *level, bool wide) {
  uint32_t *suffixes = level->suffixes, *counts = level->next;
  size_t from = level->size - level->seeds;
  int rc = sfx_level_clear(level, suffixes, from);
  if (!rc) rc = sfx_level_clear(level, counts, level->alphabet);
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  for (size_t i = 0; !rc && i < level->seeds; i++) {
    counts[sfx_level_symbol(level->text, wide, sfx_seed_walk_next(&walk))]++;
    rc = sfx_level_step(level, i);
  }
  for (size_t symbol = 0; !rc && symbol < level->alphabet; symbol++) {
    for (size_t end = level->ends[symbol], to = end - counts[symbol]; !rc && to < end; to++) {
      uint32_t seed = suffixes[from];
      suffixes[from] = 0;
      suffixes[to] = seed;
      rc = sfx_level_step(level, from++);
    }
    if (!rc) rc = sfx_level_step(level, symbol);
  }
  return rc;
}

/* The same for a cramped level, where a seed's symbol is the first slot of its bucket's S part. */
static int induce_spread_cramped(const sfx_level *level) {
  const uint32_t *symbols = level->text;
  size_t from = level->size - level->seeds;
  int rc = sfx_level_clear(level, level->suffixes, from);
  for (size_t to = 0; !rc && from < level->size; from++) {
    uint32_t seed = level->suffixes[from];
    level->suffixes[from] = 0;
    to = SFX_MAX(to, symbols[seed]);
    level->suffixes[to++] = seed;
    rc = sfx_level_step(level, from);
  }
  return rc;
}

SFX_INLINE int induce_suffixes(const sfx_level *level, bool wide) {
  int rc = level->ends ? induce_spread(level, wide) : induce_spread_cramped(level);
  if (!rc) rc = induce_scan(level, wide, true, false);
  return rc ? rc : induce_scan(level, wide, false, false);
}

int sfx_level_sort_suffixes(const sfx_level *level) {
  return level->wide ? induce_suffixes(level, true) : induce_suffixes(level, false);
}
