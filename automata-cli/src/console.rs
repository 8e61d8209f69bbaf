//! Standard output, standard error and the exit status.

use anstyle::{AnsiColor, Style};
use automata_compiler::{__private::decode, toolkit::printable};
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Cursor, Read, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;

/// What a command found, if it ran to its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Accepted,
    Rejected,
    /// It could show neither.
    Undecided,
}

/// Why it did not.
pub enum Abort {
    /// A report that starts with `error:`.
    Report(String),
    Output(io::Error),
}

impl Abort {
    pub fn new(message: impl AsRef<str>) -> Abort {
        Abort::Report(format!("error: {}", printable(message.as_ref())))
    }

    pub fn reading(name: &str, error: &io::Error) -> Abort {
        Abort::new(format!("cannot read {name}: {error}"))
    }
}

impl From<automata_compiler::Error> for Abort {
    fn from(error: automata_compiler::Error) -> Self {
        Abort::Report(error.to_string())
    }
}

impl From<io::Error> for Abort {
    fn from(error: io::Error) -> Self {
        Abort::Output(error)
    }
}

/// Writing to `&Console` goes to standard output, through a buffer.
pub struct Console(RefCell<BufWriter<StdoutLock<'static>>>);

impl Console {
    pub fn new() -> Console {
        Console(RefCell::new(BufWriter::new(io::stdout().lock())))
    }

    /// Prints a line that may hold any character.
    pub fn line(mut self: &Self, text: &str) -> io::Result<()> {
        writeln!(self, "{}", printable(text))
    }

    pub fn error(&self, text: &str) {
        self.report(&format!("error: {}", printable(text)));
    }

    pub fn note(&self, text: &str) {
        self.report(&format!("note: {}", printable(text)));
    }

    /// Prints to standard error. If that is closed, nothing better can be done.
    fn report(&self, report: &str) {
        let _ = self.try_report(report);
    }

    /// Prints to standard error, after what is waiting for standard output.
    pub fn try_report(mut self: &Self, report: &str) -> io::Result<()> {
        let _ = self.flush();
        let mut styled = String::new();
        for line in report.lines() {
            let (label, colour) = match () {
                () if line.starts_with("error:") => ("error:", AnsiColor::Red),
                () if line.starts_with("note:") => ("note:", AnsiColor::Cyan),
                () => ("", AnsiColor::White),
            };
            let style = if label.is_empty() { Style::new() } else { colour.on_default().bold() };
            styled += &format!("{style}{label}{style:#}{}\n", &line[label.len()..]);
        }
        // This drops the colours unless it writes to a terminal.
        anstream::stderr().write_all(styled.as_bytes())
    }

    /// Opens a file, or standard input for `None` or `-`, and gives its name.
    pub fn open<'a>(&'a self, path: Option<&Path>) -> Result<(String, impl Read + use<'a>), Abort> {
        let (name, reader): (String, Box<dyn Read>) = match path.filter(|&path| !is_stdin(path)) {
            None => ("<stdin>".into(), Box::new(io::stdin().lock())),
            Some(path) => {
                let name = path.display().to_string();
                let file = File::open(path).map_err(|error| Abort::reading(&name, &error))?;
                (name, Box::new(file))
            }
        };
        Ok((name, Prompt { reader, console: self }))
    }

    /// The same for input that is text unless it `is_binary`. Marked UTF-16 becomes UTF-8.
    pub fn open_input(
        &self,
        path: Option<&Path>,
        is_binary: bool,
    ) -> Result<(String, Box<dyn BufRead + '_>), Abort> {
        let (name, reader) = self.open(path)?;
        let (mut reader, mut bytes) = (BufReader::new(reader), Vec::new());
        let failure = |error| Abort::reading(&name, &error);
        // No UTF-8 has these bytes, so any other input still streams.
        if is_binary || !matches!(reader.fill_buf().map_err(failure)?, [0xFE | 0xFF, ..]) {
            return Ok((name, Box::new(reader)));
        }
        reader.read_to_end(&mut bytes).map_err(failure)?;
        Ok((name, Box::new(Cursor::new(decode(&bytes).map_or(bytes, String::into_bytes)))))
    }

    pub fn finish(mut self: &Self, result: Result<Status, Abort>) -> ExitCode {
        match result.and_then(|verdict| Ok(self.flush().map(|()| verdict)?)) {
            Ok(Status::Accepted) => return ExitCode::SUCCESS,
            Ok(Status::Rejected) => return ExitCode::from(1),
            Ok(Status::Undecided) => return ExitCode::from(3),
            // The reader has seen enough, as `head` does.
            Err(Abort::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Err(Abort::Output(error)) => self.error(&format!("cannot write the output: {error}")),
            Err(Abort::Report(report)) => self.report(&report),
        }
        ExitCode::from(2)
    }
}

impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

/// A reader that lets the output so far appear before it waits for input.
struct Prompt<'a> {
    reader: Box<dyn Read>,
    console: &'a Console,
}

impl Read for Prompt<'_> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        // With nobody to write to, there is no point in waiting. The next flush reports it.
        if self.console.flush().is_err() { Ok(0) } else { self.reader.read(space) }
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// One line of JSON. Controls that JSON allows in a string are escaped too, for the terminal's sake.
pub fn json(value: &serde_json::Value) -> String {
    let escape = |symbol: char| match symbol {
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            format!("\\u{:04x}", u32::from(symbol))
        }
        _ => symbol.into(),
    };
    let line = value.to_string();
    if line.bytes().all(|byte| byte < 0x7F) { line } else { line.chars().map(escape).collect() }
}
