//! Errors drawn by ariadne.
//!
//! `cargo run -p automata-parsers --example with_ariadne ['1 + $']`

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use automata_parsers::Token;
use std::io::{self, IsTerminal, Write};

fn report(source: &str, has_color: bool, mut output: impl Write) -> io::Result<()> {
    // Spans count bytes, and ariadne counts characters unless it is told.
    let config = Config::new().with_index_type(IndexType::Byte).with_color(has_color);
    for error in Token::lexer(source).filter_map(Result::err) {
        Report::build(ReportKind::Error, ("input", error.span()))
            .with_config(config)
            .with_message("this is not a token")
            .with_label(Label::new(("input", error.span())).with_message(&error))
            .finish()
            .write(("input", Source::from(source)), &mut output)?;
    }
    Ok(())
}

fn main() -> io::Result<()> {
    report(
        &automata_parsers::input("/* größe */ 2 * €3 + /* 4"),
        io::stdout().is_terminal(),
        io::stdout(),
    )
}

#[test]
fn the_label_is_under_the_error() {
    let mut output = Vec::new();
    report("/* é */ $", false, &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert!(
        output.contains("input:1:9") && output.contains("unexpected character '$'"),
        "{output}"
    );
}
