/*
** bench [GROUP...]: runs the named groups, or the default ones, each in a process of its own.
*/
#include "bench.h"
#include "suffix.h"

#include <stdarg.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct group {
  const char *name;
  void (*run)(void);
  bool wanted;
} group;

static group groups[64];
static size_t group_count;

void bench_add(const char *name, void (*run)(void), bool by_default) {
  if (group_count == SFX_COUNT(groups)) bench_fail("too many groups");
  groups[group_count++] = (group){name, run, by_default};
}

const char *bench_setting(const char *name) {
  const char *value = getenv(name);
  if (!value) bench_fail("%s is not set: run this through `make bench`", name);
  return value;
}

void bench_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("FAILED: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(1);
}

void *bench_alloc(size_t count, size_t size) {
  void *block = calloc(count + 1, size);
  if (!block) bench_fail("out of memory");
  return block;
}

char *bench_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  if (!text) bench_fail("out of memory");
  return text;
}

/* One registration gives the linked-in code its allocator and its choice of kernels. */
static void start_kernels(void) {
  sqlite3 *db;
  sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init);
  if (sqlite3_open(":memory:", &db)) bench_fail("%s", sqlite3_errmsg(db));
  sqlite3_reset_auto_extension();
  bench_close(db);
}

static void want(const char *name) {
  for (size_t i = 0; i < group_count; i++) {
    if (strcmp(groups[i].name, name) != 0) continue;
    groups[i].wanted = true;
    return;
  }
  fputs("The groups:", stderr);
  for (size_t i = 0; i < group_count; i++) fprintf(stderr, " %s", groups[i].name);
  fputc('\n', stderr);
  bench_fail("there is no group %s", name);
}

static bool run(const group *chosen) {
  pid_t child = fork();
  if (child == 0) {
    bench_report_begin(chosen->name);
    start_kernels();
    chosen->run();
    exit(0);
  }
  int status;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(int argc, char **argv) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  for (size_t i = 0; argc > 1 && i < group_count; i++) groups[i].wanted = false;
  for (int i = 1; i < argc; i++) want(argv[i]);
  int status = 0;
  for (size_t i = 0; i < group_count; i++) {
    if (!groups[i].wanted || run(&groups[i])) continue;
    fprintf(stderr, "The group %s failed, and its rows are dropped.\n", groups[i].name);
    remove(bench_format("%s/rows/%s.tsv", bench_setting("BENCH_FOLDER"), groups[i].name));
    status = 1;
  }
  return status;
}
