/*
** What the fuzz targets share: reading an input, and running SQL on it.
**
** An input is fields with tabs between them. The bytes of the first are the knobs, which SQL reads
** as :0 to :9; the digit 0 is the number 0. The others are the strings :a, :b and so on. In a
** string, `#` stands for the string before it, so that short inputs give long and similar texts.
** The last bit of knob 0 chooses the portable kernels.
*/
#ifndef FUZZ_H
#define FUZZ_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FUZZ_KNOBS 10
#define FUZZ_STRINGS 8
#define FUZZ_STRATEGIES "cheapest", "scan", "filter", "hybrid", "walk", "dense"

typedef struct fuzz_string {
  uint8_t *data; /* an allocation of just this size */
  size_t size;
} fuzz_string;

typedef struct fuzz_input {
  uint8_t knobs[FUZZ_KNOBS];
  fuzz_string strings[FUZZ_STRINGS];
  bool blobs; /* bind the strings as BLOBs */
} fuzz_input;

extern fuzz_input fuzz;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads an input into `fuzz`, cutting each string to `longest` bytes. */
void fuzz_read(const uint8_t *data, size_t size, size_t longest);

/* A new in-memory database, with the extension and the naive oracles of the test kit. */
sqlite3 *fuzz_open(void);

/* Closes it. No statement may be left. */
void fuzz_close(sqlite3 *db);

/* Reports a failure, and ends the process, unless `holds`. */
void fuzz_assert(bool holds, const char *what);

/* Prepares the first statement of `sql` and binds the input. NULL if it does not compile. */
sqlite3_stmt *fuzz_prepare(sqlite3 *db, const char *sql);

/*
** Runs one statement and returns its status. *digest, unless NULL, takes in the rows in any order.
*/
int fuzz_try(sqlite3 *db, const char *sql, uint64_t *digest);

/* Runs one statement, formatted as by sqlite3_mprintf(), which must succeed. */
void fuzz_run(sqlite3 *db, const char *format, ...);

/* Both queries must succeed, and give the same rows in any order. */
void fuzz_same(sqlite3 *db, const char *query, const char *oracle);

/* Each pair of texts, with SELECT put before them, must give the same rows. NULL ends the list. */
void fuzz_same_each(sqlite3 *db, const char *const pairs[][2]);

/*
** Makes the table docs(id, x, y) from the strings :b to :h, and the index `ix` with the same rows.
** Knobs 1 to 4 choose its fold, its kind, its strategy and sizes, and which rows wait or are gone.
** Knob 5 makes its segments plain, compact or both.
*/
void fuzz_make_index(sqlite3 *db);

#endif
