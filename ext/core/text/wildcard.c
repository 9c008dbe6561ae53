#include "core/text/wildcard.h"

#include "core/text/fold.h"

/* The end of the GLOB set that opens before `at`. A `]` that comes first is one of its members. */
static size_t wildcard_set_end(sfx_text pattern, size_t at) {
  if (at < pattern.size && pattern.data[at] == '^') at++;
  if (at < pattern.size && pattern.data[at] == ']') at++;
  while (at < pattern.size && pattern.data[at++] != ']') continue;
  return at;
}

static bool wildcard_is_literal(uint32_t code, bool glob) {
  /* SQLite decodes many malformed characters, and in some versions the next two, to U+FFFD. */
  if (code >= 0xfffd && code <= 0xffff) return false;
  return glob ? code != '*' && code != '?' && code != '[' : code != '%' && code != '_';
}

bool sfx_wildcard_next(sfx_text pattern, bool glob, size_t *at, sfx_text *run) {
  size_t begin = *at;
  while (*at < pattern.size) {
    size_t next = sfx_text_next(pattern, *at);
    uint32_t code = sfx_code_point(pattern.data + *at, next - *at);
    /* SQLite can match what it decodes as U+0080 inside a character, and read on out of step. */
    if (code == 0x80 || code == SFX_MALFORMED) break;
    if (!wildcard_is_literal(code, glob)) {
      if (*at > begin) break;
      begin = next = code == '[' ? wildcard_set_end(pattern, next) : next;
    }
    *at = next;
  }
  *run = sfx_text_slice(pattern, begin, *at);
  return run->size > 0;
}
