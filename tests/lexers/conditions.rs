//! When a rule applies: `after`, guards and `commit`.

use automata_runtime::{ErrorKind, Feeder, Lexeme, Modes, StreamErrorKind, TokenList, lexer};
use automata_tests::{case, forms, summary};

case! { after_a_character {
    _ = " ", Negative = r"-[0-9]+" not after r"[\w)]", Minus = "-", Number = r"[0-9]+", Suffix = "px" after r"[0-9]",
}
    "-1-2 -3px px" => "Negative@0..2 Minus@2..3 Number@3..4 Negative@5..7 Suffix@7..9 !@10..12",
    "\u{FEFF}-1" => "Negative@3..5",
}

case! { after_a_token_passes_over_skips_and_errors {
    Semicolon = "\n" after Name | Number, Semicolon = eof after Name, _ = r"[ \n]", Name = "a", Number = "1", Plus = "+",
}
    "\na ?\n\n1+\na" => "Name@1..2 !@3..4 Semicolon@4..5 Number@6..7 Plus@7..8 Name@9..10 Semicolon@10..10",
}

case! { the_new_words_are_not_reserved [let after = "a"; let nesting = "n"; let escaped = "e"; let by = "b";] {
    Words = "x" after nesting escaped by, Not = "y" not after after,
}
    "xanebyay" => "Words@0..5 Not@5..6 !@6..8",
}

case! { an_opener_with_commit_beats_a_longer_match {
    #[lexer(commit)] Long = "--[" <level: "="*> "[" closed by "]" level "]",
    #[lexer(commit)] Doc = "--(" not before ")" nested ")",
    Line = r"--.*",
    _ = r"\s", Name = r"\w+",
}
    "--[[ a\n]] b --[ c" => "Long@0..9 Name@10..11 Line@12..17",
    "--(a) b\n--() b" => "Doc@0..5 Name@6..7 Line@8..14",
}

case! { a_declined_rule_is_as_if_it_were_not_there {
    Even = r"[a-z]+" if |lex| lex.text().len() % 2 == 0,
    Short = "ab" if |_| -> bool { false },
    Letter = "a",
    Block = r"<+" closed by ">" if |lex| lex.text() == "<<",
}
    "abcd" => "Even@0..4",
    "abc" => "Letter@0..1 Even@1..3",
    "?b?<<a>" => "!@0..3 Block@3..7",
    "<a>" => "!@0..1 Letter@1..2 !@2..3",
}

fn is_async(lex: &Lexeme<'_, Word, bool>) -> bool {
    lex.state
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = bool)]
    enum Word {
        _ = " ",
        Async = "async" => |lex| lex.state = true,
        Await = "await" if is_async,
        If = "if", Else = "else",
        Member = r"\w+" after Dot,
        Name = r"\w+",
        Dot = ".",
        _ = "!" => |lex| lex.emit(Word::Dot),
        Peeking = "@" if |lex| lex.remainder().is_empty(),
    }
}

#[test]
fn a_guard_reads_the_state_in_every_form() {
    let text = "await if async await . x !y z ";
    let expected = "Name@0..5 If@6..8 Async@9..14 Await@15..20 Dot@21..22 Member@23..24 Dot@25..26 Member@26..27 Name@28..29";
    assert_eq!(summary(Word::lexer(text)), expected);
    let (long, random) = (text.repeat(40), &mut fastrand::Rng::with_seed(1));
    forms::check_streams::<Word, _>(text.as_bytes(), || Word::lexer(text));
    forms::check_views(|| Word::lexer(&long), random);
    forms::check_edits::<Word, bool>(long.as_bytes(), 50, random);
}

#[test]
fn a_guard_has_the_limits_of_an_action_on_a_stream() {
    assert_eq!(summary(Word::lexer("@ @")), "!@0..1 Peeking@2..3");
    let mut feeder = Feeder::<Word, bool>::new();
    feeder.feed(b"@ a");
    assert!(matches!(
        feeder.next_token().unwrap().unwrap_err().kind(),
        StreamErrorKind::NeedsRemainder
    ));
    let rope = TokenList::<Word, bool>::from_chunks(|offset| &"?@ a"[offset..]);
    let error = rope.get(0).unwrap().unwrap_err();
    assert_eq!((error.kind(), error.span(), rope.len()), (&ErrorKind::NeedsRemainder, 0..2, 2));
}

#[test]
fn a_peeked_token_counts_until_unpeek_and_a_seek_forgets() {
    let mut lexer = Word::lexer(". a b");
    lexer.next();
    let modes = lexer.modes();
    assert_eq!(lexer.peek(), Some(&Ok((Word::Member, 2..3))));
    assert_eq!(lexer.modes(), Modes::default());
    lexer.unpeek();
    assert_eq!(
        (lexer.modes(), summary(lexer.clone())),
        (modes.clone(), "Member@2..3 Name@4..5".into())
    );
    lexer.seek(2).unwrap();
    assert_eq!(summary(lexer), "Name@2..3 Name@4..5");
    assert_eq!(summary(Word::lexer("a").resuming(modes.clone())), "Member@0..1");
    assert_eq!(summary(Word::lexer("a").resuming(modes).starting_at(0).unwrap()), "Name@0..1");
}

#[test]
fn modes_carry_the_last_character() {
    lexer! { enum Sign { Joined = "-" after r"\w", Apart = "-", Start = r"^#", Word = r"\w+", _ = r"\s" } }
    let after = |piece, next| {
        let mut first = Sign::lexer(piece).resuming(Modes::default());
        first.by_ref().for_each(drop);
        summary(Sign::lexer(next).resuming(first.modes()))
    };
    assert_eq!(
        [after("a", "-"), after("a\n", "-"), after("a", "#")],
        ["Joined@0..1", "Apart@0..1", "Start@0..1"]
    );
}
