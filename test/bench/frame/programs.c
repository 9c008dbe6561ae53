/*
** Running and timing other programs.
*/
#include "bench.h"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Starts a program. Returns the file descriptor from which its output can be read. */
static int start(const char *const *arguments, pid_t *child) {
  int ends[2];
  posix_spawn_file_actions_t actions;
  if (pipe(ends) || posix_spawn_file_actions_init(&actions) ||
      posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) ||
      posix_spawnp(child, arguments[0], &actions, NULL, (char *const *)arguments, environ)) {
    bench_fail("cannot start %s", arguments[0]);
  }
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  return ends[0];
}

/* Reads to the end of the input, and closes it. */
static const char *read_all(int input) {
  sqlite3_str *text = sqlite3_str_new(NULL);
  char buffer[16384];
  ssize_t size;
  while ((size = read(input, buffer, sizeof buffer)) > 0) {
    sqlite3_str_append(text, buffer, (int)size);
  }
  if (size < 0 || sqlite3_str_errcode(text)) bench_fail("cannot read a program's output");
  close(input);
  const char *all = sqlite3_str_finish(text);
  return all ? all : "";
}

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

bench_process bench_spawn(const char *const *arguments) {
  pid_t child;
  int status;
  struct rusage usage;
  double began = bench_now();
  const char *output = read_all(start(arguments, &child));
  if (wait4(child, &status, 0, &usage) != child || !WIFEXITED(status)) {
    bench_fail("%s was killed", arguments[0]);
  }
  double seconds = bench_now() - began;
  if (bench_uses_cpu_clock()) seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
  return (bench_process){seconds, output, WEXITSTATUS(status)};
}

bench_process bench_command(const char *const *arguments) {
  bench_process process = bench_spawn(arguments);
  if (process.status) bench_fail("%s ended with status %d", arguments[0], process.status);
  return process;
}

const char *bench_need(const char *path) {
  if (access(path, F_OK) == 0) return path;
  bench_command((const char *[]){bench_setting("BENCH_MAKE"), "-s", path, NULL});
  return path;
}
