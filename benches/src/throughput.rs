//! Throughput on real files.

use crate::corpora::Corpus;
use crate::{Outcome, lexers, timing};
use bench_rules::{ERROR, Lexer};

const ROUNDS: usize = 21;

/// The first is the baseline.
const PEERS: &[(&str, &[(&str, Lexer)])] = &[
    ("logos", bench_peers::logos::LEXERS),
    ("automata", lexers::tuned::LEXERS),
    ("plain", lexers::plain::LEXERS),
    ("lexgen", bench_peers::lexgen::LEXERS),
    ("re2c", bench_peers::re2c::LEXERS),
    ("flex -Cf", bench_peers::flex::LEXERS),
];

pub struct Row {
    pub corpus: String,
    /// Each peer's throughput, relative to the baseline.
    pub ratios: Vec<(&'static str, f64)>,
}

pub fn run(corpora: &mut [Corpus]) -> Outcome<Vec<Row>> {
    let peers = Vec::from_iter(PEERS.iter().filter(|(_, lexers)| !lexers.is_empty()));
    let others = Vec::from_iter(peers[1..].iter().map(|(name, _)| *name));
    println!("\n| File | MB | logos MB/s | automata MB/s | {} |", others.join(" | "));
    println!("|---{}|", "|--:".repeat(3 + others.len()));

    let mut rows = Vec::new();
    for corpus in corpora {
        let lexers = peers.iter().flat_map(|(peer, all)| {
            all.iter().filter(|(name, _)| *name == corpus.language).map(|(_, it)| (*peer, *it))
        });
        let lexers = Vec::from_iter(lexers);
        check_equal(corpus, &lexers)?;
        let times = timing::interleaved(ROUNDS, lexers.len(), |index| {
            (lexers[index].1.checksum)(&mut corpus.input)
        });
        let ratios = Vec::from_iter(
            lexers.iter().zip(&times).map(|((peer, _), time)| (*peer, times[0] / time)),
        );
        let megabytes = corpus.input.text.len() as f64 / 1e6;
        let cells =
            Vec::from_iter(ratios[1..].iter().map(|(_, ratio)| format!("{ratio:.2}"))).join(" | ");
        println!(
            "| {} | {megabytes:.1} | {:.0} | {:.0} | {cells} |",
            corpus.name,
            megabytes / times[0],
            megabytes / times[1]
        );
        rows.push(Row { corpus: corpus.name.clone(), ratios });
    }
    let mean = |peer: usize| {
        (rows.iter().map(|row| row.ratios[peer].1.ln()).sum::<f64>() / rows.len() as f64).exp()
    };
    println!(
        "| Geometric mean | | | | {} |",
        Vec::from_iter((1..peers.len()).map(|peer| format!("{:.2}", mean(peer)))).join(" | ")
    );
    Ok(rows)
}

fn check_equal(corpus: &mut Corpus, lexers: &[(&str, Lexer)]) -> Outcome {
    let (name, expected) = (&corpus.name, (lexers[0].1.tokens)(&mut corpus.input));
    // Each generator recovers from errors in its own way.
    if let Some((_, start, _)) = expected.iter().find(|(kind, ..)| *kind == ERROR) {
        return Err(format!("{name} does not lex at byte {start}").into());
    }
    for (peer, lexer) in lexers {
        let tokens = (lexer.tokens)(&mut corpus.input);
        if let Some(index) =
            (0..=expected.len()).find(|&index| tokens.get(index) != expected.get(index))
        {
            return Err(format!(
                "on {name}, {peer} gives {:?} where logos gives {:?}",
                tokens.get(index),
                expected.get(index)
            )
            .into());
        }
    }
    Ok(())
}
