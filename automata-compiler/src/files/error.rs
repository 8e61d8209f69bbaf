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

impl Error {
    /// A mistake that has no place in a text.
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Error { report: super::excerpt::headline(&message.to_string()) }
    }

    pub(crate) fn from_reports(reports: impl IntoIterator<Item = String>) -> Self {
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
