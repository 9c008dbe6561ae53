# tclsh harness.tcl BUILD NAME
#
# Runs test/NAME.test in an empty scratch folder, with a connection `db` to a new in-memory
# database. SEED in the environment changes the random input, and SCALE multiplies its amount.

package require sqlite3
encoding system utf-8

set root [file dirname [file dirname [file normalize [info script]]]]
set build [file normalize [lindex $argv 0]]
set test_file [lindex $argv 1]
set seed [expr {[info exists env(SEED)] ? $env(SEED) : 1}]
set scale [expr {[info exists env(SCALE)] ? $env(SCALE) : 1}]
# Out of the way of the test files, whose own variables are global.
namespace eval score {variable passed 0 failed 0}
set connections {}

# Opens connection `name` with the extension and the test kit, closing an earlier one of that name.
proc connect {{name db} {path :memory:} args} {
  connect_plain $name $path {*}$args
  $name enable_load_extension 1
  $name eval {SELECT load_extension($::build || '/suffix'), load_extension($::build || '/kit')}
}

# The same for a client that has loaded nothing.
proc connect_plain {name path args} {
  sqlite3 $name $path {*}$args
  $name nullvalue NULL
  dict set ::connections $name 1
}

# Runs `body` twice, with a new `db` on the vector kernels and then on the portable ones.
proc each_kernel {body} {
  foreach {::kernel ::env(SUFFIX_PORTABLE)} {vector 0 portable 1} {
    connect
    uplevel 1 $body
  }
  unset ::kernel
  set ::env(SUFFIX_PORTABLE) 0
  connect
}

proc verdict {name ok got expected} {
  if {$ok} {
    incr ::score::passed
    return
  }
  incr ::score::failed
  if {[info exists ::kernel]} {append name " ($::kernel)"}
  puts "FAILED $::test_file: $name (seed $::seed)"
  puts "  expected: [string range $expected 0 999]\n       got: [string range $got 0 999]"
}

# `script` must give `expected`.
proc test {name script expected} {
  set broke [catch {uplevel 1 $script} got]
  verdict $name [expr {!$broke && $got eq $expected}] $got $expected
}

# `sql` must give the values in the list `expected`, row after row.
proc test_sql {name sql expected {connection db}} {
  uplevel 1 [list test $name [list $connection eval $sql] [list {*}$expected]]
}

# `sql` must fail with a message that matches the glob `pattern`.
proc test_error {name sql pattern {connection db}} {
  set broke [catch {uplevel 1 [list $connection eval $sql]} got]
  verdict $name [expr {$broke && [string match $pattern $got]}] $got "error $pattern"
}

proc read_file {path} {
  set file [open $path]
  try {read $file} finally {close $file}
}

# The rows that sql/NAME.sql gives on a new `db`.
proc recipe {name} {
  connect
  db eval [read_file $::root/sql/$name.sql]
}

# How many rounds a random test runs: `count`, times SCALE.
proc rounds {count} {
  expr {max(1, int($count * $::scale))}
}

# A whole number from `low` to `high`.
proc random {low high} {
  expr {$low + int(rand() * ($high - $low + 1))}
}

proc pick {items} {
  lindex $items [expr {int(rand() * [llength $items])}]
}

# Alphabets, as lists of characters in hexadecimal. Strings made of them are byte arrays, which bind
# as BLOBs with @name; CAST(@name AS TEXT) makes them text, malformed or not.
set alphabets {
  unary {61}
  binary {61 62}
  dna {61 63 67 74}
  letters {61 62 63 64 65 66 67 68 69 6a 6b 6c 6d 6e 6f 70 41 42 43 20}
  multibyte {61 62 c3a9 c3a8 c389 d0b6 e99ba8 e99baa f09f90b1 00}
  malformed {61 00 80 a9 c3 c3a9 e9 e99b e99ba8 ff f8 c080 f09f90b1b1b1 f09f90b1b1b2}
}
dict set alphabets bytes [lmap byte [lsearch -all [lrepeat 256 x] x] {format %02x $byte}]

# A list of `length` characters from the named alphabet.
proc random_characters {alphabet length} {
  set characters [dict get $::alphabets $alphabet]
  lmap unused [lrepeat $length x] {pick $characters}
}

# The list of characters after `edits` random insertions, deletions, substitutions and swaps.
proc mutate {characters alphabet edits} {
  for {} {$edits > 0} {incr edits -1} {
    set at [random 0 [expr {max(0, [llength $characters] - 1)}]]
    set new [random_characters $alphabet 1]
    set head [lrange $characters 0 $at-1]
    set characters [concat $head [switch [random 0 3] {
      0 {concat $new [lrange $characters $at end]}
      1 {lrange $characters $at+1 end}
      2 {concat $new [lrange $characters $at+1 end]}
      3 {concat [lreverse [lrange $characters $at $at+1]] [lrange $characters $at+2 end]}
    }]]
  }
  return $characters
}

# The bytes of a list of characters.
proc bytes {characters} {
  binary format H* [join $characters ""]
}

proc random_string {alphabet length} {
  bytes [random_characters $alphabet $length]
}

# The first `length` letters of the Fibonacci string abaababa...
proc fibonacci {length} {
  lassign {a ab} shorter longer
  while {[string length $longer] < $length} {lassign [list $longer $longer$shorter] shorter longer}
  string range $longer 0 $length-1
}

# The bytes that SQLite's allocator, and so the extension, holds once every connection is closed.
proc memory_held {} {
  foreach name [dict keys $::connections] {
    if {[llength [info commands $name]]} {$name close}
  }
  connect
  db onecolumn {SELECT kit_memory_used()}
}

set scratch $build/scratch/$test_file
file delete -force $scratch
file mkdir $scratch
cd $scratch
expr {srand($seed)}
set held [memory_held]
source $root/test/$test_file.test
if {$score::passed + $score::failed} {test "nothing leaks" {memory_held} $held}
cd $root
if {!$score::failed} {file delete -force $scratch}
puts "result: $score::passed $score::failed"
