# Reads Unicode's own files, for the oracles of the folds.

# The lines of a file in the Unicode Character Database, each as a list of its fields.
proc records {name} {
  set path /usr/share/unicode/$name
  set text [expr {[string match *.bz2 $name] ? [exec bzcat $path] : [read_file $path]}]
  set lines [regexp -all -inline -line {^[0-9A-F][^#\n]*} $text]
  lmap line $lines {lmap field [split $line ";"] {string trim $field}}
}

# The code points in a field such as "0041 0300" or "0300..036F 0483".
proc codes {field} {
  set codes {}
  foreach item $field {
    if {[scan $item %x..%x first last] == 1} {set last $first}
    for {} {$first <= $last} {incr first} {lappend codes $first}
  }
  return $codes
}

# The code points that a file lists with a property.
proc codes_with {name property} {
  codes [lmap record [lsearch -all -inline -exact -index 1 [records $name] $property] {lindex $record 0}]
}

# Whether a code point is no newer than the extension's tables, which the system's files may be.
proc known {code} {expr {![info exists ::recent($code)]}}
foreach record [records DerivedAge.txt] {
  if {[lindex $record 1] > 15.0} {foreach code [codes [lindex $record 0]] {set recent($code) 1}}
}

# The UTF-8 of a list of code points, in upper-case hexadecimal.
proc utf8_hex {codes} {
  set hex ""
  foreach code $codes {
    set size [expr {$code < 0x80 ? 1 : $code < 0x800 ? 2 : $code < 0x10000 ? 3 : 4}]
    append hex [format %02X [expr {[lindex {- 0 0xc0 0xe0 0xf0} $size] | $code >> 6 * ($size - 1)}]]
    for {set i [expr {$size - 2}]} {$i >= 0} {incr i -1} {
      append hex [format %02X [expr {0x80 | $code >> 6 * $i & 0x3f}]]
    }
  }
  return $hex
}

# The code points of some bytes: UTF-8 where it is well formed (table 3-7 of the standard), and
# Windows-1252 elsewhere.
proc decode_leniently {bytes} {
  set well_formed {(?x) [\xc2-\xdf][\x80-\xbf]
    | (?: \xe0[\xa0-\xbf] | \xed[\x80-\x9f] | [\xe1-\xec\xee\xef][\x80-\xbf] ) [\x80-\xbf]
    | (?: \xf0[\x90-\xbf] | \xf4[\x80-\x8f] | [\xf1-\xf3][\x80-\xbf] ) [\x80-\xbf]{2} | . }
  lmap character [regexp -all -inline $well_formed $bytes] {
    binary scan $character cu* values
    if {[llength $values] == 1} {
      scan [encoding convertfrom cp1252 $character] %c
    } else {
      set code [expr {[lindex $values 0] & 0x7f >> [llength $values]}]
      foreach value [lrange $values 1 end] {set code [expr {$code << 6 | $value & 0x3f}]}
      set code
    }
  }
}
