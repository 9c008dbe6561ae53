/*
** The test kit: a second extension, with the naive oracles of the fast paths and the tests' probes.
** It shares no code with the extension that it checks. It is never under fault injection itself, so
** it takes its memory from the C library.
*/
#ifndef KIT_H
#define KIT_H

#include <sqlite3ext.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

SQLITE_EXTENSION_INIT3

typedef void kit_body(sqlite3_context *context, int argc, sqlite3_value **argv);

void kit_add(const char *name, int argc, kit_body *body);

/* Defines an SQL function and adds it to the kit. An `arguments` of -1 takes any number. */
#define KIT_FUNCTION(name, arguments)                                                              \
  static kit_body name;                                                                            \
  __attribute__((constructor)) static void add_##name(void) {                                      \
    kit_add(#name, arguments, name);                                                               \
  }                                                                                                \
  static void name(sqlite3_context *context, __attribute__((unused)) int argc,                     \
                   __attribute__((unused)) sqlite3_value **argv)

/* Zeroed memory, to be released with free(). Aborts if there is none. */
void *kit_alloc(size_t count, size_t size);

/* A string split into characters as substr() splits it. */
typedef struct kit_string {
  const unsigned char *bytes;
  int length; /* in characters */
  int *start; /* length + 1 byte offsets; release it with free() */
} kit_string;

/* Splits a value, into single bytes if `binary`. */
kit_string kit_split(sqlite3_value *value, bool binary);

/* Whether the first `count` arguments are all BLOBs. */
bool kit_all_blobs(sqlite3_value **argv, int count);

/* Orders character i of `a` and character j of `b`, counted from 0, by their bytes. */
int kit_compare(const kit_string *a, int i, const kit_string *b, int j);

#endif
