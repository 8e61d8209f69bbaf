//! What `automata import` runs: it ports code from logos, or gives a flex file as the text of a grammar.

pub use automata_import::{Imported, Settings, Version, old_logos_code};

use crate::{Error, Grammar};
use std::path::{Path, PathBuf};

/// Ports the Rust files and the folders of `paths`, or one flex file.
pub fn import(paths: &[PathBuf]) -> Result<Vec<Imported>, Error> {
    import_with(paths, &Settings::default())
}

/// The same with other `settings`.
pub fn import_with(paths: &[PathBuf], settings: &Settings) -> Result<Vec<Imported>, Error> {
    match paths {
        [path] if is_flex_file(path) => Ok(vec![import_flex(path)?]),
        _ => automata_import::import(paths, settings),
    }
}

/// Whether `path` is a file that can be read, and is for flex.
pub fn is_flex_file(path: &Path) -> bool {
    std::fs::read(path)
        .is_ok_and(|bytes| crate::files::is_flex(&path.display().to_string(), &bytes))
}

fn import_flex(path: &Path) -> Result<Imported, Error> {
    let grammar = Grammar::read(path)?;
    let origin = grammar.source.origin.as_ref().expect("it is a flex file");
    let translation = &origin.translation;
    Ok(Imported {
        path: path.into(),
        text: translation.text(|place| grammar.losers.iter().any(|it| it.place.as_ref() == place)),
        problems: translation.omissions.iter().map(|it| origin.report(it)).collect(),
        notes: grammar.flex_warnings(&translation.c_actions),
    })
}
