//! `automata import`

use crate::console::{Abort, Console, Status};
use automata_compiler::__private::{Settings, Version, import_with, is_flex_file, old_logos_code};
use std::{env, fs, io::Write, path::PathBuf};

pub fn run(
    paths: &[PathBuf],
    write: bool,
    logos: Option<Version>,
    mut console: &Console,
) -> Result<Status, Abort> {
    if !write && (paths.len() > 1 || paths.iter().any(|path| path.is_dir())) {
        return Err(Abort::new("only one file can be printed: add `--write` to change several"));
    }
    if let Some(path) = paths.iter().find(|path| write && is_flex_file(path)) {
        return Err(Abort::new(format!(
            "`--write` changes only Rust files: send the grammar to a new file, as in `automata import {} > new.lex`",
            path.display()
        )));
    }
    let mut status = Status::Accepted;
    // If one cannot be read, none is changed.
    for imported in
        import_with(paths, &Settings { version: logos, sandbox: env::current_exe().ok() })?
    {
        let name = imported.path.display();
        if write {
            fs::write(&imported.path, &imported.text)
                .map_err(|error| Abort::new(format!("cannot write {name}: {error}")))?;
        } else {
            console.write_all(imported.text.as_bytes())?;
        }
        for note in &imported.notes {
            console.note(note);
        }
        for problem in &imported.problems {
            console.try_report(problem)?;
            status = Status::Rejected;
        }
    }
    Ok(status)
}

/// The part of [`run`] that has a process of its own.
pub fn old_logos(version: Version, mut console: &Console) -> Result<(), Abort> {
    let code =
        old_logos_code(version).ok_or_else(|| Abort::new("logos gives no code for this enum"))?;
    Ok(console.write_all(code.as_bytes())?)
}
