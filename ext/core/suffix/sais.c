/*
** The recursion of SA-IS. Each level names its pieces by rank, sorts its seeds by sorting the
** suffixes of the text of those names, which is at most half as long, and induces the rest. All
** the reduced texts and their arrays live inside the caller's array.
*/
#include "core/suffix/sais.h"

#include "core/base/bytes.h"
#include "core/suffix/level.h"

static int sais_sort(sfx_level *level, uint32_t *own_text, sfx_spare spare);

/* The symbols in the piece at `seed`, or 0 for the last piece, which equals no other. */
SFX_INLINE size_t sais_piece_length(const sfx_level *level, uint32_t seed) {
  size_t word = seed / 64;
  uint64_t later = sfx_level_seed_bits(level->types, word) & ~UINT64_C(1) << seed % 64;
  while (!later) {
    if (++word > level->size / 64) return 0;
    later = sfx_level_seed_bits(level->types, word);
  }
  return word * 64 + (size_t)__builtin_ctzll(later) - seed + 1;
}

/*
** Whether the `size` bytes at `a` and at `b` differ. Where they first do cannot be predicted, so
** short pieces are compared whole, under a mask.
*/
SFX_INLINE bool sais_differ(const uint8_t *a, const uint8_t *b, size_t size, const uint8_t *end,
                            bool wide) {
  static const uint64_t masks[8] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
  size_t span = wide ? 32 : 16;
  if (SFX_UNLIKELY(size > span || (size_t)(end - SFX_MAX(a, b)) < span))
    return memcmp(a, b, size) != 0;
  const uint8_t *mask = (const uint8_t *)masks + 32 - size;
  uint64_t difference = 0;
#pragma GCC unroll 4
  for (size_t at = 0; at < span; at += 8) {
    difference |= (sfx_load64(a + at) ^ sfx_load64(b + at)) & sfx_load64(mask + at);
  }
  return difference != 0;
}

/*
** Names the sorted pieces by comparing neighbours, and counts the names. Seeds are at least two
** apart, so slot seed / 2 can hold a seed's name. A piece that occurs once is flagged, both there
** and in the sorted list.
*/
SFX_INLINE int sais_name(const sfx_level *level, bool wide, uint32_t *names) {
  const uint8_t *text = level->text;
  uint32_t *slots = level->suffixes, *sorted = slots + level->size - level->seeds;
  size_t width = wide ? 4 : 1, count = level->seeds;
  const uint8_t *end = text + level->size * width;
  size_t length = sais_piece_length(level, sorted[0]);
  uint32_t name = 0;
  bool first = true;
  int rc = SFX_OK;
  for (size_t i = 0; !rc && i < count; i++) {
    uint32_t ahead = sorted[SFX_MIN(i + SFX_LEVEL_AHEAD, count - 1)];
    __builtin_prefetch(text + ahead * width);
    __builtin_prefetch(text + SFX_MIN(ahead + 8, level->size) * width);
    __builtin_prefetch(level->types + ahead / 64);
    __builtin_prefetch(slots + ahead / 2, 1);
    uint32_t seed = sorted[i];
    bool last = true;
    if (i + 1 < count) {
      size_t previous = length;
      length = sais_piece_length(level, sorted[i + 1]);
      last = sais_differ(text + seed * width, text + sorted[i + 1] * width,
                         SFX_MIN(length, previous) * width, end, wide);
      last |= length != previous;
    }
    uint32_t unique = (first & last) ? SFX_LEVEL_FLAG : 0;
    slots[seed / 2] = name | unique;
    sorted[i] = seed | unique;
    name += first = last;
    rc = sfx_level_step(level, i);
  }
  *names = name;
  return rc;
}

/* Sorts the suffixes of the `size` names at the start of the array, into the slots before `end`. */
static int sais_recurse(const sfx_level *level, uint32_t size, uint32_t names, uint32_t end,
                        sfx_spare spare) {
  sfx_level reduced = {.text = level->suffixes,
                       .wide = true,
                       .size = size,
                       .alphabet = names,
                       .suffixes = level->suffixes + end - size,
                       .types = level->types + level->size / 64 + level->seeds / 64 + 2,
                       .poll = level->poll};
  sfx_spare between = {level->suffixes + size, end - 2 * size};
  return sais_sort(&reduced, level->suffixes, between.count > spare.count ? between : spare);
}

