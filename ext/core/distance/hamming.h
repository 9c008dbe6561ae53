/*
** Hamming distance: the number of places at which two strings of one length differ.
*/
#ifndef SFX_HAMMING_H
#define SFX_HAMMING_H

#include "core/base/poll.h"
#include "core/text/text.h"

/*
** Sets *distance, to SIZE_MAX if the lengths differ or it is over `bound`. Returns the poll's
** status.
*/
int sfx_hamming(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance);

#endif
