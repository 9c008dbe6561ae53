/*
** Noticing that SQLite now turns REALs into other text than when they were indexed.
**
** A REAL is indexed as its text, which for 0.1 + 0.2 is "0.3" in SQLite 3.40 and
** "0.30000000000000004" in 3.53. So once such a value has been indexed, row 2 of ix_data holds the
** text of some sample values, for later connections to compare with their own.
*/
#ifndef SFX_REALS_H
#define SFX_REALS_H

#include "index/store/store.h"

/* False if every SQLite gives the same text for this value: a short decimal, such as 19.99. */
static inline bool sfx_real_text_may_vary(double value) {
  double size = value < 0 ? -value : value;
  if (!(size >= 0.001 && size < 1e9)) return value != 0;
  double millionths = (double)(int64_t)(size * 1e6 + 0.5);
  double nearest = millionths / 1e6;
  return nearest != size;
}

typedef enum sfx_reals {
  SFX_REALS_NONE, /* no such value has been indexed */
  SFX_REALS_SAME,
  SFX_REALS_DIFFER
} sfx_reals;

/* Compares the stored samples with this connection's. SFX_REALS_NONE on error. */
sfx_reals sfx_reals_compare(sfx_store *store);

/* Stores this connection's samples. */
int sfx_reals_record(sfx_store *store);

#endif
