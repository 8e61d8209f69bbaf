//! `automata play`

mod http;

use crate::console::{Abort, Console};
use automata_compiler::__private::{decode, is_flex};
use automata_play::{MAX_REQUEST, PAGE};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::{fs, sync::Arc};

pub fn run(
    file: Option<PathBuf>,
    port: u16,
    opens_browser: bool,
    mut console: &Console,
) -> Result<(), Abort> {
    if let Some(path) = &file {
        read(path).map_err(|error| Abort::reading(&path.display().to_string(), &error))?;
        automata_play::follow(path.clone());
    }
    let refused = |error| {
        Abort::new(format!("cannot listen on port {port}: {error}; `--port 0` takes a free one"))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
    let address = format!("http://{}/", listener.local_addr().map_err(refused)?);
    console.line(&address)?;
    console.flush()?;
    if opens_browser && open::that_detached(&address).is_err() {
        console.note("no browser could be started: open that address in one");
    }
    let site = move |name: &str, body: Option<&[u8]>| match (name, body) {
        ("answer", Some(request)) => Some(automata_play::answer(request)),
        ("file", None) => Some(file.as_deref().map(described).unwrap_or_default().to_string()),
        (_, None) => PAGE.iter().find(|(own, _)| *own == name).map(|(_, text)| text.to_string()),
        _ => None,
    };
    http::serve(listener, Arc::new(site)).map_err(refused)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(MAX_REQUEST as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_REQUEST {
        return Err(io::Error::other(format!(
            "the playground takes at most {} MiB",
            MAX_REQUEST >> 20
        )));
    }
    Ok(bytes)
}

/// The fields of the page that the file at `path` fills, or why it cannot.
fn described(path: &Path) -> serde_json::Value {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let text =
        read(path).map_err(|error| error.to_string()).and_then(|bytes| match decode(&bytes) {
            // A flex file may have Latin-1 in its comments.
            Err(_) if is_flex(&name, &bytes) => Ok(bytes.into_iter().map(char::from).collect()),
            text => text,
        });
    let fields = match text.as_deref().map(|text| text.trim_start_matches('\u{FEFF}')) {
        Ok(text) if crate::load::is_grammar(path) => {
            serde_json::json!({ "view": "lexer", "grammar": text })
        }
        Ok(text) => serde_json::json!({ "view": "automaton", "source": text }),
        Err(cause) => {
            return serde_json::json!({ "name": name, "problem": format!("cannot read {name}: {cause}") });
        }
    };
    // The page asks again when this changes.
    let mut included = DefaultHasher::new();
    if crate::load::is_grammar(path) {
        automata_play::included_files().hash(&mut included);
    }
    serde_json::json!({ "name": name, "fields": fields, "included": included.finish().to_string() })
}
