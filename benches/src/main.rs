//! Benchmarks automata beside its peers. `docs/performance.md` has the method.

mod after;
mod builds;
mod callbacks;
mod captures;
mod chart;
mod corpora;
mod forms;
mod invented;
mod linear;
mod rivals;
mod throughput;
mod timing;

mod lexers {
    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo run --release --manifest-path benches/Cargo.toml -- [PART…] [--only TEXT] [--chart FILE.svg] [FILE.json…]
parts: throughput, others, rivals, callbacks, after, captures, forms, linear, builds (default: all)
--only: of the tables of throughput and of builds, the rows whose names have that text";

const PARTS: [&str; 9] = [
    "throughput",
    "others",
    "rivals",
    "callbacks",
    "after",
    "captures",
    "forms",
    "linear",
    "builds",
];

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Outcome {
    let (mut parts, mut json_files, mut chart) = (Vec::new(), Vec::new(), None);
    let mut only = String::new();
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--chart" => chart = Some(arguments.next().ok_or(USAGE)?),
            "--only" => only = arguments.next().ok_or(USAGE)?,
            forms::DRAIN => return forms::drain_standard_input(),
            part if PARTS.contains(&part) => parts.push(argument),
            option if option.starts_with('-') => return Err(USAGE.into()),
            _ => json_files.push(PathBuf::from(argument)),
        }
    }
    // After this glibc keeps the memory that is freed, so no buffer is timed with its page faults.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    let is_wanted = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);

    if is_wanted("throughput") {
        let mut corpora = corpora::load(&json_files)?;
        corpora.retain(|corpus| corpus.name.contains(&only));
        let rows = throughput::run(&mut corpora)?;
        if let Some(path) = chart {
            std::fs::write(path, chart::draw(&rows))?;
        }
    }
    if is_wanted("others") {
        throughput::run_others(&mut corpora::load(&json_files)?)?;
    }
    if is_wanted("rivals") {
        rivals::run(&corpora::load(&[])?)?;
    }
    if is_wanted("callbacks") {
        callbacks::run(&corpora::load(&[])?)?;
    }
    if is_wanted("after") {
        after::run(&corpora::load(&[])?)?;
    }
    if is_wanted("captures") {
        captures::run()?;
    }
    if is_wanted("forms") {
        forms::run(&corpora::load(&json_files)?)?;
    }
    if is_wanted("linear") {
        linear::run(&mut corpora::load(&[])?)?;
    }
    if is_wanted("builds") {
        builds::run(&only)?;
    }
    Ok(())
}
