#include "core/regex/parser.h"

#include "core/regex/fragment.h"
#include "core/text/fold.h"

#define REGEX_MAX_BYTES 16384
#define REGEX_MAX_DEPTH 32
#define REGEX_MAX_COUNT 100000 /* larger counts in braces are not read as numbers */

#define REGEX_DIGITS "0123456789"
#define REGEX_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define REGEX_BREAKS "\n\v\f\r"
#define REGEX_STRUCTURE "|()[]\\" /* what can change how the rest of an expression is grouped */

typedef struct regex_parser {
  sfx_text pattern;
  size_t at;
  unsigned depth;
  unsigned traits, relevant;
  bool caseless;
  bool saw_caseless_flag;
  bool failed; /* the expression requires nothing */
  sfx_formulas formulas;
} regex_parser;

/* What an escape or an item in brackets stands for. */
typedef struct regex_item {
  enum { REGEX_CHARACTER, REGEX_SHORTHAND, REGEX_DOUBTFUL } kind;
  uint32_t code;        /* of a character */
  sfx_char_class class; /* of a shorthand, such as \d */
} regex_item;

static bool regex_has_trait(regex_parser *p, unsigned trait) {
  p->relevant |= trait;
  return p->traits & trait;
}

/* Gives up on the expression. Moving to its end stops every loop. */
static void regex_fail(regex_parser *p) {
  p->failed = true;
  p->at = p->pattern.size;
}

/* The byte `ahead` bytes on, or 0 past the end. An expression that is parsed holds no NUL. */
static uint8_t regex_peek(const regex_parser *p, size_t ahead) {
  return ahead < p->pattern.size - p->at ? p->pattern.data[p->at + ahead] : 0;
}

static bool regex_is_in(uint32_t code, const char *set) {
  return code && code < 0x80 && strchr(set, (int)code);
}

/* Moves past `text` if it comes next. */
static bool regex_accept(regex_parser *p, const char *text) {
  size_t size = 0;
  for (; text[size]; size++) {
    if (regex_peek(p, size) != (uint8_t)text[size]) return false;
  }
  p->at += size;
  return true;
}

static void regex_expect(regex_parser *p, const char *text) {
  if (!regex_accept(p, text)) regex_fail(p);
}

static void regex_skip(regex_parser *p, const char *set) {
  while (regex_is_in(regex_peek(p, 0), set)) p->at++;
}

/* Moves past the next `closer`. Fails if what comes before it could be structure to some host. */
static void regex_skip_through(regex_parser *p, uint8_t closer) {
  uint8_t byte;
  while ((byte = regex_peek(p, 0)) && byte != closer && !regex_is_in(byte, REGEX_STRUCTURE)) {
    p->at++;
  }
  p->at++;
  if (byte != closer) regex_fail(p);
}

/* Reads one character. Fails at the end of the expression, and on malformed UTF-8. */
static uint32_t regex_read(regex_parser *p) {
  uint32_t code = SFX_MALFORMED;
  if (p->at < p->pattern.size) {
    size_t begin = p->at;
    p->at = sfx_text_next(p->pattern, begin);
    code = sfx_code_point(p->pattern.data + begin, p->at - begin);
  }
  if (code != SFX_MALFORMED) return code;
  regex_fail(p);
  return 0;
}

/* Reads exactly `count` hexadecimal digits. Gives 0 if there are fewer. */
static uint32_t regex_read_hex(regex_parser *p, int count) {
  uint32_t number = 0;
  for (; count > 0; count--, p->at++) {
    uint8_t digit = regex_peek(p, 0);
    if (!regex_is_in(digit, REGEX_DIGITS "abcdefABCDEF")) return 0;
    number = number * 16 + (digit <= '9' ? digit - (uint32_t)'0' : (digit | 0x20u) - 'a' + 10);
  }
  return number;
}

/* Code 0 is in doubt: in SQLite's shell it matches the end of the value. */
static regex_item regex_character(uint32_t code) {
  return (regex_item){.kind = code ? REGEX_CHARACTER : REGEX_DOUBTFUL, .code = code};
}

