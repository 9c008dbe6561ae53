/*
** The recursion of SA-IS: steps 2 and 3 of those in sais_level.h, and the division of memory. Every
** reduced text and its suffix array are kept inside the caller's array.
**
** One addition to the paper: most names at the deeper levels occur only once, and many of those can
** be left out of the reduced text (see sais_needed_bits()).
*/
#include "core/suffix/sais.h"

#include "core/base/bytes.h"
#include "core/suffix/sais_level.h"

static int sais_sort(sfx_sais_level *level, uint32_t *own_text, sfx_sais_spare spare);

/* Returns the length of the LMS substring at `lms`, or 0 for the last, which equals no other. */
SFX_INLINE size_t sais_lms_substring_length(const sfx_sais_level *level, uint32_t lms) {
  size_t word = lms / 64;
  uint64_t later = sfx_sais_lms_bits(level->types, word) & ~UINT64_C(1) << lms % 64;
  while (!later) {
    if (++word > level->size / 64) return 0;
    later = sfx_sais_lms_bits(level->types, word);
  }
  return word * 64 + (size_t)__builtin_ctzll(later) - lms + 1;
}

/*
** Returns whether the `size` bytes at `a` and at `b` differ. `end` is the end of the text. A loop
** that stops at the first difference would be mispredicted, so short strings are compared whole,
** under a mask.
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
** Names the sorted LMS substrings by comparing each with the next, and sets *names to the number of
** different names. LMS positions are at least two apart, so the name of the substring at position p
** can be stored in slot p / 2. A substring that occurs only once gets SFX_SAIS_FLAG, both there and
** in the sorted list.
*/
SFX_INLINE int sais_name(const sfx_sais_level *level, bool wide, uint32_t *names) {
  const uint8_t *text = level->text;
  uint32_t *slots = level->suffixes, *sorted = slots + level->size - level->lms_count;
  size_t width = wide ? 4 : 1, count = level->lms_count;
  const uint8_t *end = text + level->size * width;
  size_t length = sais_lms_substring_length(level, sorted[0]);
  uint32_t name = 0;
  bool first = true;
  int rc = SFX_OK;
  for (size_t i = 0; !rc && i < count; i++) {
    uint32_t ahead = sorted[SFX_MIN(i + SFX_SAIS_AHEAD, count - 1)];
    __builtin_prefetch(text + ahead * width);
    __builtin_prefetch(text + SFX_MIN(ahead + 8, level->size) * width);
    __builtin_prefetch(level->types + ahead / 64);
    __builtin_prefetch(slots + ahead / 2, 1);
    uint32_t lms = sorted[i];
    bool last = true;
    if (i + 1 < count) {
      size_t previous = length;
      length = sais_lms_substring_length(level, sorted[i + 1]);
      last = sais_differ(text + lms * width, text + sorted[i + 1] * width,
                         SFX_MIN(length, previous) * width, end, wide);
      last |= length != previous;
    }
    uint32_t unique = (first & last) ? SFX_SAIS_FLAG : 0;
    slots[lms / 2] = name | unique;
    sorted[i] = lms | unique;
    name += first = last;
    rc = sfx_sais_poll(level, i);
  }
  *names = name;
  return rc;
}

/*
** Sorts the suffixes of the reduced text, which is the first `size` slots of the array, into the
** `size` slots before `end`. The slots between the two are spare.
*/
static int sais_recurse(const sfx_sais_level *level, uint32_t size, uint32_t names, uint32_t end,
                        sfx_sais_spare spare) {
  sfx_sais_level reduced = {.text = level->suffixes,
                            .wide = true,
                            .size = size,
                            .alphabet = names,
                            .suffixes = level->suffixes + end - size,
                            .types = level->types + level->size / 64 + level->lms_count / 64 + 2,
                            .poll = level->poll};
  sfx_sais_spare between = {level->suffixes + size, end - 2 * size};
  return sais_sort(&reduced, level->suffixes, between.count > spare.count ? between : spare);
}

/*
** Sorts the LMS suffixes, given the whole reduced text at the start of the array. The recursion
** gives indexes into the reduced text, which are then translated to positions in this level's text.
*/
static int sais_sort_named(const sfx_sais_level *level, uint32_t names, sfx_sais_spare spare) {
  uint32_t count = level->lms_count, *positions = level->suffixes,
           *sorted = positions + level->size - count;
  int rc = sais_recurse(level, count, names, level->size, spare);
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  for (size_t i = 0; !rc && i < count; i++) {
    positions[i] = sfx_lms_iterator_next(&iterator);
    rc = sfx_sais_poll(level, i);
  }
  for (size_t i = 0; !rc && i < count; i++) {
    sorted[i] = positions[sorted[i]];
    rc = sfx_sais_poll(level, i);
  }
  return rc;
}