/* Sorts the seeds, given the names of all their pieces at the start of the array. */
static int sais_sort_named(const sfx_level *level, uint32_t names, sfx_spare spare) {
  uint32_t count = level->seeds, *seeds = level->suffixes, *sorted = seeds + level->size - count;
  int rc = sais_recurse(level, count, names, level->size, spare);
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  for (size_t i = 0; !rc && i < count; i++) {
    seeds[i] = sfx_seed_walk_next(&walk);
    rc = sfx_level_step(level, i);
  }
  for (size_t i = 0; !rc && i < count; i++) {
    sorted[i] = seeds[sorted[i]];
    rc = sfx_level_step(level, i);
  }
  return rc;
}

/*
** A comparison of reduced suffixes ends at the first unique name. So a unique name that follows
** another is never read, and its own seed is in place already. Given a bit for each name that is
** unique, these are the others among 64.
*/
SFX_INLINE uint64_t sais_needed_bits(const uint64_t *unique, size_t word) {
  return ~(unique[word] & (unique[word] << 1 | (word ? unique[word - 1] >> 63 : 1)));
}

/* Moves the names into text order at the start of the array, and their flags into `unique`. */
static int sais_gather(const sfx_level *level, uint64_t *unique, uint32_t *needed) {
  uint32_t *slots = level->suffixes;
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  int rc = SFX_OK;
  *needed = level->seeds;
  for (size_t word = 0, i = 0; !rc && i < level->seeds; word++) {
    uint64_t bits = 0;
    for (size_t end = SFX_MIN(i + 64, level->seeds); i < end; i++) {
      uint32_t name = slots[sfx_seed_walk_next(&walk) / 2];
      slots[i] = name & ~SFX_LEVEL_FLAG;
      bits |= (uint64_t)(name >> 31) << i % 64;
    }
    unique[word] = bits;
    *needed -= (uint32_t)__builtin_popcountll(~sais_needed_bits(unique, word));
    rc = sfx_poll_work(level->poll, 128);
  }
  return rc;
}

/* Shortens the reduced text to its `needed` names, and closes the gaps in their numbering. */
static int sais_drop_unique(const sfx_level *level, const uint64_t *unique, uint32_t needed,
                            uint32_t *names) {
  uint32_t *text = level->suffixes, *renamed = text + needed, used = 0;
  int rc = SFX_OK;
  for (size_t i = 0, kept = 0; !rc && kept < needed; i++) {
    text[kept] = text[i];
    kept += sais_needed_bits(unique, i / 64) >> i % 64 & 1;
    rc = sfx_level_step(level, i);
  }
  if (!rc) rc = sfx_level_clear(level, renamed, *names);
  for (size_t i = 0; !rc && i < needed; i++) {
    renamed[text[i]] = 1;
    rc = sfx_level_step(level, i);
  }
  for (size_t name = 0; !rc && name < *names; name++) {
    used += renamed[name];
    renamed[name] = used - 1;
    rc = sfx_level_step(level, name);
  }
  for (size_t i = 0; !rc && i < needed; i++) {
    text[i] = renamed[text[i]];
    rc = sfx_level_step(level, i);
  }
  *names = used;
  return rc;
}

