//! The `access_log` example, beside the `regex` crate and beside actions that slice by hand.

#[path = "../../examples/access_log/line.rs"]
mod example;

use crate::{Outcome, invented, timing};
use example::Line;
use regex::{CaptureLocations, Regex};
use std::hint::black_box;

const ROUNDS: usize = 31;

const REQUEST: &str = concat!(
    r#"([^ \n]+) [^ \n]+ (?:-|([^ \n]+)) \[([^\]\n]+)\] "([A-Z]+) ([^ "\n]+) HTTP/[0-9.]+" ([0-9]{3}) (?:([0-9]+)|-)"#,
    r#"(?: "((?:[^"\\\n]|\\.)*)" "((?:[^"\\\n]|\\.)*)")?"#,
);

automata_runtime::lexer! {
    let word = r"[^ \n]+";
    let quoted = r#""([^"\\\n]|\\.)*""#;

    enum Sliced<'src> {
        _ = r"[\r\n]+",
        Request(Line<'src>) = word " " word " " word r#" \[[^\]\n]+\] "[A-Z]+ [^ "\n]+ HTTP/[0-9.]+" [0-9]{3} ([0-9]+|-)"#
            (" " quoted " " quoted)? => |lex| sliced(lex.text()),
    }
}

/// The fields of a line that is known to be well formed.
fn sliced(text: &str) -> Option<Line<'_>> {
    let (host, rest) = text.split_once(' ')?;
    let (user, rest) = rest.split_once(' ')?.1.split_once(' ')?;
    let (time, rest) = rest[1..].split_once(']')?;
    let (method, rest) = rest[2..].split_once(' ')?;
    let (path, rest) = rest.split_once(' ')?;
    let (status, rest) = rest.split_once(' ')?.1.split_once(' ')?;
    let (bytes, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    let is_closer = |&(at, _): &(usize, &str)| {
        rest[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0
    };
    let end = rest.match_indices('"').skip(1).find(is_closer).map(|(at, _)| at);
    let (referrer, agent) = end.map(|end| (&rest[1..end], &rest[end + 3..rest.len() - 1])).unzip();
    let (user, status, bytes) =
        (Some(user).filter(|&it| it != "-"), status.parse().ok()?, bytes.parse().ok());
    Some(Line::Request { host, user, time, method, path, status, bytes, referrer, agent })
}

fn searched<'a>(regex: &Regex, groups: &mut CaptureLocations, line: &'a str) -> Option<Line<'a>> {
    regex.captures_read(groups, line)?;
    let group = |index| groups.get(index).map(|(start, end)| &line[start..end]);
    Some(Line::Request {
        host: group(1)?,
        user: group(2),
        time: group(3)?,
        method: group(4)?,
        path: group(5)?,
        status: group(6)?.parse().ok()?,
        bytes: group(7).and_then(|it| it.parse().ok()),
        referrer: group(8),
        agent: group(9),
    })
}

pub fn run() -> Outcome {
    let (log, regex) = (invented::log(), Regex::new(&format!("^{REQUEST}$"))?);
    let captured = || Line::lexer(&log).flatten().map(|(line, _)| line);
    let by_hand = || Sliced::lexer(&log).flatten().map(|(Sliced::Request(line), _)| line);
    let by_regex = || {
        let (regex, mut groups) = (&regex, regex.capture_locations());
        log.lines().filter_map(move |line| searched(regex, &mut groups, line))
    };
    if captured().count() != log.lines().count()
        || !captured().eq(by_hand())
        || !captured().eq(by_regex())
    {
        return Err("the readers of the log disagree".into());
    }
    let ours = || captured().map(black_box).count();
    let (hand, _) =
        timing::ratio(
            ROUNDS,
            |job| if job == 0 { by_hand().map(black_box).count() } else { ours() },
        );
    let (regex, time) =
        timing::ratio(
            ROUNDS,
            |job| if job == 0 { by_regex().map(black_box).count() } else { ours() },
        );
    println!("\n| Captures, MB/s | Over the `regex` crate | Over slicing by hand |\n|--:|--:|--:|");
    println!("| {:.0} | {regex:.2} | {hand:.2} |", log.len() as f64 / 1e6 / time * regex);
    Ok(())
}
