# What the modes `all` and `any` and the column match_rank must give, worked out the slow way from a
# plain table t(id, a, b). It knows the scripts that the tests use; box.test checks the others.

proc is_word_character {character} {
  regexp {^(?![\u0e00-\u0e7f\u3040-\u30ff\u4e00-\u9fff])[[:alnum:]\u0300-\u036f]$} $character
}

proc is_boundary {text at} {
  expr {![is_word_character [string index $text $at-1]] || ![is_word_character [string index $text $at]]}
}

# 0 if characters [begin, end) are whole words, 1 if they start one, and otherwise 2.
proc word_fit {text begin end} {
  expr {![is_boundary $text $begin] ? 2 : ![is_boundary $text $end]}
}

# The terms of a folded query, as a dictionary from {text quoted} to the number of repeats.
proc oracle_terms {query} {
  set terms {}
  foreach {_ plain quoted} [regexp -all -inline {([^"]*)"([^"]*)"} $query] {lappend parts $plain 0 $quoted 1}
  lappend parts [regsub {^(?:[^"]*"[^"]*")*} $query {}] 0
  foreach {text quoted} $parts {
    if {$quoted} {
      if {$text ne ""} {dict incr terms [list $text 1]}
      continue
    }
    foreach word [regexp -all -inline {[^ \t\n\u00a0\u3000]+} $text] {
      set trimmed [string trim $word ".,;:!?()\[\]{}'\"、。「」！"]
      if {$trimmed eq ""} {set trimmed $word}
      dict incr terms [list $trimmed 0]
    }
  }
  return $terms
}

proc oracle_auto_edits {text} {
  set length [string length $text]
  expr {[regexp {\d} $text] || $length <= 4 ? 0 : $length <= 8 ? 1 : 2}
}

# Where `needle` starts in `text`, counted from 0.
proc positions_of {needle text} {
  set found {}
  for {set at -1} {[set at [string first $needle $text $at+1]] >= 0} {} {lappend found $at}
  return $found
}

proc size_of {text} {string length [encoding convertto utf-8 $text]}
proc saturate {frequency} {expr {$frequency / ($frequency + 1.2)}}

# The occurrences that count for a term's score in a row, each as {distance column begin end}: all
# the exact ones, or if there are none, the nearest in each value.
proc oracle_occurrences {values text quoted edits mode metric} {
  set found {}
  dict for {column value} $values {
    if {$mode ne "substring" || $text eq ""} break
    foreach begin [positions_of $text $value] {
      set end [expr {$begin + [string length $text]}]
      if {!$quoted || ![word_fit $value $begin $end]} {lappend found [list 0 $column $begin $end]}
    }
  }
  if {[llength $found] || ($mode eq "substring" && !$edits && $text ne "")} {return $found}
  dict for {column value} $values {
    set best [db onecolumn {SELECT coalesce(kit_best_match(CAST(:value AS TEXT), CAST(:text AS TEXT), :mode, :metric), '')}]
    lassign $best distance pos len
    if {$best ne "" && $distance <= $edits} {
      lappend found [list $distance $column [expr {$pos - 1}] [expr {$pos - 1 + $len}]]
    }
  }
  return $found
}

# A term's score before its weight. `gains` has what one occurrence counts for in each column.
proc oracle_term_score {values gains text occurrences} {
  set qualities [list 1 0.75 [expr {[string length $text] < 4 ? 0.1 : 0.5}] 0]
  set frequencies {0 0 0}
  set typo 0
  foreach occurrence $occurrences {
    lassign $occurrence distance column begin end
    set fit [word_fit [dict get $values $column] $begin $end]
    set gain [dict get $gains $column]
    if {$distance} {
      set typo [expr {max($typo, 0.4 / $distance * [lindex $qualities $fit] * [saturate $gain])}]
      continue
    }
    for {} {$fit < 3} {incr fit} {lset frequencies $fit [expr {[lindex $frequencies $fit] + $gain}]}
  }
  set score 0
  foreach frequency $frequencies quality [lrange $qualities 0 2] next [lrange $qualities 1 3] {
    set score [expr {$score + ($quality - $next) * [saturate $frequency]}]
  }
  expr {$score ? $score : $typo}
}

# The fewest bytes from the end of one of `earlier` to the start of one of `later`; at most 16.
proc oracle_gap {values earlier later} {
  set gap 16
  foreach first $earlier {
    lassign $first - column - end
    foreach second $later {
      lassign $second - other begin
      if {$other ne $column || $begin < $end || $begin - $end >= $gap} continue
      set gap [expr {min($gap, [size_of [string range [dict get $values $column] $end $begin-1]])}]
    }
  }
  return $gap
}

# A list with {id rank distance column pos len} for each row that matches, in order of id. Places
# are those in the folded text. `weights` has one for a and one for b.
proc oracle_box {fold weights pattern edits mode metric {columns {a b}}} {
  set rows {}
  set total 0
  db eval {SELECT id, str_fold(a, :fold) AS a, str_fold(b, :fold) AS b, b IS NULL AS lacking FROM t} {
    dict set rows $id [expr {$lacking ? [list a $a] : [list a $a b $b]}]
    incr total [size_of [join [dict values [dict get $rows $id]] ""]]
  }
  set mean [expr {max(1.0, $total / 2.0 / max(1, [dict size $rows]))}]
  set query [db onecolumn {SELECT str_fold(CAST(:pattern AS TEXT), :fold)}]
  set boxed [expr {$mode in {all any}}]
  set terms [expr {$boxed ? [oracle_terms $query] : [list [list $query 0] 1]}]
  dict for {term repeats} $terms {
    set count 0
    foreach values [dict values $rows] {
      foreach value [dict values $values] {incr count [llength [positions_of [lindex $term 0] $value]]}
    }
    if {[lindex $term 0] eq ""} {set repeats 0} ;# an empty pattern counts for nothing
    dict set terms $term [expr {$repeats * log(1 + [dict size $rows] / ($count + 1.0))}]
  }
  set result {}
  dict for {id values} $rows {
    set row_mean [expr {[size_of [join [dict values $values] ""]] / 2.0}]
    set gains [dict map {column value} $values {
      expr {[lindex $weights [expr {$column eq "b"}]] / (0.25 + 0.375 * ([size_of $value] + $row_mean) / $mean)}
    }]
    set values [dict filter $values key {*}$columns]
    lassign {0 0 0 0 {} {}} sum matched distance earlier_score earlier place
    dict for {term weight} $terms {
      lassign $term text quoted
      set bound [expr {$quoted ? 0 : $edits eq "auto" ? [oracle_auto_edits $text] : $edits}]
      set found [oracle_occurrences $values $text $quoted $bound [expr {$boxed ? "substring" : $mode}] $metric]
      set score [expr {$weight * [oracle_term_score $values $gains $text $found]}]
      set near [expr {1 - [oracle_gap $values $earlier $found] / 16.0}]
      set sum [expr {$sum + $score + 0.25 * $near * min($score, $earlier_score)}]
      lassign [list $score $found] earlier_score earlier
      if {![llength $found]} continue
      lassign [lindex [lsort -integer -index 0 $found] 0] least column begin end
      if {[incr matched] == 1} {set place [list $column [expr {$begin + 1}] [expr {$end - $begin}]]}
      incr distance $least
    }
    set complete [expr {$matched == [dict size $terms]}]
    if {$mode eq "any" ? $matched : $complete} {
      lappend result [list $id [expr {-$sum * ($complete + 1)}] $distance {*}$place]
    }
  }
  return $result
}
