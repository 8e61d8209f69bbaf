//! `upto`, `else`, shared rules, and matches that are joined or cut.

use automata_runtime::{ErrorKind, Piece, StepError, lexer};
use automata_tests::{case, forms, summary, tokens};
use fastrand::Rng;

case! {
    upto_stops_at_the_first_place
    { Text = upto "{{" | "<%"i | "end"i, Open = "{{" | "<%" | "end"i, }
    "a{{{x" => "Text@0..1 Open@1..3 Text@3..5",
    "{{{{" => "Open@0..2 Open@2..4",
    "{é<<%eEND{" => "Text@0..4 Open@4..6 Text@6..7 Open@7..10 Text@10..11",
    "" => "",
}

case! {
    stops_that_straddle_one_another
    { Text = upto "aba" | "b!", Letter = r"[ab!]", }
    "xxababa" => "Text@0..2 Letter@2..3 Text@3..4 Letter@4..5 Text@5..7",
    "xab!" => "Text@0..2 Letter@2..3 Text@3..4",
}

case! {
    a_definition_comes_before_a_new_word
    [let upto = "u"; let closed = "c"; let by = "b";]
    { A = upto "x", B = "p" closed by "q", }
    "uxpcbq" => "A@0..2 B@2..6",
}

case! {
    else_leaves_a_mode_without_an_error
    {
        _ = " ",
        Fn = "fn",
        Name = r"[a-z]+",
        Dot = "." -> goto(member),
        Open = "(" -> push(inner),
        mode member { Name = r"[a-z]+" -> goto(main), _ = else -> goto(main) }
        mode inner { Digit = r"[0-9]x?y" | r"[0-9]!", Left = else -> pop }
    }
    "a.fn a. fn a..b." => "Name@0..1 Dot@1..2 Name@2..4 Name@5..6 Dot@6..7 Fn@8..10 Name@11..12 Dot@12..13 Dot@13..14 Name@14..15 Dot@15..16",
    "(1y1xa(" => "Open@0..1 Digit@1..3 Left@3..3 !@3..4 Name@4..6 Open@6..7 Left@7..7",
}

case! {
    else_at_the_ends_of_the_input
    {
        A = "a" -> goto(one),
        P = "p" -> push(main),
        Out = else -> pop,
        mode one { Next = else -> goto(two) }
        mode two { End = eof, Back = else -> goto(main) }
    }
    "\u{FEFF}?" => "!@3..4",
    "pp?a" => "P@0..1 P@1..2 Out@2..2 Out@2..2 !@2..3 A@3..4 Next@4..4 End@4..4",
    "aa" => "A@0..1 Next@1..1 Back@1..1 A@1..2 Next@2..2 End@2..2",
}

