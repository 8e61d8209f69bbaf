//! Throughput on real files, relative to logos.

use crate::corpora::{Corpus, Group};
use crate::{Outcome, lexers, timing};
use bench_rules::{ERROR, Input, Lexer, Token, Way};

const ROUNDS: usize = 11;

type Lexers = &'static [(&'static str, Lexer)];

const LOGOS: [Lexers; 4] = [
    bench_peers::logos::LEXERS,
    bench_logos_12::LEXERS,
    bench_logos_14::LEXERS,
    bench_logos_16::LEXERS,
];
const OURS: [Lexers; 2] = [lexers::tuned::LEXERS, bench_imported::LEXERS];

const OTHERS: &[(&str, Lexers)] = &[
    ("plain", lexers::plain::LEXERS),
    ("lexgen", bench_peers::lexgen::LEXERS),
    ("re2c", bench_peers::re2c::LEXERS),
    ("flex -Cf", bench_peers::flex::LEXERS),
];

pub struct Row {
    pub corpus: String,
    pub group: Group,
    /// By way of use.
    pub ratios: Vec<f64>,
}

fn find(lists: &[Lexers], corpus: &Corpus) -> Option<Lexer> {
    let mut all = lists.iter().copied().flatten();
    all.find(|(name, _)| *name == corpus.language).map(|(_, lexer)| *lexer)
}

/// automata beside logos, in each way of use.
pub fn run(corpora: &mut [Corpus]) -> Outcome<Vec<Row>> {
    let mut rows: Vec<Row> = Vec::new();
    for corpora in corpora.chunk_by_mut(|a, b| a.group == b.group) {
        let (group, first) = (corpora[0].group, rows.len());
        println!(
            "\n| {} | MB | logos MB/s | {} |",
            group.title(),
            Way::ALL.map(Way::name).join(" | ")
        );
        println!("|---{}|", "|--:".repeat(2 + Way::ALL.len()));
        for corpus in corpora {
            let (logos, ours) = find(&LOGOS, corpus).zip(find(&OURS, corpus)).ok_or("no lexer")?;
            check_equal(corpus, &logos, "automata", &ours)?;
            let [theirs, own] =
                [logos, ours].map(|it| it.ways[Way::Buffer as usize](&mut corpus.input));
            // After an error, a bare lexer goes on where logos would, and a buffer where the iterator would.
            if theirs != own && group < Group::Real {
                return Err(format!(
                    "on {}, the buffer has {own} tokens, and not {theirs}",
                    corpus.name
                )
                .into());
            }
            let compare = |way| compare(&mut corpus.input, &logos, &ours, way);
            let (ratios, times): (Vec<f64>, Vec<f64>) = Way::ALL.map(compare).into_iter().unzip();
            let megabytes = corpus.input.text.len() as f64 / 1e6;
            let speed = megabytes / times[0];
            println!("| {} | {megabytes:.1} | {speed:.0} | {} |", corpus.name, cells(&ratios));
            rows.push(Row { corpus: corpus.name.clone(), group, ratios });
        }
        let mean = |way: Way| {
            timing::geometric_mean(rows[first..].iter().map(|row| row.ratios[way as usize]))
        };
        println!("| Geometric mean | | | {} |", cells(&Way::ALL.map(mean)));
    }
    Ok(rows)
}

/// The plain shape and the other generators beside logos, in a loop.
pub fn run_others(corpora: &mut [Corpus]) -> Outcome {
    let others = Vec::from_iter(OTHERS.iter().filter(|(_, lexers)| !lexers.is_empty()));
    println!("\n| File | {} |", Vec::from_iter(others.iter().map(|(name, _)| *name)).join(" | "));
    println!("|---{}|", "|--:".repeat(others.len()));
    for corpus in corpora {
        let (logos, mut ratios) = (find(&LOGOS, corpus).ok_or("no lexer")?, Vec::new());
        for &&(name, lexers) in &others {
            let Some(lexer) = find(&[lexers], corpus).filter(|_| corpus.group != Group::Traits)
            else {
                continue;
            };
            check_equal(corpus, &logos, name, &lexer)?;
            ratios.push(compare(&mut corpus.input, &logos, &lexer, Way::Loop).0);
        }
        if !ratios.is_empty() {
            println!("| {} | {} |", corpus.name, cells(&ratios));
        }
    }
    Ok(())
}

fn cells(ratios: &[f64]) -> String {
    Vec::from_iter(ratios.iter().map(|ratio| format!("{ratio:.2}"))).join(" | ")
}

/// The throughput of `other` over that of `logos`, and the time of `logos`.
fn compare(input: &mut Input, logos: &Lexer, other: &Lexer, way: Way) -> (f64, f64) {
    let jobs = [logos, other].map(|lexer| lexer.ways[way as usize]);
    // A short file gets more rounds.
    let rounds = ROUNDS * (3_000_000 / input.text.len()).clamp(1, 4);
    timing::ratio(rounds, |job| jobs[job](input))
}

fn check_equal(corpus: &mut Corpus, logos: &Lexer, name: &str, other: &Lexer) -> Outcome {
    let [expected, found] = [logos, other].map(|lexer| {
        let mut tokens = (lexer.tokens)(&mut corpus.input);
        // For us a run of bad characters is one error.
        tokens.dedup_by(|next: &mut Token, kept| {
            let is_run = (kept.0, next.0, kept.2) == (ERROR, ERROR, next.1);
            kept.2 = if is_run { next.2 } else { kept.2 };
            is_run
        });
        tokens
    });
    match (0..=expected.len()).find(|&index| found.get(index) != expected.get(index)) {
        None => Ok(()),
        Some(index) => {
            let (file, found, expected) = (&corpus.name, found.get(index), expected.get(index));
            Err(format!("on {file}, {name} gives {found:?} where logos gives {expected:?}").into())
        }
    }
}
