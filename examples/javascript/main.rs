//! JavaScript: a regex or a division, templates inside templates, and the line breaks that stand for semicolons.
//!
//! `cargo run --example javascript [FILE]`

mod parser;
mod token;

use parser::Parser;

const SAMPLE: &str = r#"const half = total / 2 / count
if (half) /[/]+/g.test(`a ${`b ${ {c: 1}.c / 2 }`} $`)
"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Parser::new(&source).map(|(item, _)| item))
}

#[cfg(test)]
fn kinds(source: &str) -> String {
    automata_examples::kinds(Parser::new(source).map(|(item, _)| item))
}

#[test]
fn a_slash_starts_a_regex_only_where_no_operator_can_stand() {
    assert_eq!(kinds("a\n/b/ c"), "Name Slash Name Slash Name");
    assert_eq!(kinds("a =\n/=b/g"), "Name Operator Regex");
    assert_eq!(kinds("if (a) /b/"), "Name Open Name Close Regex");
    assert_eq!(kinds("a.if(a) /b"), "Name Dot Name Open Name Close Slash Name");
    assert_eq!(kinds("a++ /b/ c"), "Name Step Slash Name Slash Name");
    assert_eq!(kinds("a\n++ /b/.c"), "Name Step Regex Dot Name");
    assert_eq!(kinds("= /a\nb"), "Operator ! Name Name");
}

#[test]
fn templates_nest() {
    assert_eq!(
        kinds("`$a$${`${/`/}`}$`"),
        "Backtick Text Substitution Backtick Substitution Regex Close Backtick Close Text Backtick"
    );
}

#[test]
fn a_line_break_is_seen_once_even_before_a_regex() {
    let breaks = Parser::new("a /*\n*/ = // c\n /b/ ;").map(|(_, starts_line)| starts_line);
    assert_eq!(Vec::from_iter(breaks), [false, true, true, false]);
}
