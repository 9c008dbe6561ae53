/*
** The fold `search`. Its result is that of these steps, in the terms of Unicode Standard Annex #15,
** "Unicode Normalization Forms":
**
**  1. Decode UTF-8, reading each byte that is part of no well-formed character as Windows-1252.
**  2. Map each character by itself: decompose it, fold its case, drop it if it is ignorable, and
**     replace the letters, kana, quotes, dashes and white space that make_fold_tables.py lists.
**  3. Put each run of marks in canonical order, and compose canonically.
**  4. Drop a breve that did not make й, and a solidus overlay that is not on a sign. Turn a
**     ypogegrammeni into ι, which had to wait until the marks were in order.
**  5. Make each run of spaces one space.
**
** Here a *starter* is a character of combining class 0, a *mark* is any other, and a *sequence* is
** a starter with the marks after it.
**
** All the steps are taken in one pass. norm_accept() is a state machine that says what becomes of
** each code point from step 2. It can compose marks before they are sorted, because among the pairs
** that are left after step 2 a starter composes with marks of only one class, and the result with
** nothing more; the generator checks this. So it needs no buffer, and serves both to write a key
** and to map offsets.
**
** Most characters are *plain*: they map to one starter that does not compose with what precedes it,
** and is not a second space. Runs of those bypass the state machine.
*/
#include "core/text/ascii.h"
#include "core/text/encoding.h"
#include "core/text/fold_methods.h"
#include "core/text/fold_search_tables.h"
#include "core/text/key.h"

#define NORM_BREVE 0x306
#define NORM_SOLIDUS 0x338
#define NORM_YPOGEGRAMMENI 0x345
#define NORM_IOTA 0x3b9

/* Hangul syllables are composed by arithmetic: The Unicode Standard, section 3.12. */
#define NORM_FIRST_SYLLABLE 0xac00
#define NORM_FIRST_INITIAL 0x1100
#define NORM_FIRST_VOWEL 0x1161
#define NORM_FIRST_FINAL 0x11a8
#define NORM_INITIALS 19
#define NORM_VOWELS 21
#define NORM_ENDINGS 28 /* no final, or one of 27 */

#define NORM_STRIDE 16384             /* the most bytes between two polls */
#define NORM_SLACK (NORM_LONGEST + 8) /* room for a character's key, and a starter that grows */

/*
** A sequence with more marks than this is one cluster. Without a bound, finding each of its
** boundaries would mean looking through all the marks that follow. No language needs more: this is
** the bound of the annex's Stream-Safe Text Format.
*/
#define NORM_MOST_MARKS 30

_Static_assert(NORM_CLASSES <= 32, "norm_state.classes has a bit for each");

/* The table's entry for a code point. */
SFX_INLINE uint32_t norm_lookup(uint32_t code) {
  if (code < NORM_SPANS * NORM_PAGE) {
    return norm_pages[norm_page_of[code / NORM_PAGE]][code % NORM_PAGE];
  }
  return code >= 0xe0000 && code <= 0xe0fff ? NORM_DROPPED : 0;
}

/* Whether an entry is one of the named values, as opposed to 0 or a code point. */
static inline bool norm_is_special(uint32_t entry) {
  return entry >= NORM_DROPPED && entry < NORM_SPECIAL_END;
}

static inline bool norm_is_mark(uint32_t entry) {
  return entry >= NORM_MARK && entry < NORM_SEQUENCE;
}

/* Whether a solidus overlay on this character makes another sign, as it does in ≠. */
static bool norm_is_sign(uint32_t code) {
  return (code >= '<' && code <= '>') || (code >= 0x2190 && code <= 0x2bff);
}

/* Step 2. Writes the code points that `code` maps to, and returns how many they are. */
static size_t norm_map(uint32_t code, uint32_t mapped[NORM_LONGEST]) {
  uint32_t entry = norm_lookup(code);
  if (entry == NORM_DROPPED) return 0;
  if (entry < NORM_SEQUENCE || entry >= NORM_SPECIAL_END) {
    mapped[0] = entry && !norm_is_special(entry) ? entry : code;
    return 1;
  }
  const int32_t *sequence = &norm_sequences[entry - NORM_SEQUENCE];
  size_t count = 0;
  for (; sequence[count] > 0; count++) mapped[count] = (uint32_t)sequence[count];
  mapped[count] = (uint32_t)-sequence[count];
  return count + 1;
}

/*
** Composition
*/

static bool norm_is_initial(uint32_t code) {
  return code - NORM_FIRST_INITIAL < NORM_INITIALS;
}

