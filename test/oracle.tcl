# What a search of an index must give, worked out from a plain table with columns id, a and b.

# "id distance column pos len" for each row within `edits`. Places are those in the folded text.
proc oracle_search {connection table fold pattern edits mode metric {columns {a b}}} {
  set rows {}
  foreach column $columns {
    foreach {id best} [$connection eval "
      SELECT id, kit_best_match(str_fold($column, :fold), str_fold(CAST(@pattern AS TEXT), :fold),
                                :mode, :metric) AS best
      FROM $table WHERE best IS NOT NULL"] {
      lassign $best distance pos len
      if {$distance > $edits} continue
      if {![dict exists $rows $id] || $distance < [lindex [dict get $rows $id] 0]} {
        dict set rows $id [list $distance $column $pos $len]
      }
    }
  }
  join [lmap id [lsort -integer [dict keys $rows]] {concat $id [dict get $rows $id]}]
}

# "id column pos len distance" for each occurrence.
proc oracle_matches {connection table fold pattern edits metric} {
  set all {}
  foreach {id column found} [$connection eval "
    SELECT id, name, kit_str_matches(str_fold(value, :fold), str_fold(CAST(@pattern AS TEXT), :fold),
                                     :edits, :metric, 0)
    FROM (SELECT id, 'a' AS name, a AS value FROM $table UNION ALL SELECT id, 'b', b FROM $table)
    WHERE value IS NOT NULL ORDER BY 1, 2"] {
    if {$found eq "NULL"} continue
    foreach {pos len distance} $found {lappend all $id $column $pos $len $distance}
  }
  return $all
}

# The same two from an index.
proc index_search {connection index pattern edits mode metric} {
  $connection eval "SELECT rowid, distance, match_col, match_pos, match_len
                    FROM ${index}(CAST(@pattern AS TEXT), :edits, :mode, :metric) ORDER BY rowid"
}

proc index_matches {connection index pattern edits metric} {
  $connection eval {SELECT id, col, pos, len, distance
                    FROM suffix_matches(:index, CAST(@pattern AS TEXT), :edits, :metric)}
}

# Items `fields` of each record of `size` in a flat list.
proc fields {items size args} {
  set picked {}
  for {set at 0} {$at < [llength $items]} {incr at $size} {
    foreach field $args {lappend picked [lindex $items $at+$field]}
  }
  return $picked
}

# A piece of one of `texts`, which are lists of characters, of at most `length` characters.
proc cut {texts length} {
  set text [pick $texts]
  set from [pick [list 0 [expr {[llength $text] - $length}] {*}[lmap _ {1 2 3} {random 0 [llength $text]}]]]
  lrange $text $from [expr {max($from, 0) + $length - 1}]
}

proc index_fact {name {index ix} {connection db}} {
  $connection onecolumn {SELECT suffix_info(:index) ->> :name}
}
