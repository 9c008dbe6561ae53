/*
** What every layer shares: status codes, the allocator and a few macros.
*/
#ifndef SFX_BASE_H
#define SFX_BASE_H

/*
** assert() states what the code guarantees, and is compiled in only with SFX_DEBUG. What comes from
** a database file or from a user is never asserted: it is checked, and gives an error.
*/
#if !defined(SFX_DEBUG) && !defined(NDEBUG)
#define NDEBUG 1
#endif

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Status codes. They equal SQLite's, so they pass between the layers untranslated. */
enum { SFX_OK = 0, SFX_NOMEM = 7, SFX_INTERRUPT = 9, SFX_TOOBIG = 18 };

#define SFX_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SFX_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SFX_MAX(a, b) ((a) > (b) ? (a) : (b))

#define SFX_LIKELY(x) __builtin_expect(!!(x), 1)
#define SFX_UNLIKELY(x) __builtin_expect(!!(x), 0)
#ifdef __OPTIMIZE__
#define SFX_INLINE static inline __attribute__((always_inline))
#else /* one copy, for a debugger or a coverage report to show */
#define SFX_INLINE static inline
#endif
#define SFX_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/*
** The allocator seam, which the program that links the core defines. The extension's is SQLite's
** allocator: blocks are 8-byte aligned and under 2 GiB, and worker threads must not call it.
**
** sfx_resize() makes `block` (or NULL) hold `count` items of `size` bytes. It returns NULL only on
** failure, which includes overflow and leaves the block as it was. A count of 0 succeeds.
*/
void *sfx_resize(void *block, size_t count, size_t size);
void sfx_free(void *block);

static inline void *sfx_alloc(size_t count, size_t size) {
  return sfx_resize(NULL, count, size);
}

static inline void *sfx_alloc_zero(size_t count, size_t size) {
  void *block = sfx_alloc(count, size);
  if (block) memset(block, 0, count * size);
  return block;
}

#endif
