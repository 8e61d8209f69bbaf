//! Reads a web server's log into typed values, with captures alone.
//!
//! `cargo run --example access_log [FILE]`

mod line;

use line::Line;

const SAMPLE: &str = r#"203.0.113.7 - ada [10/Oct/2026:13:55:36 +0200] "GET /index.html HTTP/1.1" 200 2326
2001:db8::1 - - [10/Oct/2026:13:55:41 +0200] "POST /form?q=1 HTTP/2.0" 303 - "/index.html" "A \"quoted\" agent"
198.51.100.2 - - [10/Oct/2026:13:56:02 +0200] "\x16\x03\x01" 400 157 "-" "-"
"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Line::lexer(&source))
}

#[test]
fn each_part_has_its_field() {
    let lines = Vec::from_iter(Line::lexer(SAMPLE).map(|item| item.unwrap().0));
    assert!(matches!(
        lines[..],
        [
            Line::Request { user: Some("ada"), status: 200, bytes: Some(2326), agent: None, .. },
            Line::Request {
                user: None,
                path: "/form?q=1",
                bytes: None,
                agent: Some(r#"A \"quoted\" agent"#),
                ..
            },
            Line::Garbled { host: "198.51.100.2", sent: r"\x16\x03\x01", status: 400, .. },
        ]
    ));
}
