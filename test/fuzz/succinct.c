/*
** The FM-index of the text :a against its oracle, and then with the stored bits that :b names
** flipped. Knob 1 chooses the block size.
*/
#include "fuzz.h"

#include "../succinct/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_read(data, size, 1500);
  sqlite3 *db = fuzz_open(); /* which gives the core its allocator, and chooses the kernels */
  const uint8_t *text = fuzz.strings[0].data;
  uint32_t text_size = (uint32_t)fuzz.strings[0].size;
  uint32_t block_size = 32 + fuzz.knobs[1] * 4u;
  const char *wrong = NULL;
  if (text_size && fuzz.strings[1].size) {
    wrong =
        check_damaged_fm(text, text_size, block_size, fuzz.strings[1].data, fuzz.strings[1].size);
  } else if (text_size) {
    wrong = check_fm(text, text_size, block_size, fuzz.knobs[2]);
  }
  fuzz_assert(!wrong, wrong);
  fuzz_close(db);
  return 0;
}
