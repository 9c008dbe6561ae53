/*
** Names the pieces of a text of bytes without inducing them.
**
** Real text has few different pieces, and they are short. So one pass in text order finds them in a
** hash table, and only the different ones are sorted: that replaces two scans of the array with a
** cache miss for each suffix. It gives up, in linear time, if they are too many or hash badly.
**
** Pieces compare by their bytes, except that one sorts after the longer ones that it starts, since
** its last suffix is S-type where theirs is L-type. An S-type byte is below 0xFF, so padding with
** 0xFF gives that order. The last piece runs into the end of the text, and is padded with 0.
*/
#include "core/base/bytes.h"
#include "core/suffix/level.h"

#define PIECES_LEAST 4096 /* a shorter text repeats its pieces too little */
#define PIECES_BATCH 64   /* pieces whose cache misses overlap */
#define PIECES_FEW 32     /* so many are sorted by insertion */

typedef struct pieces_entry {
  uint32_t key[2]; /* a uint64_t, which the array may not be aligned for */
  uint32_t start, length;
} pieces_entry;

typedef struct pieces_set {
  const uint8_t *text;
  size_t size;
  pieces_entry *entries; /* the different pieces, as they first occur */
  size_t count, most;
  uint32_t *table;  /* open addressing: an index into `entries` plus 1, or 0 */
  int bits;         /* the table has 2^bits slots */
  int64_t patience; /* the work that collisions may still cause */
} pieces_set;

SFX_INLINE uint64_t pieces_key(const pieces_entry *entry) {
  uint64_t key;
  memcpy(&key, entry->key, sizeof key);
  return key;
}

SFX_INLINE void pieces_set_key(pieces_entry *entry, uint64_t key) {
  memcpy(entry->key, &key, sizeof key);
}

