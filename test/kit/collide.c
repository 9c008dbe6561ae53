/*
** Text made to defeat the hash table in which the suffix sorter names its pieces.
*/
#include "kit.h"

#define PIECE 16

static uint64_t next_random(uint64_t *state) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return *state >> 33;
}

/*
** Whether the bytes after the first rise and then fall, and are not 0. That makes them one piece.
*/
static bool is_one_piece(const unsigned char *piece) {
  int at = 1;
  while (at + 1 < PIECE && piece[at] <= piece[at + 1]) at++;
  while (at + 1 < PIECE && piece[at] >= piece[at + 1]) at++;
  return at + 1 == PIECE && piece[at] > 0;
}

/* The second word of a piece cancels what the first did to the hash. */
static void make_piece(unsigned char *piece, uint64_t *state) {
  do {
    uint64_t word = 0;
    piece[0] = 0;
    for (int i = 1; i < 8; i++) {
      piece[i] = (unsigned char)(piece[i - 1] + 1 + next_random(state) % 12);
      word |= (uint64_t)piece[i] << 8 * i;
    }
    word *= 0x9e3779b97f4a7c15u;
    word ^= word >> 32;
    for (int i = 0; i < 8; i++) piece[8 + i] = (unsigned char)(word >> 8 * i);
  } while (!is_one_piece(piece));
}

/* kit_colliding_text(kinds, count, seed): `count` pieces of 16 bytes, of `kinds` with one hash. */
KIT_FUNCTION(kit_colliding_text, 3) {
  size_t kinds = (size_t)sqlite3_value_int(argv[0]), count = (size_t)sqlite3_value_int(argv[1]);
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[2]);
  unsigned char *text = kit_alloc(count, PIECE);
  for (size_t i = 0; i < count; i++) {
    if (i < kinds || !kinds) {
      make_piece(text + i * PIECE, &state);
    } else {
      memcpy(text + i * PIECE, text + next_random(&state) % kinds * PIECE, PIECE);
    }
  }
  sqlite3_result_blob64(context, text, count * PIECE, free);
}
