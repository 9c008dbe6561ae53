#include "index/segment/compact/compact.h"

#include "core/succinct/fm_invert.h"
#include "core/succinct/fm_locate.h"
#include "core/text/key.h"
#include "index/segment/compact/blocks.h"
#include "index/segment/compact/encode.h"

_Static_assert(SFX_FM_BATCH <= SFX_LOCATE_BATCH, "a visitor gets no more than it expects");

/*
** The FM-index has an entry for every byte, and one for the empty prefix. So this range is larger
** than the number of characters, but the ranges of all other strings are exact.
*/
static sfx_range compact_root(sfx_segment *segment) {
  return (sfx_range){0, segment->descriptor.text_size + 1, 0};
}

static sfx_range compact_narrow(sfx_segment *segment, sfx_range range, sfx_text more) {
  const sfx_fm *fm = sfx_compact_fm(segment);
  sfx_fm_range entries = {range.begin, fm ? range.end : range.begin};
  sfx_fm_path *path = &((sfx_compact *)segment)->path;
  if (fm) sfx_compact_set_error(segment, sfx_fm_narrow(fm, &entries, more.data, more.size, path));
  return (sfx_range){entries.begin, entries.end, range.depth + (uint32_t)more.size};
}

/* The bytes in a character of a key that starts with `lead`, or 0 if that does not tell. */
static uint32_t compact_character_size(uint8_t lead) {
  if (lead < 0x80 || lead == SFX_SEPARATOR) return 1;
  if (lead < 0xe0 || lead == SFX_ESCAPE_STRAY || lead == SFX_ESCAPE_LEAD) return 2;
  return lead < 0xf0 ? 3 : lead < SFX_ESCAPE_STRAY ? 4 : 0;
}

/* Appends the children that start with the bytes of `part`, which may be none. */
static void compact_add_children(sfx_segment *segment, const sfx_fm *fm, const sfx_child *part,
                                 sfx_children *children) {
  sfx_fm_child next[256];
  uint32_t count;
  sfx_fm_range entries = {part->range.begin, part->range.end};
  if (sfx_compact_set_error(segment, sfx_fm_children(fm, entries, next, &count))) return;
  bool extended = false;
  for (uint32_t i = 0; i < count && !segment->store->rc; i++) {
    if (sfx_is_continuation(next[i].symbol) != (part->size > 0)) continue;
    sfx_child child = *part;
    child.range = (sfx_range){next[i].begin, next[i].end, part->range.depth + 1};
    child.character[child.size++] = next[i].symbol;
    if (child.size == compact_character_size(child.character[0]) || child.size == SFX_CHILD_BYTES) {
      sfx_set_error(segment->store, SFX_PUSH(children, child));
    } else {
      compact_add_children(segment, fm, &child, children);
    }
    extended = true;
  }
  /* No character is a prefix of another, so one that never goes on is whole. */
  if (part->size && !extended) sfx_set_error(segment->store, SFX_PUSH(children, *part));
}

static void compact_children(sfx_segment *segment, sfx_range range, sfx_children *children) {
  const sfx_fm *fm = sfx_compact_fm(segment);
  if (fm) compact_add_children(segment, fm, &(sfx_child){.range = range}, children);
}

typedef struct compact_visit {
  sfx_segment *segment;
  bool of_root;
  sfx_position_visitor *visit;
  void *context;
} compact_visit;

static int compact_visit_offsets(void *context, uint32_t *offsets, uint32_t count) {
  const compact_visit *visit = context;
  /* The empty string also occurs at the end of the text, which is no position. */
  for (uint32_t i = 0; visit->of_root && i < count; i++) {
    offsets[i] = SFX_MIN(offsets[i], visit->segment->descriptor.text_size - 1);
  }
  visit->visit(visit->context, offsets, count);
  return visit->segment->store->rc;
}

static void compact_locate_all(sfx_segment *segment, sfx_range range, sfx_position_visitor *visit,
                               void *context) {
  const sfx_fm *fm = sfx_compact_fm(segment);
  if (!fm) return;
  compact_visit outer = {segment, !range.depth, visit, context};
  sfx_compact_set_error(segment, sfx_fm_locate(fm, (sfx_fm_range){range.begin, range.end},
                                               range.depth, &((sfx_compact *)segment)->path,
                                               compact_visit_offsets, &outer));
}

/* Appends positions at *context, and moves that on. */
static void compact_append_positions(void *context, uint32_t *positions, uint32_t count) {
  uint32_t **end = context;
  memcpy(*end, positions, count * sizeof *positions);
  *end += count;
}

static uint32_t compact_locate(sfx_segment *segment, sfx_range *range,
                               uint32_t positions[SFX_LOCATE_BATCH]) {
  sfx_range front = *range;
  range->begin = front.end = SFX_MIN(range->end, range->begin + SFX_LOCATE_BATCH);
  compact_locate_all(segment, front, compact_append_positions, &positions);
  return segment->store->rc ? 0 : sfx_range_size(front);
}

/* A piece ends at an inverse sample, so that extracting the next one wastes no step. */
static sfx_text compact_text(sfx_segment *segment, uint32_t begin, uint32_t end) {
  sfx_compact *compact = (sfx_compact *)segment;
  end = SFX_MIN(end, begin - begin % SFX_FM_INVERSE_STEP + (uint32_t)sizeof compact->piece);
  const sfx_fm *fm = sfx_compact_fm(segment);
  if (!fm || sfx_compact_set_error(segment, sfx_fm_extract(fm, begin, end, compact->piece))) {
    memset(compact->piece, 0, end - begin);
  }
  return (sfx_text){compact->piece, end - begin, false};
}

static void compact_recover_text(sfx_segment *segment, uint8_t *text) {
  const sfx_fm *fm = sfx_compact_fm(segment);
  if (!fm || sfx_compact_set_error(segment, sfx_fm_invert(fm, text))) {
    memset(text, 0, segment->descriptor.text_size);
  }
}

/* Each step of an extraction depends on the one before, so there is nothing to fetch early. */
static void compact_prefetch_text(sfx_segment *segment, uint32_t position) {
  (void)segment;
  (void)position;
}

const sfx_segment_kind *sfx_compact_kind(void) {
  static const sfx_segment_kind kind = {
      .id = 2,
      .struct_size = sizeof(sfx_compact),
      .stores_text = false,
      .lay_out = sfx_compact_lay_out,
      .close = sfx_compact_close,
      .root = compact_root,
      .narrow = compact_narrow,
      .children = compact_children,
      .locate = compact_locate,
      .locate_all = compact_locate_all,
      /* Exact counts are cheap enough to serve as estimates. */
      .sample_root = compact_root,
      .sample_narrow = compact_narrow,
      .sample_depth = 32,
      .text = compact_text,
      .recover_text = compact_recover_text,
      .prefetch_text = compact_prefetch_text,
      .checksum = sfx_compact_checksum,
      .check = sfx_compact_check,
      .allocate = sfx_compact_allocate,
      .sort = sfx_compact_sort,
      .encode = sfx_compact_encode,
      .release = sfx_compact_release,
  };
  return &kind;
}
