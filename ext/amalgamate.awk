# awk -f ext/amalgamate.awk SOURCE... > suffix.c, run from the top of the checkout.
#
# Joins the sources into one file, with each of the project's headers where it is first included.
# All but the entry points become private to that file. For a function it is enough to make its
# prototype static, since the definition then has the same linkage.

# Whether `line` starts a prototype. clang-format may leave the type alone on the line `before`.
function starts_prototype(line, before) {
  if (line ~ /^sfx_[a-z0-9_]*\(/) return 0
  if (line ~ /^(static|typedef|SFX_INLINE)/ || before ~ /^(static|SFX_INLINE)[^;}]*$/) return 0
  return line ~ /^[A-Za-z][^(]*[ *]sfx_[a-z0-9_]*\(/
}

# Copies a file. Within `outer` conditions its includes may be skipped, so they do not count as seen.
function copy(path, outer,    lines, count, line, status, i, depth, guarded, parts, joined) {
  while ((status = getline line < path) > 0) lines[++count] = line
  if (status < 0) {
    print "cannot read " path > "/dev/stderr"
    exit 1
  }
  close(path)
  print "/******** " path " ********/"
  for (i = 1; i <= count; i++) {
    line = lines[i]
    if (line ~ /^#ifndef [A-Z0-9_]*_H$/ && !depth) {
      guarded = 1
      if (!outer) seen[path] = 1
    }
    if (line ~ /^#if/) depth++
    if (line ~ /^#endif/) depth--
    if (line ~ /^#include "/) {
      split(line, parts, "\"")
      if (!(("ext/" parts[2]) in seen)) copy("ext/" parts[2], outer + depth - guarded)
    } else if (line == "SQLITE_EXTENSION_INIT3") {
      print "#ifndef SQLITE_CORE\nstatic const sqlite3_api_routines *sqlite3_api;\n#endif"
    } else if (line != "SQLITE_EXTENSION_INIT1") {
      joined = lines[i + 1] ~ /^sfx_[a-z0-9_]*\(/ ? line " " lines[i + 1] : line
      print (path ~ /\.h$/ && starts_prototype(joined, lines[i - 1]) ? "SFX_PRIVATE " : "") line
    }
  }
}

BEGIN {
  print "/*"
  print "** sqlite-suffix in one file, made by `make amalgamation`. Edit the sources, not this."
  print "**"
  print "** As a loadable extension:  cc -O2 -shared -fPIC -pthread suffix.c -o suffix.so"
  print "** As part of a program:     cc -O2 -pthread -DSQLITE_CORE -c suffix.c"
  print "*/"
  print "#define SFX_PRIVATE static __attribute__((unused))"
  for (source = 1; source < ARGC; source++) copy(ARGV[source], 0)
}
