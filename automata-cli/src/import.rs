//! `automata import`

use crate::console::{Abort, Console, Status};
use automata_compiler::__private::import;
use std::{fs, io::Write, path::PathBuf};

pub fn run(files: &[PathBuf], write: bool, mut console: &Console) -> Result<Status, Abort> {
    if files.len() > 1 && !write {
        return Err(Abort::new("only one file can be printed: add `--write` to change several"));
    }
    // If one cannot be read, none is changed.
    let imported = files.iter().map(|path| import(path)).collect::<Result<Vec<_>, _>>()?;
    let mut status = Status::Accepted;
    for (path, imported) in files.iter().zip(imported) {
        let name = path.display();
        if write {
            fs::write(path, &imported.text)
                .map_err(|error| Abort::new(format!("cannot write {name}: {error}")))?;
        } else {
            console.write_all(imported.text.as_bytes())?;
        }
        for note in &imported.notes {
            console.note(&if write { format!("{name}: {note}") } else { note.clone() });
        }
        for problem in &imported.problems {
            console.try_report(problem)?;
            status = Status::Rejected;
        }
    }
    Ok(status)
}
