# A sample of work on which another platform must agree with this one.
#
# Sourcing this file writes shared.db. The test defines `elsewhere STATEMENT...`, which runs the
# statements on that file on the other platform, and gives the list of all their values.

connect db shared.db
db eval {
  CREATE TABLE pairs(body TEXT, similar TEXT, piece TEXT, typo TEXT);
  CREATE VIRTUAL TABLE ix USING suffix_index(body);
}
foreach alphabet {binary dna letters multibyte malformed} {
  foreach length {5 15 17 40 63 65 130 300 1000 5000} {
    set body [random_characters $alphabet $length]
    set start [random 0 [expr {$length - 5}]]
    set piece [lrange $body $start $start+[pick {4 8 16 33 70}]]
    set similar [bytes [mutate $body $alphabet [expr {$length / 10}]]]
    set typo [bytes [mutate $piece $alphabet 2]]
    set body [bytes $body]
    set piece [bytes $piece]
    db eval {INSERT INTO pairs VALUES
      (CAST(@body AS TEXT), CAST(@similar AS TEXT), CAST(@piece AS TEXT), CAST(@typo AS TEXT))}
  }
}
db eval {
  INSERT INTO ix SELECT body FROM pairs;
  INSERT INTO ix(ix) VALUES ('optimize');
  INSERT INTO ix SELECT similar FROM pairs WHERE rowid % 7 = 0;
  INSERT INTO ix(rowid, body) SELECT (rowid - 25) << 57, similar FROM pairs WHERE rowid % 8 = 0;
  DELETE FROM ix WHERE rowid % 9 = 0;
}

# Prose, under the fold `search` and in compact segments, with some rows deleted and some pending.
set words [split "lantern Lanterns harbour HARBOURS rain training Köln Ko\u0308ln \ufb01sh Straße\
  カメラ ｶﾒﾗ かめら ёлка λιμάνι QX-410 we\u2019re <b> &amp; soft\u00adly 明日は雨"]
proc sentence {length} {
  join [lmap _ [lrepeat $length x] {string cat [pick $::words] [pick {" " " " ", " "\t " ""}]}] ""
}
proc add_notes {count} {
  db transaction {
    foreach _ [lrepeat $count x] {
      lassign [list [sentence [random 1 3]] [sentence [random 0 40]]] title body
      db eval {INSERT INTO notes VALUES ($title, $body)}
    }
  }
}
db eval {
  CREATE VIRTUAL TABLE notes USING suffix_index(
    title, body, fold=search, weights='3 1', storage=compact, test_compact=1);
  CREATE VIRTUAL TABLE packed USING suffix_index(body, content=pairs, storage=compact, test_compact=1);
  CREATE TABLE typed(text TEXT);
  INSERT INTO typed VALUES ('koln'), ('カメラ'), ('FISH strasse'), ('harbuor lantrens'), ('"rain" ЕЛКА'),
    ('softly <b>'), ('we''re qx-41');
}
add_notes 600
db eval {INSERT INTO notes(notes) VALUES ('optimize'); DELETE FROM notes WHERE rowid % 11 = 0}
add_notes 10
test_sql "the sample has compact segments" {
  SELECT suffix_info('notes') ->> 'index_bytes' < 3 * (suffix_info('notes') ->> 'characters')
} 1

