# What the tests of doc/frameworks.md share. Each builds an application from its recipe, and defines
# three commands, each of which runs in a process of its own:
#
#   add_notes FIRST LAST   inserts the notes of those numbers, each in its own transaction
#   search TEXT PAGE       gives a line "title|snippet" for each result
#   migrate                changes a column in a way that makes the framework remake the table
#
# Note number N has the title "Note N", and the body "<b>Lanterns</b> in the harbour of Köln" with
# N % 50 * 10 dots after it.

source $root/test/ship/common.tcl
set version [db onecolumn {SELECT suffix_version()}]
set python /usr/bin/python3

# Replaces some text in a file, which must hold it.
proc edit_file {path old new} {
  set text [read_file $path]
  if {[string first $old $text] < 0} {error "$path does not hold $old"}
  write_file $path [string map [list $old $new] $text]
}

proc copy_recipe {heading args} {
  copy_from_manual frameworks.md $heading {*}$args
  foreach path $args {
    test "$path does not call sync" {regexp -nocase {\msync\M|optimize|rebuild} [read_file $path]} 0
  }
}

# Unpacks the wheel where Debian's Python, which has the frameworks, will find it.
proc install_wheel {} {
  run $::python -m zipfile -e [glob $::build/dist/sqlite_suffix-$::version-*.whl] packages
  set ::env(PYTHONPATH) [pwd]/packages
}

proc install_npm_package {} {
  write_file package.json {{"type": "module"}}
  run npm install --offline --no-audit --no-fund $::build/dist/sqlite-suffix-$::version.tgz
}

# A value from the application's database, read by a connection that changes nothing.
proc inspect {sql} {
  connect reader $::database -readonly 1
  try {reader eval $sql} finally {reader close}
}

proc test_searches {when count} {
  set first [search {harbuor koln "Note 1"} 1]
  test "$when: a search takes typos, and gives safe HTML" {
    string match {Note 1|*&lt;/b&gt; in the <mark>harbour</mark> of <mark>Köln</mark>*} $first
  } 1
  test "$when: the last note is found" {
    lindex [split [search "lantrens \"Note $count\"" 1] |] 0
  } "Note $count"
  test "$when: the second page is rows 21 to 40 by rank" {search lantrens 2} [join [inspect {
    SELECT title || '|' || suffix_snippet_html(note_search, 40)
    FROM note_search('lantrens', 'auto', 'all') ORDER BY match_rank LIMIT 20 OFFSET 20
  }] \n]
  test "$when: the index has every note, and has looked after itself" {
    inspect {
      SELECT (SELECT count(*) FROM note_search('Lanterns')), info ->> 'needs_sync',
        info ->> 'pending_rows' < 150
      FROM (SELECT suffix_info('note_search') AS info)}
  } [list $count 0 1]
}

# The life of an application whose notes are in that table of that file.
proc test_application {file table} {
  set ::database $file
  add_notes 1 300
  test_searches "at first" 300

  set root_page "SELECT rootpage FROM sqlite_schema WHERE name = '$table'"
  set before [inspect $root_page]
  migrate
  test "the migration remakes the table" {expr {[inspect $root_page] != $before}} 1
  test_searches "after the migration" 300
  add_notes 301 600
  test_searches "after more notes" 600
  test "the database is sound" {
    connect db $file
    db eval {INSERT INTO note_search(note_search) VALUES ('integrity-check'); PRAGMA integrity_check}
  } ok
}