static bool norm_is_open_syllable(uint32_t code) {
  uint32_t number = code - NORM_FIRST_SYLLABLE;
  return number < NORM_INITIALS * NORM_VOWELS * NORM_ENDINGS && number % NORM_ENDINGS == 0;
}

/* The first row of norm_pairs that starts with `first` and a code from `second` on, or NULL. */
static const uint32_t *norm_find_pair(uint32_t first, uint32_t second) {
  size_t low = 0;
  for (size_t high = SFX_COUNT(norm_pairs); low < high;) {
    size_t middle = low + (high - low) / 2;
    const uint32_t *pair = norm_pairs[middle];
    if (pair[0] < first || (pair[0] == first && pair[1] < second)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < SFX_COUNT(norm_pairs) && norm_pairs[low][0] == first ? norm_pairs[low] : NULL;
}

/* The character that two compose into, or 0. */
static uint32_t norm_compose(uint32_t first, uint32_t second) {
  if (norm_is_initial(first) && second - NORM_FIRST_VOWEL < NORM_VOWELS) {
    uint32_t open = (first - NORM_FIRST_INITIAL) * NORM_VOWELS + (second - NORM_FIRST_VOWEL);
    return NORM_FIRST_SYLLABLE + open * NORM_ENDINGS;
  }
  if (norm_is_open_syllable(first) && second - NORM_FIRST_FINAL < NORM_ENDINGS - 1) {
    return first + 1 + (second - NORM_FIRST_FINAL);
  }
  const uint32_t *pair = norm_find_pair(first, second);
  return pair && pair[1] == second ? pair[2] : 0;
}

/*
** The state machine: steps 3 to 5
*/

/* The sequence that is being read. Zeroed, it is the state at the start of a text. */
typedef struct norm_state {
  uint32_t starter; /* with all that has been composed into it */
  uint32_t classes; /* a bit for the combining class of each mark that was kept after it */
  bool unsorted;    /* those marks are not in canonical order */
} norm_state;

/* What becomes of a code point. */
typedef enum norm_effect {
  NORM_IGNORE,       /* it is dropped */
  NORM_MERGE,        /* it is absorbed by the starter, which may have changed */
  NORM_KEEP_STARTER, /* it starts the next sequence */
  NORM_KEEP_MARK     /* it is added to this sequence */
} norm_effect;

SFX_INLINE norm_effect norm_accept(norm_state *state, uint32_t code) {
  uint32_t entry = norm_lookup(code);
  if (!entry) {
    if (code == ' ' && state->starter == ' ' && !state->classes) return NORM_MERGE;
    *state = (norm_state){.starter = code};
    return NORM_KEEP_STARTER;
  }
  bool mark = norm_is_mark(entry);
  uint32_t class_bit = mark ? 1u << (entry - NORM_MARK) : 0;
  /* Once sorted, a mark is blocked by one of its own class. A starter is blocked by any mark. */
  bool blocked = mark ? state->classes & class_bit : state->classes;
  uint32_t composite = blocked ? 0 : norm_compose(state->starter, code);
  if (composite) {
    state->starter = composite;
    return NORM_MERGE;
  }
  if (!mark) {
    *state = (norm_state){.starter = code};
    return NORM_KEEP_STARTER;
  }
  if (code == NORM_BREVE || (code == NORM_SOLIDUS && !norm_is_sign(state->starter))) {
    return NORM_IGNORE;
  }
  state->unsorted |= state->classes >> 1 >= class_bit;
  state->classes |= class_bit;
  return NORM_KEEP_MARK;
}

/*
** Plain characters
*/

/*
** If the character at byte `at` is plain, sets *folded and returns its stored size. Otherwise
** returns 0. `after_space` tells whether the key so far ends in a space.
*/
SFX_INLINE size_t norm_plain(sfx_text text, size_t at, bool after_space, uint32_t *folded) {
  size_t size = sfx_utf8_decode(text.data + at, text.size - at, folded);
  uint32_t entry = size ? norm_lookup(*folded) : NORM_DROPPED;
  if (norm_is_special(entry)) return 0;
  if (entry) *folded = entry;
  return after_space && *folded == ' ' ? 0 : size;
}

/* Eight ASCII characters, which are plain but for the second and later spaces of a run. */
typedef struct norm_word {
  uint64_t bytes;
  uint64_t spaces;  /* the top bit of each that is white space */
  uint64_t repeats; /* the same for those of them that follow white space, and so are dropped */
} norm_word;

/* If the eight bytes from `at` are ASCII, describes them in *word and returns true. */
SFX_INLINE bool norm_read_word(sfx_text text, size_t at, bool after_space, norm_word *word) {
  if (at + 8 > text.size) return false;
  word->bytes = sfx_load64(text.data + at);
  if (word->bytes & SFX_HIGH_BITS) return false;
  word->spaces =
      sfx_ascii_between(word->bytes, '\t', '\r') | sfx_ascii_between(word->bytes, ' ', ' ');
  word->repeats = word->spaces & (word->spaces << 8 | (uint64_t)after_space << 7);
  return true;
}

/*
** Writing a key
*/

/* Between two characters, `key` has room for the rest of the text unchanged and NORM_SLACK more. */
typedef struct norm_writer {
  sfx_buffer *key;
  sfx_text text;
  size_t at; /* the next byte of the text */
  norm_state state;
  size_t marks_at; /* where in the key the starter ends and its marks begin */
  size_t widest;
  sfx_poll *poll;
} norm_writer;

/* The rank of the combining class of the mark at `bytes` in a key. Sets *size to the mark's. */
static size_t norm_rank(const uint8_t *bytes, size_t *size) {
  uint32_t code;
  *size = sfx_utf8_decode(bytes, 4, &code);
  return norm_lookup(code == NORM_IOTA ? NORM_YPOGEGRAMMENI : code) - NORM_MARK;
}

/* Puts the marks that end the key in canonical order, by a counting sort: they may be millions. */
static int norm_sort_marks(norm_writer *writer) {
  sfx_buffer *key = writer->key;
  size_t total = key->count - writer->marks_at;
  int rc = SFX_RESERVE(key, total + NORM_SLACK + (writer->text.size - writer->at));
  if (rc) return rc;
  uint8_t *marks = key->data + writer->marks_at;
  uint8_t *sorted = marks + total;
  size_t starts[NORM_CLASSES + 1] = {0};
  for (size_t at = 0, size; !rc && at < total; at += size) {
    size_t rank = norm_rank(marks + at, &size);
    starts[rank + 1] += size;
    rc = sfx_poll_work(writer->poll, 4);
  }
  for (size_t rank = 1; rank < NORM_CLASSES; rank++) starts[rank] += starts[rank - 1];
  for (size_t at = 0, size; !rc && at < total; at += size) {
    size_t rank = norm_rank(marks + at, &size);
    memcpy(sorted + starts[rank], marks + at, size);
    starts[rank] += size;
    rc = sfx_poll_work(writer->poll, 8);
  }
  if (!rc) memcpy(marks, sorted, total);
  return rc;
}

/* Replaces the starter in the key, which was `old`, with the one in the state. */
static void norm_replace_starter(norm_writer *writer, uint32_t old) {
  sfx_buffer *key = writer->key;
  size_t begin = writer->marks_at - sfx_utf8_size(old);
  size_t size = sfx_utf8_size(writer->state.starter);
  size_t marks = key->count - writer->marks_at;
  memmove(key->data + begin + size, key->data + writer->marks_at, marks);
  sfx_utf8_encode(writer->state.starter, key->data + begin);
  writer->marks_at = begin + size;
  key->count = writer->marks_at + marks;
  writer->widest = SFX_MAX(writer->widest, size);
}

/* Passes one code point from step 2 through the state machine and into the key. */
static int norm_write_code(norm_writer *writer, uint32_t code) {
  sfx_buffer *key = writer->key;
  uint32_t starter = writer->state.starter;
  bool unsorted = writer->state.unsorted;
  norm_effect effect = norm_accept(&writer->state, code);
  if (effect == NORM_MERGE && writer->state.starter != starter) {
    norm_replace_starter(writer, starter);
  }
  if (effect == NORM_IGNORE || effect == NORM_MERGE) return SFX_OK;
  if (effect == NORM_KEEP_STARTER && unsorted) {
    int rc = norm_sort_marks(writer);
    if (rc) return rc;
  }
  size_t size =
      sfx_utf8_encode(code == NORM_YPOGEGRAMMENI ? NORM_IOTA : code, key->data + key->count);
  key->count += size;
  writer->widest = SFX_MAX(writer->widest, size);
  if (effect == NORM_KEEP_STARTER) writer->marks_at = key->count;
  return SFX_OK;
}

/* Folds the next character, whatever it is. */
static int norm_write_any(norm_writer *writer) {
  uint32_t code;
  size_t size = sfx_decode_leniently(writer->text, writer->at, &code);
  bool malformed = size == 1 && code >= 0x80;
  writer->at += size;
  writer->widest = SFX_MAX(writer->widest, malformed ? SFX_WIDEST_MALFORMED : 1);
  uint32_t mapped[NORM_LONGEST];
  size_t count = norm_map(code, mapped);
  int rc = SFX_OK;
  for (size_t i = 0; !rc && i < count; i++) rc = norm_write_code(writer, mapped[i]);
  if (!rc) rc = SFX_RESERVE(writer->key, writer->text.size - writer->at + NORM_SLACK);
  return rc ? rc : sfx_poll_work(writer->poll, 10 * (count + 1));
}

/* Writes the key of a word to `out`, and returns its size. */
SFX_INLINE size_t norm_write_word(norm_word word, uint8_t *out) {
  uint64_t mask = (word.spaces >> 7) * 0xff;
  uint64_t folded = (sfx_ascii_lower(word.bytes) & ~mask) | (SFX_EACH_BYTE(' ') & mask);
  if (SFX_LIKELY(!word.repeats)) {
    sfx_store64(out, folded);
    return 8;
  }
  size_t size = 0;
  for (int shift = 0; shift < 64; shift += 8) {
    out[size] = (uint8_t)(folded >> shift);
    size += !(word.repeats >> shift & 0x80);
  }
  return size;
}

/*
** Folds the plain characters that come next and do not grow, for about NORM_STRIDE bytes at most.
*/
static void norm_write_plain(norm_writer *writer) {
  const sfx_text text = writer->text;
  size_t at = writer->at;
  size_t end = at + SFX_MIN(text.size - at, NORM_STRIDE);
  uint8_t *out = writer->key->data + writer->key->count;
  size_t widest = writer->widest;
  uint32_t last = writer->state.classes ? 0 : writer->state.starter;
  while (at < end) {
    norm_word word;
    if (norm_read_word(text, at, last == ' ', &word)) {
      out += norm_write_word(word, out);
      if (word.repeats) widest = SFX_MAX(widest, 1);
      last = word.spaces >> 63 ? ' ' : (uint8_t)(sfx_ascii_lower(word.bytes) >> 56);
      at += 8;
    } else {
      uint32_t folded;
      size_t size = norm_plain(text, at, last == ' ', &folded);
      if (!size || sfx_utf8_size(folded) > size) break;
      size_t written = sfx_utf8_encode(folded, out);
      if (size > 1) widest = SFX_MAX(widest, written);
      last = folded;
      out += written;
      at += size;
    }
  }
  if (at == writer->at) return;
  writer->at = at;
  writer->key->count = writer->marks_at = (size_t)(out - writer->key->data);
  writer->state = (norm_state){.starter = last};
  writer->widest = widest;
}

/* `widest` stays 0 until a character is met that is not ASCII, or is a repeated space. */
static int norm_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll,
                       size_t *widest) {
  (void)fold;
  norm_writer writer = {.key = key, .text = text, .marks_at = key->count, .poll = poll};
  int rc = SFX_RESERVE(key, text.size + NORM_SLACK);
  while (!rc && writer.at < text.size) {
    size_t from = writer.at;
    if (!writer.state.unsorted) norm_write_plain(&writer);
    rc = sfx_poll_work(poll, writer.at - from);
    bool stopped_early = writer.at < text.size && writer.at - from < NORM_STRIDE;
    if (!rc && stopped_early) rc = norm_write_any(&writer);
  }
  if (!rc && writer.state.unsorted) rc = norm_sort_marks(&writer);
  *widest = writer.widest;
  return rc;
}

/*
** Mapping offsets
**
** A stored character starts a cluster if the first of its code points that is not dropped is kept
** as it is. For a mark that is provisional: the boundary before it is withdrawn if a later mark is
** composed across it, or if the sequence turns out to be indivisible. So the text after a boundary
** folds to the same size whatever precedes it, and each step can start from a zeroed state.
*/

/* The search for the end of one cluster. */
typedef struct norm_scan {
  norm_state state;
  size_t key_size;  /* of what has been read */
  size_t marks;     /* kept in this sequence */
  bool indivisible; /* no boundary may fall inside this sequence */
  bool found;       /* `end` is set, for now */
  sfx_boundary end;
} norm_scan;

/*
** Reads one code point from step 2. *before is the place before its stored character, or NULL once
** no cluster can start there. Returns true when scan->end is final.
*/
static bool norm_scan_code(norm_scan *scan, uint32_t code, const sfx_boundary **before) {
  uint32_t starter = scan->state.starter;
  norm_effect effect = norm_accept(&scan->state, code);
  if (effect == NORM_IGNORE) return false;
  if (*before && !scan->found && effect != NORM_MERGE) {
    scan->end = **before;
    scan->found = true;
  }
  *before = NULL;
  /* Nothing reaches back past a starter, or into the dropped characters that start a text. */
  if (scan->found && (effect == NORM_KEEP_STARTER || !scan->key_size)) return true;
  if (effect == NORM_MERGE) {
    scan->key_size += sfx_utf8_size(scan->state.starter) - sfx_utf8_size(starter);
    scan->found = false;
    return false;
  }
  scan->key_size += sfx_utf8_size(code);
  scan->marks = effect == NORM_KEEP_MARK ? scan->marks + 1 : 0;
  scan->indivisible = scan->marks && (scan->indivisible || scan->marks > NORM_MOST_MARKS ||
                                      scan->state.unsorted || code == NORM_SOLIDUS);
  if (scan->indivisible) scan->found = false;
  return false;
}

static void norm_step(sfx_text text, sfx_fold fold, sfx_boundary *at) {
  (void)fold;
  norm_scan scan = {0};
  sfx_boundary here = *at;
  for (bool final = false; !final && here.byte < text.size;) {
    const sfx_boundary *before = here.byte > at->byte ? &here : NULL;
    /* A malformed character, as text.h splits them, is several code points here. */
    size_t end = sfx_text_next(text, here.byte);
    for (size_t byte = here.byte; !final && byte < end;) {
      uint32_t code;
      uint32_t mapped[NORM_LONGEST];
      byte += sfx_decode_leniently(text, byte, &code);
      size_t count = norm_map(code, mapped);
      for (size_t i = 0; !final && i < count; i++)
        final = norm_scan_code(&scan, mapped[i], &before);
    }
    here = (sfx_boundary){end, here.character + 1, at->key_byte + scan.key_size, 0};
  }
  *at = scan.found ? scan.end : here;
}

/* There is a boundary before every plain character. This moves to the last that it reaches. */
static void norm_skip(sfx_text text, sfx_fold fold, size_t key_byte, bool regular,
                      sfx_boundary *at) {
  (void)fold;
  sfx_boundary reached = *at;
  bool after_space = false;
  for (sfx_boundary next = *at; next.key_byte <= key_byte && next.byte < text.size;) {
    norm_word word;
    if (key_byte - next.key_byte >= 8 && norm_read_word(text, next.byte, after_space, &word) &&
        !(regular && word.repeats)) {
      uint64_t kept = ~word.repeats & SFX_HIGH_BITS;
      if (kept) {
        size_t last = 7 - (size_t)__builtin_clzll(kept) / 8;
        next.key_byte += sfx_sum_bytes(kept >> 7);
        reached = (sfx_boundary){next.byte + last, next.character + last, next.key_byte - 1, 0};
      }
      next.byte += 8;
      next.character += 8;
      after_space = word.spaces >> 63;
    } else {
      uint32_t folded;
      size_t size = norm_plain(text, next.byte, after_space, &folded);
      if (!size) break;
      reached = next;
      next.byte += size;
      next.character++;
      next.key_byte += sfx_utf8_size(folded);
      after_space = folded == ' ';
    }
  }
  *at = reached;
}

/*
** The edges of a literal
*/

/* The text is cut before its first starter that cannot compose with what precedes it. */
static bool norm_trim_text_start(sfx_text *text) {
  bool intact = true;
  while (text->size) {
    uint32_t code;
    uint32_t mapped[NORM_LONGEST];
    size_t size = sfx_decode_leniently(*text, 0, &code);
    if (norm_map(code, mapped)) {
      /* A space is sure to be in the key, but may be shared with the text before. */
      if (!norm_lookup(mapped[0])) return intact && mapped[0] != ' ';
      intact = false;
    }
    *text = sfx_text_slice(*text, size, text->size);
  }
  return false;
}

/* Marks at the end may be reordered with later ones, and the starter before them may compose. */
static bool norm_trim_key_end(sfx_text *key) {
  for (bool intact = true; key->size; intact = false) {
    size_t begin = sfx_text_floor(*key, key->size - 1);
    uint32_t code = sfx_code_point(key->data + begin, key->size - begin);
    if (code == NORM_IOTA || norm_is_mark(norm_lookup(code))) {
      key->size = begin;
    } else if (norm_is_initial(code) || norm_is_open_syllable(code) || norm_find_pair(code, 0)) {
      key->size = begin;
      break;
    } else {
      return intact && code != ' ' && !norm_is_sign(code);
    }
  }
  return false;
}

const sfx_fold_methods *sfx_search_fold_methods(void) {
  static const sfx_fold_methods methods = {.growth = NORM_GROWTH,
                                           .keeps_length = false,
                                           .append = norm_append,
                                           .step = norm_step,
                                           .skip = norm_skip,
                                           .trim_text_start = norm_trim_text_start,
                                           .trim_key_end = norm_trim_key_end};
  return &methods;
}
