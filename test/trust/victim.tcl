# tclsh victim.tcl BUILD
#
# A writer for crash.test. Its input is a list of a database's path, the write at which to die, the
# microseconds after which to die (0: neither), and the transactions to run. After each commit it
# prints the writes and the microseconds so far.

package require sqlite3
fconfigure stdin -encoding utf-8
fconfigure stdout -buffering line
set build [lindex $argv 0]
lassign [read stdin] path fatal_step lifetime transactions

proc connect {name args} {
  sqlite3 $name {*}$args
  $name enable_load_extension 1
  $name eval {SELECT load_extension($::build || '/suffix'), load_extension($::build || '/kit')}
}

connect control :memory:
control eval {SELECT kit_stay()}
control close
load $build/kit[info sharedlibextension] Faults
connect control :memory:
connect db $path -vfs faulty
db eval {PRAGMA cache_size = 5; PRAGMA wal_autocheckpoint = 60}
set connection [db onecolumn {SELECT kit_connection()}]

set steps 0
set began [clock microseconds]
control eval {SELECT kit_alarm($lifetime)}
foreach sql $transactions {
  set left [expr {$fatal_step ? $fatal_step - $steps : 0}]
  set report [control onecolumn {SELECT kit_attempt($connection, $sql, 'kill', $left, 0)}]
  lassign [split $report \n] taken code digest message
  if {$code} {error $message}
  puts [list [incr steps $taken] [expr {[clock microseconds] - $began}]]
}