static regex_item regex_shorthand(const char *members, uint32_t flags, bool negated) {
  regex_item item = {.kind = REGEX_SHORTHAND, .class.flags = flags};
  sfx_class_add_each(&item.class, members);
  if (negated) item.class = sfx_class_negate(item.class);
  return item;
}

/* Reads what follows a backslash. */
static regex_item regex_escape(regex_parser *p) {
  const regex_item doubtful = {.kind = REGEX_DOUBTFUL};
  uint32_t code = regex_read(p);
  if (regex_is_in(code, "xupPN") && regex_accept(p, "{")) {
    regex_skip_through(p, '}');
    return doubtful;
  }
  switch (code) {
  case 'f': return regex_character('\f');
  case 'n': return regex_character('\n');
  case 'r': return regex_character('\r');
  case 't': return regex_character('\t');
  case 'd':
  case 'D': return regex_shorthand(REGEX_DIGITS, SFX_CLASS_OTHER_DIGITS, code == 'D');
  case 'w':
  case 'W': return regex_shorthand(SFX_WORD_CHARACTERS, SFX_CLASS_NON_ASCII, code == 'W');
  /* \s has all that some host calls white space, and \S lacks only what every host does. */
  case 's':
    return regex_shorthand(" \t\x1c\x1d\x1e\x1f" REGEX_BREAKS, SFX_CLASS_OTHER_SPACES, false);
  case 'S': return regex_shorthand(" \t\n\f\r", 0, true);
  case 'x':
    code = regex_read_hex(p, 2);
    return code < 0x80 ? regex_character(code) : doubtful; /* a code point, or a byte */
  case 'u':
    code = regex_read_hex(p, 4);
    return code < 0xd800 || code > 0xdfff ? regex_character(code) : doubtful;
  case 'p':
  case 'P':
    if (regex_is_in(regex_peek(p, 0), REGEX_LETTERS)) p->at++;
    return doubtful;
  default: break;
  }
  if (regex_is_in(code, REGEX_DIGITS)) { /* a back-reference, or an octal number */
    regex_skip(p, REGEX_DIGITS);
    return doubtful;
  }
  /* Assertions, and escapes that are one thing here and another there, but take no argument. */
  if (regex_is_in(code, "ABGHKNRVXZabehvz<>`'")) return doubtful;
  if (code >= 0x80 || regex_is_in(code, REGEX_LETTERS)) regex_fail(p);
  return regex_character(code);
}

/*
** Whether hosts may give this character other cases than the Unicode tables here do. Some pairs are
** newer than the tables, and some are equal only by their upper case.
*/
static bool regex_has_doubtful_cases(uint32_t code) {
  static const uint32_t ranges[][2] = {
      {0x130, 0x131},   {0x17f, 0x17f},   {0x19b, 0x19b},    {0x264, 0x264},   {0x390, 0x390},
      {0x3b0, 0x3b0},   {0x1c89, 0x1c8f}, {0x1fd3, 0x1fd3},  {0x1fe3, 0x1fe3}, {0x212a, 0x212a},
      {0xa7cb, 0xa7ff}, {0xfb05, 0xfb06}, {0x10000, 0x1efff}};
  for (size_t i = 0; i < SFX_COUNT(ranges); i++) {
    if (code >= ranges[i][0] && code <= ranges[i][1]) return true;
  }
  return false;
}

/* The fragment for one member of `class`, in any case if case is ignored. */
static sfx_fragment regex_class(regex_parser *p, sfx_char_class class) {
  if (p->caseless) {
    if (regex_has_doubtful_cases(class.code))
      class = (sfx_char_class){.flags = SFX_CLASS_NON_ASCII};
    /* These letters have cases outside ASCII: the dotless i, the Kelvin sign, the long s. */
    if (class.flags & SFX_CLASS_NON_ASCII) sfx_class_add_each(&class, "iks");
    sfx_class_add_ascii_cases(&class);
    class.flags |= SFX_CLASS_OTHER_CASES;
  }
  return sfx_fragment_class(&p->formulas, class);
}

