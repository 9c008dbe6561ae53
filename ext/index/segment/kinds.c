#include "index/segment/kinds.h"

#include "index/segment/plain/plain.h"

const sfx_segment_kind *sfx_kind_find(uint32_t id) {
  return id == sfx_plain_kind()->id ? sfx_plain_kind() : NULL;
}

const sfx_segment_kind *sfx_kind_choose(void) {
  return sfx_plain_kind();
}
