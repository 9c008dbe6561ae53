/*
** What a search ignores: the folding of single characters.
*/
#ifndef SFX_FOLD_H
#define SFX_FOLD_H

#include "core/text/text.h"

typedef enum sfx_fold { SFX_FOLD_NONE, SFX_FOLD_CASE, SFX_FOLD_ACCENTS } sfx_fold;
#define SFX_FOLD_NAMES "none", "case", "accents"

#define SFX_MALFORMED UINT32_MAX

/* The Unicode version of the tables, as 150000 for 15.0.0. */
uint32_t sfx_fold_version(void);

/* The code point of one character of `size` bytes; SFX_MALFORMED unless it is strict UTF-8. */
uint32_t sfx_code_point(const uint8_t *character, size_t size);

/* Writes what `code` folds to, in UTF-8, and returns the bytes written: 0 for a dropped mark. */
size_t sfx_fold_code(uint32_t code, sfx_fold fold, uint8_t folded[4]);

#endif
