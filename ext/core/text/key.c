#include "core/text/key.h"

#include "core/text/fold_methods.h"

#define KEY_STRIDE 16384 /* bytes of key between two polls */

int sfx_key_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll, size_t *widest) {
  return sfx_fold_methods_of(fold)->append(key, text, fold, poll, widest);
}

int sfx_key_decode(sfx_buffer *text, sfx_text key) {
  if (SFX_RESERVE(text, key.size)) return SFX_NOMEM;
  for (size_t at = 0; at < key.size;) {
    uint8_t byte = key.data[at++];
    if (byte >= SFX_ESCAPE_STRAY && at < key.size) {
      uint8_t escape = byte;
      byte = (uint8_t)(key.data[at++] | (escape == SFX_ESCAPE_STRAY ? 0 : 0x40));
      for (bool more = escape == SFX_ESCAPE_RUN; more && at < key.size;) {
        more = key.data[at++] & 0x20;
      }
    }
    text->data[text->count++] = byte;
  }
  return SFX_OK;
}

/*
** Moves `at` forwards to the last boundary that has at most `key_byte` bytes of key before it.
** Returns the boundary after that one, or the same one at the end of the text.
*/
static sfx_boundary key_seek(sfx_text text, sfx_fold fold, size_t key_byte, sfx_boundary *at) {
  const sfx_fold_methods *methods = sfx_fold_methods_of(fold);
  assert(at->key_byte <= key_byte);
  for (sfx_boundary next = *at;;) {
    methods->skip(text, fold, key_byte, false, &next);
    *at = next;
    if (next.byte == text.size) return next;
    methods->step(text, fold, &next);
    if (next.key_byte > key_byte) return next;
  }
}

size_t sfx_key_growth(sfx_fold fold) {
  return sfx_fold_methods_of(fold)->growth;
}

int sfx_key_check_size(sfx_text text, sfx_fold fold, size_t limit, sfx_poll *poll) {
  if ((uint64_t)text.size * sfx_key_growth(fold) <= limit) return SFX_OK;
  int rc = SFX_OK;
  for (sfx_boundary at = {0}; !rc && at.byte < text.size;) {
    size_t from = at.byte;
    at = key_seek(text, fold, at.key_byte + KEY_STRIDE, &at);
    rc = at.key_byte > limit ? SFX_TOOBIG : sfx_poll_work(poll, KEY_STRIDE + at.byte - from);
  }
  return rc;
}

/*
** One cluster can give millions of bytes of key, and so hold as many places. To read it only once,
** each end of the place remembers how far its cluster reaches, and stays put while it is right.
*/
void sfx_key_place(sfx_text text, sfx_fold fold, size_t begin, size_t end, sfx_place *place) {
  if (begin < place->begin.key_byte || end == 0) *place = (sfx_place){{0}, {0}};
  if (end == 0) return;
  if (begin >= place->begin.inner_key_byte) {
    if (place->end.key_byte <= begin) place->begin = place->end;
    size_t reach = key_seek(text, fold, begin, &place->begin).key_byte;
    place->begin.inner_key_byte = reach;
  }
  if (end <= place->begin.key_byte) {
    place->end = place->begin;
    place->end.inner_key_byte = place->end.key_byte;
  } else if (end <= place->end.inner_key_byte || end > place->end.key_byte) {
    bool resume = place->end.byte > place->begin.byte && end > place->end.key_byte;
    sfx_boundary last = resume ? place->end : place->begin;
    place->end = key_seek(text, fold, end - 1, &last);
    place->end.inner_key_byte = last.key_byte;
  }
}

bool sfx_key_keeps_length(sfx_fold fold) {
  return sfx_fold_methods_of(fold)->keeps_length;
}

bool sfx_key_next_cluster(sfx_text text, sfx_fold fold, sfx_place *cluster) {
  const sfx_fold_methods *methods = sfx_fold_methods_of(fold);
  methods->skip(text, fold, cluster->end.key_byte + KEY_STRIDE, true, &cluster->end);
  cluster->begin = cluster->end;
  if (cluster->end.byte == text.size) return false;
  methods->step(text, fold, &cluster->end);
  return true;
}
