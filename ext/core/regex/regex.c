#include "core/regex/regex.h"

#include "core/regex/parser.h"

/*
** No probe may be an error to a host that accepts the user's pattern, since some bindings raise an
** error of a callback even if its caller has dealt with it. And a probe that is to match must
** match the whole value, since some hosts look for nothing less.
*/
typedef struct regex_probe {
  const char *pattern, *value;
} regex_probe;

/* Matches unless the host is in verbose mode, or has POSIX's syntax or none that we know. */
static const regex_probe regex_usual_syntax = {"(a|b)+ [\\x30]\\d", "ab 01"};

/* Matches if the host ignores accents. */
static const regex_probe regex_no_accents = {"e", "\xc3\xa9"};

/* Each matches if the host has the trait. */
static const struct {
  unsigned trait;
  regex_probe probe;
} regex_trait_probes[] = {{SFX_REGEX_IGNORES_CASE, {"a", "A"}},
                          {SFX_REGEX_EXPANDS_CASE, {"ss", "\xc3\x9f"}},
                          {SFX_REGEX_FLAG_EXPANDS, {"(?i:ss)", "\xc3\x9f"}},
                          {SFX_REGEX_RANGE_TO_BRACKET, {"[b-][a]", "a"}},
                          {SFX_REGEX_BACKSPACE, {"\\b", "\b"}}};

static sfx_regex_verdict regex_ask(sfx_regex_host *host, void *context, regex_probe probe) {
  return host(context, probe.pattern, probe.value);
}

/* Whether the host accepts the pattern and reads it as the parser does, for all that shows. */
static bool regex_is_usual_host(sfx_regex_host *host, void *context, sfx_text pattern,
                                const sfx_requirement *requirement) {
  sfx_regex_verdict on_empty = host(context, (const char *)pattern.data, "");
  return on_empty != SFX_REGEX_ERROR &&
         (on_empty == SFX_REGEX_NO_MATCH || sfx_requirement_admits(requirement, "")) &&
         regex_ask(host, context, regex_usual_syntax) == SFX_REGEX_MATCH &&
         regex_ask(host, context, regex_no_accents) == SFX_REGEX_NO_MATCH;
}

/* JavaScript's test(null) and Python's str(None) turn a NULL value into a word, and match that. */
static bool regex_could_match_null(const sfx_requirement *requirement) {
  return sfx_requirement_admits(requirement, "null") || sfx_requirement_admits(requirement, "None");
}

int sfx_regex_analyze(sfx_text pattern, sfx_regex_host *host, void *context,
                      sfx_requirement *requirement) {
  assert(!pattern.data[pattern.size]);
  unsigned traits = 0;
  unsigned relevant;
  int rc = sfx_regex_parse(pattern, traits, &relevant, requirement);
  if (rc || !requirement->nodes.count) return rc;
  bool usable = regex_is_usual_host(host, context, pattern, requirement);
  /* A trait can make those after it in the table relevant, but none before it. */
  for (size_t i = 0; !rc && usable && i < SFX_COUNT(regex_trait_probes); i++) {
    if (!(relevant & regex_trait_probes[i].trait)) continue;
    sfx_regex_verdict verdict = regex_ask(host, context, regex_trait_probes[i].probe);
    usable = verdict != SFX_REGEX_ERROR;
    if (verdict != SFX_REGEX_MATCH) continue;
    traits |= regex_trait_probes[i].trait;
    sfx_requirement_clear(requirement);
    rc = sfx_regex_parse(pattern, traits, &relevant, requirement);
  }
  if (usable && requirement->nodes.count && regex_could_match_null(requirement)) {
    rc = sfx_requirement_admit_empty(requirement);
  }
  if (rc || !usable) sfx_requirement_clear(requirement);
  return rc;
}
