//! The one function behind the page, from JSON to JSON.
//!
//! A request names what it wants under `ask`, and has all that this takes. Offsets count UTF-16 units, as a browser does.

mod automaton;
mod compiled;
mod lexer;
mod mistakes;
mod samples;
mod stepping;
mod typed;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use compiled::{follow, included_files};

use mistakes::Failure;
use serde::Deserialize;
use serde_json::{Value, json};

/// The most bytes in a request.
pub const MAX_REQUEST: usize = 4 << 20;

/// The most bytes of a table, a program or a working that the page is given to show.
const MAX_SHOWN: usize = 1 << 20;

macro_rules! page {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../page/", $name)))),*] };
}

/// The files of the page, each with its name.
pub const PAGE: &[(&str, &str)] = page!(
    "index.html" "style.css" "main.js" "ask.js" "automaton.js" "editor.js" "files.js" "follow.js"
    "lexer.js" "link.js" "state.js" "syntax.js" "widgets.js"
);

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Request {
    Samples,
    Tokens(lexer::Tokens),
    Scan(lexer::Scan),
    Built(lexer::Built),
    Format(lexer::Format),
    Run(automaton::Run),
    Explain(automaton::Explain),
    Compare(automaton::Compare),
    Download(automaton::Download),
}

type Answer = Result<Value, Failure>;

/// The answer to `request`. If that fails, it has only `mistakes`.
pub fn answer(request: &[u8]) -> String {
    respond(request).unwrap_or_else(|Failure(mistakes)| json!({ "mistakes": mistakes })).to_string()
}

fn respond(request: &[u8]) -> Answer {
    if request.len() > MAX_REQUEST {
        return Err(Failure::new(format_args!(
            "this is too large for the playground: a request has at most {} MiB",
            MAX_REQUEST >> 20
        )));
    }
    let request = serde_json::from_slice(request)
        .map_err(|cause| Failure::new(format_args!("cannot read the request: {cause}")))?;
    let remedy = match request {
        Request::Scan(_) | Request::Built(_) => "raise the limit with `#[lexer(max_states = …)]`",
        _ => "raise \"State limit\" above, or try a smaller automaton",
    };
    let answer = match request {
        Request::Samples => Ok(samples::all()),
        Request::Tokens(request) => request.answer(),
        Request::Scan(request) => request.answer(),
        Request::Built(request) => request.answer(),
        Request::Format(request) => request.answer(),
        Request::Run(request) => request.answer(),
        Request::Explain(request) => request.answer(),
        Request::Compare(request) => request.answer(),
        Request::Download(request) => request.answer(),
    };
    answer.map_err(|failure| failure.advising(remedy))
}

/// `text`, or as much of it as a page can show.
fn shown(mut text: String) -> String {
    if text.len() > MAX_SHOWN {
        text.truncate((0..=MAX_SHOWN).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0));
        text += "\n… The rest is left out. The `automata` command prints it all.";
    }
    text
}
