# What the tests of faults, damage, crashes and concurrency share.

# Counts one more thing tried, in the file that TALLY names, for `make soak` to add up.
proc tally {what} {
  if {![info exists ::env(TALLY)]} return
  set file [open $::env(TALLY) a]
  puts $file $what
  close $file
}

# The result of some SQL, or its error.
proc outcome {sql {connection db}} {
  catch {uplevel 1 [list $connection eval $sql]} result
  return $result
}

# Starts test/trust/NAME.tcl in a process of its own, which reads `orders` from its input.
proc spawn {name orders} {
  set pipe [open |[list [info nameofexecutable] $::root/test/trust/$name.tcl $::build 2>@1] r+]
  fconfigure $pipe -encoding utf-8
  puts $pipe $orders
  chan close $pipe write
  return $pipe
}

proc command {name {table ix}} {
  return "INSERT INTO ${table}($table) VALUES ('$name')"
}

set words {banana bandana cabana needle noodle abracadabra Ananas élan 雨の日 mississippi a}

# An SQL literal of some words.
proc phrase {most} {
  return '[join [lmap unused [lrepeat [random 1 $most] x] {pick $::words}]]'
}

# The SQL that adds a row of random text for each rowid.
proc insertion {table ids} {
  set rows [lmap id $ids {string cat "($id, " [pick [list NULL [phrase 1]]] ", [phrase 5])"}]
  return "INSERT INTO ${table}(rowid, title, body) VALUES [join $rows ,]"
}

# The table to which the rows of each kind of index are written.
set row_tables {own ix following docs}

# The SQL that makes an empty index `ix` of a kind, in which a few rows cross every boundary.
# Unless the options say otherwise, its larger segments are compact and the others plain.
proc creation {kind {options {test_segment=400}}} {
  set create "CREATE VIRTUAL TABLE ix USING suffix_index(title, body, $options"
  if {![string match *test_block* $options]} {append create ", test_block=32"}
  if {![string match *storage* $options]} {append create ", storage=compact, test_compact=250"}
  if {$kind eq "own"} {return "$create, test_backlog=1500)"}
  return "CREATE TABLE IF NOT EXISTS docs(id INTEGER PRIMARY KEY, title, body, tag UNIQUE);
    $create, content=docs)"
}

# Makes `ix` in `db`, with segments of each width of rowid, and deleted and waiting rows.
proc make_sample {kind args} {
  set table [dict get $::row_tables $kind]
  db eval [creation $kind {*}$args]
  foreach ids {{1 2 3 4 5 6 7 8 9 10 11 12} {20 22 25 27 28 29 31} {-9000000000 40 41 42 43}} {
    db eval "[insertion $table $ids]; [command sync]"
  }
  db eval "DELETE FROM $table WHERE rowid IN (2, 25); [command sync]"
  db eval "[insertion $table 50]; UPDATE $table SET body = 'a needle, a banana' WHERE rowid = 4"
}

# SQL that gives a row for each way in which an index differs from a scan of `table`.
proc disagreements {table {index ix}} {
  set checks {}
  foreach {pattern edits} {ana 0 needle 0 雨 0 bandanna 1 nodle 2} {
    set search "SELECT rowid AS id FROM ${index}('$pattern', $edits) ORDER BY 1"
    set scan "SELECT rowid AS id FROM $table WHERE $edits >= min(
      ifnull(kit_editdist_infix(lower(title), '$pattern'), 9),
      ifnull(kit_editdist_infix(lower(body), '$pattern'), 9)) ORDER BY 1"
    lappend checks "SELECT '$pattern' WHERE (SELECT group_concat(id) FROM ($search))
      IS NOT (SELECT group_concat(id) FROM ($scan))"
  }
  lappend checks "SELECT 'count' WHERE suffix_count('$index', 'b') <> (
    SELECT total(length(text) - length(replace(text, 'b', '')))
    FROM (SELECT ifnull(title, '') || ifnull(body, '') AS text FROM $table))"
  join $checks " UNION ALL "
}

# Every way of reading an index.
set readings {
  {SELECT rowid, * FROM ix}
  {SELECT rowid, body FROM ix('ana')}
  {SELECT rowid FROM ix('')}
  {SELECT rowid FROM ix(replace(hex(zeroblob(150)), '0', 'é'))}
  {SELECT rowid, distance FROM ix(replace(hex(zeroblob(10)), '0', 'banana '), 5)}
  {SELECT rowid, distance, match_col, match_pos, match_len FROM ix('LAN')}
  {SELECT rowid, distance, match_pos FROM ix('abracadbra', 2) ORDER BY distance}
  {SELECT rowid, match_len FROM ix('banan', 1, 'prefix', 'osa')}
  {SELECT rowid FROM ix('noodle', 2, 'suffix', 'hamming')}
  {SELECT rowid FROM ix('cabana', 0, 'whole') UNION ALL SELECT rowid FROM ix('雨の目', 1, 'whole')}
  {SELECT rowid, distance FROM ix WHERE title MATCH 'a' AND body MATCH 'nedle' AND max_edits = 1}
  {SELECT rowid FROM ix WHERE ix IN ('needle', 'ssi')}
  {SELECT rowid, match_pos FROM ix('a') WHERE rowid = 4}
  {SELECT rowid FROM ix WHERE body MATCH 'needle' OR rowid + 0 = 1}
  {SELECT rowid FROM ix WHERE body LIKE '%ban%n_%' UNION ALL SELECT rowid FROM ix WHERE body GLOB '*él*'}
  {SELECT rowid, match_rank, distance, suffix_snippet_html(ix, 9) FROM ix('banama "a" n', 'auto', 'any')
   ORDER BY match_rank}
  {SELECT rowid FROM ix('an needel', 1, 'all') ORDER BY distance}
  {SELECT suffix_highlight_html(ix, 'body'), max_edits + 1 FROM ix('lan')}
  {SELECT suffix_highlight(ix, 'body', '[', ']'), suffix_snippet(ix, '[', ']', 3) FROM ix('lan', 1)}
  {SELECT suffix_count('ix', 'a'), suffix_count('main.ix', 'needle'), suffix_info('ix')}
  {SELECT * FROM suffix_matches('ix', 'an') UNION ALL SELECT * FROM suffix_matches('ix', 'élen', 1)}
  {SELECT * FROM suffix_next('ix', '') UNION ALL SELECT * FROM suffix_next('ix', 'an')}
  {SELECT * FROM suffix_ngrams('ix', 3, 2) UNION ALL SELECT * FROM suffix_ngrams('ix', 200)}
  {SELECT * FROM suffix_repeats('ix', 4)}
  {SELECT * FROM suffix_duplicates('ix', 5) UNION ALL SELECT * FROM suffix_duplicates('ix', 300)}
  {SELECT * FROM suffix_overlaps('ix', 'Élan, a banana bandana; 雨の日', 2)}
}
