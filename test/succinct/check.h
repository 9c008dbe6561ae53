/*
** Checks of ext/core/succinct against naive oracles, shared by test/succinct.test and the fuzzer.
** Each returns NULL, or a description of the first thing that is wrong.
*/
#ifndef SUCCINCT_CHECK_H
#define SUCCINCT_CHECK_H

#include <stddef.h>
#include <stdint.h>

/* Compares fields and a rank vector, made of `size` bytes, with reading them bit by bit. */
const char *check_bits(const uint8_t *bytes, uint32_t size);

/*
** Indexes a text that is not empty, with SFX_FM_END replaced, and compares every query with the
** sorted prefixes. `seed` chooses the ranges and patterns.
*/
const char *check_fm(const uint8_t *text, uint32_t size, uint32_t block_size, uint32_t seed);

/*
** The same index, in which every four bytes of `changes` flip one stored bit. Every query must stay
** in bounds. If inversion accepts the index, it must be a right index of the text that comes out.
*/
const char *check_damaged_fm(const uint8_t *text, uint32_t size, uint32_t block_size,
                             const uint8_t *changes, size_t changes_size);

#endif
