/*
** An FM-index (Ferragina and Manzini, "Opportunistic Data Structures with Applications", 2000),
** whose blocks are read on demand.
**
** It is the index of the reversed text, so that a search extends its string to the right. A text of
** n bytes has n + 1 *entries*, one for each of its prefixes, in the order of the prefixes read
** backwards. All prefixes that end with a given string are then one range of entries. An entry's
** *symbol* is the byte that follows its prefix, and the symbols in order are the BWT. The mapping
** *LF* leads from an entry to that of the prefix one byte longer. Entry 0 is the empty prefix. The
** whole text has the symbol SFX_FM_END, which the text must not contain, and maps to entry 0.
**
** The entries are stored in cells (cell.h). An entry is *sampled* if the bytes that follow its
** prefix are a multiple of SFX_FM_SAMPLE_STEP; its sample is that multiple. A *directory* has the
** rest, as little-endian numbers:
**
**     256 x 32 bits    how often each symbol occurs
**     16 bits each     the entries in each cell
**     256 bitmaps      for each symbol, the cells that have it, in whole 64-bit words
**     32 bits each     the entry of every prefix whose length is a multiple of SFX_FM_INVERSE_STEP
**
** What is stored is untrusted. On any bytes every function here ends, and gives ranges and offsets
** that lie within the index and the text. It returns SFX_DAMAGED where it notices a contradiction,
** and hands on a failure of its source or its poll.
*/
#ifndef SFX_FM_H
#define SFX_FM_H

#include "core/base/poll.h"
#include "core/succinct/cell.h"

/* These three are part of the stored format. */
#define SFX_FM_END 0xfe
#define SFX_FM_SAMPLE_STEP 12
#define SFX_FM_INVERSE_STEP 192

enum { SFX_DAMAGED = 11 }; /* a status, which equals SQLite's SQLITE_CORRUPT */

/* The sizes that follow from the text's size, the block size and the number of cells. */
typedef struct sfx_fm_layout {
  sfx_cell_format format;
  uint32_t text_size, cells;
  /* In the directory, in bytes. */
  uint32_t sizes_at, bitmaps_at, bitmap_size, inverse_at, directory_size;
} sfx_fm_layout;

static inline sfx_cell_format sfx_fm_format(uint32_t text_size, uint32_t block_size) {
  return (sfx_cell_format){block_size, text_size + 1, text_size / SFX_FM_SAMPLE_STEP};
}

/* Returns false if no index can have these sizes. */
bool sfx_fm_layout_compute(uint32_t text_size, uint32_t block_size, uint32_t cells,
                           sfx_fm_layout *layout);

/* Where the stored parts come from. A cell is valid until the next call of `load` or `read`. */
typedef struct sfx_fm_source {
  /* Gives a decoded cell. */
  int (*load)(void *context, uint32_t number, sfx_cell **cell);
  /* The same if that takes no reading, and otherwise NULL. It invalidates no cell. */
  sfx_cell *(*peek)(void *context, uint32_t number);
  /* Copies `size` bytes of the directory. */
  int (*read)(void *context, uint32_t offset, uint32_t size, uint8_t *to);
} sfx_fm_source;

typedef struct sfx_fm {
  sfx_fm_layout layout;
  const sfx_fm_source *source;
  void *context;
  sfx_poll *poll;
  uint32_t firsts[256], counts[256]; /* the range of the prefixes that end with each symbol */
  uint32_t shift;
  uint32_t *guide;   /* for every 2^shift entries, the cell that has the first of them */
  uint32_t starts[]; /* each cell's first entry, and then the number of entries */
} sfx_fm;

/* Reads the start of the directory. Release *fm with sfx_free(); it is NULL after a failure. */
int sfx_fm_open(const sfx_fm_layout *layout, const sfx_fm_source *source, void *context,
                sfx_poll *poll, sfx_fm **fm);

/* The number of the cell that has an entry. */
static inline uint32_t sfx_fm_cell_of(const sfx_fm *fm, uint32_t entry) {
  assert(entry < fm->layout.format.entries);
  uint32_t number = fm->guide[entry >> fm->shift];
  number += fm->starts[number + 1] <= entry; /* most often enough, and without a branch */
  while (SFX_UNLIKELY(fm->starts[number + 1] <= entry)) number++;
  return number;
}

/* Gets a cell from the source, and checks that it has the entries that the directory gives it. */
static inline int sfx_fm_load(const sfx_fm *fm, uint32_t number, sfx_cell **cell) {
  int rc = fm->source->load(fm->context, number, cell);
  if (rc) return rc;
  return (*cell)->entries == fm->starts[number + 1] - fm->starts[number] ? SFX_OK : SFX_DAMAGED;
}

/* Entries [begin, end). */
typedef struct sfx_fm_range {
  uint32_t begin, end;
} sfx_fm_range;

/* One step of backward search. */
typedef struct sfx_fm_step {
  sfx_fm_range from;
  uint8_t symbol;
} sfx_fm_step;

#define SFX_FM_PATH_STEPS (SFX_FM_SAMPLE_STEP - 1)

/* The last steps of a backward search, for fm_retrace.h. Empty when zeroed. */
typedef struct sfx_fm_path {
  sfx_fm_range end; /* the range that they lead to */
  size_t count;     /* of all its steps; step i is kept at i modulo the array's size */
  sfx_fm_step steps[SFX_FM_PATH_STEPS];
} sfx_fm_path;

/* The last step of a path if `back` is 1, the one before if it is 2, and so on. */
static inline sfx_fm_step sfx_fm_path_step(const sfx_fm_path *path, uint32_t back) {
  assert(back > 0 && back <= SFX_MIN(path->count, SFX_FM_PATH_STEPS));
  return path->steps[(path->count - back) % SFX_FM_PATH_STEPS];
}

/*
** Makes the range of a string that of the string followed by `size` bytes of `key`. The range never
** grows, and is empty after a failure. The empty string's range is all the entries. The steps are
** added to `path` if that ends at the range, and otherwise replace it.
*/
int sfx_fm_narrow(const sfx_fm *fm, sfx_fm_range *range, const uint8_t *key, size_t size,
                  sfx_fm_path *path);

/*
** Lists the bytes that follow the string of a range, in no particular order, each with the range of
** the longer string. Together those are no larger than `range`. *count is 0 after a failure.
*/
int sfx_fm_children(const sfx_fm *fm, sfx_fm_range range, sfx_fm_child children[256],
                    uint32_t *count);

/* Copies text [begin, end), by one LF step for each byte from the inverse sample before it. */
int sfx_fm_extract(const sfx_fm *fm, uint32_t begin, uint32_t end, uint8_t *to);

/* Gives the entry of the prefix of `sample` * SFX_FM_INVERSE_STEP bytes. */
int sfx_fm_inverse_sample(const sfx_fm *fm, uint32_t sample, uint32_t *entry);

#endif