set queries {
  "exact searches" {
    SELECT pairs.rowid AS pair, ix.rowid, match_pos FROM pairs, ix(piece) ORDER BY 1, 2}
  "searches with edits" {
    SELECT pairs.rowid AS pair, ix.rowid, distance, match_pos FROM pairs, ix(typo, 3) ORDER BY 1, 2}
  "anchored searches with swaps" {
    SELECT pairs.rowid AS pair, ix.rowid, distance
    FROM pairs, ix(substr(similar, 1, 20), 3, 'prefix', 'osa') ORDER BY 1, 2}
  "LIKE and GLOB" {
    SELECT rowid FROM ix WHERE body LIKE '%abba%b_a%' ORDER BY 1;
    SELECT rowid FROM ix WHERE body GLOB '*gat[ac]*' ORDER BY 1}
  "searches of compact segments" {
    SELECT pairs.rowid AS pair, packed.rowid, distance, match_pos FROM pairs, packed(typo, 2) ORDER BY 1, 2;
    SELECT suffix_count('packed', piece) FROM pairs}
  "searches under the fold search" {
    SELECT typed.rowid AS typed, notes.rowid, distance, match_col, match_pos, match_len
    FROM typed, notes(text, 1) ORDER BY 1, 2}
  "ranked searches" {
    SELECT (SELECT group_concat(id) FROM (SELECT rowid AS id FROM notes(text, 'auto', 'all')
      ORDER BY match_rank LIMIT 20)) FROM typed;
    SELECT rowid, distance, hex(suffix_snippet_html(notes, 10))
    FROM notes('harbuor "rain" <b> カメラ', 'auto', 'any') ORDER BY match_rank}
  "folding and decoding" {
    SELECT hex(str_fold(body, 'search')), hex(str_decode(CAST(body AS BLOB))) FROM pairs;
    SELECT hex(str_fold(body, 'search')) FROM notes ORDER BY rowid LIMIT 50}
  "counts" {
    SELECT suffix_count('ix', piece) FROM pairs}
  "questions about the index" {
    SELECT hex(text), occurrences, row_count FROM suffix_ngrams('ix', 3, 20) ORDER BY 1;
    SELECT len, occurrences, row_count FROM suffix_repeats('ix', 18) ORDER BY 1, 2, 3;
    SELECT id, pos, len FROM suffix_duplicates('ix', 30) ORDER BY 1, 2}
  "distances" {
    SELECT editdist(body, similar), editdist(body, similar, 9), editdist(body, typo),
      editdist_osa(body, similar), editdist_hamming(body, upper(body)) FROM pairs}
  "scans" {
    SELECT kmp_find(body, piece), str_find(body, piece), str_count(body, piece),
      editdist_infix(body, typo), editdist_infix(body, typo, 2) FROM pairs}
  "occurrences" {
    SELECT pos, len, distance FROM pairs, str_matches(body, typo, 2) ORDER BY pairs.rowid, 1, 2}
  "prefixes and order" {
    SELECT sum(lcp(body, similar)), hex(string_mergesort(piece, ',')) FROM pairs}
  "structure" {
    SELECT str_distinct_substrings(body), hex(str_longest_common(body, similar)) FROM pairs}
}

# The statements of some SQL in which only a semicolon at the end of a line ends one.
proc statements {sql} {
  split [string map [list ";\n" \x01] [string trim $sql]] \x01
}

# Every query gives some values, and the same ones on both platforms.
proc test_same_answers {platform} {
  dict for {name sql} $::queries {
    set expected [list {*}[db eval $sql]]
    test "$name give something" {expr {[llength $expected] > 0}} 1
    test "$name agree ($platform)" {elsewhere {*}[statements $sql]} $expected
  }
}

# Each platform finds every byte of an index that the other wrote to be what it would have written.
proc test_same_files {} {
  set indexes [db eval {SELECT name FROM sqlite_schema WHERE sql LIKE '%USING suffix_index%'}]
  set checks [lmap name $indexes {format {INSERT INTO %1$s(%1$s) VALUES ('integrity-check')} $name}]
  test "the indexes written here pass their check there" {elsewhere {*}$checks} {}

  set all_queries [join [dict values $::queries] \;]
  set before [db eval $all_queries]
  elsewhere {*}[string map {integrity-check rebuild} $checks]
  connect db shared.db
  test_sql "indexes rebuilt there pass their check here" [join $checks \;] {}
  test_sql "and give the same rows" $all_queries $before

  test "a followed table is indexed there in several segments, with two threads allowed" {
    elsewhere {
      CREATE TABLE docs AS
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
      SELECT i || ': ' || hex(body) AS body FROM n, pairs WHERE pairs.rowid = 7 + i % 5 * 10
    } {
      CREATE VIRTUAL TABLE big USING suffix_index(body, content=docs, test_segment=100000, threads=2)
    } {SELECT suffix_info('big') ->> 'segments' > 1}
  } 1
  connect db shared.db
  test_sql "and it is searched here" {
    INSERT INTO big(big) VALUES ('integrity-check');
    SELECT rowid FROM big('999: ') ORDER BY 1
  } {999 1999 2999}
}
