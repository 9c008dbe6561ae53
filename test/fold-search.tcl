# The oracle of fold=search: the textbook steps of normalization, one pass each, on Unicode's files.
# Unlike the extension's tables it starts from the property NFKC_Casefold, and composes every pair.

source $root/test/unicode.tcl

namespace eval folding {
  foreach record [records UnicodeData.txt] {
    lassign $record code - category class - decomposition
    scan $code %x code
    if {$class} {set classes($code) $class}
    if {[string match M* $category]} {set marks($code) 1}
    if {$decomposition eq ""} continue
    set parts($code) [codes [regsub {<.*>} $decomposition {}]]
    if {![string match <* $decomposition]} {set composites($parts($code)) $code}
  }
  foreach code [codes_with DerivedNormalizationProps.txt Full_Composition_Exclusion] {
    if {[info exists composites($parts($code))] && $composites($parts($code)) == $code} {
      unset composites($parts($code))
    }
  }
  foreach record [lsearch -all -inline -exact -index 1 [records DerivedNormalizationProps.txt] NFKC_CF] {
    foreach code [codes [lindex $record 0]] {set replacements($code) [codes [lindex $record 2]]}
  }
  unset replacements([expr 0x345])

  # What the reference lists beyond NFKC_Casefold.
  foreach code [codes_with PropList.txt Dash] {if {![info exists replacements($code)]} {set replacements($code) 45}}
  foreach code [codes_with PropList.txt White_Space] {set replacements($code) 32}
  foreach {from to} {
    F8 6F  142 6C  111 64  131 69  E6 {61 65}  153 {6F 65}  F0 64  FE {74 68}  127 68  14B 6E
    640 {}  6CC 64A  6A9 643  671 627  {2053 301C 3030} 7E
    {2B9 2BB..2BD 5F3 2018..201B 2032 2035 2039 203A 275B 275C} 27
    {AB BB 2BA 5F4 201C..201F 275D 275E 2E42 301D..301F} 22
    1B155 1B132  1B164 1B150  1B165 1B151  1B166 1B152
  } {
    foreach code [codes $from] {set replacements($code) [codes $to]}
  }
  foreach code [codes {30A1..30F6 30FD 30FE}] {set replacements($code) [expr {$code - 0x60}]}
  foreach code [codes {300..305 307..337 339..344 346..36F 483..8FF 1AB0..1AFF 1DC0..1DFF 2DE0..2DFF
                       A66F..A69F FB1E FE20..FE2F 10EFD..10EFF 1E08F}] {
    # Syriac, Thaana, N'Ko, Samaritan and Mandaic keep theirs.
    if {[info exists marks($code)] && ($code < 0x700 || $code >= 0x870)} {set replacements($code) {}}
  }

  proc class {code} {
    variable classes
    expr {[info exists classes($code)] ? $classes($code) : 0}
  }

  proc map {code} {
    variable parts
    variable replacements
    if {[info exists parts($code)]} {
      set next $parts($code)
    } elseif {$code >= 0xac00 && $code <= 0xd7a3} {
      set n [expr {$code - 0xac00}]
      set next [list [expr {0x1100 + $n / 588}] [expr {0x1161 + $n % 588 / 28}]]
      if {$n % 28} {lappend next [expr {0x11a7 + $n % 28}]}
    } elseif {[info exists replacements($code)] && $replacements($code) ne $code} {
      set next $replacements($code)
    } else {
      return $code
    }
    concat {*}[lmap part $next {map $part}]
  }

  # The composite of two code points, or nothing. Of the letters with a breve only й is one.
  proc compose {first second} {
    variable composites
    if {$first >= 0x1100 && $first <= 0x1112 && $second >= 0x1161 && $second <= 0x1175} {
      return [expr {0xac00 + ($first - 0x1100) * 588 + ($second - 0x1161) * 28}]
    }
    if {$first >= 0xac00 && $first <= 0xd7a3 && ($first - 0xac00) % 28 == 0 && $second >= 0x11a8 && $second <= 0x11c2} {
      return [expr {$first + $second - 0x11a7}]
    }
    if {$second == 0x345 || ($second == 0x306 && $first != 0x438)} return
    if {[info exists composites([list $first $second])]} {return $composites([list $first $second])}
  }

