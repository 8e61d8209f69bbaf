let word = r"[^ \n]+";
let digits = r"[0-9]+";
let quoted = r#"([^"\\\n]|\\.)*"#;

// 203.0.113.7 - ada [10/Oct/2026:13:55:36 +0200]
let visitor = <host: word> " " word " " ("-" | <user: word>) " [" <time: r"[^\]\n]+"> "] ";
let outcome = " " <status: r"[0-9]{3}"> " " (<bytes: digits> | "-");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Line<'src> {
    _ = r"[\r\n]+",

    Request {
        host: &'src str,
        user: Option<&'src str>,
        time: &'src str,
        method: &'src str,
        path: &'src str,
        status: u16,
        bytes: Option<u64>,
        referrer: Option<&'src str>,
        agent: Option<&'src str>,
    } = visitor '"' <method: r"[A-Z]+"> " " <path: r#"[^ "\n]+"#> r#" HTTP/[0-9.]+""# outcome
        (" \"" <referrer: quoted> "\" \"" <agent: quoted> '"')?,

    // What a port scanner sends is no request, and is logged as it came.
    Garbled {
        host: &'src str,
        user: Option<&'src str>,
        time: &'src str,
        sent: &'src str,
        status: u16,
        bytes: Option<u64>,
    } = visitor '"' <sent: quoted> '"' outcome (" \"" quoted "\" \"" quoted '"')?,
}
