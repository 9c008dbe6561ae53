/*
** Folds: the differences between texts that a search ignores. key.h applies them.
*/
#ifndef SFX_FOLD_H
#define SFX_FOLD_H

#include "core/text/utf8.h"

/* An index stores the number of its fold. So neither a number nor what it means may change. */
typedef enum sfx_fold {
  SFX_FOLD_NONE = 0,
  SFX_FOLD_CASE = 1,
  SFX_FOLD_ACCENTS = 2,
  SFX_FOLD_SEARCH = 3
} sfx_fold;

#define SFX_FOLD_COUNT 4
#define SFX_FOLD_NAMES "none", "case", "accents", "search"

/* The Unicode version of the tables, as 150000 for 15.0.0. */
uint32_t sfx_fold_version(void);

/*
** Writes what `code` folds to, in UTF-8, and returns the bytes written: 0 for a dropped mark. Not
** for SFX_FOLD_SEARCH, under which that depends on the neighbouring characters.
*/
size_t sfx_fold_code(uint32_t code, sfx_fold fold, uint8_t folded[4]);

#define SFX_CASE_VARIANTS 4 /* the most characters that `case` folds alike */

/* Writes the code points that `case` folds as it does `code`, and returns how many they are. */
size_t sfx_case_variants(uint32_t code, uint32_t variants[SFX_CASE_VARIANTS]);

#endif
