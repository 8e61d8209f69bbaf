//! Benchmarks automata beside its peers. `docs/performance.md` has the method.

mod builds;
mod chart;
mod corpora;
mod forms;
mod linear;
mod throughput;
mod timing;

mod lexers {
    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo run --release --manifest-path benches/Cargo.toml -- [PART…] [--chart FILE.svg] [FILE.json…]
parts: throughput, forms, linear, builds (default: all)";

const PARTS: [&str; 4] = ["throughput", "forms", "linear", "builds"];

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
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--chart" => chart = Some(arguments.next().ok_or(USAGE)?),
            forms::DRAIN => return forms::drain_standard_input(),
            part if PARTS.contains(&part) => parts.push(argument),
            option if option.starts_with('-') => return Err(USAGE.into()),
            _ => json_files.push(PathBuf::from(argument)),
        }
    }
    let is_wanted = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);

    if is_wanted("throughput") {
        let rows = throughput::run(&mut corpora::load(&json_files)?)?;
        if let Some(path) = chart {
            std::fs::write(path, chart::draw(&rows))?;
        }
    }
    if is_wanted("forms") {
        forms::run(&corpora::load(&json_files)?)?;
    }
    if is_wanted("linear") {
        linear::run();
    }
    if is_wanted("builds") {
        builds::run()?;
    }
    Ok(())
}
