#include "core/regex/fragment.h"

#define FRAGMENT_MAX_TERMS 65536
#define FRAGMENT_MAX_CHOICES 16 /* the most sequences that joining two sets of them may give */
#define FRAGMENT_MAX_COPIES 16  /* the most copies of a repeated part that are written out */
#define FRAGMENT_MAX_NODES 1024 /* in a requirement */

/* Term 0 is not stored. */
static sfx_fragment_term fragment_term(const sfx_fragments *fragments, uint32_t term) {
  if (!term) return (sfx_fragment_term){.kind = SFX_TERM_CONCAT, .choices = 1};
  return fragments->terms.data[term - 1];
}

/* Stores a term and returns its index, or after an error 0. */
static uint32_t fragment_add(sfx_fragments *fragments, sfx_fragment_term term) {
  if (!fragments->rc && fragments->terms.count == FRAGMENT_MAX_TERMS) fragments->rc = SFX_TOOBIG;
  if (!fragments->rc) fragments->rc = SFX_PUSH(&fragments->terms, term);
  return fragments->rc ? 0 : (uint32_t)fragments->terms.count;
}

static uint32_t fragment_and(sfx_fragments *fragments, uint32_t left, uint32_t right) {
  if (!left || !right || left == right) return left ? left : right;
  return fragment_add(fragments, (sfx_fragment_term){SFX_TERM_AND, left, right, 0, 1});
}

/* An OR keeps an operand that is the empty sequence, since a neighbour may yet be joined to it. */
static uint32_t fragment_or(sfx_fragments *fragments, uint32_t left, uint32_t right) {
  if (left == right) return left;
  sfx_fragment_term a = fragment_term(fragments, left);
  sfx_fragment_term b = fragment_term(fragments, right);
  uint32_t choices = SFX_MIN(a.choices + b.choices, FRAGMENT_MAX_TERMS);
  return fragment_add(fragments, (sfx_fragment_term){SFX_TERM_OR, left, right,
                                                     SFX_MAX(a.length, b.length), choices});
}

/* Whether the result of fragment_join() would be small enough. */
static bool fragment_can_join(const sfx_fragments *fragments, uint32_t left, uint32_t right) {
  sfx_fragment_term a = fragment_term(fragments, left);
  sfx_fragment_term b = fragment_term(fragments, right);
  return !left || !right ||
         (a.length + b.length <= SFX_SEQUENCE_MAX &&
          (uint64_t)a.choices * b.choices <= FRAGMENT_MAX_CHOICES);
}

/* Each sequence of `left` followed by each sequence of `right`. */
static uint32_t fragment_join(sfx_fragments *fragments, uint32_t left, uint32_t right) {
  if (!left || !right) return left ? left : right;
  sfx_fragment_term a = fragment_term(fragments, left);
  sfx_fragment_term b = fragment_term(fragments, right);
  if (a.kind == SFX_TERM_OR) {
    uint32_t first = fragment_join(fragments, a.left, right);
    return fragment_or(fragments, first, fragment_join(fragments, a.right, right));
  }
  if (b.kind == SFX_TERM_OR) {
    uint32_t first = fragment_join(fragments, left, b.left);
    return fragment_or(fragments, first, fragment_join(fragments, left, b.right));
  }
  return fragment_add(fragments,
                      (sfx_fragment_term){SFX_TERM_CONCAT, left, right, a.length + b.length, 1});
}

/* All that a fragment requires, as one term. */
static uint32_t fragment_all(sfx_fragments *fragments, sfx_fragment fragment) {
  if (fragment.starts == fragment.ends) fragment.ends = 0;
  uint32_t front = fragment_and(fragments, fragment.starts, fragment.inside);
  return fragment_and(fragments, front, fragment.ends);
}

static sfx_fragment fragment_exact(uint32_t sequences) {
  return (sfx_fragment){.starts = sequences, .ends = sequences, .exact = true};
}

