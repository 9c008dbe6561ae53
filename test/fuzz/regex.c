/*
** :a as a regular expression. Its requirement must be a well-formed tree for a host with any
** traits, and with PCRE2 as the host the index must give an ordinary table's rows, or its error.
*/
#include "fuzz.h"

#include "core/regex/parser.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* Checks the subtree at `node`, and returns its end. */
static const sfx_required *check_tree(const sfx_requirement *tree, const sfx_required *node) {
  const sfx_required *end = node + 1;
  if (node->kind == SFX_REQUIRE_SEQUENCE) {
    fuzz_assert(node->count >= 1 && node->count <= SFX_SEQUENCE_MAX, "a leaf has a few classes");
    fuzz_assert(node->first + node->count <= tree->classes.count, "which are stored");
    for (uint32_t i = 1; i + 1 < node->count; i++) {
      fuzz_assert(!(tree->classes.data[node->first + i].flags & SFX_CLASS_EDGE),
                  "no edge is inside");
    }
  } else {
    fuzz_assert(node->count >= 2, "a node has two children");
    for (uint32_t i = 0; i < node->count; i++) end = check_tree(tree, end);
  }
  fuzz_assert(end == sfx_required_next(node), "a node knows its size");
  return end;
}

static void check_requirement(fuzz_string pattern, unsigned traits) {
  sfx_requirement tree = {0};
  unsigned relevant;
  sfx_text text = {pattern.size ? pattern.data : (const uint8_t *)"", pattern.size, false};
  fuzz_assert(sfx_regex_parse(text, traits, &relevant, &tree) == SFX_OK, "any bytes are accepted");
  if (tree.nodes.count) {
    fuzz_assert(check_tree(&tree, tree.nodes.data) == tree.nodes.data + tree.nodes.count,
                "the tree has all the nodes");
  }
  sfx_requirement_clear(&tree);
}

/* Knob 6 chooses the flags. A match that takes too long counts as none. */
static void pcre2_regexp(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const uint32_t choices[] = {PCRE2_UTF | PCRE2_MATCH_INVALID_UTF,
                                     PCRE2_CASELESS,
                                     PCRE2_UCP,
                                     PCRE2_MULTILINE,
                                     PCRE2_DOTALL,
                                     PCRE2_ALT_BSUX,
                                     PCRE2_EXTENDED};
  (void)argc;
  uint32_t flags = 0;
  for (size_t i = 0; i < SFX_COUNT(choices); i++) flags |= fuzz.knobs[6] >> i & 1 ? choices[i] : 0;
  /* Without UTF, UCP reads each byte as a character of Latin-1, which no host of UTF-8 does. */
  if (!(flags & PCRE2_UTF)) flags &= ~PCRE2_UCP;
  const uint8_t *pattern = sqlite3_value_text(argv[0]), *value = sqlite3_value_text(argv[1]);
  if (!pattern || !value) return;
  int error;
  size_t offset;
  pcre2_code *code =
      pcre2_compile(pattern, (size_t)sqlite3_value_bytes(argv[0]), flags, &error, &offset, NULL);
  if (!code) {
    sqlite3_result_error(context, "wrong pattern", -1);
    return;
  }
  pcre2_match_data *places = pcre2_match_data_create(1, NULL);
  pcre2_match_context *limits = pcre2_match_context_create(NULL);
  pcre2_set_match_limit(limits, 10000);
  int found = pcre2_match(code, value, (size_t)sqlite3_value_bytes(argv[1]), 0, 0, places, limits);
  sqlite3_result_int(context, found >= 0);
  pcre2_match_context_free(limits);
  pcre2_match_data_free(places);
  pcre2_code_free(code);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_read(data, size, 200);
  sqlite3 *db = fuzz_open();
  check_requirement(fuzz.strings[0], fuzz.knobs[7]);
  fuzz_assert(
      !sqlite3_create_function(db, "regexp", 2, SQLITE_UTF8, NULL, pcre2_regexp, NULL, NULL),
      "regexp() is registered");
  fuzz_make_index(db);
  uint64_t ours = 0, theirs = 0;
  int rc = fuzz_try(db, "SELECT rowid FROM ix WHERE x REGEXP :a", &ours);
  fuzz_assert(rc == fuzz_try(db, "SELECT id FROM docs WHERE x REGEXP :a", &theirs),
              "the same error");
  fuzz_assert(ours == theirs, "the same rows");
  fuzz_close(db);
  return 0;
}
