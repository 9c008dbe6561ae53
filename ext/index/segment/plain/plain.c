#include "index/segment/plain/plain.h"

#include "index/segment/plain/encode.h"
#include "index/segment/plain/suffix_array.h"

static sfx_range plain_root(sfx_segment *segment) {
  return (sfx_range){0, segment->descriptor.entries, 0};
}

/* The sample is the directory, which has one key for each block of the suffix array. */
static sfx_range plain_sample_root(sfx_segment *segment) {
  return (sfx_range){0, ((sfx_plain *)segment)->directory.size / SFX_DIRECTORY_KEY, 0};
}

/* The separator is the greatest byte, so the suffixes that start with one come last. */
static sfx_range plain_sorted_suffixes(sfx_segment *segment) {
  return (sfx_range){0, segment->descriptor.entries - segment->map.values - 1, 0};
}

static sfx_text plain_text(sfx_segment *segment, uint32_t begin, uint32_t end) {
  return sfx_plain_text((sfx_plain *)segment, begin, end);
}

static void plain_prefetch_text(sfx_segment *segment, uint32_t position) {
  sfx_stream_prefetch(&((sfx_plain *)segment)->text, position);
}

static uint64_t plain_checksum(sfx_segment *segment) {
  const sfx_plain *plain = (const sfx_plain *)segment;
  uint64_t sum = sfx_stream_checksum(&plain->text, 0);
  sum = sfx_row_map_checksum(&segment->map, sum);
  sum = sfx_stream_checksum(&plain->directory, sum);
  for (int i = 0; i < SFX_PLAIN_LEVELS; i++) sum = sfx_stream_checksum(&plain->levels[i], sum);
  return sum;
}

const sfx_segment_kind *sfx_plain_kind(void) {
  static const sfx_segment_kind kind = {
      .id = 1,
      .struct_size = sizeof(sfx_plain),
      .stores_text = true,
      .lay_out = sfx_plain_lay_out,
      .root = plain_root,
      .narrow = sfx_plain_narrow,
      .children = sfx_plain_children,
      .locate = sfx_plain_locate,
      .sample_root = plain_sample_root,
      .sample_narrow = sfx_plain_narrow_directory,
      .sample_depth = SFX_DIRECTORY_KEY,
      .sorted_suffixes = plain_sorted_suffixes,
      .text = plain_text,
      .prefetch_text = plain_prefetch_text,
      .checksum = plain_checksum,
      .check = sfx_plain_check,
      .allocate = sfx_plain_allocate,
      .sort = sfx_plain_sort,
      .encode = sfx_plain_encode,
      .release = sfx_plain_release,
  };
  return &kind;
}
