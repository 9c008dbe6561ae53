#include "core/query/bm25.h"

#define BM25_LOG_2 0.6931471805599453
#define BM25_SERIES_TERMS 16 /* each is at most a ninth of the one before */

/*
** The natural logarithm of 1 + x, for x >= 0. The extension does not link the maths library. The
** argument is halved until it is below 2, and then log(y) = 2 artanh((y - 1) / (y + 1)).
*/
static double bm25_log1p(double x) {
  double halvings = 0;
  while (x >= 1) {
    x = (x - 1) / 2;
    halvings++;
  }
  double ratio = x / (x + 2);
  double series = 0;
  for (int i = BM25_SERIES_TERMS; i-- > 0;) series = series * ratio * ratio + 1.0 / (2 * i + 1);
  return halvings * BM25_LOG_2 + 2 * ratio * series;
}

double sfx_bm25_idf(uint64_t rows, uint64_t occurrences) {
  return bm25_log1p((double)SFX_MAX(rows, 1) / ((double)occurrences + 1));
}