static regex_item regex_bracket_item(regex_parser *p) {
  uint32_t code = regex_read(p);
  if (code == '[') regex_fail(p); /* a member to some hosts, and a nested class to others */
  return code == '\\' ? regex_escape(p) : regex_character(code);
}

static uint32_t regex_lower(uint32_t code) {
  return code >= 'A' && code <= 'Z' ? code | 0x20 : code;
}

/*
** Reads the rest of brackets in which a POSIX class such as [:digit:] comes next. Python and
** JavaScript end the brackets with it, and read what follows as ordinary syntax.
*/
static void regex_posix_brackets(regex_parser *p) {
  while (regex_accept(p, "[:")) {
    regex_skip(p, REGEX_LETTERS "^");
    regex_expect(p, ":]");
  }
  regex_skip_through(p, ']');
}

/* Whether the bytes at [begin, p->at) hold an operator on sets, which only some hosts have. */
static bool regex_has_set_operator(const regex_parser *p, size_t begin) {
  const uint8_t *bytes = p->pattern.data;
  for (size_t at = begin; at + 1 < p->at; at++) {
    if (bytes[at] == bytes[at + 1] && regex_is_in(bytes[at], "&-~|")) return true;
  }
  return false;
}

/* Reads a class in brackets, after its `[`. */
static sfx_fragment regex_brackets(regex_parser *p) {
  const size_t begin = p->at;
  const bool negated = regex_accept(p, "^");
  sfx_char_class class = {0};
  bool doubtful = false;
  if (regex_peek(p, 0) == ']') regex_fail(p); /* a member, but in JavaScript the end */
  while (!p->failed && !regex_accept(p, "]")) {
    if (regex_peek(p, 0) == '[' && regex_peek(p, 1) == ':') {
      regex_posix_brackets(p);
      return SFX_FRAGMENT_UNKNOWN;
    }
    regex_item first = regex_bracket_item(p);
    regex_item last = first;
    if (regex_peek(p, 0) == '-' && regex_peek(p, 1) != ']') {
      p->at++;
      last = regex_bracket_item(p);
      doubtful |= first.kind != last.kind || first.kind != REGEX_CHARACTER;
    }
    if (first.kind == REGEX_CHARACTER && last.kind == REGEX_CHARACTER) {
      if (first.code > last.code) regex_fail(p);
      sfx_class_add_range(&class, first.code, last.code);
      /* The shell's regexpi() lowers both ends, which can widen the range. */
      if (p->caseless) sfx_class_add_range(&class, regex_lower(first.code), regex_lower(last.code));
    } else if (first.kind == REGEX_DOUBTFUL) {
      doubtful = true;
    } else if (!negated) { /* a shorthand's class is a superset, so it cannot be taken away */
      class.ascii[0] |= first.class.ascii[0];
      class.ascii[1] |= first.class.ascii[1];
      class.flags |= first.class.flags;
    }
  }
  if (p->failed) return SFX_FRAGMENT_UNKNOWN;
  /* If no bracket follows, a host that takes this one into a range rejects the expression. */
  if (p->pattern.data[p->at - 2] == '-' &&
      memchr(p->pattern.data + p->at, ']', p->pattern.size - p->at) &&
      regex_has_trait(p, SFX_REGEX_RANGE_TO_BRACKET)) {
    regex_fail(p);
  }
  if (doubtful || regex_has_set_operator(p, begin)) return SFX_FRAGMENT_UNKNOWN;
  if (negated) class = p->caseless ? sfx_class_any() : sfx_class_negate(class);
  return regex_class(p, class);
}

/* `part` with anything before and after it, so that it joins no neighbour. */
static sfx_fragment regex_isolate(regex_parser *p, sfx_fragment part) {
  part = sfx_fragment_concat(&p->formulas, SFX_FRAGMENT_UNKNOWN, part);
  return sfx_fragment_concat(&p->formulas, part, SFX_FRAGMENT_UNKNOWN);
}

