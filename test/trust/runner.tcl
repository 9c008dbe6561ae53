# tclsh runner.tcl BUILD
#
# A process for concurrency.test. Its input is a list of a database's path and a script, which it
# runs as kit_parallel() does.

package require sqlite3
foreach channel {stdin stdout} {fconfigure $channel -encoding utf-8}
set build [lindex $argv 0]
lassign [read stdin] path script

sqlite3 db :memory:
db enable_load_extension 1
db eval {SELECT load_extension($build || '/kit')}
db eval {SELECT kit_alarm(300000000)}
puts -nonewline [db onecolumn {SELECT kit_parallel($path, $build || '/suffix', $script)}]
