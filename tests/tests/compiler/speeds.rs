//! What `automata check` says of the fast paths.

use automata_compiler::{Grammar, ModeSpeed, Slowdown};
use fastrand::Rng;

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
            "a pretokenizer, 3 keywords hashed",
            "`Call`",
            r#"`_ = r"//.*"`"#,
            "`Number`, `Quote`",
            "no pretokenizer, 0 keywords hashed",
            "`End`"
        ],
        "{report}"
    );
}
