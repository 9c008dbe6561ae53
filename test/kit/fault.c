/*
** Running SQL under faults, and the allocator that fails.
*/
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "fault.h"

#include <dlfcn.h>

static struct injection {
  kit_fault kind;
  sqlite3_int64 steps, failing;
  bool lasting;
  sqlite3 *db;
} injection;

bool kit_fails(kit_fault kind) {
  if (injection.kind != kind) return false;
  injection.steps++;
  return injection.failing && (injection.lasting ? injection.steps >= injection.failing
                                                 : injection.steps == injection.failing);
}

static sqlite3_mem_methods real_allocator;

static void *failing_malloc(int size) {
  return kit_fails(KIT_MEMORY) ? NULL : real_allocator.xMalloc(size);
}

static void *failing_realloc(void *block, int size) {
  return kit_fails(KIT_MEMORY) ? NULL : real_allocator.xRealloc(block, size);
}

static void *open_library_of(void *address) {
  Dl_info info;
  return dladdr(address, &info) ? dlopen(info.dli_fname, RTLD_NOW) : NULL;
}

/* Keeps the kit in memory after the last connection closes. */
KIT_FUNCTION(kit_stay, 0) {
  sqlite3_result_int(context, open_library_of(&injection) != NULL);
}

/*
** Tcl's `load kit Faults` calls this, after kit_stay() and with no connection open, since SQLite
** takes a new allocator only while it is shut down. Lookaside would hide small allocations, and
** statement journals that stay in memory would hide their writes.
*/
int Faults_Init(void *interpreter) {
  (void)interpreter;
  void *sqlite = open_library_of((void *)sqlite3_api->libversion);
  int (*configure)(int, ...) = dlsym(sqlite, "sqlite3_config");
  int (*shut_down)(void) = dlsym(sqlite, "sqlite3_shutdown");
  if (!configure || !shut_down || shut_down()) return 1;
  if (configure(SQLITE_CONFIG_GETMALLOC, &real_allocator)) return 1;
  sqlite3_mem_methods failing = real_allocator;
  failing.xMalloc = failing_malloc;
  failing.xRealloc = failing_realloc;
  return configure(SQLITE_CONFIG_MALLOC, &failing) || configure(SQLITE_CONFIG_LOOKASIDE, 0, 0) ||
         configure(SQLITE_CONFIG_STMTJRNL_SPILL, 1024) || kit_register_vfs();
}

static int on_progress(void *unused) {
  (void)unused;
  if (kit_fails(KIT_INTERRUPT)) sqlite3_interrupt(injection.db);
  return kit_fails(KIT_PROGRESS);
}

/* A refused function would give another result code than all else. */
static int on_authorize(void *unused, int action, const char *first, const char *second,
                        const char *schema, const char *trigger) {
  (void)unused, (void)first, (void)second, (void)schema, (void)trigger;
  return action != SQLITE_FUNCTION && kit_fails(KIT_DENIAL) ? SQLITE_DENY : SQLITE_OK;
}

/* Adds a row to an FNV-1a hash. Reading it must not be what fails. */
static uint64_t digest_row(uint64_t digest, sqlite3_stmt *statement) {
  kit_fault kind = injection.kind;
  injection.kind = KIT_NO_FAULT;
  for (int i = 0; i < sqlite3_column_count(statement); i++) {
    digest = (digest ^ (uint64_t)sqlite3_column_type(statement, i) << 8) * 0x100000001b3u;
    const unsigned char *bytes = sqlite3_column_blob(statement, i);
    for (int at = 0, size = sqlite3_column_bytes(statement, i); at < size; at++) {
      digest = (digest ^ bytes[at]) * 0x100000001b3u;
    }
  }
  injection.kind = kind;
  return digest;
}

static int run_statements(sqlite3 *db, const char *sql, uint64_t *digest) {
  int rc = SQLITE_OK;
  while (!rc && *sql) {
    sqlite3_stmt *statement;
    rc = sqlite3_prepare_v2(db, sql, -1, &statement, &sql);
    if (rc || !statement) continue;
    while (sqlite3_step(statement) == SQLITE_ROW) *digest = digest_row(*digest, statement);
    rc = sqlite3_finalize(statement);
  }
  return rc;
}

/* This connection, as kit_attempt() takes it. */
KIT_FUNCTION(kit_connection, 0) {
  sqlite3_result_int64(context, (intptr_t)sqlite3_context_db_handle(context));
}

/* How many blocks SQLite's allocator has given out. */
KIT_FUNCTION(kit_allocations, 0) {
  int count = 0;
  int most;
  sqlite3_status(SQLITE_STATUS_MALLOC_COUNT, &count, &most, 0);
  sqlite3_result_int(context, count);
}

KIT_FUNCTION(kit_in_transaction, 0) {
  sqlite3_result_int(context, !sqlite3_get_autocommit(sqlite3_context_db_handle(context)));
}

/*
** kit_attempt(connection, sql, kind, failing, lasting) runs SQL on another connection, with a fault
** at step `failing` (0: none). It gives four lines: the steps taken, the extended result code, a
** digest of the rows (0 for none), and the message.
*/
KIT_FUNCTION(kit_attempt, 5) {
  static const char *const kinds[] = {"none", "memory", "io",       "full",
                                      "kill", "denial", "progress", "interrupt"};
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): Tcl can hand it over only as a number. */
  sqlite3 *db = (sqlite3 *)(intptr_t)sqlite3_value_int64(argv[0]);
  const char *sql = (const char *)sqlite3_value_text(argv[1]);
  kit_fault kind = KIT_INTERRUPT;
  while (kind && strcmp(kinds[kind], (const char *)sqlite3_value_text(argv[2])) != 0) kind--;
  if (kind >= KIT_PROGRESS) sqlite3_progress_handler(db, 1, on_progress, NULL);
  if (kind == KIT_DENIAL) sqlite3_set_authorizer(db, on_authorize, NULL);
  uint64_t digest = 0;
  injection =
      (struct injection){kind, 0, sqlite3_value_int64(argv[3]), sqlite3_value_int(argv[4]), db};
  int rc = run_statements(db, sql, &digest);
  injection.kind = KIT_NO_FAULT;
  sqlite3_progress_handler(db, 0, NULL, NULL);
  if (kind == KIT_DENIAL) sqlite3_set_authorizer(db, NULL, NULL);
  if (rc == sqlite3_errcode(db)) rc = sqlite3_extended_errcode(db);
  char *report = sqlite3_mprintf("%lld\n%d\n%llu\n%s", injection.steps, rc, (sqlite3_uint64)digest,
                                 rc ? sqlite3_errmsg(db) : "");
  sqlite3_result_text(context, report, -1, sqlite3_free);
}