sfx_fragment sfx_fragment_class(sfx_fragments *fragments, sfx_char_class class) {
  uint32_t number = (uint32_t)fragments->classes.count;
  if (!fragments->rc) fragments->rc = SFX_PUSH(&fragments->classes, class);
  return fragment_exact(
      fragment_add(fragments, (sfx_fragment_term){SFX_TERM_CLASS, number, 0, 1, 1}));
}

sfx_fragment sfx_fragment_concat(sfx_fragments *fragments, sfx_fragment first,
                                 sfx_fragment second) {
  if (!fragment_can_join(fragments, first.ends, second.starts)) {
    first = sfx_fragment_concat(fragments, first, SFX_FRAGMENT_UNKNOWN);
  }
  uint32_t joint = fragment_join(fragments, first.ends, second.starts);
  uint32_t inside = first.inside;
  if (!first.exact && !second.exact) inside = fragment_and(fragments, inside, joint);
  return (sfx_fragment){.starts = first.exact ? joint : first.starts,
                        .ends = second.exact ? joint : second.ends,
                        .inside = fragment_and(fragments, inside, second.inside),
                        .exact = first.exact && second.exact};
}

sfx_fragment sfx_fragment_either(sfx_fragments *fragments, sfx_fragment one, sfx_fragment other) {
  if (one.exact && other.exact) {
    return fragment_exact(fragment_or(fragments, one.starts, other.starts));
  }
  uint32_t left = fragment_all(fragments, one);
  uint32_t right = fragment_all(fragments, other);
  return (sfx_fragment){.inside = left && right ? fragment_or(fragments, left, right) : 0};
}

sfx_fragment sfx_fragment_repeat(sfx_fragments *fragments, sfx_fragment part, uint32_t least,
                                 uint32_t most) {
  assert(least <= most);
  if (!least) {
    return most == 1 && part.exact ? sfx_fragment_either(fragments, part, SFX_FRAGMENT_EMPTY)
                                   : SFX_FRAGMENT_UNKNOWN;
  }
  /* Every match starts with this many copies, and ends with as many. */
  uint32_t copies = SFX_MIN(least, part.exact ? FRAGMENT_MAX_COPIES : 2);
  sfx_fragment run = part;
  for (uint32_t i = 1; i < copies; i++) run = sfx_fragment_concat(fragments, run, part);
  run.exact = run.exact && copies == most;
  return run;
}

/* The rest of this file turns a term into a requirement. */

typedef struct fragment_writer {
  sfx_fragments *fragments;
  sfx_requirement *out;
  SFX_ARRAY(uint32_t) stack; /* operands that are still to be written */
  size_t written;            /* nodes, with those that were taken back */
} fragment_writer;

static void fragment_note(fragment_writer *writer, int rc) {
  if (!writer->fragments->rc) writer->fragments->rc = rc;
}

/* Appends the classes of a sequence, for which there is room. */
static void fragment_write_classes(fragment_writer *writer, uint32_t sequence) {
  sfx_fragment_term term = fragment_term(writer->fragments, sequence);
  if (term.kind == SFX_TERM_CLASS) {
    writer->out->classes.data[writer->out->classes.count++] =
        writer->fragments->classes.data[term.left];
  } else if (sequence) {
    fragment_write_classes(writer, term.left);
    fragment_write_classes(writer, term.right);
  }
}

/* Whether both nodes are leaves, and the classes of the second stand side by side in the first. */
static bool fragment_contains(const sfx_requirement *out, size_t first, size_t second) {
  const sfx_required *whole = &out->nodes.data[first];
  const sfx_required *part = &out->nodes.data[second];
  if (whole->kind != SFX_REQUIRE_SEQUENCE || part->kind != SFX_REQUIRE_SEQUENCE) return false;
  const sfx_char_class *classes = out->classes.data;
  for (uint32_t at = 0; at + part->count <= whole->count; at++) {
    const sfx_char_class *from = classes + whole->first + at;
    if (memcmp(from, classes + part->first, part->count * sizeof *classes) == 0) return true;
  }
  return false;
}

