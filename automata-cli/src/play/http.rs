//! As much HTTP as one page needs: one request on each connection, with bounds on its size and on the wait.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

const MAX_HEAD: usize = 64 << 10;
const MAX_HEADERS: usize = 100;
const PATIENCE: Duration = Duration::from_secs(10);

/// How much of a refused request is read and dropped, so that its sender gets to see the refusal.
const MAX_DROPPED: u64 = 64 << 20;

pub struct Request<'a> {
    pub method: String,
    pub path: String,
    headers: Vec<(String, String)>,
    /// What has arrived after the head.
    start_of_body: Vec<u8>,
    stream: &'a TcpStream,
}

#[derive(Clone, Copy)]
pub enum Status {
    Ok,
    BadRequest,
    Forbidden,
    NotFound,
    LengthRequired,
    TooLarge,
}

impl<'a> Request<'a> {
    /// Reads its head. `None` if that is malformed.
    pub fn read(mut stream: &'a TcpStream) -> io::Result<Option<Self>> {
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let (mut bytes, mut filled) = (vec![0; MAX_HEAD], 0);
        loop {
            let count = stream.read(&mut bytes[filled..])?;
            filled += count;
            let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            match head.parse(&bytes[..filled]) {
                Ok(httparse::Status::Complete(length)) => {
                    let headers = head
                        .headers
                        .iter()
                        .map(|it| (it.name.into(), String::from_utf8_lossy(it.value).into()));
                    let [method, path] =
                        [head.method, head.path].map(|it| it.unwrap_or_default().into());
                    return Ok(Some(Request {
                        method,
                        path,
                        headers: headers.collect(),
                        start_of_body: bytes[length..filled].into(),
                        stream,
                    }));
                }
                Ok(httparse::Status::Partial) if count > 0 => {}
                _ => return Ok(None),
            }
        }
    }

    /// Those of each header that is called `name`.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers
            .iter()
            .filter(move |(own, _)| own.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.trim())
    }

    /// Its body, or why that is not read.
    pub fn body(&self, limit: usize) -> io::Result<Result<Vec<u8>, Status>> {
        let length = match self.values("content-length").next().map(str::parse::<usize>) {
            Some(Ok(length)) if length <= limit => length,
            Some(_) => return Ok(Err(Status::TooLarge)),
            None => return Ok(Err(Status::LengthRequired)),
        };
        let mut body = vec![0; length];
        self.start_of_body.chain(self.stream).read_exact(&mut body)?;
        Ok(Ok(body))
    }
}

pub struct Response {
    status: Status,
    media_type: &'static str,
    body: String,
}

impl Response {
    pub fn file(name: &str, body: String) -> Response {
        let media_type = match name.rsplit('.').next() {
            Some("html") => "text/html",
            Some("css") => "text/css",
            Some("js") => "text/javascript",
            _ => "application/json",
        };
        Response { status: Status::Ok, media_type, body }
    }

    pub fn refusal(status: Status, reason: &str) -> Response {
        Response { status, media_type: "text/plain", body: format!("{reason}\n") }
    }

    pub fn write(self, mut stream: &TcpStream) -> io::Result<()> {
        let Response { status, media_type, body } = self;
        let status = match status {
            Status::Ok => "200 OK",
            Status::BadRequest => "400 Bad Request",
            Status::Forbidden => "403 Forbidden",
            Status::NotFound => "404 Not Found",
            Status::LengthRequired => "411 Length Required",
            Status::TooLarge => "413 Content Too Large",
        };
        let message = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\nCache-Control: no-store\r\n\
             X-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\nCross-Origin-Resource-Policy: same-origin\r\n\r\n{body}",
            body.len()
        );
        stream.write_all(message.as_bytes())?;
        stream.shutdown(Shutdown::Write)?;
        io::copy(&mut stream.take(MAX_DROPPED), &mut io::sink()).map(drop)
    }
}
