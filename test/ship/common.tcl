# What the tests that build and install the extension share.

# They start compilers and make, which must not inherit this run's settings.
foreach name {MAKEFLAGS MFLAGS MAKELEVEL BUILD CFLAGS LDFLAGS LD_PRELOAD} {
  unset -nocomplain env($name)
}

# The search in doc/example.c, and what it prints.
set setup_sql {
  CREATE VIRTUAL TABLE notes USING suffix_index(body);
  INSERT INTO notes VALUES ('a needle in a haystack'), ('only hay');
}
set search_sql {SELECT body, distance FROM notes('neeedle', 1)}
set found {a needle in a haystack|1}

# Runs a program and gives all that it prints, warnings included.
proc run {args} {
  exec {*}$args 2>@1
}

proc make_in {folder args} {
  run make -s -j2 --no-print-directory -C $folder {*}$args
}

# Builds the extension with another compiler, in the folder `cross`. It gives the warnings. The
# compiler sees SQLite's headers and none of this system's others.
proc cross_build {compiler} {
  file mkdir include
  set headers [run pkg-config --variable=includedir sqlite3]
  file copy $headers/sqlite3.h $headers/sqlite3ext.h include
  make_in $::root CC=$compiler BUILD=[pwd]/cross SQLITE_INCLUDE=[pwd]/include
}

# The names that a library or an object file offers to others.
proc exported {args} {
  lsort [regexp -all -inline -line {^\w+$} [run nm --defined-only --just-symbols -g {*}$args]]
}

proc search_in_shell {extension} {
  run sqlite3 -init /dev/null :memory: ".load '$extension'" $::setup_sql $::search_sql
}

proc write_file {path text} {
  file mkdir [file dirname $path]
  set file [open $path w]
  try {puts -nonewline $file $text} finally {close $file}
}

# Writes files as a section of the manual gives them. A comment on a block's first line names its file.
proc copy_from_manual {page heading args} {
  set sections [split [string map {"\n## " \x01} [read_file $::root/doc/$page]] \x01]
  set blocks [split [string map {``` \x01} [lsearch -inline $sections "$heading\n*"]] \x01]
  foreach path $args {
    set block [lsearch -inline -regexp $blocks "^\\w+\n(#|//) $path\n"]
    if {$block eq ""} {error "\"$heading\" in $page has no $path"}
    write_file $path [regsub {^\w+\n} $block {}]
  }
}
