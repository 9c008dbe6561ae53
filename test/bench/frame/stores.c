/*
** Building, keeping and opening the stores.
*/
#include "stores.h"

#include <sys/stat.h>
#include <time.h>

#define SUFFIX_INDEX(options)                                                                      \
  "CREATE VIRTUAL TABLE ix USING suffix_index(body, content=docs" options ")"
#define FTS5_INDEX(options)                                                                        \
  "CREATE VIRTUAL TABLE ix USING fts5(body, content=docs, content_rowid=id" options ");"           \
  "INSERT INTO ix(ix) VALUES ('rebuild')"
#define FTS5_OPTIMIZE "INSERT INTO ix(ix) VALUES ('optimize')"

typedef struct store_definition {
  const char *file_name;
  const char *label;
  const char *library; /* the setting that names the extension it needs, or NULL */
  const char *create;  /* the SQL that builds it, which is timed */
  const char *finish;  /* SQL that runs afterwards and is not timed, or NULL */
} store_definition;

static const store_definition definitions[] = {
    [STORE_PLAIN] = {"plain", "ours, default options", "BENCH_EXTENSION", SUFFIX_INDEX("")},
    [STORE_ONE_THREAD] = {"one-thread", "ours, one thread", "BENCH_EXTENSION",
                          SUFFIX_INDEX(", threads=1")},
    [STORE_COMPACT] = {"compact", "ours, compact", "BENCH_EXTENSION",
                       SUFFIX_INDEX(", storage=compact")},
    [STORE_SEARCH_FOLD] = {"search-fold", "ours, fold=search", "BENCH_EXTENSION",
                           SUFFIX_INDEX(", fold=search")},
    [STORE_BASELINE] = {"baseline", "ours, the last release", "BENCH_BASELINE", SUFFIX_INDEX("")},
    [STORE_TRIGRAM] = {"trigram", "FTS5 trigram", NULL, FTS5_INDEX(", tokenize=trigram"),
                       FTS5_OPTIMIZE},
    [STORE_DETAIL_NONE] = {"detail-none", "FTS5 detail=none", NULL,
                           FTS5_INDEX(", tokenize=trigram, detail=none, columnsize=0"),
                           FTS5_OPTIMIZE},
    [STORE_WORD_INDEX] = {"word-index", "FTS5 words", NULL, FTS5_INDEX(""), FTS5_OPTIMIZE},
    [STORE_SPELLFIX] = {"spellfix", "spellfix1", "BENCH_SPELLFIX",
                        "CREATE VIRTUAL TABLE ix USING spellfix1;"
                        "INSERT INTO ix(rowid, word) SELECT id, body FROM docs"},
    [STORE_TABLE] = {"table", "the table"},
    [STORE_FOLDED] = {"folded", "the table", "BENCH_EXTENSION",
                      "UPDATE docs SET body = str_fold(body)"},
};

static bool is_ours(store_kind kind) {
  return kind <= STORE_BASELINE;
}

/* Returns the path of the extension that this kind needs, or NULL. */
static const char *library_of(store_kind kind) {
  const char *setting = definitions[kind].library;
  return setting ? bench_need(bench_setting(setting)) : NULL;
}

const char *store_label(store_kind kind) {
  return definitions[kind].label;
}

const char *store_create_sql(store_kind kind) {
  return definitions[kind].create;
}

sqlite3 *store_open(const char *path, store_kind kind) {
  const char *library = library_of(kind);
  sqlite3 *db = library ? bench_open_with(path, library) : bench_open(path);
  if (!is_ours(kind)) bench_exec(db, PEER_CACHE_SQL);
  return db;
}

shell_run store_shell(const char *path, store_kind kind, const char *sql, bool peak) {
  const char *arguments[10] = {"sqlite3", "-bail", "-init", "/dev/null", path};
  const char *library = library_of(kind);
  size_t count = 5;
  if (library) arguments[count++] = bench_format(".load '%s'", library);
  if (!is_ours(kind)) arguments[count++] = PEER_CACHE_SQL;
  arguments[count++] = sql;
  /* The shell reports its own peak, since the one from wait4() counts this process's memory too. */
  if (peak) arguments[count] = ".system grep VmHWM /proc/$PPID/status";

  bench_process process = bench_command(arguments);
  shell_run run = {process.seconds};
  char *output = bench_format("%s", process.output);
  for (char *line = strtok(output, "\n"); line; line = strtok(NULL, "\n")) {
    if (strncmp(line, "VmHWM:", 6) == 0) run.peak_mib = strtod(line + 6, NULL) / 1024;
    run.answer += strtoll(line, NULL, 10);
  }
  if (peak && run.peak_mib == 0) bench_fail("/proc gives no peak of memory");
  return run;
}