#[test]
fn the_action_of_else_cannot_make_a_circle() {
    lexer! { #[derive(Debug)] enum Token { A = "a", _ = else -> goto(other) => |lex| lex.goto(TokenMode::Main), mode other { B = "b" } } }
    let mut lexer = Token::lexer("b");
    assert_eq!(
        lexer.next().unwrap().unwrap_err().into_kind(),
        ErrorKind::Step(StepError::AfterElse)
    );
    assert_eq!(summary(lexer), "B@0..1");
}

case! {
    blocks_share_their_rules_in_the_order_of_the_file
    {
        mode * { _ = " ", If = "if", In = "in", Is = "is", }
        mode main, one { Name = r"[a-z]+", Go = ">" -> goto(two), }
        mode two { Back = "<" -> goto(one), Word = r"[a-h]+" }
        mode one { Digit = r"[0-9]" }
        mode one, two { Bad = r"[0-9]" }
        mode * { End = eof }
    }
    "if ix 1>in ab 1<is 1" => "If@0..2 Name@3..5 !@6..7 Go@7..8 In@8..10 Word@11..13 Bad@14..15 Back@15..16 Is@16..18 Digit@19..20 End@20..20",
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Joined<'src> {
        _ = " ",
        Word(&'src str) = r"[a-z]+",
        Semi = ";",
        #[lexer(more)] _ = "@",
        #[lexer(more)] _ = '"' -> push(string),
        #[lexer(more)] _ = "(" -> push(comment),
        Number { text: &'src str } = "#" <text: r"[0-9]+">,

        mode string { Str(&'src str) = '"' -> pop, #[lexer(more)] _ = r#"[^"\\\n]+|\\."# }
        mode comment { #[lexer(skip)] Comment = ")" -> pop, #[lexer(more)] _ = r"[^)]" }
    }
}

#[test]
fn more_joins_its_text_to_the_next_item() {
    use Joined::*;
    let text = r#"@@a "b\"c" (d) @#12 @ e"#;
    assert_eq!(
        tokens(Joined::lexer(text)),
        [Word("@@a"), Str(r#""b\"c""#), Number { text: "12" }, Word("e")]
    );
    assert_eq!(summary(Joined::lexer("@;@?@")), "Semi@0..2 !@2..4 !@4..5");
    assert_eq!(Joined::lexer("@").next().unwrap().unwrap_err().into_kind(), ErrorKind::Unfinished);
    assert_eq!(summary(Joined::lexer("a \"b\\n")), "Word@0..1 !@2..6");

    let pieces = Vec::from_iter(Joined::lexer("(a)@ @b").lossless());
    assert_eq!(
        pieces,
        [
            (Piece::Token(JoinedKind::Comment), "(a)"),
            (Piece::Skip, "@ "),
            (Piece::Token(JoinedKind::Word), "@b")
        ]
    );
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Cut<'src> {
        _ = " ",
        Int(&'src str) = r"[0-9]+\.\." => |lex| { lex.keep(lex.text().len() - 2); lex.text() },
        Dots = "..",
        Letter = r"[aé]+" => |lex| lex.keep(1),
        Pair = r"(bb)+" | "b" => |lex| lex.keep(1),
        Nothing = "n" => |lex| lex.keep(0),
        Past = "p" => |lex| lex.keep(2),
        #[lexer(more)] _ = "@",
    }
}

#[test]
fn keep_gives_the_rest_back() {
    assert_eq!(tokens(Cut::lexer("12..aa")), [Cut::Int("12"), Cut::Dots, Cut::Letter, Cut::Letter]);
    for bad in ["n", "p", "é", "@a"] {
        let error = Cut::lexer(bad).next().unwrap().unwrap_err();
        assert_eq!((error.span(), error.into_kind()), (0..bad.len(), ErrorKind::InvalidSpan));
    }
    for (letter, token) in [("a", Cut::Letter), ("b", Cut::Pair)] {
        assert_eq!(
            tokens(Cut::lexer(&(letter.repeat(1001) + " 1.."))),
            [vec![token; 1001], vec![Cut::Int("1"), Cut::Dots]].concat()
        );
    }
}

#[test]
fn joined_and_cut_matches_in_every_form() {
    macro_rules! check {
        ($token:ident, $pieces:expr) => {
            let (random, pieces) = (&mut Rng::with_seed(1), $pieces);
            for round in 0..20 {
                let text = String::from_iter(
                    (0..random.usize(..3 * round + 1))
                        .map(|_| pieces[random.usize(..pieces.len())]),
                );
                if text.len() < 400 && round % 2 == 0 {
                    forms::check_streams::<$token, ()>(text.as_bytes(), || $token::lexer(&text));
                }
                forms::check_edits::<$token, ()>(text.as_bytes(), 20, random);
                forms::check_threads(|| $token::lexer(&text), random);
                forms::check_views(|| $token::lexer(&text), random);
            }
        };
    }
    check!(Joined, ["@", "a", " ", "\"", "\\", "(", ")", "\n", "#1", ";", "?"]);
    let long = "ab".replace('a', &"a".repeat(140)).replace('b', &"b".repeat(140));
    check!(
        Cut,
        [
            "1", "..", "a", "é", "b", "n", "@", " ", "\n", "1", "..", "a", "b", " ", "@", "p", " ",
            &long
        ]
    );
}

#[test]
fn modes_past_the_first_dozen_lex_alike() {
    lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[allow(unreachable_patterns, dead_code)]
        enum Token {
            mode main, a, b, c, d, e, f, g, h, i, j, k, last {
                _ = " ",
                If = "if", Do = "do", For = "for",
                Name = r"[a-z]+",
                Byte(u8) = r"[0-9]+",
                Text = "<" <mark: "="*> "<" closed by ">" mark ">",
                Range = r"[0-9]+\.\.",
                Dot = ".",
            }
            Last = "!" -> goto(last),
            mode a, b, c, d, e, f, g, h, i, j, k, last { Back = "!" -> goto(main) }
        }
    }
    let text = "if x 12.y 1.. <=<a>>=> ? 300 for ".repeat(20);
    let lexer = |mode| {
        let mut lexer = Token::lexer(&text);
        lexer.goto(mode).unwrap();
        lexer
    };
    assert!(lexer(TokenMode::Last).eq(lexer(TokenMode::Main)));
    forms::check_buffer(|| lexer(TokenMode::Last));
}
