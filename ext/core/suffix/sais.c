/*
** The recursion of SA-IS. Each level names its pieces by rank, sorts its seeds by sorting the
** suffixes of the text of those names, which is at most half as long, and induces the rest. All
** the reduced texts and their arrays live inside the caller's array.
*/
#include "core/suffix/sais.h"

#include "core/base/bytes.h"
#include "core/suffix/level.h"

/* Memory that no level above is using. */
typedef struct sais_spare {
  uint32_t *words;
  size_t count;
} sais_spare;

static int sais_sort(sfx_level *level, uint32_t *own_text, sais_spare spare);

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
** Names the sorted pieces by comparing neighbours, and counts the names. Seeds are at least two
** apart, so slot seed / 2 can hold a seed's name. A piece that occurs once is flagged, both there
** and in the sorted list.
*/
static int sais_name(const sfx_level *level, uint32_t *names) {
  const uint8_t *text = level->text;
  uint32_t *slots = level->suffixes, *sorted = slots + level->size - level->seeds;
  size_t width = level->wide ? 4 : 1, count = level->seeds;
  size_t length = sais_piece_length(level, sorted[0]);
  uint32_t name = 0;
  bool first = true;
  int rc = SFX_OK;
  for (size_t i = 0; !rc && i < count; i++) {
    uint32_t ahead = sorted[SFX_MIN(i + SFX_LEVEL_AHEAD, count - 1)];
    __builtin_prefetch(text + ahead * width);
    __builtin_prefetch(level->types + ahead / 64);
    __builtin_prefetch(slots + ahead / 2, 1);
    uint32_t seed = sorted[i];
    size_t size = length * width;
    bool last = true;
    if (i + 1 < count) {
      length = sais_piece_length(level, sorted[i + 1]);
      last = length * width != size ||
             sfx_common_prefix(text + seed * width, text + sorted[i + 1] * width, size) != size;
    }
    uint32_t unique = first & last ? SFX_LEVEL_FLAG : 0;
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
                        sais_spare spare) {
  sfx_level reduced = {.text = level->suffixes,
                       .wide = true,
                       .size = size,
                       .alphabet = names,
                       .suffixes = level->suffixes + end - size,
                       .types = level->types + level->size / 64 + 1,
                       .poll = level->poll};
  sais_spare between = {level->suffixes + size, end - 2 * size};
  return sais_sort(&reduced, level->suffixes, between.count > spare.count ? between : spare);
}

/* Sorts the seeds, given the names of all their pieces at the start of the array. */
static int sais_sort_named(const sfx_level *level, uint32_t names, sais_spare spare) {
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

/* Leaves the seeds at the end of the array, in suffix order. */
static int sais_sort_seeds(const sfx_level *level, sais_spare spare) {
  uint32_t names = 0, *slots = level->suffixes;
  int rc = sfx_level_sort_pieces(level);
  if (!rc) rc = sais_name(level, &names);
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  for (size_t i = 0; !rc && i < level->seeds; i++) {
    slots[i] = slots[sfx_seed_walk_next(&walk) / 2] & ~SFX_LEVEL_FLAG;
    rc = sfx_level_step(level, i);
  }
  return rc ? rc : sais_sort_named(level, names, spare);
}

/* Sorts one level. `own_text` is the text again if it may be changed; if not, `spare` suffices. */
static int sais_sort(sfx_level *level, uint32_t *own_text, sais_spare spare) {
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

/* The scratch space starts with the types of all levels: under 32, each half the one before. */
static size_t sais_type_words(uint32_t size) {
  return size / 32 + 32;
}

/* Then come the first level's buckets, and some room for when the array has none to spare. */
static size_t sais_spare_words(uint32_t size, uint32_t alphabet) {
  return 2 * (size_t)alphabet + size / 8;
}

size_t sfx_sais_wide_scratch(uint32_t size, uint32_t alphabet) {
  return 8 * sais_type_words(size) + 4 * sais_spare_words(size, alphabet);
}

size_t sfx_sais_scratch(uint32_t size) {
  return sfx_sais_wide_scratch(size, 256);
}

static int sais_start(sfx_level level, void *scratch) {
  level.types = scratch;
  sais_spare spare = {(uint32_t *)(level.types + sais_type_words(level.size)),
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
