/*
** bench [--scale | GROUP...]: runs groups of the benchmark, each in a process of its own. Without
** arguments it runs those of `make bench`, and with --scale those of `make bench-scale`.
*/
#include "bench.h"
#include "suffix.h"

#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

typedef struct group {
  const char *name;
  void (*run)(void);
  bool at_scale;
  bool wanted;
  bool failed;
} group;

static group groups[64];
static size_t group_count;

void bench_add_group(const char *name, void (*run)(void), bool at_scale) {
  if (group_count == SFX_COUNT(groups)) bench_fail("too many groups");
  groups[group_count++] = (group){name, run, at_scale};
}

/* Registering the linked-in code once gives it an allocator and its choice of vector kernels. */
static void initialize_linked_code(void) {
  sqlite3 *db;
  sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init);
  if (sqlite3_open(":memory:", &db)) bench_fail("%s", sqlite3_errmsg(db));
  sqlite3_reset_auto_extension();
  bench_close(db);
}

static void select_all(bool at_scale) {
  for (size_t i = 0; i < group_count; i++) groups[i].wanted |= groups[i].at_scale == at_scale;
}

static void select_by_name(const char *name) {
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

/* Runs the group in a child process. Returns whether it finished. */
static bool run_group(const group *chosen) {
  time_t began = time(NULL);
  pid_t child = fork();
  if (child == 0) {
    bench_results_begin(chosen->name);
    initialize_linked_code();
    chosen->run();
    printf("(%s took %.0f s)\n", chosen->name, difftime(time(NULL), began));
    exit(0);
  }
  int status;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(int argc, char **argv) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  if (argc == 1) select_all(false);
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--scale") == 0) {
      select_all(true);
    } else {
      select_by_name(argv[i]);
    }
  }
  for (size_t i = 0; i < group_count; i++) {
    groups[i].failed = groups[i].wanted && !run_group(&groups[i]);
    if (groups[i].failed) bench_results_add_failure(groups[i].name);
  }
  int status = 0;
  for (size_t i = 0; i < group_count; i++) {
    if (!groups[i].failed) continue;
    fprintf(stderr, "The group %s failed.\n", groups[i].name);
    status = 1;
  }
  return status;
}