static bool fragment_write(fragment_writer *writer, uint32_t index);

/*
** Writes the operands of a run of ANDs or of ORs as children of the node at `parent`. Returns false
** if an operand of an OR requires nothing. Such a run is as long as the pattern, so it is walked
** with a stack; recursion goes only as deep as the pattern's groups.
*/
static bool fragment_write_children(fragment_writer *writer, uint32_t index, size_t parent) {
  sfx_requirement *out = writer->out;
  const sfx_fragment_term top = fragment_term(writer->fragments, index);
  const size_t floor = writer->stack.count;
  size_t previous = parent;
  bool required = true;
  fragment_note(writer, SFX_PUSH(&writer->stack, index));
  while (required && writer->stack.count > floor && !writer->fragments->rc) {
    uint32_t operand = writer->stack.data[--writer->stack.count];
    sfx_fragment_term term = fragment_term(writer->fragments, operand);
    size_t child = out->nodes.count;
    if (term.kind == top.kind) {
      fragment_note(writer, SFX_PUSH(&writer->stack, term.right));
      fragment_note(writer, SFX_PUSH(&writer->stack, term.left));
    } else if (!fragment_write(writer, operand)) {
      required = top.kind == SFX_TERM_AND;
    } else if (top.kind == SFX_TERM_AND && fragment_contains(out, previous, child)) {
      out->nodes.count = child; /* as for the start and the end of `a+` */
    } else {
      out->nodes.data[parent].count++;
      previous = child;
    }
  }
  writer->stack.count = floor;
  return required && !writer->fragments->rc;
}

/* Appends the subtree of a term. If that requires nothing, appends no node and returns false. */
static bool fragment_write(fragment_writer *writer, uint32_t index) {
  sfx_requirement *out = writer->out;
  const sfx_fragment_term term = fragment_term(writer->fragments, index);
  const size_t at = out->nodes.count;
  if (++writer->written > FRAGMENT_MAX_NODES) fragment_note(writer, SFX_TOOBIG);
  fragment_note(writer, SFX_RESERVE(&out->nodes, 1));
  fragment_note(writer, SFX_RESERVE(&out->classes, term.length));
  if (!index || writer->fragments->rc) return false;
  if (term.kind == SFX_TERM_CLASS || term.kind == SFX_TERM_CONCAT) {
    out->nodes.data[out->nodes.count++] =
        (sfx_required){SFX_REQUIRE_SEQUENCE, term.length, (uint32_t)out->classes.count, 1};
    fragment_write_classes(writer, index);
    return true;
  }
  out->nodes.data[out->nodes.count++] =
      (sfx_required){.kind = term.kind == SFX_TERM_AND ? SFX_REQUIRE_AND : SFX_REQUIRE_OR};
  bool required = fragment_write_children(writer, index, at);
  sfx_required *node = &out->nodes.data[at];
  if (!required || !node->count) {
    out->nodes.count = at;
    return false;
  }
  node->size = (uint32_t)(out->nodes.count - at);
  if (node->count == 1) memmove(node, node + 1, (--out->nodes.count - at) * sizeof *node);
  return true;
}

int sfx_fragments_finish(sfx_fragments *fragments, sfx_fragment whole,
                         sfx_requirement *requirement) {
  fragment_writer writer = {.fragments = fragments, .out = requirement};
  if (!fragment_write(&writer, fragment_all(fragments, whole))) sfx_requirement_clear(requirement);
  int rc = fragments->rc == SFX_TOOBIG ? SFX_OK : fragments->rc;
  sfx_free(writer.stack.data);
  sfx_free(fragments->terms.data);
  sfx_free(fragments->classes.data);
  *fragments = (sfx_fragments){0};
  return rc;
}
