/*
** Exact search for one pattern: kmp_find, str_find and str_count.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/keywords.h"
#include "core/match/find.h"

static void matching_free_finder(void *finder) {
  sfx_finder_free(finder);
}

/*
** Counts up to `most` occurrences of `pattern`, which is argument 1. The finder is kept as that
** argument's auxiliary data, and is reused while the pattern and `method` stay the same.
*/
static int matching_run(sfx_call *call, sfx_text text, sfx_text pattern, sfx_find_method method,
                        size_t most, sfx_finder_hits *found) {
  *found = (sfx_finder_hits){0, 0};
  int rc = sfx_check_pattern(call, pattern, false);
  if (rc || pattern.size > text.size) return rc;
  sfx_finder *finder = sqlite3_get_auxdata(call->context, 1);
  bool prepared = finder && sfx_finder_method(finder) == method;
  if (!prepared) rc = sfx_finder_new(pattern, method, &finder);
  if (rc) return rc;
  rc = sfx_finder_run(finder, text, most, &call->interrupts.poll, found);
  if (!prepared) sqlite3_set_auxdata(call->context, 1, finder, matching_free_finder);
  return rc;
}

static int matching_find(sfx_call *call, sfx_find_method method) {
  sfx_text strings[2];
  int64_t start = 1;
  int rc = sfx_arg_integer(call, 2, "start", 1, &start);
  if (!rc) rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  sfx_text text = strings[0], pattern = strings[1];
  size_t skipped = (size_t)SFX_MIN(start - 1, (int64_t)text.size + 1);
  sfx_text rest = sfx_text_slice(text, skipped ? sfx_text_skip(text, skipped) : 0, text.size);
  sfx_finder_hits found = {0, 0};
  if (pattern.size) {
    rc = matching_run(call, rest, pattern, method, 1, &found);
    if (rc) return rc;
  } else {
    found.count = rest.size || skipped == sfx_text_length(text);
  }
  sfx_text before = sfx_text_slice(rest, 0, found.last);
  sqlite3_result_int64(call->context, found.count ? start + (int64_t)sfx_text_length(before) : 0);
  return SQLITE_OK;
}

static int matching_kmp_find(sfx_call *call) {
  return matching_find(call, SFX_FIND_KMP);
}

static int matching_str_find(sfx_call *call) {
  static const char *const names[] = {[SFX_FIND_AUTO] = "auto",
                                      [SFX_FIND_NAIVE] = "naive",
                                      [SFX_FIND_KMP] = "kmp",
                                      [SFX_FIND_SHIFT_AND] = "shift-and",
                                      [SFX_FIND_KARP_RABIN] = "karp-rabin",
                                      [SFX_FIND_HORSPOOL] = "horspool",
                                      [SFX_FIND_BOYER_MOORE] = "boyer-moore",
                                      [SFX_FIND_BNDM] = "bndm",
                                      [SFX_FIND_CROCHEMORE] = "crochemore",
                                      NULL};
  int method = SFX_FIND_AUTO;
  int rc = sfx_arg_choice(call, 3, "algorithm", names, &method);
  return rc ? rc : matching_find(call, (sfx_find_method)method);
}

static int matching_count(sfx_call *call) {
  sfx_text strings[2];
  sfx_finder_hits found = {0, 0};
  int rc = sfx_arg_strings(call, 2, strings);
  if (!rc && strings[1].size) {
    rc = matching_run(call, strings[0], strings[1], SFX_FIND_AUTO, SIZE_MAX, &found);
  }
  if (!rc) sqlite3_result_int64(call->context, (int64_t)found.count);
  return rc;
}

int sfx_register_matching(sqlite3 *db) {
  static const sfx_function functions[] = {
      {"kmp_find", 2, 3, SFX_PURE, matching_kmp_find, NULL},
      {"str_find", 2, 4, SFX_PURE, matching_str_find, NULL},
      {"str_count", 2, 2, SFX_PURE, matching_count, NULL},
  };
  int rc = sfx_register_functions(db, functions, SFX_COUNT(functions));
  return rc ? rc : sfx_register_keywords(db);
}
