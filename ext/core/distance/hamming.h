/*
** Hamming distance: the number of places at which two strings of one length differ.
*/
#ifndef SFX_HAMMING_H
#define SFX_HAMMING_H

#include "core/text/text.h"

/* The distance; SIZE_MAX if the lengths differ. It may stop at any count that is over `bound`. */
size_t sfx_hamming(sfx_text a, sfx_text b, size_t bound);

#endif