  # Folds a list of stored characters, each a list of code points. Gives, for each code point of the
  # result, a list of it and the first and last stored character that went into it, counted from 1.
  proc trace_codes {characters} {
    set items {}
    set number 0
    set sequence 0
    foreach codes $characters {
      incr number
      foreach code [concat {*}[lmap code $codes {map $code}]] {
        if {![class $code]} {incr sequence}
        lappend items [list [expr {$sequence * 256 + [class $code]}] $code $number [llength $items]]
      }
    }
    set result {}
    set starter -1
    set last_class 0
    foreach item [lsort -integer -index 0 $items] {
      lassign $item - code number order
      set class [class $code]
      set base [expr {$starter < 0 ? 0 : [lindex $result $starter 0]}]
      if {!$last_class || $last_class < $class} {
        set composite [expr {$base == 32 && $code == 32 ? 32 : [compose $base $code]}]
        if {$composite ne ""} {
          lset result $starter 0 $composite
          lset result $starter 2 $number
          continue
        }
      }
      set sign [expr {$base in {60 61 62} || ($base >= 0x2190 && $base <= 0x2bff)}]
      if {$code == 0x306 || ($code == 0x338 && !$sign)} continue
      if {!$class} {set starter [llength $result]}
      set last_class $class
      lappend result [list $code $number $number $order]
    }

    # A starter and its marks are placed together if those were reordered, are over 30, or negate it.
    set begin 0
    for {set end 1} {$end <= [llength $result]} {incr end} {
      if {$end < [llength $result] && [class [lindex $result $end 0]]} continue
      set whole [lrange $result $begin $end-1]
      set marks [lmap item $whole {if {![class [lindex $item 0]]} continue; set item}]
      if {[lsort -integer -index 3 $marks] ne $marks || [llength $marks] > 30 ||
          [lsearch -integer -exact -index 0 $marks 0x338] >= 0} {
        for {} {$begin < $end} {incr begin} {
          lset result $begin 1 [lindex [lsort -integer -index 1 $whole] 0 1]
          lset result $begin 2 [lindex [lsort -integer -index 2 $whole] end 2]
        }
      }
      set begin $end
    }
    lmap item $result {lreplace $item 0 0 [expr {[lindex $item 0] == 0x345 ? 0x3b9 : [lindex $item 0]}]}
  }

  # The same for any bytes, split into characters as substr() splits them.
  proc trace_bytes {bytes} {
    trace_codes [lmap character [regexp -all -inline {[\xc0-\xff][\x80-\xbf]*|.} $bytes] {decode_leniently $character}]
  }
}

# The folded text in hexadecimal.
proc search_folded {bytes} {
  utf8_hex [lmap item [folding::trace_bytes $bytes] {lindex $item 0}]
}

# For each folded character, the first and last stored character of its place.
proc search_origins {bytes} {
  set items [folding::trace_bytes $bytes]
  set starts {}
  set reach 0
  foreach item $items {
    lassign $item - first last
    if {$first > $reach} {set start $first}
    set reach [expr {max($reach, $last)}]
    lappend starts $start
  }
  set length [regexp -all {[\xc0-\xff][\x80-\xbf]*|.} $bytes]
  set bounds [concat [lsort -integer -unique $starts] [expr {$length + 1}]]
  lmap start $starts {list $start [expr {[lindex $bounds [lsearch -exact $bounds $start]+1] - 1}]}
}

# Alphabets of characters that act on their neighbours, and of the same among ordinary text.
proc characters_of {field} {lmap code [codes $field] {utf8_hex $code}}
dict set alphabets latin [concat [characters_of {61 41 65 3D 20 20 A 9 A0 AD DF E9 23A 301 306 338 2019 FB03
  FDFA 2026 200B 438 419 2260 2A7D 2ADC 20D2 20D7 1FB3 345 A8 1D400}] 6162636420656667 2020202020202020]
dict set alphabets asian [characters_of {304B 30AB FF76 304C 3099 FF9E 309B 3000 96E8 FE0F E0100 1112 1161 11AB
  D558 D55C 314F 321C 928 93C 94D DD9 DCF DCA F73 F72 E01 E38 E48 20}]
dict set alphabets stacked [concat [characters_of {304B 3099 94D 20D7 20D7 301}] [utf8_hex [lrepeat 14 0x20d7]]]
dict set alphabets windows {61 20 e9 c9 a0 ad 92 85 81 bd c3a9 cc81 cc86 d0b8 e381 e3818b e38299 ff 00}
set search_alphabets {latin asian stacked windows}
