# Running SQL under faults. The SQL runs on `db`, driven from the connection `control`.

source $root/test/trust/common.tcl

db eval {SELECT kit_stay()}
db close
load $build/kit[info sharedlibextension] Faults
set held [memory_held]
connect control

set sweep [expr {[info exists env(SWEEP)] && $env(SWEEP)}]

# The primary result code that each kind of fault must give.
set fault_codes {memory 7 io 10 full 13 denial 23 progress 9 interrupt 9}

# Runs `sql` with a fault at step `failing`, or none for 0, and with `lasting` at every later step.
proc attempt {sql kind {failing 0} {lasting 0}} {
  set connection [db onecolumn {SELECT kit_connection()}]
  set report [control onecolumn {SELECT kit_attempt($connection, $sql, $kind, $failing, $lasting)}]
  lassign [split $report \n] steps code digest message
  dict create steps $steps code $code digest $digest message $message
}

# Steps from 1 to `steps`: all of them, or if they are more than `most`, one from each of that many
# stretches.
proc some_steps {steps most} {
  set count [expr {min($steps, $most)}]
  set chosen {}
  for {set i 0} {$i < $count} {incr i} {
    lappend chosen [random [expr {$i * $steps / $count + 1}] [expr {($i + 1) * $steps / $count}]]
  }
  return $chosen
}

# About `most` faults to try, as pairs of `failing` and `lasting`. With SWEEP=1 in the environment,
# every allocation and every call on a file also fails once.
proc fault_points {kind steps most} {
  set half [expr {($most + 1) / 2}]
  set every [expr {$::sweep && $kind in {memory io full denial}}]
  set points {}
  foreach step [some_steps $steps [expr {$every ? $steps : $half}]] {lappend points $step 0}
  foreach step [some_steps $steps $half] {lappend points $step 1}
  return $points
}

# What is wrong with how an attempt ended, given one without a fault. SQLite can do without some
# allocations and writes, so a success with the right rows is no mistake.
proc wrong_ending {kind got clean} {
  set code [dict get $got code]
  if {[dict remove $got steps] eq [dict remove $clean steps]} return
  if {$code % 256 == [dict get $::fault_codes $kind]} return
  if {$kind eq "memory" && $code == 3082} return ;# SQLITE_IOERR_NOMEM
  # SQLite needs memory to keep a message.
  if {$kind eq "memory" && $code && $code == [dict get $clean code]} return
  # SQLite keeps only the message when ALTER TABLE parses, or a table-valued function is first used.
  set reasons {interrupt "*: interrupted" denial "*: authorization denied"}
  if {[dict exists $reasons $kind] && [string match [dict get $reasons $kind] [dict get $got message]]} return
  return "it ended with $got"
}

# Calls `try` with each fault point appended. Gives the first complaint, or of a leak.
proc each_fault {kind steps most try} {
  catch {db close}
  set before [control onecolumn {SELECT kit_allocations()}]
  foreach {failing lasting} [fault_points $kind $steps $most] {
    tally "faults: $kind"
    set complaint [{*}$try $failing $lasting]
    db close
    set leaked [expr {[control onecolumn {SELECT kit_allocations()}] - $before}]
    if {$leaked} {append complaint " $leaked blocks leaked"}
    if {$complaint ne ""} {return "step $failing of $steps, lasting $lasting: $complaint"}
  }
}
