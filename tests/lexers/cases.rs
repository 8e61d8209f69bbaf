//! Grammars reduced from faults in other lexer generators, in both shapes of scanner.

use automata_tests::case;

case! {
    fall_back_to_the_latest_accepting_state
    { Lt = "<", Open = "<%", End = "<%end", Word = r"[a-z]+", }
    "<%en" => "Open@0..2 Word@2..4",
    "<%end<" => "End@0..5 Lt@5..6",
}

case! {
    half_read_optional_suffix
    { Num = r"[0-9]+(e[+-]?[0-9]+)?", Word = r"[a-z]+", Plus = "+", }
    "12em" => "Num@0..2 Word@2..4",
    "12e+" => "Num@0..2 Word@2..3 Plus@3..4",
    "1e+5" => "Num@0..4",
}

case! {
    wildcard_and_range_leaving_one_state
    { Chr = r"%.%", Label = r"%[a-z]+", }
    "%x%%xy" => "Chr@0..3 Label@3..6",
}

case! {
    wildcard_and_range_leaving_one_state_again
    { Text = r"[^\s\t]+", Any = r".", }
    "ab c" => "Text@0..2 Any@2..3 Text@3..4",
}

case! {
    priority_does_not_beat_length
    { Hash = "#", Text = r"[^ ]+", _ = " ", }
    "#a #" => "Text@0..2 Hash@3..4",
}

case! {
    spans_stay_on_character_boundaries
    { A = "a", Euro = "€", }
    "a😀a" => "A@0..1 !@1..5 A@5..6",
    "₭€" => "!@0..3 Euro@3..6",
}

case! {
    spans_stay_on_character_boundaries_again
    { Any = r".", }
    "é😀" => "Any@0..2 Any@2..6",
}

case! {
    long_token_many_skips_debug_build
    { Str = r"'(\\.|[^'\\])*'", _ = r";[^\n]*\n", Word = r"[a-z]+", }
    "'é\\n'" => "Str@0..6",
    ";c\n;c\nx" => "Word@6..7",
}

case! {
    large_unicode_classes
    { Id = r"\p{XID_Start}\p{XID_Continue}*", _ = " ", }
    "é1 変数" => "Id@0..3 Id@4..10",
    "_a" => "!@0..1 Id@1..2",
}

case! {
    large_unicode_classes_again
    { Short = r"\p{L}{1,10}", }
    "abcdefghiéz" => "Short@0..11 Short@11..12",
}

case! {
    huge_subset_automaton_small_minimal_one
    { Bits = r"[01]{0,9}1[01]{0,9}", }
    "0010" => "Bits@0..4",
    "00" => "!@0..2",
}

case! {
    folding_an_ascii_letter_adds_non_ascii_characters
    { Ks = r"(?i)ks", }
    "\u{212A}ſ" => "Ks@0..5",
}

case! {
    folding_an_ascii_letter_adds_non_ascii_characters_again
    { Ks = r"(?i-u)ks", }
    "\u{212A}ſKs" => "!@0..5 Ks@5..7",
}

case! {
    float_against_range
    { Float = r"[0-9]+\." not before r"[.a-z]", Int = r"[0-9]+", Range = "..", Dot = ".", Word = r"[a-z]+", }
    "1..2" => "Int@0..1 Range@1..3 Int@3..4",
    "1.e" => "Int@0..1 Dot@1..2 Word@2..3",
    "1." => "Float@0..2",
}

case! {
    one_rules_context_cuts_another_rules_match
    { Pair = "pq", #[allow(unreachable_patterns)] P = "p" before r"q", Q = "q", }
    "pq" => "Pair@0..2",
}

case! {
    refill_in_the_middle_of_a_match
    { Long = r"xy+zz", Stop = ";;", Any = r".", }
    "xyyzz" => "Long@0..5",
    "xyyz" => "Any@0..1 Any@1..2 Any@2..3 Any@3..4",
    "q;;" => "Any@0..1 Stop@1..3",
}

case! {
    chunk_ends_inside_a_character_or_a_skipped_comment
    { _ = r";[^\n]*\n", Id = r"\w+", }
    ";ab\nλx" => "Id@4..7",
}

case! {
    rescanning_after_every_failed_long_match
    { Run = r"x+y", X = "x", }
    "xxx" => "X@0..1 X@1..2 X@2..3",
    "xxy" => "Run@0..3",
}

case! {
    newline_seen_only_as_lookahead
    { Kw = "do" before r"\s", Word = r"[a-z]+", _ = "\n", }
    "do\nx" => "Kw@0..2 Word@3..4",
}

case! {
    a_byte_order_mark_is_skipped_and_still_counted
    { Word = r"[a-z]+", }
    "\u{FEFF}ab" => "Word@3..5",
    "a\u{FEFF}b" => "Word@0..1 !@1..4 Word@4..5",
}

case! {
    a_run_of_bad_characters_is_one_error
    { Word = r"[a-z]+", }
    "a@é@b" => "Word@0..1 !@1..5 Word@5..6",
    "" => "",
}

case! {
    priority_beats_order_but_not_length
    { Word = r"[a-z]+", #[priority(1)] If = "if", _ = " ", }
    "if iff" => "If@0..2 Word@3..6",
}

case! {
    a_definition_is_a_group_not_pasted_text
    [let ab = r"a|b";]
    { Two = ab{2}, One = ab, }
    "aba" => "Two@0..2 One@2..3",
}

case! {
    a_dot_stops_before_a_carriage_return
    { Note = r"#.*", _ = r"\s+", }
    "#a\r\n#b" => "Note@0..2 Note@4..6",
}

case! {
    a_comment_ends_at_its_first_closer
    { Note = "<!" until "!>", Word = r"[a-z]+", }
    "<!a!>b<!c!!>" => "Note@0..5 Word@5..6 Note@6..12",
    "<!>" => "!@0..3",
}

case! {
    end_of_input_has_no_width
    { Last = r"k\z", K = "k", End = eof, }
    "kk" => "K@0..1 Last@1..2 End@2..2",
    "" => "End@0..0",
}

case! {
    nested_comments
    { Note = "(*" nested "*)", Word = r"[a-z]+", }
    "(*a(*b*)c*)d" => "Note@0..11 Word@11..12",
    "a(*(*)" => "Word@0..1 !@1..6",
}

case! {
    modes_with_a_stack
    { Quote = "'" -> push(text), Close = "}" -> pop, Word = r"[a-z]+", mode text { Text = r"[^'{]+", Open = "{" -> push(main), Quote = "'" -> pop, } }
    "'a{b}'" => "Quote@0..1 Text@1..2 Open@2..3 Word@3..4 Close@4..5 Quote@5..6",
    "x'a" => "Word@0..1 Quote@1..2 Text@2..3 !@1..2",
    "}x" => "!@0..1 Word@1..2",
}

case! {
    the_classic_three_rules
    { A = "a", Abb = "abb", Tail = r"a*b+", }
    "aaba" => "Tail@0..3 A@3..4",
    "abb" => "Abb@0..3",
}
