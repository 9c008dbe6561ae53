# Ways to damage the index `ix` in `db`. Each changes something.

# The offsets of a descriptor's 32-bit and 64-bit fields (doc/format.md), but for its kind.
set narrow_fields {4 8 12 16 20 24 28 32 36 80}
set wide_fields {40 48 56 64 72 80}

proc block {id} {
  db onecolumn {SELECT block FROM ix_data WHERE id = $id}
}

proc put_block {id bytes} {
  db eval {REPLACE INTO ix_data VALUES ($id, @bytes)}
}

proc any_block {{least 0}} {
  pick [db eval {SELECT id FROM ix_data WHERE id >= $least}]
}

proc overwrite {bytes at new} {
  binary format a*@${at}a* $bytes $new
}

proc checksum {bytes {seed 0}} {
  db onecolumn {SELECT kit_checksum($seed, @bytes)}
}

# Stores a manifest with a checksum that fits it.
proc seal {manifest} {
  set body [string range $manifest 0 end-8]
  put_block 0 [binary format a*w $body [checksum $body]]
}

# Where each descriptor starts in the manifest of an index of two columns.
proc descriptors {manifest} {
  set offsets {}
  for {set at 48} {$at + 96 <= [string length $manifest]} {incr at 88} {lappend offsets $at}
  return $offsets
}

# Makes every checksum fit the blocks as they now are.
proc seal_blocks {} {
  set manifest [block 0]
  foreach at [descriptors $manifest] {
    binary scan $manifest @${at}x4iux20iu number marks
    foreach {first field} [list $number 64 $marks 72] {
      if {!$first} continue
      set sum 0
      db eval {SELECT block FROM ix_data WHERE id >> 32 = $first} {set sum [checksum $block $sum]}
      set manifest [overwrite $manifest [expr {$at + $field}] [binary format w $sum]]
    }
  }
  seal $manifest
}

# Other bytes of the same size.
proc garble {bytes} {
  set size [string length $bytes]
  set new $bytes
  while {$new eq $bytes} {
    set at [random 0 [expr {$size - 1}]]
    binary scan $bytes @${at}cu byte
    set patch [switch [random 0 5] {
      0 {binary format c [expr {$byte ^ 1 << [random 0 7]}]}
      1 {binary format c [expr {$byte + [pick {-4 -1 1 4}]}]}
      2 {binary format c [pick {0 1 0x80 0xbf 0xc3 0xf0 0xff}]}
      3 {random_string bytes [random 1 8]}
      4 {bytes [lrepeat [random 1 $size] [pick {00 01 80 ff}]]}
      5 {string range $bytes [random 0 $at] end}
    }]
    set new [string range [overwrite $bytes $at $patch] 0 $size-1]
  }
  return $new
}

# Damage by accident, which the checksums must catch.
set accidents {
  "changed bytes" {put_block [set id [any_block]] [garble [block $id]]}
  "many changed blocks" {
    foreach id [lsort -unique [lmap unused [lrepeat 30 x] {any_block 1}]] {
      put_block $id [garble [block $id]]
    }
  }
  "a changed manifest" {put_block 0 [garble [block 0]]}
  "a missing block" {db eval "DELETE FROM ix_data WHERE id = [pick [list 0 [any_block] [any_block]]]"}
  "a short block" {
    set id [pick [list 0 [any_block]]]
    put_block $id [string range [block $id] 0 end-[random 1 [string length [block $id]]]]
  }
  "a long block" {
    set id [pick [list 0 [any_block]]]
    put_block $id [binary format a*x[pick {1 80 5000}] [block $id]]
  }
  "a block of another type" {
    db eval "UPDATE ix_data SET block = [pick {NULL 7 0.5 'text'}] WHERE id = [any_block]"
  }
  "a block in another's place" {
    set id [any_block]
    put_block $id [block [pick [db eval {SELECT id FROM ix_data WHERE block <> (
      SELECT block FROM ix_data WHERE id = $id)}]]]
  }
  "a stray block" {put_block [pick {-1 1 4294967295 9223372036854775807}] stray}
}

# Damage by design, with checksums that fit. Some of it changes no answer.
set forgeries {
  "forged blocks" {
    foreach unused [lrepeat [pick {1 1 3 30}] x] {put_block [set id [any_block 1]] [garble [block $id]]}
    seal_blocks
  }
  "a forged size" {
    set manifest [block 0]
    set descriptor [pick [descriptors $manifest]]
    foreach unused [lrepeat [pick {1 1 2 4}] x] {
      set at [expr {$descriptor + [pick $::narrow_fields]}]
      binary scan $manifest @${at}iu old
      set new [pick [list 0 1 2 [expr {$old + 1}] [expr {$old - 1}] [expr {$old * 2}] 4048 65537 \
        200000 16777217 536870000 0x7fffffff 0xffffffff]]
      set manifest [overwrite $manifest $at [binary format i $new]]
    }
    seal $manifest
  }
  "a forged kind" {
    set manifest [block 0]
    set at [pick [descriptors $manifest]]
    binary scan $manifest @${at}iu old
    set manifest [overwrite $manifest [expr {$at + 80}] [binary format w [pick {0 1 20}]]]
    seal [overwrite $manifest $at [binary format i [pick [list 0 [expr {3 - $old}]]]]]
  }
  "a forged rowid" {
    set manifest [block 0]
    set at [expr {[pick [descriptors $manifest]] + [pick $::wide_fields]}]
    binary scan $manifest @${at}w old
    set new [pick [list 0 [expr {$old + [random -9 9]}] 0x7fffffffffffffff -0x8000000000000000]]
    seal [overwrite $manifest $at [binary format w $new]]
  }
  "a forged list of segments" {
    set manifest [block 0]
    set from [pick [descriptors $manifest]]
    set to [pick [descriptors $manifest]]
    seal [string range $manifest 0 $to-1][string range $manifest $from end]
  }
  "forged marks" {
    set manifest [block 0]
    set at [pick [descriptors $manifest]]
    binary scan $manifest @[pick [descriptors $manifest]]x4iu other
    set marks [pick [list $other 1000 0x7fffffff]]
    put_block [expr {$marks << 32}] [binary format w [expr {1 << [pick {0 1 2 5 63}]}]]
    put_block 0 [overwrite $manifest [expr {$at + 28}] [binary format iii $marks 1 [random 0 400]]]
    seal_blocks
  }
}
