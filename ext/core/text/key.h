/*
** Keys: the form in which an index holds and compares text.
**
** A key is the folded text with each malformed character rewritten as an escape, so that no
** character is a prefix of another, and no character starts with a continuation byte (10xxxxxx).
** Then one key occurs in another as bytes exactly where it occurs as characters. In these escapes,
** L is the lead byte minus 0x40, which makes it a continuation byte:
**
**     F8 c          a stray continuation byte c
**     F9 L          a lead byte with nothing after it
**     FA L n c...   a lead byte with n continuation bytes. n is written five bits to a byte, low
**                   bits first, as 101xxxxx, or 100xxxxx for the last.
**
** The fold `search` reads malformed bytes as Windows-1252, so its keys have no escapes.
**
** A key splits into characters by the rule of text.h, and never holds SFX_SEPARATOR. It is at most
** twice the size of its text, or eleven times under `search`.
*/
#ifndef SFX_KEY_H
#define SFX_KEY_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/cluster.h"
#include "core/text/fold.h"

enum { SFX_ESCAPE_STRAY = 0xf8, SFX_ESCAPE_LEAD = 0xf9, SFX_ESCAPE_RUN = 0xfa };
#define SFX_SEPARATOR 0xff

/* More bytes than any well-formed character has. See sfx_key_append(). */
#define SFX_WIDEST_MALFORMED 5

/*
** Appends the key of `text`.
**
** *widest becomes 0 if the text is ASCII and the key's bytes are its characters one for one, which
** under `search` also needs that it has no run of white space. Otherwise it becomes a bound on the
** bytes in any character of the key. Under `search` that bound is SFX_WIDEST_MALFORMED exactly when
** the text is malformed, of which the key itself shows no trace.
*/
int sfx_key_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll, size_t *widest);

/* No key under this fold has more than this many times the bytes of its text. */
size_t sfx_key_growth(sfx_fold fold);

/*
** Returns SFX_TOOBIG if the key of `text` would have more than `limit` bytes. Allocates nothing,
** and does not read a text that is too short to reach the limit.
*/
int sfx_key_check_size(sfx_text text, sfx_fold fold, size_t limit, sfx_poll *poll);

/* Appends the folded text that `key` stands for. Any bytes are accepted. */
int sfx_key_decode(sfx_buffer *text, sfx_text key);

/*
** Moves `place` to the whole clusters of `text` that give bytes [begin, end) of its key. Start with
** it zeroed; places taken left to right cost one pass. Any range is accepted, and gives a place
** inside the text.
*/
void sfx_key_place(sfx_text text, sfx_fold fold, size_t begin, size_t end, sfx_place *place);

/* Whether every stored character gives exactly one character of key under this fold. */
bool sfx_key_keeps_length(sfx_fold fold);

/*
** Moves `cluster`, which starts zeroed, to a later cluster of `text`, or returns false if none is
** left. The only clusters that it may pass over are one character that gives one character of key.
*/
bool sfx_key_next_cluster(sfx_text text, sfx_fold fold, sfx_place *cluster);

#endif