/* Eight bytes of the padded piece from `depth` on, the first of them highest. */
SFX_INLINE uint64_t pieces_word(const pieces_set *set, const pieces_entry *entry, size_t depth) {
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

SFX_INLINE size_t pieces_home(const pieces_set *set, uint64_t key) {
  return (size_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15u >> (64 - set->bits));
}

/* Makes the table 2^bits slots long, and enters the pieces so far. */
static int pieces_rehash(pieces_set *set, int bits, const sfx_level *level) {
  size_t mask = ((size_t)1 << bits) - 1;
  set->bits = bits;
  int rc = sfx_level_clear(level, set->table, mask + 1);
  for (size_t i = 0; !rc && i < set->count && set->patience >= 0; i++) {
    size_t slot = pieces_home(set, pieces_key(&set->entries[i]));
    for (; set->table[slot]; set->patience--) slot = (slot + 1) & mask;
    set->table[slot] = (uint32_t)i + 1;
    rc = sfx_level_step(level, i);
  }
  return rc;
}

/* The index of a piece, which is added if it is new. */
SFX_INLINE uint32_t pieces_find(pieces_set *set, const pieces_entry *piece) {
  uint64_t key = pieces_key(piece);
  size_t slot = pieces_home(set, key), mask = ((size_t)1 << set->bits) - 1;
  for (uint32_t found; (found = set->table[slot]); slot = (slot + 1) & mask, set->patience--) {
    const pieces_entry *entry = &set->entries[found - 1];
    if (pieces_key(entry) != key || entry->length != piece->length) continue;
    if (SFX_LIKELY(piece->length <= 8)) return found - 1;
    if (memcmp(set->text + entry->start, set->text + piece->start, piece->length) == 0)
      return found - 1;
    set->patience -= piece->length;
  }
  set->entries[set->count++] = *piece;
  set->table[slot] = (uint32_t)set->count;
  return (uint32_t)set->count - 1;
}

/* Writes each piece's index at the start of the array. A short piece is its own key. */
static int pieces_collect(pieces_set *shared, const sfx_level *level, bool *done) {
  pieces_set set = *shared; /* a copy, which no store can alias */
  sfx_seed_walk walk = sfx_seed_walk_start(level);
  uint32_t seed = sfx_seed_walk_next(&walk);
  size_t inner = level->seeds - 1; /* all but the last, which equals no other */
  for (size_t from = 0; from < inner; from += PIECES_BATCH) {
    if (set.count + PIECES_BATCH >= set.most) return SFX_OK;
    size_t slots = (size_t)1 << set.bits, count = SFX_MIN(inner - from, PIECES_BATCH);
    int rc = sfx_poll_work(level->poll, 8 * PIECES_BATCH);
    /* The table stays under a quarter full while there is room, and always under half. */
    if (!rc && 4 * (set.count + PIECES_BATCH) > slots && slots < 2 * set.most) {
      *shared = set;
      rc = pieces_rehash(shared, set.bits + 1, level);
      set = *shared;
    }
    if (rc) return rc;
    pieces_entry batch[PIECES_BATCH];
    for (pieces_entry *piece = batch; piece < batch + count; piece++) {
      piece->start = seed;
      seed = sfx_seed_walk_next(&walk);
      piece->length = seed - piece->start + 1;
      uint64_t key = SFX_LIKELY(piece->length <= 8)
                         ? pieces_word(&set, piece, 0)
                         : sfx_hash(0, set.text + piece->start, piece->length);
      pieces_set_key(piece, key);
      __builtin_prefetch(set.table + pieces_home(&set, key));
    }
    for (size_t i = 0; i < count; i++) {
      __builtin_prefetch(set.entries + set.table[pieces_home(&set, pieces_key(&batch[i]))] - 1);
    }
    for (size_t i = 0; i < count; i++) {
      if (set.patience < 0) return SFX_OK;
      level->suffixes[from + i] = pieces_find(&set, &batch[i]);
    }
  }
  level->suffixes[inner] = (uint32_t)set.count;
  set.entries[set.count++] = (pieces_entry){.start = seed, .length = level->size - seed + 1};
  *shared = set;
  *done = true;
  return SFX_OK;
}

/* Whether `a` sorts before `b`. They agree up to `depth`, and their keys are the words there. */
SFX_INLINE bool pieces_before(const pieces_set *set, const pieces_entry *a, const pieces_entry *b,
                              size_t depth) {
  uint64_t word_a = pieces_key(a), word_b = pieces_key(b);
  for (depth -= depth % 8; word_a == word_b;) {
    depth += 8;
    word_a = pieces_word(set, a, depth);
    word_b = pieces_word(set, b, depth);
  }
  return word_a < word_b;
}

static void pieces_insert(const pieces_set *set, uint32_t *order, size_t count, size_t depth) {
  for (size_t i = 1; i < count; i++) {
    uint32_t moving = order[i];
    size_t to = i;
    for (; to && pieces_before(set, &set->entries[moving], &set->entries[order[to - 1]], depth);
         to--) {
      order[to] = order[to - 1];
    }
    order[to] = moving;
  }
}

/*
** Sorts the entries' indexes into `order` by MSD radix sort. `buffer` is as long. The ranges that
** wait are disjoint and longer than PIECES_FEW, so their stack needs under a word for each entry.
*/
static int pieces_sort(const pieces_set *set, uint32_t *order, uint32_t *buffer,
                       const sfx_level *level) {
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
      pieces_entry *entry = &set->entries[buffer[i] = order[i]];
      if (part.depth % 8 == 0) pieces_set_key(entry, pieces_word(set, entry, part.depth));
      next[pieces_key(entry) >> shift & 0xff]++;
      rc = sfx_poll_work(level->poll, 16);
    }
    if (rc) break;
    for (uint32_t byte = 0, sum = part.from; byte < 256; byte++) {
      sum += next[byte];
      next[byte] = sum - next[byte];
    }
    for (size_t i = part.from; i < part.to; i++) {
      order[next[pieces_key(&set->entries[buffer[i]]) >> shift & 0xff]++] = buffer[i];
    }
    for (uint32_t byte = 0, from = part.from; from < part.to; from = next[byte++]) {
      if (next[byte] - from > PIECES_FEW) {
        *top++ = (range){from, next[byte], part.depth + 1};
      } else if (next[byte] - from > 1) {
        pieces_insert(set, order + from, next[byte] - from, part.depth);
      }
    }
  }
  return rc;
}

int sfx_level_hash_pieces(const sfx_level *level, sfx_spare spare, uint32_t *names) {
  *names = 0;
  if (level->wide || level->size < PIECES_LEAST) return SFX_OK;
  /* The array holds the names, then four words for each entry, then as many for the table. */
  uint32_t *slots = level->suffixes;
  size_t most = (level->size - level->seeds) / 8;
  pieces_set set = {.text = level->text,
                    .size = level->size,
                    .entries = (pieces_entry *)(slots + level->seeds),
                    .most = most,
                    .table = slots + level->seeds + 4 * most,
                    .patience = level->size};
  /* For a short text, the spare memory is the better place for the table. */
  if (spare.count / 4 > most) {
    set.most = SFX_MIN(spare.count / 4, 2 * most);
    set.table = spare.words;
  }
  bool done = false;
  int rc = pieces_rehash(&set, 10, level);
  if (!rc) rc = pieces_collect(&set, level, &done);
  if (rc || !done) return rc;
  uint32_t *order = set.table, *ranks = order + set.count;
  rc = pieces_sort(&set, order, ranks, level);
  for (uint32_t rank = 0; !rc && rank < set.count; rank++) {
    ranks[order[rank]] = rank;
    rc = sfx_level_step(level, rank);
  }
  for (size_t i = 0; !rc && i < level->seeds; i++) {
    slots[i] = ranks[slots[i]];
    rc = sfx_level_step(level, i);
  }
  *names = (uint32_t)set.count;
  return rc;
}
