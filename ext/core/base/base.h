/*
** What every layer shares: assertions, status codes, the allocator and a few macros.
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

/* Status codes. They have the values of SQLite's, so the layers above need not translate them. */
enum { SFX_OK = 0, SFX_NOMEM = 7, SFX_INTERRUPT = 9, SFX_TOOBIG = 18 };

#define SFX_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SFX_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SFX_MAX(a, b) ((a) > (b) ? (a) : (b))

#define SFX_LIKELY(x) __builtin_expect(!!(x), 1)
#define SFX_UNLIKELY(x) __builtin_expect(!!(x), 0)

/*
** SFX_INLINE forces inlining. A kernel uses it to take a flag such as `swaps` as a constant
** argument, so that one body compiles to a separate loop for each value.
*/
#ifdef __OPTIMIZE__
#define SFX_INLINE static inline __attribute__((always_inline))
#else /* keep a single copy, so that a debugger or a coverage report can show it */
#define SFX_INLINE static inline
#endif
#define SFX_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/*
** The allocator, which the program that links the core must define. The extension uses SQLite's
** (see host/host.c): its blocks are 8-byte aligned and under 2 GiB, and worker threads must not
** call it.
**
** sfx_resize() resizes `block`, or allocates if that is NULL, to hold `count` items of `size`
** bytes. It returns NULL only on failure, which includes overflow, and then leaves the block as it
** was. A count of 0 succeeds.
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
