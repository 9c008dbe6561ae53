#include "kit.h"

SQLITE_EXTENSION_INIT1

static struct {
  const char *name;
  int argc;
  kit_body *body;
} functions[128];
static size_t function_count;

void kit_add(const char *name, int argc, kit_body *body) {
  if (function_count == sizeof functions / sizeof functions[0]) abort();
  functions[function_count].name = name;
  functions[function_count].argc = argc;
  functions[function_count++].body = body;
}

void *kit_alloc(size_t count, size_t size) {
  void *block = calloc(count + 1, size);
  if (!block) abort();
  return block;
}

kit_string kit_split(sqlite3_value *value, bool binary) {
  kit_string string = {binary ? sqlite3_value_blob(value) : sqlite3_value_text(value), 0, NULL};
  int size = sqlite3_value_bytes(value);
  string.start = kit_alloc((size_t)size + 1, sizeof(int));
  for (int at = 0; at < size;) {
    if (string.bytes[at++] >= 0xc0 && !binary) {
      while (at < size && (string.bytes[at] & 0xc0) == 0x80) at++;
    }
    string.start[++string.length] = at;
  }
  return string;
}

bool kit_all_blobs(sqlite3_value **argv, int count) {
  for (int i = 0; i < count; i++) {
    if (sqlite3_value_type(argv[i]) != SQLITE_BLOB) return false;
  }
  return true;
}

int kit_compare(const kit_string *a, int i, const kit_string *b, int j) {
  int size_a = a->start[i + 1] - a->start[i];
  int size_b = b->start[j + 1] - b->start[j];
  int order = memcmp(a->bytes + a->start[i], b->bytes + b->start[j],
                     (size_t)(size_a < size_b ? size_a : size_b));
  return order ? order : size_a - size_b;
}

KIT_FUNCTION(kit_memory_used, 0) {
  sqlite3_result_int64(context, sqlite3_memory_used());
}

/* The most memory in use at once since the last call. */
KIT_FUNCTION(kit_memory_peak, 0) {
  sqlite3_result_int64(context, sqlite3_memory_highwater(1));
}

int sqlite3_kit_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api)
  int rc = SQLITE_OK;
  for (size_t i = 0; !rc && i < function_count; i++) {
    rc = sqlite3_create_function(db, functions[i].name, functions[i].argc, SQLITE_UTF8, NULL,
                                 functions[i].body, NULL, NULL);
  }
  return rc;
}
