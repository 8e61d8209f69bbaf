//! The error of reading or compiling a file.

use std::fmt;

/// Why a file or a text could not be used.
///
/// It displays as a compiler's report: every mistake with its file, line, column
/// and source line. `Debug` shows the same, so `unwrap` and `?` in `main` read well.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    report: String,
}

#[doc(hidden)]
impl Error {
    /// A mistake that has no place in a text.
    pub fn new(message: impl fmt::Display) -> Self {
        Error { report: super::excerpt::headline(&message.to_string()) }
    }

    /// This report, and then `other`.
    pub fn and(self, other: Error) -> Self {
        Error::from_reports([self.report, other.report])
    }

    pub fn unreadable(name: &str, cause: impl fmt::Display) -> Self {
        Error::new(format_args!("cannot read {name}: {cause}"))
    }

    pub fn from_reports(reports: impl IntoIterator<Item = String>) -> Self {
        Error { report: Vec::from_iter(reports).join("\n\n") }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
