# Real engines as the regexp() of connection `db`. Each runs in a process of its own.

namespace eval host {
  variable pipe
  variable engine
  variable answers  ;# by pattern and value, in hexadecimal
  variable values {} ;# those that a new pattern is tried on at once, which saves round trips
  variable calls 0

  # Makes `db` use an engine: `shell regexp`, `shell regexpi`, `node FLAGS`, or `re` or `pcre2` with
  # the flags of engine.py.
  proc use {args} {
    variable pipe
    variable engine $args
    variable answers
    stop
    array unset answers
    set here $::root/test/regex
    set pipe [open |[switch [lindex $args 0] {
      shell {list sqlite3 -batch -init /dev/null :memory: 2>@1}
      node {list node $here/engine.js {*}[lrange $args 1 end]}
      default {list python3 $here/engine.py {*}$args}
    }] r+]
    fconfigure $pipe -buffering line
    if {![db exists {SELECT 1 FROM pragma_function_list WHERE name = 'regexp'}]} {
      db function regexp_in_hex -returntype integer [namespace code answer]
      db eval {SELECT kit_forward_regexp()}
    }
  }

  # The shell's status is that of a failure once it has rejected a pattern.
  proc stop {} {
    variable pipe
    if {[info exists pipe]} {catch {close $pipe}}
    unset -nocomplain pipe
  }

  # A string with 1, 0 or E for each value.
  proc ask {pattern values} {
    variable pipe
    variable engine
    if {[lindex $engine 0] ne "shell"} {
      puts $pipe [join [list $pattern {*}$values] ,]
      return [gets $pipe]
    }
    set rows [join [lmap value $values {string cat "(x'$value')"}] ,]
    puts $pipe "SELECT group_concat([lindex $engine 1](x'$pattern', column1), '') FROM (VALUES $rows);"
    set line [gets $pipe]
    if {[string match "*error near*" $line]} {return [string repeat E [llength $values]]}
    return $line
  }

  proc answer {pattern value} {
    variable answers
    variable values
    variable calls
    incr calls
    if {$value eq "-"} {return 0}
    if {![info exists answers($pattern,$value)]} {
      set batch [list $value {*}$values]
      foreach each $batch verdict [split [ask $pattern $batch] ""] {set answers($pattern,$each) $verdict}
    }
    switch $answers($pattern,$value) {
      0 {return 0}
      1 {return 1}
      E {error "the host rejects it"}
      default {puts "no answer from the engine"; exit 1}
    }
  }
}

# The hexadecimal UTF-8 of a string in which <hex> stands for any bytes.
proc hex_of {text} {
  set hex ""
  foreach {_ bytes character} [regexp -all -inline {<([0-9a-f]{2,})>|(.)} $text] {
    append hex $bytes [binary encode hex [encoding convertto utf-8 $character]]
  }
  string toupper $hex
}

# The rowids that `table` gives for a pattern in hexadecimal, or the error.
proc regexp_rows {table pattern} {
  set bytes [binary decode hex $pattern]
  catch {db eval "SELECT rowid FROM $table WHERE a REGEXP CAST(@bytes AS TEXT)"} rows
  return $rows
}

# Makes the table t(id, a, b) of values in hexadecimal, and an index on it for each list of options.
# Returns the names of the indexes.
proc regexp_tables {values option_lists} {
  connect
  set host::values $values
  db eval {CREATE TABLE t(id INTEGER PRIMARY KEY, a, b)}
  foreach value $values {
    set bytes [binary decode hex $value]
    db eval {INSERT INTO t(a, b) VALUES (CAST(@bytes AS TEXT), 'ab')}
  }
  lmap options $option_lists {
    set name ix[incr number]
    db eval "CREATE VIRTUAL TABLE $name USING suffix_index(b, a, content=t, $options)"
    set name
  }
}

# Every engine, with the flags that change what the filter may assume.
set engines {
  {shell regexp} {shell regexpi}
  {pcre2} {pcre2 UTF MATCH_INVALID_UTF} {pcre2 UTF MATCH_INVALID_UTF UCP CASELESS MULTILINE}
  {re} {re IGNORECASE MULTILINE DOTALL} {re BYTES}
  {node} {node im} {node iu}
}

# Every fold and storage. The strategies make the filter do all that it can, even for a few rows, or a part.
set regexp_indexes {
  {fold=none, test_strategy=filter, test_block=32}
  {fold=case, test_strategy=filter}
  {fold=accents, test_strategy=filter, test_segment=400}
  {fold=search, test_strategy=filter, storage=compact, test_compact=1}
  {fold=case, test_strategy=hybrid, storage=compact, test_compact=1}
}
