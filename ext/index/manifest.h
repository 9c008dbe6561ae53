/*
** The manifest: row 0 of {data}, which names the segments. Numbers are little-endian.
**
**     32 bits   the format version
**     32 bits   the Unicode version of the folding tables
**     64 bits   a hash of the definition: see manifest_shape()
**     32 bits   each: the settings memory, cache and threads
**     80 bytes  for each segment, in rising order of number: the fields of sfx_descriptor
**     64 bits   sfx_hash() of all the above, from 0
**
** The first and the last field keep their places in every version, so that a newer format can be
** told from damage.
*/
#ifndef SFX_MANIFEST_H
#define SFX_MANIFEST_H

#include "index/layout.h"

#include "index/index.h"

#define SFX_FORMAT 1

typedef SFX_ARRAY(sfx_descriptor) sfx_descriptors;

/* Brings index->segments and index->settings up to date. Segments that stay keep their blocks. */
int sfx_manifest_read(sfx_index *index);

/* Stores a manifest of these segments and settings. The next read takes it up. */
int sfx_manifest_write(sfx_index *index, const sfx_descriptors *segments, const uint32_t *settings);

/* Stores a new value of one setting. */
int sfx_manifest_configure(sfx_index *index, sfx_setting which, uint32_t value);

/* Reads the manifest, and fails if it is of a newer format. Returns false if it is damaged. */
bool sfx_manifest_try(sfx_index *index);

/* Drops all that was read. */
void sfx_manifest_forget(sfx_index *index);

#endif
