/*
** Keys: the form in which an index holds and compares text.
**
** A key is the folded text with each malformed character rewritten as an escape, so that no
** character is a prefix of another and only a character's first byte is outside 10xxxxxx. Then one
** key occurs in another as bytes exactly where it occurs as characters. The escapes, with L a lead
** byte less 0x40, are:
**
**     F8 c          a stray continuation byte c
**     F9 L          a lead byte with nothing after it
**     FA L n c...   a lead byte with n continuation bytes. n is written five bits to a byte, low
**                   bits first, as 101xxxxx, or 100xxxxx for the last.
**
** A key is at most twice the size of its text, splits into characters by the rule of text.h, and
** never holds SFX_SEPARATOR.
*/
#ifndef SFX_KEY_H
#define SFX_KEY_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/fold.h"

enum { SFX_ESCAPE_STRAY = 0xf8, SFX_ESCAPE_LEAD = 0xf9, SFX_ESCAPE_RUN = 0xfa };
#define SFX_SEPARATOR 0xff

/*
** Appends the key of `text`. *widest becomes 0 if the text is all ASCII, which makes the key's
** bytes the text's characters one for one; otherwise it bounds the bytes in any character of the
** key.
*/
int sfx_key_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll, size_t *widest);

/* Appends the folded text that `key` stands for. Any bytes are accepted. */
int sfx_key_decode(sfx_buffer *text, sfx_text key);

/* A boundary between two stored characters. */
typedef struct sfx_boundary {
  size_t byte, character; /* in the stored text, from 0 */
  size_t key_byte;
} sfx_boundary;

typedef struct sfx_place {
  sfx_boundary begin, end;
} sfx_place;

/*
** Moves `place` to the whole characters of `text` that give bytes [begin, end) of its key, with the
** dropped marks that follow them. Start with it zeroed; places taken left to right cost one pass.
*/
void sfx_key_place(sfx_text text, sfx_fold fold, size_t begin, size_t end, sfx_place *place);

#endif
