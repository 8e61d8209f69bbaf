//! `automata import`

use crate::console::{Abort, Console, Status};
use automata_compiler::__private::import;
use std::{fs, io::Write, path::PathBuf};

pub fn run(paths: &[PathBuf], write: bool, mut console: &Console) -> Result<Status, Abort> {
    if !write && (paths.len() > 1 || paths.iter().any(|path| path.is_dir())) {
        return Err(Abort::new("only one file can be printed: add `--write` to change several"));
    }
    let mut status = Status::Accepted;
    // If one cannot be read, none is changed.
    for imported in import(paths)? {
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
