#include "stores.h"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* Starts a program and returns what it prints. */
static FILE *start(const char **arguments, pid_t *child) {
  int ends[2];
  posix_spawn_file_actions_t actions;
  if (pipe(ends) || posix_spawn_file_actions_init(&actions) ||
      posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) ||
      posix_spawnp(child, arguments[0], &actions, NULL, (char **)arguments, environ)) {
    bench_fail("cannot start %s", arguments[0]);
  }
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  FILE *output = fdopen(ends[0], "r");
  if (!output) bench_fail("cannot read from %s", arguments[0]);
  return output;
}

shell_run store_shell(const char *path, bool load_extension, const char *sql, bool peak) {
  const char *arguments[10] = {"sqlite3", "-bail", "-init", "/dev/null", path};
  size_t count = 5;
  if (load_extension) {
    arguments[count++] = bench_format(".load '%s'", bench_setting("BENCH_EXTENSION"));
  }
  arguments[count++] = sql;
  /* The peak that wait4() gives would count this process's memory too. */
  if (peak) arguments[count] = ".system grep VmHWM /proc/$PPID/status";

  shell_run run = {0};
  pid_t child;
  double began = bench_now();
  FILE *output = start(arguments, &child);
  for (char line[200]; fgets(line, sizeof line, output);) {
    if (strncmp(line, "VmHWM:", 6) == 0) run.peak_mib = strtod(line + 6, NULL) / 1024;
    run.answer += strtoll(line, NULL, 10);
  }
  int status;
  struct rusage usage;
  if (wait4(child, &status, 0, &usage) != child || status) bench_fail("sqlite3 failed on %s", path);
  run.seconds = bench_now() - began;
  if (strcmp(bench_setting("BENCH_CLOCK"), "cpu") == 0) {
    run.seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
  }
  fclose(output);
  if (peak && run.peak_mib == 0) bench_fail("/proc gives no peak of memory");
  return run;
}

const char *store_scratch(const char *name) {
  static const char *const endings[] = {"", "-journal", "-wal", "-shm"};
  const char *path = bench_format("%s/%s.db", bench_setting("BENCH_FOLDER"), name);
  for (size_t i = 0; i < SFX_COUNT(endings); i++) remove(bench_format("%s%s", path, endings[i]));
  return path;
}

const char *store_schema(store_kind kind, const char *options) {
  if (kind == STORE_FOLDED) return "CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT)";
  return bench_format("CREATE VIRTUAL TABLE ix USING %s%s)",
                      kind == STORE_SUFFIX ? "suffix_index(body" : "fts5(body, tokenize=trigram",
                      options);
}

shell_run store_fill(const char *path, const char *corpus, store_kind kind, const char *options) {
  const char *sql = bench_format(
      "ATTACH 'file:%q?mode=ro' AS source; %s; INSERT INTO %s FROM source.docs",
      bench_corpus_path(corpus), store_schema(kind, options),
      kind == STORE_FOLDED ? "docs SELECT id, str_fold(body)" : "ix(rowid, body) SELECT id, body");
  return store_shell(path, kind != STORE_TRIGRAM, sql, true);
}

static const char *kept_path(const char *corpus, store_kind kind) {
  static const char *const names[] = {"suffix", "trigram", "folded"};
  return bench_format("%s/%s-%s.db", bench_setting("BENCH_FOLDER"), corpus, names[kind]);
}

shell_run store_rebuild(const char *corpus, store_kind kind) {
  const char *draft = store_scratch("draft");
  shell_run run = store_fill(draft, corpus, kind, "");
  if (rename(draft, kept_path(corpus, kind))) bench_fail("cannot rename %s", draft);
  return run;
}

/* When the file was last written; 0 if it is missing. */
static time_t written(const char *path) {
  struct stat status;
  return stat(path, &status) ? 0 : status.st_mtime;
}

const char *store_path(const char *corpus, store_kind kind) {
  const char *path = kept_path(corpus, kind);
  if (written(path) < written(bench_corpus_path(corpus)) ||
      (kind != STORE_TRIGRAM && written(path) < written(bench_setting("BENCH_EXTENSION")))) {
    store_rebuild(corpus, kind);
  }
  return path;
}

static double ask(sqlite3 *db, const char *sql) {
  int64_t answer = bench_integer(db, sql);
  bench_close(db);
  return (double)answer;
}

double store_text_bytes(const char *corpus) {
  return ask(bench_open_corpus(corpus), "SELECT sum(length(CAST(body AS BLOB))) FROM docs");
}

void store_report_size(const char *corpus, double limit) {
  const char *used = "SELECT (page_count - freelist_count) * page_size "
                     "FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
  double rows = ask(bench_open_corpus(corpus), used), text = store_text_bytes(corpus);
  bench_row row = {bench_format("%s, size of the index", corpus), "FTS5 trigram", .unit = "B/B",
                   .limit = limit, .headline = strcmp(corpus, "english") == 0};
  row.ours = (ask(bench_open(store_path(corpus, STORE_SUFFIX)), used) - rows) / text;
  row.theirs = (ask(bench_open(store_path(corpus, STORE_TRIGRAM)), used) - rows) / text;
  bench_report(row);
}
