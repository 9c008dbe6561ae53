#include "core/base/cpu.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_bool cpu_use_vectors;

void sfx_cpu_detect(void) {
  const char *portable = getenv("SUFFIX_PORTABLE");
#if SFX_AVX2
  bool usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
#else
  bool usable = SFX_NEON;
#endif
  if (portable && strcmp(portable, "1") == 0) usable = false;
  atomic_store_explicit(&cpu_use_vectors, usable, memory_order_relaxed);
}

bool sfx_cpu_vectors(void) {
  return atomic_load_explicit(&cpu_use_vectors, memory_order_relaxed);
}
