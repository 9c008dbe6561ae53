/*
** Settings, failure, memory, random numbers, and the measurements that groups share.
*/
#include "bench.h"

#include "core/base/bytes.h"

#include <stdarg.h>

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

void bench_same(const char *what, int64_t ours, int64_t theirs) {
  if (ours == theirs) return;
  bench_fail("%s: our answer is %lld, the peer's %lld", what, (long long)ours, (long long)theirs);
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

sfx_text bench_text(const char *string) {
  return (sfx_text){(const uint8_t *)string, strlen(string), false};
}

static uint64_t random_state = 1;

/* The generator is SplitMix64. */
size_t bench_random(size_t bound) {
  uint64_t mixed = random_state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return (size_t)((mixed ^ (mixed >> 31)) % bound);
}

static uint64_t hash_string(const char *string) {
  return sfx_hash(0, (const uint8_t *)string, strlen(string));
}

void bench_seed(const char *name) {
  random_state = hash_string(name);
}

/* Groups are separate processes, so they share through files. bench.mk empties this-run. */
static const char *remembered_path(bench_lifetime lifetime, const char *key) {
  unsigned long long hash = hash_string(key);
  if (lifetime == BENCH_ALL_RUNS)
    return bench_format("%s/result-%016llx", bench_setting("CORPORA"), hash);
  return bench_format("%s/this-run/%016llx", bench_setting("BENCH_FOLDER"), hash);
}

void bench_remember(bench_lifetime lifetime, const char *key, const void *data, size_t size) {
  const char *path = remembered_path(lifetime, key);
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(data, size, 1, file) != 1 || fclose(file)) {
    bench_fail("cannot write %s", path);
  }
}

bool bench_recall(bench_lifetime lifetime, const char *key, void *data, size_t size) {
  FILE *file = fopen(remembered_path(lifetime, key), "rb");
  if (!file) return false;
  bool complete = fread(data, size, 1, file) == 1;
  fclose(file);
  return complete;
}
