#include "core/regex/requirement.h"

/* Whether the classes match from place `at` on. Places 0 and length + 1 are the value's edges. */
static bool requirement_matches_at(const sfx_char_class *classes, size_t count, const char *value,
                                   size_t length, size_t at) {
  for (size_t i = 0; i < count; i++, at++) {
    bool edge = at == 0 || at == length + 1;
    if (edge ? !(classes[i].flags & SFX_CLASS_EDGE)
             : !sfx_bitmap_has(classes[i].ascii, (uint8_t)value[at - 1])) {
      return false;
    }
  }
  return true;
}

static bool requirement_holds(const sfx_requirement *requirement, const sfx_required *node,
                              const char *value) {
  if (node->kind == SFX_REQUIRE_SEQUENCE) {
    const sfx_char_class *classes = requirement->classes.data + node->first;
    size_t length = strlen(value);
    for (size_t at = 0; at + node->count <= length + 2; at++) {
      if (requirement_matches_at(classes, node->count, value, length, at)) return true;
    }
    return false;
  }
  const bool decisive = node->kind == SFX_REQUIRE_OR;
  for (const sfx_required *child = node + 1; child < sfx_required_next(node);
       child = sfx_required_next(child)) {
    if (requirement_holds(requirement, child, value) == decisive) return decisive;
  }
  return !decisive;
}

bool sfx_requirement_admits(const sfx_requirement *requirement, const char *value) {
  return !requirement->nodes.count ||
         requirement_holds(requirement, requirement->nodes.data, value);
}

int sfx_requirement_admit_empty(sfx_requirement *requirement) {
  assert(requirement->nodes.count);
  if (SFX_RESERVE(&requirement->nodes, 2) || SFX_RESERVE(&requirement->classes, 2))
    return SFX_NOMEM;
  sfx_required *nodes = requirement->nodes.data;
  const uint32_t size = nodes->size;
  memmove(nodes + 1, nodes, size * sizeof *nodes);
  nodes[0] = (sfx_required){.kind = SFX_REQUIRE_OR, .count = 2, .size = size + 2};
  nodes[size + 1] =
      (sfx_required){SFX_REQUIRE_SEQUENCE, 2, (uint32_t)requirement->classes.count, 1};
  requirement->nodes.count += 2;
  for (int edge = 0; edge < 2; edge++) {
    requirement->classes.data[requirement->classes.count++] =
        (sfx_char_class){.flags = SFX_CLASS_EDGE};
  }
  return SFX_OK;
}

void sfx_requirement_clear(sfx_requirement *requirement) {
  sfx_free(requirement->nodes.data);
  sfx_free(requirement->classes.data);
  *requirement = (sfx_requirement){0};
}
