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
    if let [path] = paths
        && is_flex_file(path)
    {
        return Ok(vec![import_flex(path)?]);
    }
    let mut files = automata_import::import(paths, settings)?;
    // A `lexer!` that was there before is the user's own.
    let is_all_new = |it: &&mut Imported| {
        std::fs::read_to_string(&it.path).is_ok_and(|old| !old.contains("lexer!"))
    };
    for Imported { text, .. } in files.iter_mut().filter(is_all_new) {
        *text = laid_out("imported.rs", text);
    }
    Ok(files)
}

/// What could not be carried over may leave a grammar that does not parse. Its user still wants the rest.
fn laid_out(name: &str, text: &str) -> String {
    crate::layout::formatted(name, text).unwrap_or_else(|_| text.into())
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
    let text = translation.text(|place| grammar.losers.iter().any(|it| it.place.as_ref() == place));
    Ok(Imported {
        path: path.into(),
        text: laid_out("imported.lex", &text),
        problems: translation.omissions.iter().map(|it| origin.report(it)).collect(),
        notes: grammar.flex_warnings(&translation.c_actions),
    })
}
