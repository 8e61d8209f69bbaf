//! Keywords are hashed however they are written, and mean what they would in the automaton.

use automata_compiler::{Grammar, ModeSpeed, Slowdown};
use automata_runtime::lexer;
use automata_tests::{case, summary};
use fastrand::Rng;

case! {
    exotic_letters_beside_ascii_names {
        _ = " ", Class = r"class"i, Kiss = r"kiss"i, Ask = r"(?i)ask", Name = r"[a-zA-Z]+",
    }
    "CLASS clas classy" => "Class@0..5 Name@6..10 Name@11..17",
    "cla\u{17F}s \u{212A}I\u{17F}\u{17F} a\u{17F}\u{212A}s" => "Class@0..6 Kiss@7..15 Ask@16..22 Name@22..23",
    "cla\u{17F} \u{17F}" => "Name@0..3 !@3..5 !@6..8",
}

case! {
    exotic_letters_beside_unicode_names {
        _ = " ", Class = r"class"i, Kiss = r"kiss"i, Ask = r"ask"i, Name = r"\w+" => |lex| lex.keep(lex.text().len()),
    }
    "cla\u{17F}s cla\u{17F}sé \u{212A}iss é\u{17F} ASK" => "Class@0..6 Name@7..15 Kiss@16..22 Name@23..27 Ask@28..31",
}

#[test]
fn exotic_letters_in_a_byte_lexer_are_those_of_the_plain_scanner() {
    macro_rules! both {
        ($($rules:tt)*) => {
            lexer! { #[lexer(bytes)] enum Tuned { $($rules)* } }
            lexer! { #[lexer(bytes, plain)] enum Plain { $($rules)* } }
        };
    }
    both!(_ = " ", Ask = r"(?u)ask"i, Ski = r"(?u)ski"i, As = r"(?u)as"i, Name = r"[a-zA-Z\xC5]+");
    let pieces = ["a", "s", "S", "k", "i", "\u{17F}", "\u{212A}", "\u{17E}", " ", "as", "sk"];
    let (mut random, mut keywords) = (Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let text = String::from_iter((0..random.u32(..40)).map(|_| random.choice(pieces).unwrap()));
        let tokens = summary(Tuned::lexer(text.as_bytes()));
        assert_eq!(tokens, summary(Plain::lexer(text.as_bytes())), "{text}");
        keywords += tokens.matches("Ask").count();
    }
    assert!(keywords > 50);
}

/// The speed of a grammar with 1,000 keywords, each as `spell` writes it, and then `rules`.
fn thousand(options: &str, spell: impl Fn(&str) -> String, rules: &str) -> ModeSpeed {
    let mut random = Rng::with_seed(2);
    let keywords = String::from_iter((0..1000).map(|index| {
        let stem = String::from_iter((0..random.u32(2..9)).map(|_| random.lowercase()));
        let ending = [index / 100, index / 10 % 10, index % 10]
            .map(|it| "kassidetor".as_bytes()[it] as char);
        format!("K{index} = {},", spell(&format!("{stem}{}", String::from_iter(ending))))
    }));
    let source = format!(
        "#[allow(unreachable_patterns)] {options} enum T {{ _ = ' ', {keywords} {rules} }}"
    );
    Grammar::parse("words.lex", &source).unwrap().report().speeds.remove(0)
}

fn rules_with(speed: &ModeSpeed, reason: Slowdown) -> &[String] {
    speed.slow_rules.iter().find(|(it, _)| *it == reason).map_or(&[], |(_, rules)| rules)
}

#[test]
fn a_thousand_keywords_are_hashed_in_every_spelling() {
    let classes = |word: &str| {
        String::from_iter(word.chars().map(|it| format!("[{it}{}]", it.to_ascii_uppercase())))
    };
    let names = r#"Name = r"[a-zA-Z]+" => bump_further"#;
    for speed in [
        thousand("", |word| format!("{word:?}i"), names),
        thousand("", |word| format!("r{word:?}i"), names),
        thousand("", |word| format!(r#"r"(?i){word}""#), r#"Name = r"\w+""#),
        thousand("", |word| format!("r{:?}", classes(word)), names),
        thousand("#[lexer(bytes)]", |word| format!(r#"r"(?u){word}"i"#), names),
    ] {
        assert_eq!((speed.hashed_keywords, speed.has_cutter), (1000, true));
        assert_eq!(rules_with(&speed, Slowdown::TooManyStates), [""; 0]);
    }
}

#[test]
fn keywords_that_cannot_be_hashed_leave_the_other_rules_their_code() {
    let number = r#"Number = r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?", Text = "'''" until "'''""#;
    let speed = thousand("", |word| format!("{word:?}"), number);
    let on_tables = rules_with(&speed, Slowdown::TooManyStates);
    assert_eq!(speed.hashed_keywords, 0);
    assert!(on_tables.len() > 500 && on_tables.iter().all(|rule| rule.starts_with("`K")));
}

#[test]
fn check_says_which_rules_leave_the_fast_paths() {
    let source = r##"enum T {
        _ = r"\s+", _ = r"//.*", If = "if", Else = "else", For = "for", Name = r"[a-z]+",
        Call = r"[A-Z]+" before "(", Number(u8) = r"[0-9]+", Plus = "+", Quote = '"' -> push(text),
        mode text { Quote = '"' -> pop, End = "\\end", Text = r#"[^"\\]+"# }
    }"##;
    let report = Grammar::parse("t.lex", source).unwrap().report().to_string();
    let lines = report.lines().take_while(|line| !line.starts_with("states"));
    let ends = lines.map(|line| line.rsplit_once(": ").unwrap().1);
    assert_eq!(
        Vec::from_iter(ends),
        [
            "a cutter, 3 keywords hashed",
            "`Call`",
            r#"`_ = r"//.*"`"#,
            "`Number`, `Quote`",
            "no cutter, 0 keywords hashed",
            "`End`"
        ],
        "{report}"
    );
}
