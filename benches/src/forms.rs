//! Streams, edits and threads, each beside the plain iterator.

use crate::corpora::Corpus;
use crate::lexers::tuned::{c, json, prose, rust, sql};
use crate::{Outcome, timing};
use automata_runtime::{Feeder, TokenList};
use bench_rules::{LANGUAGES, fold};
use ropey::Rope;
use std::io::Write;
use std::process::{Command, Stdio};

/// The argument that makes the program the reading end of the pipe.
pub const DRAIN: &str = "--drain-standard-input";

const ROUNDS: usize = 21;

pub fn run(corpora: &[Corpus]) -> Outcome {
    println!("\n| File | Stream, as a share of in-memory speed |\n|---|--:|");
    let is_tidy = |corpus: &&Corpus| LANGUAGES.iter().any(|it| it.name == corpus.language);
    for corpus in corpora.iter().filter(is_tidy) {
        println!("| {} | {:.0}% |", corpus.name, 100.0 * stream_share(corpus)?);
    }
    let sqlite = &corpora[0].input.text;
    println!("\n| Measure | Result |\n|---|--:|");
    println!("| Peak memory for 1 GB of C through a pipe | {} |", pipe(sqlite)?);
    let [short, long] = [1_000_000, 10_000_000].map(byte_by_byte);
    println!("| One token fed a byte at a time: 1 MB, 10 MB | {short:.2} s, {long:.2} s |");
    let ([typing, in_rope], full) =
        (typing(sqlite)?, timing::interleaved(ROUNDS, 1, |_| c::Token::lexer(sqlite).count())[0]);
    println!(
        "| Typing a character in sqlite3.c | {:.0} µs, {:.2}% of a full lex |",
        typing * 1e6,
        100.0 * typing / full
    );
    println!("| The same in a rope | {:.2}× that time |", in_rope / typing);
    threads(sqlite)
}

fn stream_share(corpus: &Corpus) -> Outcome<f64> {
    macro_rules! both {
        ($token:ty) => {{
            let (text, mut sums) = (&corpus.input.text, [0, 0]);
            let jobs: [fn(&str) -> u64; 2] = [
                |text| {
                    let mut sum = 0;
                    for (token, span) in <$token>::lexer(text).map_while(Result::ok) {
                        sum = fold(sum, (token.kind() as usize, span.start, span.end));
                    }
                    sum
                },
                |text| {
                    let (mut stream, mut sum) = (<$token>::stream(text.as_bytes()), 0);
                    while let Some(Ok((token, span))) = stream.next_token() {
                        sum = fold(sum, (token.kind() as usize, span.start, span.end));
                    }
                    sum
                },
            ];
            let (share, _) = timing::ratio(ROUNDS, |job| sums[job] = jobs[job](text));
            if sums[0] == sums[1] { Ok(share) } else { Err("a stream gave other tokens".into()) }
        }};
    }
    match corpus.language {
        "c" => both!(c::Token),
        "rust" => both!(rust::Token),
        "sql" => both!(sql::Token),
        "prose" => both!(prose::Token),
        _ => both!(json::Token),
    }
}

fn pipe(text: &str) -> Outcome<String> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child = command.arg(DRAIN).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = child.stdin.take().ok_or("no pipe")?;
    (0..1_000_000_000_usize.div_ceil(text.len()))
        .try_for_each(|_| input.write_all(text.as_bytes()))?;
    drop(input);
    Ok(String::from_utf8(child.wait_with_output()?.stdout)?)
}

/// Lexes standard input as C, and prints the most memory that the process has had.
pub fn drain_standard_input() -> Outcome {
    let mut stream = c::Token::stream(std::io::stdin().lock());
    while stream.next_token().transpose()?.is_some() {}
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    print!(
        "{}",
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))
            .map_or("only known on Linux", str::trim)
    );
    Ok(())
}

fn byte_by_byte(length: usize) -> f64 {
    timing::seconds(|| {
        let mut feeder = Feeder::<c::Token>::new();
        for _ in 0..length {
            feeder.feed("a");
            assert!(feeder.next_token().is_none());
        }
        feeder.finish();
        assert!(matches!(feeder.next_token(), Some(Ok((_, span))) if span == (0..length)));
    })
}

/// The mean time to follow one more letter, typed at places all over the text: in a `String`, and in a rope.
fn typing(text: &str) -> Outcome<[f64; 2]> {
    const PLACES: usize = 500;
    fn read(rope: &Rope, offset: usize) -> &str {
        let (chunk, start, _, _) = rope.chunk_at_byte(offset);
        &chunk[offset - start..]
    }
    let (mut text, mut rope, mut totals) = (text.to_owned(), Rope::from_str(text), [0.0; 2]);
    let mut list = TokenList::<c::Token>::new(&text);
    let mut roped = TokenList::<c::Token>::from_chunks(|offset| read(&rope, offset));
    for place in 0..PLACES {
        let offset = text.floor_char_boundary(place * 7919 % PLACES * text.len() / PLACES);
        // Moving the string's tail empties the caches, so both lists follow it, each first in turn.
        text.insert(offset, 'x');
        rope.insert_char(rope.byte_to_char(offset), 'x');
        for job in [place % 2, 1 - place % 2] {
            totals[job] += timing::seconds(|| match job {
                0 => list.edit(&text, offset..offset).unwrap(),
                _ => roped.edit_chunks(|it| read(&rope, it), offset..offset, 1).unwrap(),
            });
        }
    }
    let whole = c::Token::lexer(&text).map(|item| item.map(|(token, span)| (token.kind(), span)));
    if list.iter().eq(whole) && list.iter().eq(roped.iter()) {
        Ok(totals.map(|total| total / PLACES as f64))
    } else {
        Err("edits gave other tokens".into())
    }
}

fn threads(text: &str) -> Outcome {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let lexer = || c::Token::lexer(text);
    let buffers =
        |job| pool.install(|| if job == 0 { lexer().buffer() } else { lexer().par_buffer() }.len());
    println!(
        "| `par_buffer` on two threads, over `buffer` | {:.2}× |",
        timing::ratio(ROUNDS, buffers).0
    );
    let lists = |job| match job {
        0 => std::hint::black_box(Vec::from_iter(lexer().flatten())).len(),
        _ => pool.install(|| lexer().parallel().len()),
    };
    println!(
        "| `parallel` on two threads, over collecting | {:.2}× |",
        timing::ratio(ROUNDS, lists).0
    );
    Ok(())
}
