/*
** Reading and writing the rows of ix_data(id, block), which hold the manifest, the segments' blocks
** and the tombstones.
**
** Reads go through one blob handle, which is moved from row to row. An open handle acts like an
** unfinished SELECT, so it is closed before each write and at the end of each operation.
*/
#ifndef SFX_DATA_H
#define SFX_DATA_H

#include "index/store/store.h"

/* The id of block 0 of a segment, or of a bitmap of tombstones, given its number. */
static inline int64_t sfx_first_block_id(uint32_t number) {
  return (int64_t)(number * UINT64_C(0x100000000));
}

/* Points store->blob at a row and returns the row's size; 0 on error. */
size_t sfx_data_seek(sfx_store *store, int64_t id);

/* Reads a row. The index is damaged unless the row has exactly `size` bytes. */
int sfx_data_read(sfx_store *store, int64_t id, void *bytes, size_t size);

/* Inserts or replaces a row. */
int sfx_data_write(sfx_store *store, int64_t id, const void *bytes, size_t size);

/* Deletes all the rows of the segment or bitmap that has this number. */
int sfx_data_delete(sfx_store *store, uint32_t number);

/* Closes the blob handle, if it is open. */
void sfx_data_close(sfx_store *store);

#endif
