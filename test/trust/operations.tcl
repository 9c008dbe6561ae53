# Every operation of an index, under one kind of fault.

source $root/test/trust/faults.tcl

# For each kind of index: a name, SQL that prepares the connection, and the SQL that is to fail.
set writings(both) [list \
  sync {} [command sync] \
  optimize {} [command optimize] \
  rebuild {} [command rebuild] \
  integrity-check {} [command integrity-check] \
  "a setting" {} [command cache=3] \
  weights {} [command "weights=2 0.5"] \
  "conversion to plain" [command storage=plain] [command optimize] \
  "conversion to compact" "[command storage=plain]; [command optimize]; [command storage=compact]" \
    [command optimize] \
  "rebuild after damage" {DELETE FROM ix_data WHERE id % 7 = 0} [command rebuild] \
  "optimize on threads" [command threads=3] [command optimize] \
  rename {} {ALTER TABLE ix RENAME TO renamed} \
  drop {} {DROP TABLE ix}]
set writings(own) [list \
  create {DROP TABLE ix} [creation own] \
  insert {} {INSERT INTO ix VALUES ('élan', 'one more banana')} \
  "an insert that merges" {} [insertion ix {60 61 62 63 64 65 66}] \
  replace {} {REPLACE INTO ix(rowid, body) VALUES (3, 'a needle instead')} \
  update {} {UPDATE ix SET body = 'bandana', rowid = 70 WHERE rowid = 5} \
  "an update by a search" {} {UPDATE ix SET title = 'found' WHERE ix MATCH 'ana'} \
  delete {} {DELETE FROM ix WHERE rowid = 6} \
  delete-all {} [command delete-all] \
  "rebuild without the queue" {DROP TABLE ix_pending} [command rebuild]]
set writings(following) [list \
  create {DROP TABLE ix} [lindex [split [creation following] {;}] 1] \
  "a write" {} {REPLACE INTO docs(id, body, tag) VALUES (3, 'a needle', 1), (80, 'banana', 1)} \
  "sync after a migration" {
    CREATE TABLE new(id INTEGER PRIMARY KEY, title, body, tag UNIQUE);
    INSERT INTO new SELECT * FROM docs WHERE id <> 7;
    DROP TABLE docs;
    ALTER TABLE new RENAME TO docs;
  } [command sync] \
  "rebuild without the queue" {DROP TABLE ix_queue} [command rebuild]]

# All that a user can see of the database, errors included.
proc visible_state {kind} {
  set names [db eval {SELECT name FROM sqlite_schema ORDER BY 1}]
  set index [expr {"renamed" in $names ? "renamed" : "ix"}]
  set table [string map [list ix $index] [dict get $::row_tables $kind]]
  if {$index ni $names} {return [list faults {} names $names]}
  # The searches come first, since the check makes the connection forget what it has read.
  list faults [concat [outcome [disagreements $table $index]] \
      [outcome [command integrity-check $index]]] \
    names $names marks [db eval {SELECT * FROM marks}] \
    rows [outcome "SELECT rowid, * FROM $table"] \
    cache [outcome {SELECT suffix_info($index) ->> 'cache'}]
}

# Opens a copy of start.db. A page cache of a few pages makes SQLite write long before it commits.
proc open_copy {opening} {
  catch {db close}
  file delete work.db-journal work.db-wal work.db-shm
  file copy -force start.db work.db
  connect db work.db -vfs faulty
  db eval "PRAGMA cache_size = 5; $opening"
}

proc make_start {kind journal preparation args} {
  catch {db close}
  file delete start.db
  connect db start.db -vfs faulty
  db eval "PRAGMA page_size = 512; PRAGMA encoding = '[pick {UTF-8 UTF-8 UTF-16le}]';
    PRAGMA journal_mode = $journal; CREATE TABLE marks(x)"
  make_sample $kind {*}$args
  db eval [command threads=1]
  db eval $preparation
  db close
}

proc commit_if_open {} {
  if {[db onecolumn {SELECT kit_in_transaction()}]} {db eval COMMIT}
}

