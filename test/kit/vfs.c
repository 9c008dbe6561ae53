/*
** The VFS that fails. It lets the default one open each file, and then swaps some of its methods.
*/
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "fault.h"

#include <signal.h>

typedef struct faulty_methods {
  sqlite3_io_methods methods;
  const sqlite3_io_methods *real;
} faulty_methods;

static sqlite3_vfs *real_vfs;

static const sqlite3_io_methods *real_methods(sqlite3_file *file) {
  return ((const faulty_methods *)file->pMethods)->real;
}

static bool change_fails(void) {
  if (kit_fails(KIT_KILL)) raise(SIGKILL);
  return kit_fails(KIT_IO);
}

static int faulty_read(sqlite3_file *file, void *bytes, int size, sqlite3_int64 offset) {
  if (kit_fails(KIT_IO)) return SQLITE_IOERR_READ;
  return real_methods(file)->xRead(file, bytes, size, offset);
}

static int faulty_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset) {
  if (kit_fails(KIT_IO)) return SQLITE_IOERR_WRITE;
  if (kit_fails(KIT_FULL)) return SQLITE_FULL;
  bool dies = kit_fails(KIT_KILL);
  int rc = real_methods(file)->xWrite(file, bytes, dies ? (size + 1) / 2 : size, offset);
  if (dies) raise(SIGKILL);
  return rc;
}

static int faulty_truncate(sqlite3_file *file, sqlite3_int64 size) {
  return change_fails() ? SQLITE_IOERR_TRUNCATE : real_methods(file)->xTruncate(file, size);
}

static int faulty_sync(sqlite3_file *file, int flags) {
  (void)file, (void)flags;
  return change_fails() ? SQLITE_IOERR_FSYNC : SQLITE_OK;
}

static int faulty_delete(sqlite3_vfs *vfs, const char *path, int sync_folder) {
  (void)vfs, (void)sync_folder;
  return change_fails() ? SQLITE_IOERR_DELETE : real_vfs->xDelete(real_vfs, path, 0);
}

static int faulty_open(sqlite3_vfs *vfs, const char *path, sqlite3_file *file, int flags,
                       int *granted) {
  static faulty_methods known[8]; /* one for each way of locking */
  (void)vfs;
  int rc = real_vfs->xOpen(real_vfs, path, file, flags, granted);
  if (rc) return rc;
  faulty_methods *faulty = known;
  while (faulty->real && faulty->real != file->pMethods) faulty++;
  *faulty = (faulty_methods){*file->pMethods, file->pMethods};
  faulty->methods.xRead = faulty_read;
  faulty->methods.xWrite = faulty_write;
  faulty->methods.xTruncate = faulty_truncate;
  faulty->methods.xSync = faulty_sync;
  file->pMethods = &faulty->methods;
  return SQLITE_OK;
}

int kit_register_vfs(void) {
  static sqlite3_vfs vfs;
  real_vfs = sqlite3_vfs_find(NULL);
  if (!real_vfs) return SQLITE_ERROR;
  vfs = *real_vfs;
  vfs.zName = "faulty";
  vfs.xOpen = faulty_open;
  vfs.xDelete = faulty_delete;
  return sqlite3_vfs_register(&vfs, 0);
}
