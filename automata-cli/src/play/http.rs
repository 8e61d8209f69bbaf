//! The playground's server: hyper speaks HTTP, and this keeps other sites out.

use automata_play::MAX_REQUEST;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Incoming};
use hyper::header::{CONTENT_LENGTH, CONTENT_TYPE, HOST, HeaderValue, ORIGIN, TRANSFER_ENCODING};
use hyper::http::uri::Authority;
use hyper::{Method, Request, Response, StatusCode, server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use std::net::{IpAddr, TcpListener};
use std::{convert::Infallible, io, sync::Arc, time::Duration};

/// How many answers are worked out at once. A browser opens six connections.
const MAX_THREADS: usize = 64;

/// A layout recurses along the paths of an automaton.
const STACK: usize = 32 << 20;

/// How long the body of a request may take.
const PATIENCE: Duration = Duration::from_secs(30);

const HEADERS: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
];

/// Gives the file of a name, for a `POST` with its body.
pub type Site = dyn Fn(&str, Option<&[u8]>) -> Option<String> + Send + Sync;

type Refusal = (StatusCode, &'static str);

pub fn serve(listener: TcpListener, site: Arc<Site>) -> io::Result<()> {
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    runtime.enable_all().max_blocking_threads(MAX_THREADS).thread_stack_size(STACK);
    listener.set_nonblocking(true)?;
    runtime.build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else { continue };
            let (site, mut http) = (site.clone(), http1::Builder::new());
            let service = service_fn(move |request| respond(request, site.clone()));
            http.timer(TokioTimer::new()).keep_alive(false).half_close(true);
            tokio::spawn(http.serve_connection(TokioIo::new(stream), service));
        }
    })
}

async fn respond(
    request: Request<Incoming>,
    site: Arc<Site>,
) -> Result<Response<String>, Infallible> {
    let (status, media_type, body) = match file(request, site).await {
        Ok((media_type, body)) => (StatusCode::OK, media_type, body),
        Err((status, reason)) => (status, "text/plain", format!("{reason}\n")),
    };
    let head = Response::builder()
        .status(status)
        .header(CONTENT_TYPE, format!("{media_type}; charset=utf-8"));
    let head = HEADERS.into_iter().fold(head, |head, (name, value)| head.header(name, value));
    Ok(head.body(body).expect("the headers are valid"))
}

async fn file(
    request: Request<Incoming>,
    site: Arc<Site>,
) -> Result<(&'static str, String), Refusal> {
    check_sender(&request)?;
    let missing = (StatusCode::NOT_FOUND, "the playground has no such page");
    let name = request.uri().path().strip_prefix('/').ok_or(missing)?;
    let name = String::from(if name.is_empty() { "index.html" } else { name });
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "application/json",
    };
    let body = match *request.method() {
        Method::GET | Method::HEAD => None,
        Method::POST => Some(body(request).await?),
        _ => return Err(missing),
    };
    // Whatever becomes of one request, the next is served.
    let text = tokio::task::spawn_blocking(move || site(&name, body.as_deref())).await;
    let text =
        text.map_err(|_| (StatusCode::INTERNAL_SERVER_ERROR, "the playground has failed"))?;
    Ok((media_type, text.ok_or(missing)?))
}

/// Another site's page can reach this port too, even under a name of its own. A tunnel may change the port.
fn check_sender(request: &Request<Incoming>) -> Result<(), Refusal> {
    let host = match Vec::from_iter(request.headers().get_all(HOST))[..] {
        [host] => Authority::try_from(host.as_bytes()).ok(),
        _ => None,
    };
    let host = host.ok_or((StatusCode::BAD_REQUEST, "a request must have one `Host`"))?;
    let host = request.uri().authority().unwrap_or(&host);
    let is_loopback = host.host().eq_ignore_ascii_case("localhost")
        || host.host().trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|it| it.is_loopback());
    let agrees = |origin: &HeaderValue| {
        origin.as_bytes().eq_ignore_ascii_case(format!("http://{host}").as_bytes())
    };
    let is_own = is_loopback && request.headers().get_all(ORIGIN).iter().all(agrees);
    is_own.then_some(()).ok_or((StatusCode::FORBIDDEN, "the playground answers only its own page"))
}

async fn body(request: Request<Incoming>) -> Result<Vec<u8>, Refusal> {
    let too_large = (StatusCode::PAYLOAD_TOO_LARGE, "this request is too large for the playground");
    if ![CONTENT_LENGTH, TRANSFER_ENCODING].iter().any(|it| request.headers().contains_key(it)) {
        return Err((StatusCode::LENGTH_REQUIRED, "this request needs a body"));
    }
    if request.size_hint().lower() > MAX_REQUEST as u64 {
        return Err(too_large);
    }
    match tokio::time::timeout(PATIENCE, Limited::new(request, MAX_REQUEST).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes().into()),
        Ok(Err(cause)) if cause.is::<LengthLimitError>() => Err(too_large),
        Ok(Err(_)) => Err((StatusCode::BAD_REQUEST, "the body of this request is malformed")),
        Err(_) => Err((StatusCode::REQUEST_TIMEOUT, "the body of this request has not come")),
    }
}