/*
** Returns a bit for each of 64 names of the reduced text, set if the recursion needs it. `unique`
** has a bit for each name, set if it occurs only once.
**
** A comparison of two reduced suffixes ends at the first unique name. So a unique name that
** directly follows another is never reached from an earlier suffix. Its own LMS suffix is already
** in its final place, since no other has the same LMS substring. It can therefore be dropped.
*/
SFX_INLINE uint64_t sais_needed_bits(const uint64_t *unique, size_t word) {
  return ~(unique[word] & (unique[word] << 1 | (word ? unique[word - 1] >> 63 : 1)));
}

/*
** Gathers the names into the reduced text at the start of the array, and their flags into the
** bitmap `unique`. Sets *needed to the number of names that the recursion needs.
*/
static int sais_gather(const sfx_sais_level *level, uint64_t *unique, uint32_t *needed) {
  uint32_t *slots = level->suffixes;
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  int rc = SFX_OK;
  *needed = level->lms_count;
  for (size_t word = 0, i = 0; !rc && i < level->lms_count; word++) {
    uint64_t bits = 0;
    for (size_t end = SFX_MIN(i + 64, level->lms_count); i < end; i++) {
      uint32_t name = slots[sfx_lms_iterator_next(&iterator) / 2];
      slots[i] = name & ~SFX_SAIS_FLAG;
      bits |= (uint64_t)(name >> 31) << i % 64;
    }
    unique[word] = bits;
    *needed -= (uint32_t)__builtin_popcountll(~sais_needed_bits(unique, word));
    rc = sfx_poll_work(level->poll, 128);
  }
  return rc;
}

/* Shortens the reduced text to its `needed` names, and closes the gaps in their numbering. */
static int sais_drop_unique(const sfx_sais_level *level, const uint64_t *unique, uint32_t needed,
                            uint32_t *names) {
  uint32_t *text = level->suffixes, *renamed = text + needed, used = 0;
  int rc = SFX_OK;
  for (size_t i = 0, kept = 0; !rc && kept < needed; i++) {
    text[kept] = text[i];
    kept += sais_needed_bits(unique, i / 64) >> i % 64 & 1;
    rc = sfx_sais_poll(level, i);
  }
  if (!rc) rc = sfx_sais_zero(level, renamed, *names);
  for (size_t i = 0; !rc && i < needed; i++) {
    renamed[text[i]] = 1;
    rc = sfx_sais_poll(level, i);
  }
  for (size_t name = 0; !rc && name < *names; name++) {
    used += renamed[name];
    renamed[name] = used - 1;
    rc = sfx_sais_poll(level, name);
  }
  for (size_t i = 0; !rc && i < needed; i++) {
    text[i] = renamed[text[i]];
    rc = sfx_sais_poll(level, i);
  }
  *names = used;
  return rc;
}

/*
** Sorts the LMS suffixes by recursing on only the needed names. The list that is sorted by LMS
** substring stays at the end of the array, where only the entries with repeated names are replaced.
*/
static int sais_sort_repeated(const sfx_sais_level *level, const uint64_t *unique, uint32_t needed,
                              uint32_t names, sfx_sais_spare spare) {
  uint32_t end = level->size - level->lms_count, *positions = level->suffixes;
  uint32_t *sorted = positions + end, *order = sorted - needed;
  int rc = sais_drop_unique(level, unique, needed, &names);
  if (!rc) rc = sais_recurse(level, needed, names, end, spare);
  /*
  ** Turn the result into a sorted list of the LMS positions whose names are repeated. 0 marks the
  ** others, since it is never an LMS position.
  */
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  for (size_t i = 0, kept = 0; !rc && kept < needed; i++) {
    uint32_t lms = sfx_lms_iterator_next(&iterator);
    positions[kept] = unique[i / 64] >> i % 64 & 1 ? 0 : lms;
    kept += sais_needed_bits(unique, i / 64) >> i % 64 & 1;
    rc = sfx_sais_poll(level, i);
  }
  for (size_t i = 0, kept = 0; !rc && i < needed; i++) {
    uint32_t lms = order[kept] = positions[order[i]];
    kept += lms != 0;
    rc = sfx_sais_poll(level, i);
  }
  /* Write them over the entries of the list that are not flagged as unique. */
  for (size_t i = 0; !rc && i < level->lms_count; i++) {
    uint32_t lms = sorted[i], repeated = (lms >> 31) - 1; /* all ones if it has no flag */
    sorted[i] = (*order & repeated) | (lms & ~SFX_SAIS_FLAG & ~repeated);
    order += repeated & 1;
    rc = sfx_sais_poll(level, i);
  }
  return rc;
}