proc try_writing {case failing lasting} {
  dict with case {}
  open_copy $opening
  set got [attempt $sql $fault $failing $lasting]
  set complaint [wrong_ending $fault $got $clean]
  if {$complaint ne ""} {return $complaint}
  set open [db onecolumn {SELECT kit_in_transaction()}]
  commit_if_open
  set state [visible_state $kind]
  # An I/O error or a request to stop can come just after the work has become final.
  if {$state eq $after && (![dict get $got code] || $fault ni {memory full denial})} return
  if {![dict get $got code]} {return "it succeeded, and left $state"}
  if {$state ne ($open ? $opened : $before)} {return "it ended with $got, and left $state"}
  if {$::sweep && !$lasting && $failing % 8} return
  db eval [expr {$open ? "BEGIN" : $opening}]
  db eval $sql
  commit_if_open
  if {[visible_state $kind] ne $after} {return "a second try left [visible_state $kind]"}
}

# A write that fails must change nothing, even if a COMMIT follows, and must work the next time.
proc test_writing {name fault most kind opening sql} {
  set case [dict create fault $fault kind $kind opening $opening sql $sql]
  open_copy {}
  dict set case before [visible_state $kind]
  open_copy $opening
  commit_if_open
  dict set case opened [visible_state $kind]
  open_copy $opening
  dict set case clean [set clean [attempt $sql $fault]]
  commit_if_open
  dict set case after [visible_state $kind]
  test "$name is all or nothing under $fault faults" {
    string cat [dict get $clean message] [dict get $case after faults] \
      [each_fault $fault [dict get $clean steps] $most [list try_writing $case]]
  } {}
}

proc test_writings {fault most} {
  set begin {BEGIN; INSERT INTO marks VALUES (1)}
  foreach kind {own following} {
    foreach {name preparation sql} [concat $::writings(both) $::writings($kind)] {
      make_start $kind [set journal [pick {delete wal}]] $preparation
      test_writing "$name ($kind, $journal)" $fault $most $kind {} $sql
      test_writing "$name ($kind, $journal) in a transaction" $fault $most $kind $begin $sql
    }
  }
  make_start own [pick {delete wal}] {}
  set backlog "$begin; [insertion ix {60 61 62 63 64 65 66}]"
  test_writing "a COMMIT that merges" $fault $most own $backlog COMMIT
  test_writing "a write that merges after a search" $fault $most own \
    "$backlog; SELECT count(*) FROM ix('a')" {DELETE FROM ix WHERE rowid = 6}
  make_start following [pick {delete wal}] {} {test_segment=400, test_backlog=1500}
  set autosync {SELECT suffix_autosync()}
  set rows [insertion docs {60 61 62 63 64 65 66}]
  test_writing "a write under autosync" $fault $most following $autosync $rows
  test_writing "a COMMIT under autosync" $fault $most following "$autosync; $begin; $rows" COMMIT
  test_writing "a write after a search under autosync" $fault $most following \
    "$autosync; $begin; $rows; SELECT count(*) FROM ix('a')" {DELETE FROM docs WHERE id = 6}
}

proc try_reading {fault sql clean failing lasting} {
  open_copy {}
  set complaint [wrong_ending $fault [attempt $sql $fault $failing $lasting] $clean]
  if {$complaint ne ""} {return $complaint}
  set again [attempt $sql none]
  if {[dict remove $again steps] ne [dict remove $clean steps]} {return "a second try gave $again"}
}

# A search that fails must leave nothing that changes the next answer.
proc test_readings {fault most} {
  set evict {REPLACE INTO docs(id, body, tag) VALUES (80, 'banana', 1)}
  foreach {kind preparation options} [list \
    own {} test_strategy=[pick {scan filter dense}] \
    own [command cache=0] test_strategy=[pick {hybrid walk}] \
    following "UPDATE docs SET tag = 1 WHERE id = 3; [command sync]; $evict" fold=accents \
  ] {
    make_start $kind delete $preparation "test_segment=400, $options"
    foreach sql $::readings {
      open_copy {}
      set clean [attempt $sql $fault]
      test "$sql ($kind, $options) survives $fault faults" {
        string cat [dict get $clean message] \
          [each_fault $fault [dict get $clean steps] $most [list try_reading $fault $sql $clean]]
      } {}
    }
  }
}
