//! Build times and code size, measured on small crates of a user's.

use crate::{Outcome, timing};
use bench_rules::{LANGUAGES, Language};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROUNDS: usize = 3;

/// Stands in for the benchmark's own crate, and keeps the lexer from being optimized away.
const MAIN: &str = "
    #![allow(warnings)]
    mod bench_rules { pub type Token = (usize, usize, usize); }
    const ERROR: usize = 0xFFFF;
    pub struct Input { text: String }
    fn main() {
        let (text, mut sum) = (std::io::read_to_string(std::io::stdin()).unwrap(), 0);
        lex(&mut Input { text }, |(kind, start, end)| sum ^= kind + start + end);
        println!(\"{sum}\");
    }
";

const NO_LEXER: &str = "fn lex(input: &mut Input, mut sink: impl FnMut(bench_rules::Token)) { sink((0, 0, input.text.len())) }";

struct Project {
    directory: PathBuf,
    generate: fn(&Language) -> String,
}

impl Project {
    fn new(name: &str, dependencies: &str, generate: fn(&Language) -> String) -> Outcome<Self> {
        let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/builds").join(name);
        fs::create_dir_all(directory.join("src"))?;
        let manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n[dependencies]\n";
        fs::write(directory.join("Cargo.toml"), format!("{manifest}{dependencies}\n"))?;
        let project = Project { directory, generate };
        project.write(NO_LEXER)?;
        project.cargo(&["fetch"])?;
        Ok(project)
    }

    fn write(&self, lexer: &str) -> Outcome {
        Ok(fs::write(self.directory.join("src/main.rs"), format!("{MAIN}\n{lexer}"))?)
    }

    fn cargo(&self, arguments: &[&str]) -> Outcome<f64> {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).current_dir(&self.directory).env("CARGO_TARGET_DIR", "target");
        command.env_remove("CARGO_INCREMENTAL");
        let mut output = None;
        let time = timing::seconds(|| output = command.output().ok());
        let output = output.ok_or("cannot run cargo")?;
        if output.status.success() {
            Ok(time)
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    }

    /// The time of a first build, with or without incremental compilation.
    fn cold(&self, language: &Language, incremental: &str) -> Outcome<f64> {
        self.write(&(self.generate)(language))?;
        self.cargo(&["clean"])?;
        self.cargo(&["build", "--config", &format!("build.incremental={incremental}")])
    }

    /// The median time to build again after a keyword has been added to the grammar.
    fn rebuild(&self, language: &Language, profile: &str) -> Outcome<f64> {
        let times = (0..=ROUNDS).map(|round| {
            let rules = format!("Added is added{round}\n{}", language.rules).leak();
            self.write(&(self.generate)(&Language { rules, ..*language }))?;
            self.cargo(&["build", "--profile", profile])
        });
        Ok(timing::median(times.collect::<Outcome<Vec<f64>>>()?.split_off(1)))
    }

    fn size(&self, lexer: &str) -> Outcome<u64> {
        self.write(lexer)?;
        self.cargo(&["build", "--release"])?;
        Ok(fs::metadata(
            self.directory.join(format!("target/release/user{}", std::env::consts::EXE_SUFFIX)),
        )?
        .len())
    }
}

pub fn run(only: &str) -> Outcome {
    let runtime = format!(
        "automata-runtime.path = {:?}",
        concat!(env!("CARGO_MANIFEST_DIR"), "/../automata-runtime")
    );
    let projects = [
        (
            "automata",
            Project::new("automata", &runtime, |language| {
                bench_rules::automata(language, "").in_a_loop()
            })?,
        ),
        (
            "logos",
            Project::new("logos", "logos = \"0.16\"", |language| {
                bench_rules::logos(language).in_a_loop()
            })?,
        ),
        (
            "lexgen",
            Project::new(
                "lexgen",
                "lexgen = \"0.16\"\nlexgen_util = \"0.16\"",
                bench_rules::lexgen,
            )?,
        ),
    ];
    let (c, rust) = (&LANGUAGES[0], &LANGUAGES[1]);
    println!(
        "\n| Generator | Cold build, C | The same, incremental | Debug rebuild, Rust | Release rebuild, Rust | Code, C | Code, Rust |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let chosen = Vec::from_iter(projects.iter().filter(|(name, _)| name.contains(only)));
    // The generators take turns, so that a change in the host's load meets them all.
    let mut first_builds = vec![[Vec::new(), Vec::new()]; chosen.len()];
    for _ in 0..ROUNDS {
        for ((_, project), [cold, incremental]) in chosen.iter().zip(&mut first_builds) {
            cold.push(project.cold(c, "false")?);
            incremental.push(project.cold(c, "true")?);
        }
    }
    for ((name, project), times) in chosen.into_iter().zip(first_builds) {
        let [cold, incremental] = times.map(timing::median);
        let (debug, release) = (project.rebuild(rust, "dev")?, project.rebuild(rust, "release")?);
        let empty = project.size(NO_LEXER)?;
        let size = |language| {
            project.size(&(project.generate)(language)).map(|size| (size - empty) / 1000)
        };
        println!(
            "| {name} | {cold:.1} s | {incremental:.1} s | {debug:.2} s | {release:.2} s | {} kB | {} kB |",
            size(c)?,
            size(rust)?
        );
    }

    let (_, ours) = &projects[0];
    println!("\n| Grammar | Debug build |\n|---|--:|");
    for (name, rules) in large_grammars() {
        ours.write(&(ours.generate)(&Language::tidy(name, rules.leak())))?;
        println!("| {name} | {:.1} s |", ours.cargo(&["build"])?);
    }
    Ok(())
}

fn large_grammars() -> [(&'static str, String); 3] {
    // Multiplying by a number prime to 26 scatters the words without repeating one.
    let letter = |number: u64, place| {
        char::from(b'a' + (number * 2_654_435_761 / 26_u64.pow(place) % 26) as u8)
    };
    let word =
        |number| String::from_iter((0..5 + number as u32 % 6).map(|place| letter(number, place)));
    let keywords =
        String::from_iter((0..5000).map(|number| format!("K{number} is {}\n", word(number))));
    [
        (
            "5,000 keywords and identifiers",
            format!("{keywords}Name matches [a-z][a-z0-9_]*\n_ matches \\s+"),
        ),
        ("5,000 keywords alone", format!("{keywords}_ matches \\s+")),
        ("`[01]*1[01]{12}`", "Bits matches [01]*1[01]{12}".into()),
    ]
}
