/*
** Suffix sorting on one thread, beside libdivsufsort: one large text, and the same text in pieces
** of the size that small segments have.
*/
#include <divsufsort.h>

#include "core/suffix/sais.h"
#include "frame/bench.h"

#define RUNS 2

/* Sorts the first `total` bytes of the corpus as texts of `size` bytes each. */
static void compare_sorts(const bench_corpus *corpus, size_t total, size_t size, double target) {
  total = SFX_MIN(total, corpus->text.size);
  size = SFX_MIN(size, total);
  size_t count = total / size;
  uint32_t *ours = bench_alloc(total, sizeof *ours);
  saidx_t *theirs = bench_alloc(total, sizeof *theirs);
  void *scratch = bench_alloc(sfx_sais_scratch(size), 1);
  double our_times[RUNS], their_times[RUNS];
  for (int run = 0; run < RUNS; run++) {
    int failed = 0;
    double start = bench_now();
    for (size_t at = 0; at < count * size; at += size) {
      failed |= sfx_sais(corpus->text.data + at, size, ours + at, scratch, NULL);
    }
    double middle = bench_now();
    for (size_t at = 0; at < count * size; at += size) {
      failed |= divsufsort(corpus->text.data + at, theirs + at, size);
    }
    our_times[run] = (middle - start) / count;
    their_times[run] = (bench_now() - middle) / count;
    if (failed) bench_fail("a sort failed");
  }
  bench_row row = {
      bench_format("sort the suffixes of %d KiB of %s", (int)(size >> 10), corpus->name),
      "libdivsufsort", bench_summarize(our_times, RUNS), bench_summarize(their_times, RUNS),
      .target = target};
  if (memcmp(ours, theirs, total * sizeof *ours) != 0)
    bench_fail("%s: the arrays differ", row.work);
  bench_report(row);
  free(ours);
  free(theirs);
  free(scratch);
}

BENCH_GROUP(sais) {
  static const char *const names[] = {"english", "japanese", "dna"};
  for (size_t i = 0; i < SFX_COUNT(names); i++) {
    const bench_corpus *corpus = bench_load(names[i]);
    compare_sorts(corpus, 16 << 20, 16 << 20, 1.5);
    compare_sorts(corpus, 2 << 20, 256 << 10, 0);
    compare_sorts(corpus, 2 << 20, 8 << 10, 0);
  }
}
