/*
** The Hamming distance: the number of positions at which two strings of equal length differ.
*/
#ifndef SFX_HAMMING_H
#define SFX_HAMMING_H

#include "core/base/poll.h"
#include "core/text/text.h"

/*
** Sets *distance to the Hamming distance in characters, or to SIZE_MAX if the lengths differ or the
** distance is over `bound`. Returns the poll's status.
*/
int sfx_hamming(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance);

#endif
