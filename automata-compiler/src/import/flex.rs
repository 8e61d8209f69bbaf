//! A flex file as the text of a grammar.

use super::Imported;
use crate::{Error, Grammar};
use std::path::Path;

/// Whether `path` is a file that can be read, and is for flex.
pub fn is_flex_file(path: &Path) -> bool {
    std::fs::read(path)
        .is_ok_and(|bytes| crate::files::is_flex(&path.display().to_string(), &bytes))
}

pub fn import(path: &Path) -> Result<Imported, Error> {
    let grammar = Grammar::read(path)?;
    let origin = grammar.source.origin.as_ref().expect("it is a flex file");
    let translation = &origin.translation;
    Ok(Imported {
        path: path.into(),
        text: translation.text(|place| grammar.losers.iter().any(|(own, _)| own.as_ref() == place)),
        problems: translation.omissions.iter().map(|it| origin.report(it)).collect(),
        notes: grammar.flex_warnings(&translation.c_actions),
    })
}
