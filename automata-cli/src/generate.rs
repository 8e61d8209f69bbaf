//! `automata generate`

use crate::arguments::GrammarFile;
use crate::console::{Abort, Console, Status};
use crate::load;
use std::io::{ErrorKind, Write};
use std::{fs, path::PathBuf};

pub fn run(
    grammar: &GrammarFile,
    output: Option<PathBuf>,
    check: bool,
    mut console: &Console,
) -> Result<Status, Abort> {
    let code = load::grammar(grammar)?.to_rust()?;
    let Some(path) = output.or_else(|| check.then(|| grammar.path.with_extension("rs"))) else {
        console.write_all(code.as_bytes())?;
        return Ok(Status::Accepted);
    };
    let name = path.display().to_string();
    if fs::canonicalize(&path).ok() == fs::canonicalize(&grammar.path).ok() {
        return Err(Abort::new(format!(
            "{name} is the grammar itself: name the generated file with `--output`"
        )));
    }
    if !check {
        fs::write(&path, code)
            .map_err(|error| Abort::new(format!("cannot write {name}: {error}")))?;
        return Ok(Status::Accepted);
    }
    let problem = match fs::read(&path) {
        // Git may have changed the line ends.
        Ok(found)
            if String::from_utf8_lossy(&found)
                .trim_start_matches('\u{FEFF}')
                .lines()
                .eq(code.lines()) =>
        {
            return Ok(Status::Accepted);
        }
        Ok(_) => "is out of date",
        Err(error) if error.kind() == ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(Abort::reading(&name, &error)),
    };
    console.error(&format!(
        "{name} {problem}: write it with `automata generate GRAMMAR --output {name}`"
    ));
    Ok(Status::Rejected)
}
