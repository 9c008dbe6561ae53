#include "core/suffix/bwt.h"

#include "core/suffix/esa.h"

/* Counts the characters that equal the marker, and sets *last to the index of the last one. */
static int bwt_find_markers(sfx_text text, sfx_text marker, sfx_poll *poll, size_t *count,
                            size_t *last) {
  int rc = SFX_OK;
  *count = *last = 0;
  for (size_t i = 0, at = 0, end; !rc && at < text.size; i++, at = end) {
    end = sfx_text_next(text, at);
    if (text.data[at] == marker.data[0] && end - at == marker.size &&
        memcmp(text.data + at, marker.data, marker.size) == 0) {
      ++*count;
      *last = i;
    }
    rc = sfx_poll_work(poll, end - at);
  }
  return rc;
}

/* Copies a character, which is most often one byte. */
static void bwt_put(uint8_t *to, sfx_text character) {
  *to = *character.data;
  if (character.size > 1) memcpy(to, character.data, character.size);
}

int sfx_bwt_transform(sfx_text text, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                      sfx_bwt_fault *fault) {
  size_t markers, last;
  int rc = bwt_find_markers(text, marker, poll, &markers, &last);
  *fault = markers ? SFX_BWT_MARKERS : SFX_BWT_VALID;
  if (rc || *fault) return rc;
  sfx_esa esa;
  rc = sfx_esa_build(&esa, text, SFX_ESA_SUFFIXES, poll);
  if (!rc) rc = SFX_RESERVE(result, text.size + marker.size);
  /* Each row gives the character before its suffix. Row 0 is the empty suffix. */
  for (size_t row = 0; !rc && row <= esa.symbols.length; row++) {
    size_t at = row ? esa.suffixes[row - 1] : esa.symbols.length;
    sfx_text character = at ? sfx_symbols_slice(&esa.symbols, at - 1, 1) : marker;
    bwt_put(result->data + result->count, character);
    result->count += character.size;
    rc = sfx_poll_work(poll, 8);
  }
  sfx_esa_clear(&esa);
  return rc;
}

/*
** Computes the LF mapping (the paper's T): for each row but the marker's, the row of the suffix
** that is one character longer. Equal characters are in the same order in the last column as in the
** first, so this is a counting sort.
*/
static int bwt_lf_mapping(const sfx_symbols *symbols, size_t marker_row, uint32_t *lf,
                          sfx_poll *poll) {
  uint32_t *next = sfx_alloc_zero(symbols->alphabet, sizeof *next);
  int rc = next ? SFX_OK : SFX_NOMEM;
  for (size_t row = 0; !rc && row < symbols->length; row++) {
    next[sfx_symbols_at(symbols, row)] += row != marker_row;
    rc = sfx_poll_work(poll, 1);
  }
  for (uint32_t symbol = 0, sum = 1; !rc && symbol < symbols->alphabet; symbol++) {
    sum += next[symbol];
    next[symbol] = sum - next[symbol];
  }
  for (size_t row = 0; !rc && row < symbols->length; row++) {
    if (row != marker_row) lf[row] = next[sfx_symbols_at(symbols, row)]++;
    rc = sfx_poll_work(poll, 1);
  }
  sfx_free(next);
  return rc;
}

int sfx_bwt_invert(sfx_text transform, sfx_text marker, sfx_poll *poll, sfx_buffer *result,
                   sfx_bwt_fault *fault) {
  size_t markers, marker_row;
  int rc = bwt_find_markers(transform, marker, poll, &markers, &marker_row);
  *fault = markers == 1 ? SFX_BWT_VALID : SFX_BWT_MARKERS;
  if (rc || *fault) return rc;
  sfx_symbols symbols;
  size_t size = transform.size - marker.size, missing = size;
  rc = sfx_symbols_build(&symbols, transform, poll);
  uint32_t *lf = rc ? NULL : sfx_alloc(symbols.length, sizeof *lf);
  if (!rc) rc = lf ? bwt_lf_mapping(&symbols, marker_row, lf, poll) : SFX_NOMEM;
  if (!rc) rc = SFX_RESERVE(result, size);
  /*
  ** Following LF gives the text from its end to its start. If the input is a real transform, this
  ** visits every row before it reaches the marker's.
  */
  for (size_t row = 0; !rc && row != marker_row; row = lf[row]) {
    sfx_text character = sfx_symbols_slice(&symbols, row, 1);
    missing -= character.size;
    bwt_put(result->data + missing, character);
    rc = sfx_poll_work(poll, 32);
  }
  if (missing) *fault = SFX_BWT_NO_TRANSFORM;
  result->count = missing ? 0 : size;
  sfx_free(lf);
  sfx_symbols_clear(&symbols);
  return rc;
}
