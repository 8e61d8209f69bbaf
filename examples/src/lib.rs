//! What the example programs share: reading a file and listing its tokens.

use automata_runtime::{Grammar, Item, LineIndex, Unit};
use std::fmt::{Debug, Display};
use std::io::{self, Write};
use std::process::{self, ExitCode};

/// The file named on the command line, or else `sample`.
pub fn input(sample: &str) -> String {
    let Some(path) = std::env::args_os().nth(1) else { return sample.to_owned() };
    std::fs::read_to_string(&path).unwrap_or_else(|error| {
        eprintln!("cannot read {}: {error}", path.display());
        process::exit(2)
    })
}

/// Prints each item with its line number. Fails if any is an error.
pub fn list<T>(source: &str, items: impl Iterator<Item = Item<T>>) -> ExitCode
where
    T: Grammar<Error: Display> + Debug,
{
    let lines = LineIndex::new(source);
    let line = |offset| lines.position(offset, Unit::Chars).line;
    let (mut output, mut status) = (io::BufWriter::new(io::stdout().lock()), ExitCode::SUCCESS);
    for item in items {
        let written = match item {
            Ok((token, span)) => writeln!(
                output,
                "{:>4}  {:<24}  {:?}",
                line(span.start),
                format!("{token:?}"),
                &source[span]
            ),
            Err(error) => {
                status = ExitCode::FAILURE;
                writeln!(output, "{:>4}  error: {error}", line(error.span().start))
            }
        };
        // The reader has gone, as `head` does.
        if written.is_err() {
            break;
        }
    }
    status
}

/// The kinds of `items`, with `!` for an error, for tests.
pub fn kinds<T: Grammar>(items: impl Iterator<Item = Item<T>>) -> String {
    Vec::from_iter(items.map(|item| item.map_or("!".into(), |(token, _)| token.kind().to_string())))
        .join(" ")
}
