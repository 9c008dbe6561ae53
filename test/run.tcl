# tclsh run.tcl BUILD ?NAME...?
#
# Runs each test file in a process of its own, a few at a time, and adds up the results.

set here [file dirname [file normalize [info script]]]
set names [lassign $argv build]
if {![llength $names]} {
  set names [lmap path [lsort [glob -directory $here *.test]] {file rootname [file tail $path]}]
}
set passed 0
set failed 0
set running 0

proc start {name} {
  set pipe [open |[list [info nameofexecutable] $::here/harness.tcl $::build $name 2>@1]]
  fconfigure $pipe -blocking 0
  set ::output($name) ""
  fileevent $pipe readable [list collect $name $pipe [clock milliseconds]]
  incr ::running
}

proc collect {name pipe began} {
  append ::output($name) [read $pipe]
  if {![eof $pipe]} return
  fconfigure $pipe -blocking 1
  set died [catch {close $pipe} why]
  set text $::output($name)
  set good 0
  set bad 0
  if {[regexp {^(.*)result: (\d+) (\d+)\n$} $text -> before good bad]} {set text $before}
  if {$died || $good + $bad == 0} {
    append text "FAILED $name: the file did not run to its end: $why\n"
    incr bad
  }
  puts -nonewline $text
  puts [format "%-24s %6d ok %4d wrong %6.1f s" $name $good $bad \
    [expr {([clock milliseconds] - $began) / 1000.0}]]
  incr ::passed $good
  incr ::failed $bad
  incr ::running -1
}

foreach name $names {
  while {$running >= 2} {vwait running}
  start $name
}
while {$running} {vwait running}
puts "$passed passed, $failed failed"
exit [expr {$failed > 0}]