static const char *database_path(const char *name) {
  return bench_format("%s/databases/%s.db", bench_setting("BENCH_FOLDER"), name);
}

const char *store_scratch(const char *name) {
  static const char *const endings[] = {"", "-journal", "-wal", "-shm"};
  const char *path = database_path(name);
  for (size_t i = 0; i < SFX_COUNT(endings); i++) remove(bench_format("%s%s", path, endings[i]));
  return path;
}

const char *store_copy(const char *path, const char *name) {
  const char *copy = store_scratch(name);
  bench_command((const char *[]){"cp", path, copy, NULL});
  /* Otherwise the first commit in the copy would wait for all of it to reach the disk. */
  bench_command((const char *[]){"sync", copy, NULL});
  return copy;
}

static const char *kept_path(const char *corpus, store_kind kind) {
  return database_path(bench_format("%s-%s", corpus, definitions[kind].file_name));
}

/* Builds the store, unless this run has made the build with this number. Returns its cost. */
static shell_run build_once(const char *corpus, store_kind kind, size_t number) {
  const store_definition *definition = &definitions[kind];
  const char *path = kept_path(corpus, kind);
  const char *key = bench_format("build %d of %s", (int)number, path);
  shell_run run;
  if (bench_recall(BENCH_THIS_RUN, key, &run, sizeof run)) return run;
  const char *unfinished = store_copy(bench_corpus_path(corpus), "unfinished");
  run = store_shell(unfinished, kind, definition->create, true);
  if (definition->finish) store_shell(unfinished, kind, definition->finish, false);
  if (rename(unfinished, path)) bench_fail("cannot rename %s", unfinished);
  bench_remember(BENCH_THIS_RUN, key, &run, sizeof run);
  return run;
}

bench_figure store_time_build(const char *corpus, store_kind kind, size_t runs, double *peak_mib) {
  double *times = bench_alloc(runs, sizeof *times), peak = 0;
  for (size_t i = 0; i < runs; i++) {
    shell_run run = build_once(corpus, kind, i);
    times[i] = run.seconds;
    peak = SFX_MAX(peak, run.peak_mib);
  }
  if (peak_mib) *peak_mib = peak;
  bench_figure figure = bench_summarize(times, runs);
  free(times);
  return figure;
}

/* Returns when the file was last written, or 0 if it is missing. */
static time_t modified(const char *path) {
  struct stat status;
  return stat(path, &status) ? 0 : status.st_mtime;
}

/* The system may drop from its cache a file that lies unused, so it is read now and then. */
static void have_cached(const char *path) {
  enum { FRESH_SECONDS = 30 };
  static char buffer[1 << 20];
  const char *key = bench_format("cached %s", path);
  time_t last;
  if (bench_recall(BENCH_THIS_RUN, key, &last, sizeof last) && time(NULL) - last < FRESH_SECONDS)
    return;
  FILE *file = fopen(path, "rb");
  while (file && fread(buffer, 1, sizeof buffer, file) == sizeof buffer) continue;
  if (!file || ferror(file) || fclose(file)) bench_fail("cannot read %s", path);
  last = time(NULL);
  bench_remember(BENCH_THIS_RUN, key, &last, sizeof last);
}

const char *store_path(const char *corpus, store_kind kind) {
  const char *source = bench_corpus_path(corpus), *path = kept_path(corpus, kind);
  if (kind == STORE_TABLE) {
    have_cached(source);
    return bench_format("file:%s?mode=ro", source);
  }
  bool stale = modified(path) < modified(source) ||
               (is_ours(kind) && modified(path) < modified(library_of(kind)));
  if (stale) build_once(corpus, kind, 0);
  have_cached(path);
  return path;
}

static double bytes_in_use(const char *corpus, store_kind kind) {
  sqlite3 *db = store_open(store_path(corpus, kind), kind);
  int64_t bytes = bench_integer(db, "SELECT (page_count - freelist_count) * page_size FROM"
                                    " pragma_page_count, pragma_freelist_count, pragma_page_size");
  bench_close(db);
  return (double)bytes;
}

bench_figure store_size(const char *corpus, store_kind kind) {
  double index_bytes = bytes_in_use(corpus, kind) - bytes_in_use(corpus, STORE_TABLE);
  return bench_single(index_bytes / bench_corpus_bytes(corpus));
}
