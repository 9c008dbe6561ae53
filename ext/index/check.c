#include "index/check.h"

#include "core/text/key.h"
#include "index/draft.h"
#include "index/drift.h"
#include "index/manifest.h"
#include "index/sql.h"
#include "index/view.h"

static void check_blocks(sfx_segment *segment) {
  sfx_index *index = segment->index;
  uint8_t bytes[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  uint64_t checksum = 0;
  for (sfx_stream stream = 0; stream < SFX_STREAMS; stream++) {
    for (uint32_t block = 0; block < sfx_layout_blocks(&segment->layout, stream); block++) {
      uint32_t size = sfx_layout_block_size(&segment->descriptor, &segment->layout, stream, block);
      if (sfx_segment_read(segment, stream, block, bytes)) return;
      checksum = sfx_hash(checksum, bytes, size);
    }
  }
  if (checksum != segment->descriptor.checksum) sfx_index_damaged(index, "a checksum is wrong");
}

/* Fills a draft with the segment's text, values and rowids, if they are such as rows could give. */
static bool check_recover_draft(sfx_segment *segment, sfx_draft *draft) {
  sfx_index *index = segment->index;
  uint32_t size = segment->descriptor.text_size;
  if (sfx_index_note(index, SFX_RESERVE(&draft->text, size))) return false;
  sfx_segment_copy(segment, 0, size, draft->text.data);
  draft->text.count = size;
  draft->widest = segment->descriptor.widest;
  const uint8_t *text = draft->text.data;
  uint32_t next = 1;
  for (uint32_t number = 0; number < segment->layout.values; number++) {
    sfx_value value = sfx_segment_value(segment, number);
    if (sfx_index_work(index, 20) || value.begin != next ||
        memchr(text + next, SFX_SEPARATOR, size - next) != text + value.end) {
      return false;
    }
    next = value.end + 1;
    sfx_index_note(index, SFX_PUSH(&draft->starts, value.begin << 2 | value.flags));
  }
  for (uint32_t row = 0; !index->rc && row < segment->descriptor.rows; row++) {
    int64_t id = sfx_segment_id(segment, row);
    if (row && id <= draft->ids.data[row - 1]) return false;
    sfx_index_note(index, SFX_PUSH(&draft->ids, id));
  }
  return !index->rc && text[0] == SFX_SEPARATOR && next == size;
}

static void check_by_rebuilding(sfx_segment *segment) {
  sfx_index *index = segment->index;
  sfx_draft draft = {0};
  sfx_descriptor again = segment->descriptor;
  if (!check_recover_draft(segment, &draft)) {
    sfx_index_damaged(index, "a segment's values do not fit its text");
  } else if (!sfx_index_note(index, sfx_draft_seal(&draft)) &&
             !sfx_index_note(index, sfx_draft_sort(&draft, &index->interrupts.poll)) &&
             !sfx_draft_encode(index, &draft, &again, false) &&
             memcmp(&again, &segment->descriptor, sizeof again) != 0) {
    sfx_index_damaged(index, "a segment's arrays do not fit its text");
  }
  sfx_draft_clear(&draft);
}

int sfx_check(sfx_index *index, bool thorough) {
  /* Nothing that this connection remembers may stand in for what is stored. */
  sfx_manifest_forget(index);
  index->follow.known = false;
  sfx_view_open(index);
  int64_t blocks = 1;
  for (size_t i = 0; !index->rc && i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    blocks += segment->layout.first_blocks[SFX_STREAMS] + (segment->descriptor.marks_number != 0);
    check_blocks(segment);
    if (thorough && !index->rc) check_by_rebuilding(segment);
  }
  if (sfx_sql_once(index, sfx_sql_prepare(index, "SELECT count(*) FROM {data}")) != blocks) {
    sfx_index_damaged(index, "there are blocks that belong to no segment");
  }
  sfx_idset drift = {0};
  if (!sfx_view_hide_ghosts(index, NULL) && !sfx_drift_find(index, &drift) && drift.count) {
    sfx_index_damaged(index, "it does not match the rows");
  }
  sfx_free(drift.data);
  return index->rc;
}
