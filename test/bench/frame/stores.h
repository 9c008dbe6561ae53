/*
** The databases that the index and its peers are measured on. A store is a copy of a corpus, with
** its table docs(id, body), and in most kinds an index named ix that follows that table.
**
** Stores are built when first needed, and kept between groups and between runs. One of ours is
** built again when the extension has changed.
*/
#ifndef BENCH_STORES_H
#define BENCH_STORES_H

#include "bench.h"

/* The index keeps 64 MiB of blocks by default, beside SQLite's default 2,000 KiB of pages. */
#define PEER_CACHE_SQL "PRAGMA cache_size = -67536"

typedef enum store_kind {
  /* Ours. */
  STORE_PLAIN,       /* a suffix_index with default options */
  STORE_ONE_THREAD,  /* the same with threads=1 */
  STORE_COMPACT,     /* the same with storage=compact */
  STORE_SEARCH_FOLD, /* the same with fold=search */
  STORE_BASELINE,    /* a suffix_index with default options, by the revision BASELINE */
  /* The peers'. */
  STORE_TRIGRAM,     /* FTS5 with the trigram tokenizer, optimized */
  STORE_DETAIL_NONE, /* the same with detail=none and columnsize=0, its smallest form */
  STORE_WORD_INDEX,  /* FTS5 with its default tokenizer, optimized */
  STORE_SPELLFIX,    /* a spellfix1 table with each row as a word */
  STORE_TABLE,       /* no index: the corpus itself */
  STORE_FOLDED       /* no index, and the rows have been through str_fold() */
} store_kind;

/* What a new sqlite3 process cost, and what it printed. */
typedef struct shell_run {
  double seconds;
  double peak_mib; /* the most resident memory, if it was asked for */
  int64_t answer;  /* the sum of the numbers at the start of its lines */
} shell_run;

/* Returns the name by which a kind is shown as a peer. */
const char *store_label(store_kind kind);

/* Returns the SQL that creates this kind of index on the table docs. */
const char *store_create_sql(store_kind kind);

/* Returns the path of the store, once it is built, up to date and in the system's cache. */
const char *store_path(const char *corpus, store_kind kind);

/*
** Returns the cost of building the store, over `runs` builds in this run of the benchmark. Builds
** that other groups have made count towards them. Sets *peak_mib, unless it is NULL.
*/
bench_figure store_time_build(const char *corpus, store_kind kind, size_t runs, double *peak_mib);

/* Returns the bytes in the pages that the index uses, for each byte of the corpus's text. */
bench_figure store_size(const char *corpus, store_kind kind);

/*
** Opens a database of this kind, with the extension that it needs. A peer's connection gets as
** large a page cache as our block cache and page cache together.
*/
sqlite3 *store_open(const char *path, store_kind kind);

/* Runs `sql` in a new sqlite3 process, set up likewise. Asking for `peak` adds to its time. */
shell_run store_shell(const char *path, store_kind kind, const char *sql, bool peak);

/* Returns a path for a temporary database, and deletes any earlier one of that name. */
const char *store_scratch(const char *name);

/* Copies a closed database to the temporary one of that name. Returns the copy's path. */
const char *store_copy(const char *path, const char *name);

#endif
