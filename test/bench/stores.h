/*
** The databases that the index and its peers are measured on, and the sqlite3 shell that builds
** them.
*/
#ifndef BENCH_STORES_H
#define BENCH_STORES_H

#include "bench.h"

typedef enum store_kind {
  STORE_SUFFIX,  /* ix, a suffix_index with its own rows */
  STORE_TRIGRAM, /* ix, an FTS5 trigram table with its own rows */
  STORE_FOLDED   /* docs(id, body) after str_fold, for the peers that compare exactly */
} store_kind;

typedef struct shell_run {
  double seconds;
  double peak_mib; /* resident memory, if it was asked for */
  int64_t answer;  /* the sum of the numbers printed */
} shell_run;

/* Runs `sql` in a new sqlite3 process. Asking for its `peak` adds to its time. */
shell_run store_shell(const char *path, bool load_extension, const char *sql, bool peak);

/* The path of NAME.db in the folder of results. Any earlier file there is deleted. */
const char *store_scratch(const char *name);

/* The statement that creates the empty table. `options` follows the column, or is "". */
const char *store_schema(store_kind kind, const char *options);

/* Creates the table in the new file `path` and fills it with the corpus. */
shell_run store_fill(const char *path, const char *corpus, store_kind kind, const char *options);

/* Builds the whole corpus with default options, and keeps the file. */
shell_run store_rebuild(const char *corpus, store_kind kind);

/* The path of that file. It is built if it is missing, or older than what made it. */
const char *store_path(const char *corpus, store_kind kind);

/* The bytes of text in a corpus. */
double store_text_bytes(const char *corpus);

/* Reports the pages in use beyond those of a plain table, per byte of text, beside FTS5's. */
void store_report_size(const char *corpus, double limit);

#endif
