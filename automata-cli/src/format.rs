//! `automata fmt`

use crate::console::{Abort, Console, Status};
use automata_compiler::__private::{decode, formatted};
use automata_compiler::Error;
use std::{fs, path::Path, path::PathBuf};

/// A file that cannot be formatted keeps no other from it.
pub fn run(paths: &[PathBuf], check: bool, console: &Console) -> Result<Status, Abort> {
    let (mut status, mut failure) = (Status::Accepted, None::<Error>);
    for path in paths {
        match file(path, check) {
            Ok(true) if check => {
                let name = path.display();
                console.error(&format!("{name} is not formatted: run `automata fmt {name}`"));
                status = Status::Rejected;
            }
            Ok(_) => {}
            Err(error) => failure = failure.into_iter().chain([error]).reduce(Error::and),
        }
    }
    failure.map_or(Ok(status), |error| Err(error.into()))
}

/// Whether its layout differs.
fn file(path: &Path, check: bool) -> Result<bool, Error> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|cause| Error::unreadable(&name, cause))?;
    let old = decode(&bytes).map_err(|cause| Error::unreadable(&name, cause))?;
    let new = formatted(&name, &old)?;
    if new != old && !check {
        let units = || [0xFEFF].into_iter().chain(new.encode_utf16());
        let encoded = match bytes[..] {
            [0xFF, 0xFE, ..] => units().flat_map(u16::to_le_bytes).collect(),
            [0xFE, 0xFF, ..] => units().flat_map(u16::to_be_bytes).collect(),
            _ => new.as_bytes().to_vec(),
        };
        fs::write(path, encoded)
            .map_err(|cause| Error::new(format_args!("cannot write {name}: {cause}")))?;
    }
    Ok(new != old)
}
