/*
** SQLite's operating system inside the WebAssembly module. Databases live in memory, so this VFS
** opens no file. It gives only the time and random bytes, which it gets from module.mjs.
*/
#include "suffix.h"

#include <assert.h>
#include <time.h>

#ifdef __wasm__
#define FROM_JAVASCRIPT(name) __attribute__((import_module("host"), import_name(name)))
#else
#define FROM_JAVASCRIPT(name)
#endif

/* Fills `size` bytes with random ones. */
FROM_JAVASCRIPT("random") void javascript_random(char *bytes, int size);

/* The milliseconds since the start of 1970, UTC. */
FROM_JAVASCRIPT("now") double javascript_now(void);

/* Stores the local year, month (from 0), day, hour, minute and second of a time in `fields`. */
FROM_JAVASCRIPT("localTime") void javascript_local_time(double seconds, int fields[6]);

/* The start of 1970 as SQLite counts time: a Julian day number, in milliseconds. */
#define SYSTEM_UNIX_EPOCH 210866760000000

static int system_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
                       int *out_flags) {
  (void)vfs, (void)name, (void)flags, (void)out_flags;
  file->pMethods = NULL;
  return SQLITE_CANTOPEN;
}

static int system_full_pathname(sqlite3_vfs *vfs, const char *name, int size, char *path) {
  (void)vfs;
  sqlite3_snprintf(size, path, "%s", name);
  return SQLITE_OK;
}

static int system_randomness(sqlite3_vfs *vfs, int size, char *bytes) {
  (void)vfs;
  javascript_random(bytes, size);
  return size;
}

/* An instance has one connection and one thread, so there is never anything to wait for. */
static int system_sleep(sqlite3_vfs *vfs, int microseconds) {
  (void)vfs;
  return microseconds;
}

static int system_last_error(sqlite3_vfs *vfs, int size, char *message) {
  (void)vfs, (void)size, (void)message;
  return 0;
}

static int system_current_time(sqlite3_vfs *vfs, sqlite3_int64 *now) {
  (void)vfs;
  *now = SYSTEM_UNIX_EPOCH + (sqlite3_int64)javascript_now();
  return SQLITE_OK;
}

/* Replaces the C library's function, for the 'localtime' modifier. It sets what SQLite reads. */
struct tm *localtime_r(const time_t *seconds, struct tm *local) {
  int fields[6];
  javascript_local_time((double)*seconds, fields);
  *local = (struct tm){.tm_year = fields[0] - 1900,
                       .tm_mon = fields[1],
                       .tm_mday = fields[2],
                       .tm_hour = fields[3],
                       .tm_min = fields[4],
                       .tm_sec = fields[5]};
  return local;
}

#if defined(SFX_DEBUG) && defined(__wasm__)
/* Throws an error with that message. */
FROM_JAVASCRIPT("fail") _Noreturn void javascript_fail(const char *message);

/* Replaces the C library's function, which would need a standard error to print to. */
_Noreturn void __assert_fail(const char *condition, const char *file, int line,
                             const char *function) {
  char message[300];
  javascript_fail(sqlite3_snprintf(sizeof message, message, "%s:%d: %s: assertion failed: %s", file,
                                   line, function, condition));
}
#endif

/* SQLite calls this as it starts. Every connection that it opens afterwards has the extension. */
int sqlite3_os_init(void) {
  static sqlite3_vfs vfs = {.iVersion = 2,
                            .szOsFile = sizeof(sqlite3_file),
                            .mxPathname = 512,
                            .zName = "no-files",
                            .xOpen = system_open,
                            .xFullPathname = system_full_pathname,
                            .xRandomness = system_randomness,
                            .xSleep = system_sleep,
                            .xGetLastError = system_last_error,
                            .xCurrentTimeInt64 = system_current_time};
  int rc = sqlite3_vfs_register(&vfs, 1);
  return rc ? rc : sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init);
}

int sqlite3_os_end(void) {
  return SQLITE_OK;
}
