//! A flex file as the source of a grammar, and reports that point into it.

use super::GrammarFile;
use automata_flex::{LineStarts, Remark, Translation, shown};
use automata_source::{Error, Excerpt, decode, isolated};
use automata_syntax::parse::rust::is_punct;
use proc_macro2::TokenStream;
use std::{path::Path, sync::Arc};

/// The flex file that a [`GrammarFile`] has been translated from.
pub struct Origin {
    pub translation: Translation,
    file: FlexText,
}

struct FlexText {
    name: String,
    /// Without a byte-order mark, and with LF for every line end.
    bytes: Vec<u8>,
    lines: LineStarts,
}

/// Whether the file `name` with these `bytes` is for flex.
pub fn is_flex(name: &str, bytes: &[u8]) -> bool {
    match Path::new(name).extension().map(|it| it.to_ascii_lowercase()) {
        Some(ending) if ending == "l" || ending == "ll" => true,
        Some(ending) if ending == "rs" => false,
        _ => {
            let text = shown(&normalized(bytes));
            // A grammar of ours can have such a line too, in a comment or a string.
            let is_ours = || {
                text.parse::<TokenStream>()
                    .is_ok_and(|it| !it.into_iter().any(|it| is_punct(&it, '%')))
            };
            text.lines().any(|line| line.starts_with("%%")) && !isolated(is_ours)
        }
    }
}

/// Bytes that are not UTF-8 stay as they are: in a pattern, flex would match just those.
fn normalized(bytes: &[u8]) -> Vec<u8> {
    let bytes = decode(bytes).map_or(bytes.into(), String::into_bytes);
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines =
        bytes.split(|&byte| byte == line_end).map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    Vec::from_iter(lines).join(&b'\n')
}

/// The grammar that the flex file `name` stands for.
pub fn translated(name: &str, bytes: &[u8]) -> Result<GrammarFile, Error> {
    let bytes = normalized(bytes);
    let file = FlexText { name: name.into(), lines: LineStarts::new(&bytes), bytes };
    let translation =
        Translation::new(&file.bytes).map_err(|it| Error::from_reports([file.report(&it)]))?;
    let source = GrammarFile::new(name, &translation.text(|_| true));
    Ok(GrammarFile { origin: Some(Arc::new(Origin { translation, file })), ..source })
}

impl FlexText {
    fn report(&self, Remark { place, message }: &Remark) -> String {
        let (line, start) = self.lines.find(place.start);
        let rest =
            self.bytes[place.start..].split(|&byte| byte == b'\n').next().unwrap_or_default();
        let (before, after) = (&shown(&self.bytes[start..place.start]), &shown(rest));
        let width = shown(&rest[..place.len().min(rest.len())]).chars().count();
        Excerpt { name: &self.name, line, column: before.chars().count() + 1, before, after, width }
            .report(message)
    }
}

impl Origin {
    /// `remark` as an error, above its line.
    pub fn report(&self, remark: &Remark) -> String {
        self.file.report(remark)
    }

    /// Each of `remarks` on one line that starts with its place, in the order of the file.
    pub fn briefs(&self, remarks: impl Iterator<Item = Remark>) -> Vec<String> {
        let mut remarks = Vec::from_iter(remarks);
        remarks.sort_by_key(|it| it.place.start);
        let brief = |Remark { place, message }| {
            let message = message.replace("\nhelp: ", "; ").replace("\nnote: ", "; ");
            format!("{}:{}: {message}", self.file.name, self.file.lines.find(place.start).0)
        };
        remarks.into_iter().map(brief).collect()
    }
}
