/*
** The choice between vector kernels and their portable versions, made at run time.
**
** A vector kernel stands inside `#if SFX_AVX2` or `#if SFX_NEON` and is called only when
** sfx_cpu_vectors() is true. AVX2 kernels carry SFX_TARGET_AVX2, so no compiler flag is needed.
*/
#ifndef SFX_CPU_H
#define SFX_CPU_H

#include "core/base/base.h"

#if defined(__x86_64__)
#include <immintrin.h>
#define SFX_AVX2 1
#define SFX_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define SFX_AVX2 0
#endif

#if defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#include <arm_neon.h>
#define SFX_NEON 1
#else
#define SFX_NEON 0
#endif

/*
** Detects what the processor supports. SUFFIX_PORTABLE=1 in the environment turns the vector
** kernels off, which lets the tests run both versions.
*/
void sfx_cpu_detect(void);

/* Returns whether to use the vector kernels. It is false until sfx_cpu_detect() has run. */
bool sfx_cpu_vectors(void);

#endif
