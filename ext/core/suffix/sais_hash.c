/*
** Names the LMS substrings of a text of bytes by hashing: a faster way to do steps 1 and 2 of
** sais_level.h at the top level.
**
** Real text has few different LMS substrings, and they are short. So one pass in text order
** collects them in a hash table, and only the different ones are sorted. That replaces two scans of
** the array, each with a cache miss for every suffix. If there are too many, or too many
** collisions, it gives up after linear time and the caller induces instead.
**
** LMS substrings compare by their bytes, with one exception. If one is a prefix of another, the
** shorter sorts last, because its final position is S-type where the longer one's is L-type. An
** S-type byte is always below 0xFF, so padding with 0xFF gives that order. The last LMS substring
** runs into the end of the text, which sorts first, so it is padded with 0.
*/
#include "core/base/bytes.h"
#include "core/suffix/sais_level.h"

#define LMS_MIN_TEXT 4096 /* a shorter text has too few repeated substrings */
#define LMS_BATCH 64 /* substrings that are looked up together, to overlap their cache misses */
#define LMS_FEW 32   /* up to this many are sorted by insertion */

typedef struct lms_entry {
  uint32_t key[2]; /* a uint64_t in two halves, since the array is only 4-byte aligned */
  uint32_t start, length;
} lms_entry;

typedef struct lms_set {
  const uint8_t *text;
  size_t size;
  lms_entry *entries;       /* the different substrings, in order of first occurrence */
  size_t count, most;       /* how many entries there are, and how many fit */
  uint32_t *table;          /* open addressing: an index into `entries` plus 1, or 0 */
  int bits;                 /* the table has 2^bits slots */
  int64_t collision_budget; /* the work that collisions may still cause before it gives up */
} lms_set;

SFX_INLINE uint64_t lms_key(const lms_entry *entry) {
  uint64_t key;
  memcpy(&key, entry->key, sizeof key);
  return key;
}

SFX_INLINE void lms_set_key(lms_entry *entry, uint64_t key) {
  memcpy(entry->key, &key, sizeof key);
}

/* Returns 8 bytes of the padded substring from offset `depth`, as a big-endian number. */
SFX_INLINE uint64_t lms_word(const lms_set *set, const lms_entry *entry, size_t depth) {
  if (depth >= entry->length) return entry->start + entry->length > set->size ? 0 : UINT64_MAX;
  size_t at = entry->start + depth, inside = SFX_MIN(entry->length - depth, 8);
  uint64_t word = 0;
  if (SFX_LIKELY(at + 8 <= set->size)) {
    word = __builtin_bswap64(sfx_load64(set->text + at));
  } else {
    for (int shift = 56; at < set->size; shift -= 8) word |= (uint64_t)set->text[at++] << shift;
    if (entry->start + entry->length > set->size) return word;
  }
  return word | UINT64_MAX >> 1 >> (8 * inside - 1);
}

SFX_INLINE size_t lms_home(const lms_set *set, uint64_t key) {
  return (size_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15u >> (64 - set->bits));
}

/* Resizes the table to 2^bits slots, and enters the substrings that have been found so far. */
static int lms_rehash(lms_set *set, int bits, const sfx_sais_level *level) {
  size_t mask = ((size_t)1 << bits) - 1;
  set->bits = bits;
  int rc = sfx_sais_zero(level, set->table, mask + 1);
  for (size_t i = 0; !rc && i < set->count && set->collision_budget >= 0; i++) {
    size_t slot = lms_home(set, lms_key(&set->entries[i]));
    for (; set->table[slot]; set->collision_budget--) slot = (slot + 1) & mask;
    set->table[slot] = (uint32_t)i + 1;
    rc = sfx_sais_poll(level, i);
  }
  return rc;
}

/* Returns the index of a substring's entry, adding one if it is new. */
SFX_INLINE uint32_t lms_find(lms_set *set, const lms_entry *substring) {
  uint64_t key = lms_key(substring);
  size_t slot = lms_home(set, key), mask = ((size_t)1 << set->bits) - 1;
  for (uint32_t found; (found = set->table[slot]);
       slot = (slot + 1) & mask, set->collision_budget--) {
    const lms_entry *entry = &set->entries[found - 1];
    if (lms_key(entry) != key || entry->length != substring->length) continue;
    if (SFX_LIKELY(substring->length <= 8)) return found - 1;
    if (memcmp(set->text + entry->start, set->text + substring->start, substring->length) == 0)
      return found - 1;
    set->collision_budget -= substring->length;
  }
  set->entries[set->count++] = *substring;
  set->table[slot] = (uint32_t)set->count;
  return (uint32_t)set->count - 1;
}

