/*
** Common prefixes: lcp and lcp_agg.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/sorting.h"

static int ordering_lcp(sfx_call *call) {
  sfx_text strings[2];
  int rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  sfx_text prefix = sfx_text_slice(strings[0], 0, sfx_text_common_prefix(strings[0], strings[1]));
  sqlite3_result_int64(call->context, (int64_t)sfx_text_length(prefix));
  return SQLITE_OK;
}

/* The aggregate's state is the common prefix so far, which starts as a copy of the first value. */
static int ordering_lcp_step(sfx_call *call) {
  sfx_buffer *prefix = sqlite3_aggregate_context(call->context, sizeof *prefix);
  sfx_text value;
  int rc = prefix ? sfx_arg_text(call, 0, &value) : SQLITE_NOMEM;
  if (rc) return rc;
  if (!prefix->data) return sfx_buffer_append(prefix, value.data, value.size);
  prefix->count = sfx_text_common_prefix((sfx_text){prefix->data, prefix->count, false}, value);
  return SQLITE_OK;
}

static int ordering_lcp_finish(sfx_call *call) {
  sfx_buffer *prefix = sqlite3_aggregate_context(call->context, 0);
  if (prefix) sfx_result_buffer(call, prefix, false);
  return SQLITE_OK;
}

int sfx_register_ordering(sqlite3 *db) {
  static const sfx_function functions[] = {
      {"lcp", 2, 2, SFX_PURE, ordering_lcp, NULL},
      {"lcp_agg", 1, 1, SFX_PURE, ordering_lcp_step, ordering_lcp_finish},
  };
  int rc = sfx_register_functions(db, functions, SFX_COUNT(functions));
  return rc ? rc : sfx_register_sorting(db);
}