/*
** `^` or `$`, as the class of what can stand before or after it. Every host is taken to be in its
** multi-line mode. The shell also ends a value at a NUL.
*/
static sfx_fragment regex_anchor(regex_parser *p, bool start) {
  sfx_char_class class = {.flags = SFX_CLASS_EDGE | SFX_CLASS_OTHER_BREAKS};
  sfx_class_add_each(&class, REGEX_BREAKS);
  if (!start) sfx_class_add_range(&class, 0, 0);
  sfx_fragment neighbour = sfx_fragment_class(&p->formulas, class);
  return start ? sfx_fragment_concat(&p->formulas, SFX_FRAGMENT_UNKNOWN, neighbour)
               : sfx_fragment_concat(&p->formulas, neighbour, SFX_FRAGMENT_UNKNOWN);
}

/*
** Reads the letters of inline flags. Hosts disagree on where a flag starts to hold, so `i` counts
** for the whole expression. The others here change nothing that is not assumed anyway. The caller
** fails on any that is left, such as the `x` of verbose mode.
*/
static void regex_flags(regex_parser *p) {
  for (; regex_is_in(regex_peek(p, 0), "imsauU-"); p->at++) {
    p->saw_caseless_flag |= regex_peek(p, 0) == 'i';
  }
}

static sfx_fragment regex_alternatives(regex_parser *p);

/* Reads a group, after its `(`. */
static sfx_fragment regex_group(regex_parser *p) {
  bool asserted = regex_accept(p, "?=") || regex_accept(p, "?<=");
  bool denied = !asserted && (regex_accept(p, "?!") || regex_accept(p, "?<!"));
  if (!asserted && !denied && regex_accept(p, "?")) {
    if (regex_accept(p, "<") || regex_accept(p, "P<")) {
      regex_skip(p, SFX_WORD_CHARACTERS);
      regex_expect(p, ">");
    } else if (!regex_accept(p, ">")) {
      regex_flags(p);
      if (regex_accept(p, ")")) {
        /* A quantifier here would apply, in some hosts, to what came before the flags. */
        if (regex_is_in(regex_peek(p, 0), "*+?{")) regex_fail(p);
        return SFX_FRAGMENT_EMPTY;
      }
      regex_expect(p, ":");
    }
  }
  if (++p->depth > REGEX_MAX_DEPTH) regex_fail(p);
  sfx_fragment inner = regex_alternatives(p);
  p->depth--;
  regex_expect(p, ")");
  return denied ? SFX_FRAGMENT_UNKNOWN : asserted ? regex_isolate(p, inner) : inner;
}

/*
** Reads what a quantifier could apply to. Sets *multibyte if that is a character outside ASCII.
** Before a brace it reads nothing, and leaves that to be read as a quantifier.
*/
static sfx_fragment regex_atom(regex_parser *p, bool *multibyte) {
  if (regex_peek(p, 0) == '{') return SFX_FRAGMENT_UNKNOWN;
  if (regex_accept(p, "\\b")) {
    return regex_has_trait(p, SFX_REGEX_BACKSPACE) ? SFX_FRAGMENT_UNKNOWN
                                                   : sfx_fragment_word_boundary(&p->formulas);
  }
  regex_item item = regex_character(regex_read(p));
  switch (item.code) {
  case '(': return regex_group(p);
  case '[': return regex_brackets(p);
  case '.': return regex_class(p, sfx_class_any());
  case '^':
  case '$': return regex_anchor(p, item.code == '^');
  case '*':
  case '+':
  case '?': regex_fail(p); break;
  case '\\': item = regex_escape(p); break;
  default: break;
  }
  if (item.kind == REGEX_DOUBTFUL) return SFX_FRAGMENT_UNKNOWN;
  *multibyte = item.code >= 0x80;
  return regex_class(p, item.kind == REGEX_CHARACTER ? sfx_class_of(item.code) : item.class);
}

/* Reads a decimal number into *number, and returns whether there was one of a usual size. */
static bool regex_number(regex_parser *p, uint32_t *number) {
  const size_t begin = p->at;
  for (*number = 0; regex_is_in(regex_peek(p, 0), REGEX_DIGITS) && *number <= REGEX_MAX_COUNT;) {
    *number = *number * 10 + regex_read(p) - '0';
  }
  return p->at > begin && *number <= REGEX_MAX_COUNT;
}

