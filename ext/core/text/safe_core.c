#include "core/text/safe_core.h"

#include "core/text/fold_methods.h"

/* The first of the longest runs of well-formed characters in `text`. */
static sfx_text safe_core_well_formed(sfx_text text) {
  sfx_text longest = sfx_text_slice(text, 0, 0);
  for (size_t begin = 0, at = 0, next; at < text.size; at = next) {
    next = sfx_text_next(text, at);
    if (sfx_code_point(text.data + at, next - at) == SFX_MALFORMED) begin = next;
    if (next - begin > longest.size) longest = sfx_text_slice(text, begin, next);
  }
  return longest;
}

int sfx_key_safe_core(sfx_buffer *key, sfx_text literal, sfx_fold fold, unsigned anchors,
                      sfx_poll *poll, sfx_safe_core *core) {
  const sfx_fold_methods *methods = sfx_fold_methods_of(fold);
  sfx_text text = safe_core_well_formed(literal);
  core->unless_malformed = !sfx_text_is_ascii(literal);
  core->intact = 0;
  /* Even an empty literal has no intact edge: it may lie inside one of the value's characters. */
  if (text.size && text.data == literal.data) core->intact |= SFX_EDGE_LEFT;
  if (text.size && text.data + text.size == literal.data + literal.size) {
    core->intact |= SFX_EDGE_RIGHT;
  }
  anchors &= core->intact;

  if (methods->trim_text_start && !(anchors & SFX_EDGE_LEFT)) {
    if (!methods->trim_text_start(&text)) core->intact &= ~(unsigned)SFX_EDGE_LEFT;
  }
  size_t begin = key->count;
  size_t widest;
  int rc = methods->append(key, text, fold, poll, &widest);
  if (!rc && methods->trim_key_end && !(anchors & SFX_EDGE_RIGHT)) {
    sfx_text folded = {key->data + begin, key->count - begin, false};
    if (!methods->trim_key_end(&folded)) core->intact &= ~(unsigned)SFX_EDGE_RIGHT;
    key->count = begin + folded.size;
  }
  return rc;
}
