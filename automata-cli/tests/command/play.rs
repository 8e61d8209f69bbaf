//! `automata play`, as a server.

use crate::common::{Folder, PROGRAM};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::{sync::mpsc, thread, time::Duration};

const PATIENCE: Duration = Duration::from_secs(60);

struct Server {
    child: Child,
    host: String,
}

impl Server {
    fn start(folder: &Folder, file: &[&str]) -> Server {
        let mut command = Command::new(PROGRAM);
        command.args(["play", "--port", "0", "--no-open"]).args(file).current_dir(folder.path());
        let mut server =
            Server { child: command.stdout(Stdio::piped()).spawn().unwrap(), host: String::new() };
        let (output, (sender, receiver)) = (server.child.stdout.take().unwrap(), mpsc::channel());
        thread::spawn(move || sender.send(BufReader::new(output).lines().next()));
        let address = receiver.recv_timeout(PATIENCE).unwrap().unwrap().unwrap();
        server.host = address.strip_prefix("http://").unwrap().trim_end_matches('/').into();
        assert!(server.host.starts_with("127.0.0.1:"));
        server
    }

    /// The status and the body. In `head`, `OWN` stands for the server's name.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let response = self.exchange(head, body);
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn exchange(&self, head: &str, body: &str) -> String {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        write!(stream, "{}\r\n\r\n{body}", head.replace("OWN", &self.host).replace('\n', "\r\n"))
            .unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path} HTTP/1.1\nHost: OWN"), "")
    }

    fn ask(&self, request: &Value) -> Value {
        let body = request.to_string();
        let head = format!(
            "POST /answer HTTP/1.1\nHost: OWN\nOrigin: http://OWN\nContent-Length: {}",
            body.len()
        );
        serde_json::from_str(&self.send(&head, &body).1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

#[test]
fn it_serves_only_its_own_page_to_its_own_page() {
    let folder = Folder::new(&[("secret.txt", b"secret")]);
    let server = Server::start(&folder, &[]);
    for (head, status) in [
        ("GET / HTTP/1.1", 400),
        ("GET / HTTP/1.1\nHost: other.example", 403),
        ("GET / HTTP/1.1\nHost: OWN\nHost: other.example", 400),
        ("GET /file HTTP/1.1\nHost: OWN\nOrigin: http://other.example", 403),
        ("POST /answer HTTP/1.1\nHost: OWN\nOrigin: null\nContent-Length: 0", 403),
        ("GET /secret.txt HTTP/1.1\nHost: OWN", 404),
        ("GET /../secret.txt HTTP/1.1\nHost: OWN", 404),
        ("POST /answer HTTP/1.1\nHost: OWN", 411),
        ("POST /answer HTTP/1.1\nHost: OWN\nContent-Length: 4194305", 413),
        ("\0", 400),
        ("GET / HTTP/1.1\nHost: OWN", 200),
    ] {
        assert_eq!(server.send(head, "").0, status, "{head}");
    }
    let port = server.host.rsplit(':').next().unwrap();
    folder.run(&["play", "--no-open", "--port", port], "").fails(2, "`--port 0` takes a free one");
    folder.run(&["play", "--no-open", "missing.lex"], "").fails(2, "missing.lex");
}

#[test]
fn it_speaks_http() {
    let server = Server::start(&Folder::new(&[]), &[]);
    for (head, status) in [
        ("GET / HTTP/1.1\nHost: localhost:9000\nOrigin: http://localhost:9000", 200),
        ("GET / HTTP/1.1\nHost: [::1]:9000", 200),
        ("GET / HTTP/1.1\nHost: localhost:9000\nOrigin: http://localhost:9001", 403),
        ("GET / HTTP/1.1\nHost: localhost.other.example", 403),
        ("GET http://OWN/style.css HTTP/1.1\nHost: OWN", 200),
        ("GET http://other.example/ HTTP/1.1\nHost: OWN", 403),
        ("POST /answer HTTP/1.1\nHost: OWN\nContent-Length: x", 400),
        ("POST /answer HTTP/1.1\nHost: OWN\nContent-Length: 0\nContent-Length: 1", 400),
    ] {
        assert_eq!(server.send(head, "").0, status, "{head}");
    }
    let (head, length) =
        (server.exchange("HEAD / HTTP/1.1\nHost: OWN", ""), server.get("/").1.len());
    assert!(
        head.contains(&format!("content-length: {length}\r\n")) && head.ends_with("\r\n\r\n"),
        "{head}"
    );

    let chunks = "7\r\n{\"ask\":\r\nA\r\n\"samples\"}\r\n0\r\n\r\n";
    let (_, body) =
        server.send("POST /answer HTTP/1.1\nHost: OWN\nTransfer-Encoding: chunked", chunks);
    assert_eq!(
        serde_json::from_str::<Value>(&body).unwrap(),
        server.ask(&json!({ "ask": "samples" }))
    );

    let (mut stream, mut interim) = (TcpStream::connect(&server.host).unwrap(), [0; 25]);
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    write!(stream, "POST /answer HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n").unwrap();
    stream.read_exact(&mut interim).unwrap();
    assert_eq!(&interim, b"HTTP/1.1 100 Continue\r\n\r\n");
    write!(stream, "{{}}").unwrap();
    assert!(std::io::read_to_string(stream).unwrap().starts_with("HTTP/1.1 200"));
}

#[test]
fn it_follows_its_file() {
    let folder = Folder::new(&[("a.txt", b"   a\n-> p  p")]);
    let server = Server::start(&folder, &["a.txt"]);
    let file = || serde_json::from_str::<Value>(&server.get("/file").1).unwrap();
    assert_eq!(file()["fields"]["view"], "automaton");
    folder.write("a.txt", b"\xFF\xFEq\0");
    assert_eq!(file()["fields"]["source"], "q");
    std::fs::remove_file(folder.path().join("a.txt")).unwrap();
    assert!(file()["problem"].as_str().unwrap().contains("cannot read a.txt"));
}

#[test]
fn places_count_as_a_browser_does() {
    let server = Server::start(&Folder::new(&[]), &[]);
    let tokens = |grammar| {
        server
            .ask(&json!({ "ask": "tokens", "grammar": grammar, "input": "😀a", "window": [0, 9] }))
    };
    let item = &tokens(r#"enum T { A = "a" }"#)["items"][1];
    assert_eq!((&item["place"], &item["span"]), (&json!([2, 3]), &json!("4..5")));
    assert_eq!(tokens(r#"enum T { A = "😀" b }"#)["mistakes"][0]["place"], json!([18, 19]));
    assert!(server.ask(&json!({ "ask": "nothing" }))["mistakes"].is_array());
}

/// The drawing has the arrows in the order of their sources, and then of their targets.
#[test]
fn the_lit_arrows_are_the_moves_taken() {
    let (server, mut lit) = (Server::start(&Folder::new(&[]), &[]), 0);
    for random in &mut Vec::from_iter((0..120).map(fastrand::Rng::with_seed)) {
        let count = random.usize(1..6);
        let states = || 0..count;
        // By state, and then for `0`, `1` and ε.
        let mut cell = |odds| Vec::from_iter(states().filter(|_| random.u8(..odds) == 0));
        let moves = Vec::from_iter(states().map(|_| [cell(3), cell(3), cell(7)]));
        let mut source = String::from("0 1 ε\n-> ");
        for (state, cells) in moves.iter().enumerate() {
            let names = |cell: &Vec<_>| Vec::from_iter(cell.iter().map(|it| format!("q{it}")));
            let cells = cells.each_ref().map(|cell| format!("{{{}}}", names(cell).join(",")));
            source += &format!("q{state} {}\n", cells.join(" "));
        }
        let arrows = states().flat_map(|from| states().map(move |to| (from, to)));
        let arrows = arrows.filter(|(from, to)| moves[*from].iter().any(|cell| cell.contains(to)));
        let (text, mut current) = ([(); 3].map(|()| random.usize(..2)), vec![0]);
        for (step, &symbol) in (1..).zip(&text) {
            for _ in states() {
                current.extend(Vec::from_iter(current.iter().flat_map(|&it| moves[it][2].clone())));
                current = states().filter(|it| current.contains(it)).collect();
            }
            let is_taken =
                |(from, to)| current.contains(&from) && moves[from][symbol].contains(&to);
            let expected = Vec::from_iter(arrows.clone().map(is_taken));
            let tests = String::from_iter(text.iter().map(usize::to_string));
            let frame = server.ask(&json!({ "ask": "run", "automaton": { "source": source }, "tests": tests, "chosen": 0, "step": step }));
            let drawn = frame["drawing"].as_str().unwrap().split("<g class=\"arrow").skip(1);
            let drawn = Vec::from_iter(drawn.map(|it| it.starts_with(" taken")));
            assert_eq!(drawn, expected, "step {step} of {tests} in\n{source}");
            lit += expected.iter().filter(|&&it| it).count();
            current = current.iter().flat_map(|&it| moves[it][symbol].clone()).collect();
            if current.is_empty() {
                break;
            }
        }
    }
    assert!(lit > 200);
}

#[test]
fn a_large_automaton_is_drawn_around_the_current_state() {
    let server = Server::start(&Folder::new(&[]), &[]);
    let automaton = json!({ "kind": "regex", "source": "a{300}" });
    let frame = server.ask(&json!({ "ask": "run", "automaton": automaton, "stage": "min", "tests": "a".repeat(300), "chosen": 0, "step": 250 }));
    let drawing = frame["drawing"].as_str().unwrap();
    assert!(drawing.contains("20 of 301 states") && drawing.contains("state current"), "{drawing}");
}