/*
** Looks up every LMS substring, and writes the indexes of their entries at the start of the array.
** Sets *done unless it gives up. The key of a substring of up to 8 bytes is its padded bytes, and
** that of a longer one is a hash.
*/
static int lms_collect(lms_set *shared, const sfx_sais_level *level, bool *done) {
  lms_set set = *shared; /* a copy, which no store can alias */
  sfx_lms_iterator iterator = sfx_lms_iterator_start(level);
  uint32_t lms = sfx_lms_iterator_next(&iterator);
  size_t inner = level->lms_count - 1; /* all but the last, which equals no other */
  for (size_t from = 0; from < inner; from += LMS_BATCH) {
    if (set.count + LMS_BATCH >= set.most) return SFX_OK;
    size_t slots = (size_t)1 << set.bits, count = SFX_MIN(inner - from, LMS_BATCH);
    int rc = sfx_poll_work(level->poll, 8 * LMS_BATCH);
    /* The table stays under a quarter full while there is room, and always under half. */
    if (!rc && 4 * (set.count + LMS_BATCH) > slots && slots < 2 * set.most) {
      *shared = set;
      rc = lms_rehash(shared, set.bits + 1, level);
      set = *shared;
    }
    if (rc) return rc;
    lms_entry batch[LMS_BATCH];
    for (lms_entry *substring = batch; substring < batch + count; substring++) {
      substring->start = lms;
      lms = sfx_lms_iterator_next(&iterator);
      substring->length = lms - substring->start + 1;
      uint64_t key = SFX_LIKELY(substring->length <= 8)
                         ? lms_word(&set, substring, 0)
                         : sfx_hash(0, set.text + substring->start, substring->length);
      lms_set_key(substring, key);
      __builtin_prefetch(set.table + lms_home(&set, key));
    }
    for (size_t i = 0; i < count; i++) {
      __builtin_prefetch(set.entries + set.table[lms_home(&set, lms_key(&batch[i]))] - 1);
    }
    for (size_t i = 0; i < count; i++) {
      if (set.collision_budget < 0) return SFX_OK;
      level->suffixes[from + i] = lms_find(&set, &batch[i]);
    }
  }
  level->suffixes[inner] = (uint32_t)set.count;
  set.entries[set.count++] = (lms_entry){.start = lms, .length = level->size - lms + 1};
  *shared = set;
  *done = true;
  return SFX_OK;
}

/*
** Returns whether `a` sorts before `b`. They must differ, but be equal up to `depth`, and each
** one's key must be its word that contains that offset.
*/
SFX_INLINE bool lms_before(const lms_set *set, const lms_entry *a, const lms_entry *b,
                           size_t depth) {
  uint64_t word_a = lms_key(a), word_b = lms_key(b);
  for (depth -= depth % 8; word_a == word_b;) {
    depth += 8;
    word_a = lms_word(set, a, depth);
    word_b = lms_word(set, b, depth);
  }
  return word_a < word_b;
}

static void lms_insertion_sort(const lms_set *set, uint32_t *order, size_t count, size_t depth) {
  for (size_t i = 1; i < count; i++) {
    uint32_t moving = order[i];
    size_t to = i;
    for (; to && lms_before(set, &set->entries[moving], &set->entries[order[to - 1]], depth);
         to--) {
      order[to] = order[to - 1];
    }
    order[to] = moving;
  }
}

/*
** Sorts the indexes of the entries into `order` by MSD radix sort. `buffer` has room for as many
** indexes, and after those for the stack of unsorted ranges. The ranges are disjoint and longer
** than LMS_FEW, so the stack needs less than a word for each entry.
*/
static int lms_sort(const lms_set *set, uint32_t *order, uint32_t *buffer,
                    const sfx_sais_level *level) {
  typedef struct {
    uint32_t from, to, depth;
  } range;
  range *stack = (range *)(buffer + set->count), *top = stack;
  int rc = SFX_OK;
  for (uint32_t i = 0; i < set->count; i++) order[i] = i;
  for (*top++ = (range){0, (uint32_t)set->count, 0}; !rc && top > stack;) {
    range part = *--top;
    uint32_t next[256] = {0}, shift = 56 - 8 * (part.depth % 8);
    for (size_t i = part.from; !rc && i < part.to; i++) {
      lms_entry *entry = &set->entries[buffer[i] = order[i]];
      if (part.depth % 8 == 0) lms_set_key(entry, lms_word(set, entry, part.depth));
      next[lms_key(entry) >> shift & 0xff]++;
      rc = sfx_poll_work(level->poll, 16);
    }
    if (rc) break;
    for (uint32_t byte = 0, sum = part.from; byte < 256; byte++) {
      sum += next[byte];
      next[byte] = sum - next[byte];
    }
    for (size_t i = part.from; i < part.to; i++) {
      order[next[lms_key(&set->entries[buffer[i]]) >> shift & 0xff]++] = buffer[i];
    }
    for (uint32_t byte = 0, from = part.from; from < part.to; from = next[byte++]) {
      if (next[byte] - from > LMS_FEW) {
        *top++ = (range){from, next[byte], part.depth + 1};
      } else if (next[byte] - from > 1) {
        lms_insertion_sort(set, order + from, next[byte] - from, part.depth);
      }
    }
  }
  return rc;
}

int sfx_sais_name_by_hashing(const sfx_sais_level *level, sfx_sais_spare spare, uint32_t *names) {
  assert(level->lms_count > 0);
  *names = 0;
  if (level->wide || level->size < LMS_MIN_TEXT) return SFX_OK;
  /* The array is divided into the names, four words for each entry, and the hash table. */
  uint32_t *slots = level->suffixes;
  size_t most = (level->size - level->lms_count) / 8;
  lms_set set = {.text = level->text,
                 .size = level->size,
                 .entries = (lms_entry *)(slots + level->lms_count),
                 .most = most,
                 .table = slots + level->lms_count + 4 * most,
                 .collision_budget = level->size};
  /* For a short text, the spare memory is the better place for the table. */
  if (spare.count / 4 > most) {
    set.most = SFX_MIN(spare.count / 4, 2 * most);
    set.table = spare.words;
  }
  bool done = false;
  int rc = lms_rehash(&set, 10, level);
  if (!rc) rc = lms_collect(&set, level, &done);
  if (rc || !done) return rc;
  uint32_t *order = set.table, *ranks = order + set.count;
  rc = lms_sort(&set, order, ranks, level);
  for (uint32_t rank = 0; !rc && rank < set.count; rank++) {
    ranks[order[rank]] = rank;
    rc = sfx_sais_poll(level, rank);
  }
  for (size_t i = 0; !rc && i < level->lms_count; i++) {
    slots[i] = ranks[slots[i]];
    rc = sfx_sais_poll(level, i);
  }
  *names = (uint32_t)set.count;
  return rc;
}
