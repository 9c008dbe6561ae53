/*
** The manifest: row 0 of ix_data, which lists the segments and holds the settings that commands can
** change. doc/format.md gives its bytes.
*/
#ifndef SFX_MANIFEST_H
#define SFX_MANIFEST_H

#include "index/store/store.h"

#define SFX_FORMAT 2 /* the version that is written; every earlier one is still read */

/* A segment's entry in the manifest. */
typedef struct sfx_descriptor {
  uint32_t kind;       /* see segment/kinds.h */
  uint32_t number;     /* gives the ids of its blocks: see sfx_first_block_id() */
  uint32_t block_size; /* bytes in a full block */
  uint32_t text_size;  /* bytes of folded text, separators included */
  uint32_t entries;    /* characters of that text, separators included */
  uint32_t rows;
  uint32_t widest; /* the greatest that sfx_key_append() gave for a value, and at least 1 */

  /* Its deleted rows: the number of their bitmap or 0, how many they are, and their weight. */
  uint32_t tombstones_number, tombstones, deleted_weight;
  int64_t first_id, last_id; /* the least and the greatest rowid */
  uint64_t token;            /* random: tells this segment from any other that has had its number */
  uint64_t checksum;         /* sfx_hash() over the blocks in order, from 0 */
  uint64_t tombstones_checksum;
  uint64_t cells; /* of a compact segment, and otherwise 0; not in format 1 */
} sfx_descriptor;

typedef SFX_ARRAY(sfx_descriptor) sfx_descriptors;

/* Reads the manifest's bytes into an empty buffer, which the caller frees. */
int sfx_manifest_read(sfx_store *store, sfx_buffer *bytes);

/*
** Checks those bytes, appends their descriptors to `segments`, and sets the store's versions,
** settings and weights. The work of a newer version gives SQLITE_ERROR, and damage gives
** SQLITE_CORRUPT_VTAB.
*/
int sfx_manifest_decode(sfx_store *store, const sfx_buffer *bytes, sfx_descriptors *segments);

/* Fails with SQLITE_ERROR, saying that the index has `what` with this number, and is too new. */
int sfx_manifest_refuse_newer(sfx_store *store, const char *what, uint32_t number);

/*
** Stores a manifest in the current format, of these segments, which are in rising order of number,
** these settings, and the store's weights and Unicode version.
*/
int sfx_manifest_write(sfx_store *store, const sfx_descriptors *segments, const uint32_t *settings);

#endif