/* Sorts the seeds by recursing on the needed names alone. The list of sorted pieces stays put. */
static int sais_sort_repeated(const sfx_level *level, const uint64_t *unique, uint32_t needed,
                              uint32_t names, sfx_spare spare) {
  uint32_t end = level->size - level->seeds, *seeds = level->suffixes;
  uint32_t *sorted = seeds + end, *order = sorted - needed;
  int rc = sais_drop_unique(level, unique, needed, &names);
  if (!rc) rc = sais_recurse(level, needed, names, end, spare);
  /* Turn the result into a list of the seeds with repeated pieces. No seed is 0. */
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  for (size_t i = 0, kept = 0; !rc && kept < needed; i++) {
    uint32_t seed = sfx_seed_walk_next(&walk);
    seeds[kept] = unique[i / 64] >> i % 64 & 1 ? 0 : seed;
    kept += sais_needed_bits(unique, i / 64) >> i % 64 & 1;
    rc = sfx_level_step(level, i);
  }
  for (size_t i = 0, kept = 0; !rc && i < needed; i++) {
    uint32_t seed = order[kept] = seeds[order[i]];
    kept += seed != 0;
    rc = sfx_level_step(level, i);
  }
  /* They take the places between the unique ones. */
  for (size_t i = 0; !rc && i < level->seeds; i++) {
    uint32_t seed = sorted[i], repeated = (seed >> 31) - 1; /* all ones if it has no flag */
    sorted[i] = (*order & repeated) | (seed & ~SFX_LEVEL_FLAG & ~repeated);
    order += repeated & 1;
    rc = sfx_level_step(level, i);
  }
  return rc;
}

/* Leaves the seeds at the end of the array, in suffix order. */
static int sais_sort_seeds(const sfx_level *level, sfx_spare spare) {
  uint64_t *unique = level->types + level->size / 64 + 1;
  uint32_t names, needed;
  int rc = sfx_level_hash_pieces(level, spare, &names);
  if (rc) return rc;
  if (names) return sais_sort_named(level, names, spare);
  rc = sfx_level_sort_pieces(level);
  if (!rc) rc = level->wide ? sais_name(level, true, &names) : sais_name(level, false, &names);
  if (!rc) rc = sais_gather(level, unique, &needed);
  if (rc) return rc;
  /* Dropping names takes some passes, so it must save an eighth, and it needs room. */
  if (needed < level->seeds - level->seeds / 8 &&
      needed + SFX_MAX(needed, names) <= level->size - level->seeds) {
    return sais_sort_repeated(level, unique, needed, names, spare);
  }
  return sais_sort_named(level, names, spare);
}

/* Sorts one level. `own_text` is the text again if it may be changed; if not, `spare` suffices. */
static int sais_sort(sfx_level *level, uint32_t *own_text, sfx_spare spare) {
  if (!level->size) return SFX_OK;
  int rc = sfx_level_classify(level);
  if (rc) return rc;
  if (spare.count / 2 >= level->alphabet) {
    /* The levels below may overwrite the cursors, but not the ends. */
    level->ends = spare.words;
    level->next = spare.words += level->alphabet;
    spare.count -= level->alphabet;
    rc = sfx_level_count(level);
  } else {
    level->next = level->suffixes;
    rc = sfx_level_cramp(level, own_text);
  }
  if (!rc && level->seeds) rc = sais_sort_seeds(level, spare);
  return rc ? rc : sfx_level_sort_suffixes(level);
}

/* The scratch space starts with each level's types and unique bits. There are under 32 levels. */
static size_t sais_type_words(uint32_t size) {
  return size / 16 + 64;
}

/* Then come the first level's buckets, and some room for when the array has none to spare. */
static size_t sais_spare_words(uint32_t size, uint32_t alphabet) {
  return 2 * (size_t)alphabet + size / 8 + SFX_MIN(size, 14000);
}

size_t sfx_sais_wide_scratch(uint32_t size, uint32_t alphabet) {
  return 8 * sais_type_words(size) + 4 * sais_spare_words(size, alphabet);
}

size_t sfx_sais_scratch(uint32_t size) {
  return sfx_sais_wide_scratch(size, 256);
}

static int sais_start(sfx_level level, void *scratch) {
  level.types = scratch;
  sfx_spare spare = {(uint32_t *)(level.types + sais_type_words(level.size)),
                     sais_spare_words(level.size, level.alphabet)};
  return sais_sort(&level, NULL, spare);
}

int sfx_sais(const uint8_t *text, uint32_t size, uint32_t *suffixes, void *scratch,
             sfx_poll *poll) {
  return sais_start((sfx_level){text, false, size, 256, suffixes, .poll = poll}, scratch);
}

int sfx_sais_wide(const uint32_t *text, uint32_t size, uint32_t alphabet, uint32_t *suffixes,
                  void *scratch, sfx_poll *poll) {
  return sais_start((sfx_level){text, true, size, alphabet, suffixes, .poll = poll}, scratch);
}
