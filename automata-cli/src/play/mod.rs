//! `automata play`

mod http;

use crate::console::{Abort, Console};
use automata_compiler::__private::{decode, is_flex};
use automata_play::{MAX_REQUEST, PAGE};
use http::{Request, Response, Status};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, thread};

/// How many connections are served at once. A browser opens six.
const MAX_CONNECTIONS: usize = 64;

/// A layout recurses along the paths of an automaton.
const STACK: usize = 32 << 20;

struct Server {
    /// What a request may call this server.
    hosts: [String; 2],
    file: Option<PathBuf>,
}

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
    let port = listener.local_addr().map_err(refused)?.port();
    // A browser leaves the usual port out.
    let suffix = if port == 80 { String::new() } else { format!(":{port}") };
    let server =
        Server { hosts: ["127.0.0.1", "localhost"].map(|name| format!("{name}{suffix}")), file };
    let address = format!("http://{}/", server.hosts[0]);
    console.line(&address)?;
    console.flush()?;
    if opens_browser && open::that_detached(&address).is_err() {
        console.note("no browser could be started: open that address in one");
    }

    let (server, connections) = (&server, &AtomicUsize::new(0));
    thread::scope(|scope| {
        for stream in
            listener.incoming().flatten().filter(|_| connections.load(Relaxed) < MAX_CONNECTIONS)
        {
            connections.fetch_add(1, Relaxed);
            let job = move || {
                // Whatever becomes of one request, the next is served.
                let _ = std::panic::catch_unwind(|| server.serve(&stream));
                connections.fetch_sub(1, Relaxed);
            };
            if thread::Builder::new().stack_size(STACK).spawn_scoped(scope, job).is_err() {
                connections.fetch_sub(1, Relaxed);
            }
        }
    });
    Ok(())
}

impl Server {
    fn serve(&self, stream: &TcpStream) -> io::Result<()> {
        let response = match Request::read(stream)? {
            Some(request) => self.respond(request)?,
            None => Response::refusal(
                Status::BadRequest,
                "this is no HTTP request that the playground takes",
            ),
        };
        response.write(stream)
    }

    fn respond(&self, request: Request<'_>) -> io::Result<Response> {
        // Another site's page can reach this port too, even under a name of its own.
        let is_own = |host: &str| self.hosts.iter().any(|own| own.eq_ignore_ascii_case(host));
        let hosts = Vec::from_iter(request.values("host"));
        if !matches!(hosts[..], [host] if is_own(host))
            || !request.values("origin").all(|it| it.strip_prefix("http://").is_some_and(is_own))
        {
            return Ok(Response::refusal(
                Status::Forbidden,
                "the playground answers only its own page",
            ));
        }
        let name =
            request.path.split('?').next().and_then(|path| path.strip_prefix('/')).unwrap_or("?");
        let name = if name.is_empty() { "index.html" } else { name };
        Ok(match (&request.method[..], name, PAGE.iter().find(|(own, _)| *own == name)) {
            ("GET", _, Some((_, text))) => Response::file(name, text.to_string()),
            ("GET", "file", _) => Response::file(
                "file.json",
                self.file.as_deref().map(described).unwrap_or_default().to_string(),
            ),
            ("POST", "answer", _) => match request.body(MAX_REQUEST)? {
                Ok(body) => Response::file("answer.json", automata_play::answer(&body)),
                Err(status) => Response::refusal(
                    status,
                    &format!(
                        "a request must state its length, which is at most {} MiB",
                        MAX_REQUEST >> 20
                    ),
                ),
            },
            _ => Response::refusal(Status::NotFound, "the playground has no such page"),
        })
    }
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
        Ok(text) => serde_json::json!({ "view": "automaton", "kind": "table", "source": text }),
        Err(cause) => {
            return serde_json::json!({ "name": name, "problem": format!("cannot read {name}: {cause}") });
        }
    };
    serde_json::json!({ "name": name, "fields": fields })
}
