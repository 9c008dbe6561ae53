#include "core/base/idset.h"

#include "core/base/radix.h"

static int idset_append(sfx_idset *set, sfx_idword word) {
  if (!word.bits) return SFX_OK;
  if (set->count && set->data[set->count - 1].base == word.base) {
    set->data[set->count - 1].bits |= word.bits;
    return SFX_OK;
  }
  return SFX_PUSH(set, word);
}

int sfx_idset_add_bits(sfx_idset *set, int64_t first, uint64_t bits) {
  int offset = (int)(first & 63);
  int rc = idset_append(set, (sfx_idword){first - offset, bits << offset});
  if (rc || !offset || !(bits >> (64 - offset))) return rc;
  return idset_append(set, (sfx_idword){first - offset + 64, bits >> (64 - offset)});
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

uint64_t sfx_idset_size(const sfx_idset *set) {
  uint64_t size = 0;
  for (size_t i = 0; i < set->count; i++) size += (uint64_t)__builtin_popcountll(set->data[i].bits);
  return size;
}