/* Reads a quantifier, which comes next. Returns false if hosts could disagree on what it is. */
static bool regex_quantifier(regex_parser *p, uint32_t *least, uint32_t *most) {
  uint32_t symbol = regex_read(p);
  *least = symbol == '+';
  *most = symbol == '?' ? 1 : SFX_REPEAT_UNBOUNDED;
  if (symbol != '{') return true;
  if (regex_number(p, least)) {
    if (regex_accept(p, ",}")) return true;
    *most = *least;
    if ((!regex_accept(p, ",") || regex_number(p, most)) && regex_accept(p, "}")) {
      return *least <= *most;
    }
  }
  /* Text to some hosts, but to others a count, a kind of boundary or a number of typos. */
  regex_skip(p, SFX_WORD_CHARACTERS " \t,-+<=~");
  regex_accept(p, "}");
  return false;
}

/* Reads an atom with its quantifiers. */
static sfx_fragment regex_piece(regex_parser *p) {
  bool multibyte = false;
  sfx_fragment piece = regex_atom(p, &multibyte);
  for (int count = 0; regex_is_in(regex_peek(p, 0), "*+?{"); count++) {
    uint32_t least;
    uint32_t most;
    /* A second quantifier makes the first lazy or possessive, or repeats some part of the piece. */
    if (!regex_quantifier(p, &least, &most) || count > 0 || (multibyte && !least)) {
      piece = SFX_FRAGMENT_UNKNOWN;
    } else if (multibyte) { /* some hosts repeat only its last byte or UTF-16 unit */
      piece = sfx_fragment_concat(&p->formulas, piece, SFX_FRAGMENT_UNKNOWN);
    } else {
      piece = sfx_fragment_repeat(&p->formulas, piece, least, most);
    }
  }
  return piece;
}

static sfx_fragment regex_branch(regex_parser *p) {
  /* Nothing will be joined to the front of an outermost branch, so its starts need not be kept. */
  sfx_fragment branch = p->depth ? SFX_FRAGMENT_EMPTY : SFX_FRAGMENT_UNKNOWN;
  while (p->at < p->pattern.size && !regex_is_in(regex_peek(p, 0), "|)")) {
    branch = sfx_fragment_concat(&p->formulas, branch, regex_piece(p));
  }
  return branch;
}

static sfx_fragment regex_alternatives(regex_parser *p) {
  sfx_fragment alternatives = regex_branch(p);
  while (regex_accept(p, "|")) {
    alternatives = sfx_fragment_either(&p->formulas, alternatives, regex_branch(p));
  }
  return alternatives;
}

/* One pass over the expression. */
static int regex_pass(regex_parser *p, sfx_requirement *requirement) {
  p->at = 0;
  sfx_fragment whole = regex_alternatives(p);
  bool understood = !p->failed && p->at == p->pattern.size;
  return sfx_fragments_finish(&p->formulas, understood ? whole : SFX_FRAGMENT_UNKNOWN, requirement);
}

int sfx_regex_parse(sfx_text pattern, unsigned traits, unsigned *relevant,
                    sfx_requirement *requirement) {
  *relevant = 0;
  /* Some hosts end the expression at a NUL. */
  if (pattern.size > REGEX_MAX_BYTES || memchr(pattern.data, 0, pattern.size)) return SFX_OK;
  pattern.binary = false;
  regex_parser p = {.pattern = pattern, .traits = traits};
  p.caseless = regex_has_trait(&p, SFX_REGEX_IGNORES_CASE);
  bool expands = p.caseless && regex_has_trait(&p, SFX_REGEX_EXPANDS_CASE);
  int rc = regex_pass(&p, requirement);
  if (!rc && p.saw_caseless_flag && !p.caseless) {
    sfx_requirement_clear(requirement);
    p.caseless = true;
    expands = regex_has_trait(&p, SFX_REGEX_FLAG_EXPANDS);
    rc = regex_pass(&p, requirement);
  }
  if (expands) sfx_requirement_clear(requirement);
  *relevant = p.relevant;
  return rc;
}
