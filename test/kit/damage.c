/*
** For the tests of damage and crashes: forging checksums, and ending the process on time.
*/
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "kit.h"

#include <sys/time.h>

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15u;
  return hash ^ hash >> 32;
}

/* kit_checksum(seed, bytes): the stored format's checksum. */
KIT_FUNCTION(kit_checksum, 2) {
  uint64_t hash = (uint64_t)sqlite3_value_int64(argv[0]);
  const unsigned char *bytes = sqlite3_value_blob(argv[1]);
  int size = sqlite3_value_bytes(argv[1]);
  uint64_t word = 0;
  for (int at = 0; at < size; at++) {
    word |= (uint64_t)bytes[at] << at % 8 * 8;
    if (at % 8 < 7) continue;
    hash = mix(hash, word);
    word = 0;
  }
  sqlite3_result_int64(context, (sqlite3_int64)mix(hash, word | (uint64_t)size << 56));
}

/* kit_alarm(microseconds): SIGALRM ends this process after that time, without warning. 0: never. */
KIT_FUNCTION(kit_alarm, 1) {
  sqlite3_int64 time = sqlite3_value_int64(argv[0]);
  struct itimerval timer = {.it_value = {time / 1000000, time % 1000000}};
  sqlite3_result_int(context, setitimer(ITIMER_REAL, &timer, NULL) == 0);
}
