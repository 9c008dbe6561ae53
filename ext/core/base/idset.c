#include "core/base/idset.h"

#include "core/base/radix.h"

int sfx_idset_add(sfx_idset *set, int64_t id) {
  sfx_idword word = {id & ~(int64_t)63, (uint64_t)1 << (id & 63)};
  if (!set->count || set->data[set->count - 1].base != word.base) return SFX_PUSH(set, word);
  set->data[set->count - 1].bits |= word.bits;
  return SFX_OK;
}

int sfx_idset_add_range(sfx_idset *set, int64_t first, int64_t last) {
  assert(first <= last);
  sfx_idword word = {first & ~(int64_t)63, UINT64_MAX << (first & 63)};
  for (; word.base + 63 < last; word = (sfx_idword){word.base + 64, UINT64_MAX}) {
    if (SFX_PUSH(set, word)) return SFX_NOMEM;
  }
  word.bits &= UINT64_MAX >> (63 - (last & 63));
  return SFX_PUSH(set, word);
}

int sfx_idset_add_bitmap(sfx_idset *set, int64_t first, const uint64_t *bitmap, size_t words) {
  if (SFX_RESERVE(set, words + 1)) return SFX_NOMEM;
  int offset = (int)(first & 63);
  uint64_t base = (uint64_t)(first - offset);
  sfx_idword *to = set->data + set->count;
  uint64_t carried = set->count && to[-1].base == first - offset ? (--to)->bits : 0;
  /* An empty word is stored and then overwritten, which avoids an unpredictable branch. */
  for (size_t i = 0; i <= words; i++, base += 64) {
    uint64_t word = i < words ? bitmap[i] : 0;
    uint64_t bits = word << offset | carried;
    *to = (sfx_idword){(int64_t)base, bits};
    to += bits != 0;
    carried = word >> 1 >> (63 - offset);
  }
  set->count = (size_t)(to - set->data);
  return SFX_OK;
}

int sfx_idset_sort(sfx_idset *set, sfx_poll *poll) {
  int rc = SFX_SORT(set, poll);
  if (rc || !set->count) return rc;
  size_t last = 0;
  for (size_t i = 1; i < set->count; i++) {
    if (set->data[i].base == set->data[last].base) {
      set->data[last].bits |= set->data[i].bits;
    } else {
      set->data[++last] = set->data[i];
    }
  }
  set->count = last + 1;
  return SFX_OK;
}

int sfx_idset_unite(sfx_idset *set, const sfx_idset *other, sfx_poll *poll) {
  if (other->count && SFX_RESERVE(set, other->count)) return SFX_NOMEM;
  for (size_t i = 0; i < other->count; i++) set->data[set->count++] = other->data[i];
  return sfx_idset_sort(set, poll);
}

void sfx_idset_filter(sfx_idset *set, const sfx_idset *other, bool inside) {
  size_t kept = 0;
  for (size_t i = 0, j = 0; i < set->count; i++) {
    sfx_idword word = set->data[i];
    while (j < other->count && other->data[j].base < word.base) j++;
    uint64_t theirs =
        j < other->count && other->data[j].base == word.base ? other->data[j].bits : 0;
    word.bits &= inside ? theirs : ~theirs;
    if (word.bits) set->data[kept++] = word;
  }
  set->count = kept;
}

sfx_idwalk sfx_idset_from(const sfx_idset *set, int64_t id) {
  int offset = (int)(id & 63);
  size_t low = 0;
  for (size_t high = set->count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (set->data[middle].base < id - offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == set->count || set->data[low].base > id) return (sfx_idwalk){low, {0, 0}};
  return (sfx_idwalk){low + 1, {id - offset, set->data[low].bits >> offset << offset}};
}

bool sfx_idset_has(const sfx_idset *set, int64_t id) {
  return sfx_idset_from(set, id).rest.bits >> (id & 63) & 1;
}

bool sfx_idset_nearest(const sfx_idset *set, int64_t id, bool downwards, int64_t *nearest) {
  sfx_idwalk walk = sfx_idset_from(set, id);
  if (!downwards) return sfx_idset_next(set, &walk, nearest);
  /* The words before walk.next_word are those that start at or below `id`. */
  for (size_t i = walk.next_word; i-- > 0;) {
    sfx_idword word = set->data[i];
    if (word.base == (id & ~(int64_t)63)) word.bits &= UINT64_MAX >> (63 - (id & 63));
    if (!word.bits) continue;
    *nearest = word.base + (63 - __builtin_clzll(word.bits));
    return true;
  }
  return false;
}

uint64_t sfx_idset_size(const sfx_idset *set) {
  uint64_t size = 0;
  for (size_t i = 0; i < set->count; i++) size += (uint64_t)__builtin_popcountll(set->data[i].bits);
  return size;
}