/* Steps 1 to 3: leaves the sorted LMS suffixes at the end of the array. */
static int sais_sort_lms_suffixes(const sfx_sais_level *level, sfx_sais_spare spare) {
  uint64_t *unique = level->types + level->size / 64 + 1;
  uint32_t names, needed;
  int rc = sfx_sais_name_by_hashing(level, spare, &names);
  if (rc) return rc;
  if (names) return sais_sort_named(level, names, spare);
  rc = sfx_sais_sort_lms_substrings(level);
  if (!rc) rc = level->wide ? sais_name(level, true, &names) : sais_name(level, false, &names);
  if (!rc) rc = sais_gather(level, unique, &needed);
  if (rc) return rc;
  /* Dropping names takes extra passes and extra room, so do it only if it saves an eighth. */
  if (needed < level->lms_count - level->lms_count / 8 &&
      needed + SFX_MAX(needed, names) <= level->size - level->lms_count) {
    return sais_sort_repeated(level, unique, needed, names, spare);
  }
  return sais_sort_named(level, names, spare);
}

/*
** Sorts one level. `own_text` is the level's text if that may be overwritten, as a reduced text
** may. It is NULL at the top level, where `spare` is always large enough for the buckets.
*/
static int sais_sort(sfx_sais_level *level, uint32_t *own_text, sfx_sais_spare spare) {
  if (!level->size) return SFX_OK;
  int rc = sfx_sais_level_classify(level);
  if (rc) return rc;
  if (spare.count / 2 >= level->alphabet) {
    /* The levels below may overwrite the cursors, but not the ends. */
    level->ends = spare.words;
    level->next = spare.words += level->alphabet;
    spare.count -= level->alphabet;
    rc = sfx_sais_count_buckets(level);
  } else {
    assert(own_text);
    level->next = level->suffixes;
    rc = sfx_sais_rename_in_place(level, own_text);
  }
  if (!rc && level->lms_count) rc = sais_sort_lms_suffixes(level, spare);
  return rc ? rc : sfx_sais_induce_suffixes(level);
}

/*
** The scratch space starts with two bitmaps for each level: `types` and `unique`. Each level is at
** most half as long as the last, and there are fewer than 32.
*/
static size_t sais_type_words(uint32_t size) {
  return size / 16 + 64;
}

/*
** The rest is spare memory: the top level's buckets, and room for those of deeper levels when the
** array has none to spare.
*/
static size_t sais_spare_words(uint32_t size, uint32_t alphabet) {
  return 2 * (size_t)alphabet + size / 8 + SFX_MIN(size, 14000);
}

size_t sfx_sais_wide_scratch(uint32_t size, uint32_t alphabet) {
  return 8 * sais_type_words(size) + 4 * sais_spare_words(size, alphabet);
}

size_t sfx_sais_scratch(uint32_t size) {
  return sfx_sais_wide_scratch(size, 256);
}

static int sais_start(sfx_sais_level level, void *scratch) {
  assert(level.size <= SFX_SAIS_LONGEST);
  assert((uintptr_t)scratch % sizeof *level.types == 0);
  level.types = scratch;
  sfx_sais_spare spare = {(uint32_t *)(level.types + sais_type_words(level.size)),
                          sais_spare_words(level.size, level.alphabet)};
  return sais_sort(&level, NULL, spare);
}

int sfx_sais(const uint8_t *text, uint32_t size, uint32_t *suffixes, void *scratch,
             sfx_poll *poll) {
  return sais_start((sfx_sais_level){text, false, size, 256, suffixes, .poll = poll}, scratch);
}

int sfx_sais_wide(const uint32_t *text, uint32_t size, uint32_t alphabet, uint32_t *suffixes,
                  void *scratch, sfx_poll *poll) {
  return sais_start((sfx_sais_level){text, true, size, alphabet, suffixes, .poll = poll}, scratch);
}
