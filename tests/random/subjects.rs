//! Generates scanners for random grammars, for the build scripts of the tests and of the fuzzer.

use automata_model::Grammar;
use std::fmt::Write;

/// The mistakes that a random grammar can fairly have.
const FAIR_REFUSALS: &[&str] = &[
    "matches the empty string",
    "matches nothing",
    "removes nothing",
    "`!` of one character",
    "is a prefix of the other",
];

/// Writes `SUBJECTS`, a list of `count` grammars, to `random.rs`.
pub fn write(count: usize) {
    println!("cargo:rerun-if-changed=build.rs");
    let (mut modules, mut subjects) = (String::new(), String::new());
    let mut tuned = Vec::new();
    // Equally many from each of the four flavours of seed.
    let flavours =
        (0..4).flat_map(|flavour| (flavour..).step_by(4).filter_map(compile).take(count / 4));
    for (seed, code) in flavours {
        let grammar = Grammar::random(seed);
        let modes = match grammar.modes {
            1 => "[()]".into(),
            modes => format!(
                "[TMode::Main{}]",
                String::from_iter((1..modes).map(|mode| format!(", TMode::M{mode}")))
            ),
        };
        for (shape, code) in ["plain", "tuned"].iter().zip(code) {
            writeln!(modules, "mod {shape}{seed} {{ {code} pub const MODES: &[<T as automata_runtime::Grammar>::Mode] = &{modes}; }}").unwrap();
        }
        writeln!(subjects, "automata_tests::subject!({seed}, plain{seed}, tuned{seed}),").unwrap();
        tuned.push(format!("({seed}, tuned{seed})"));
    }
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("random.rs");
    // Each further form is one more copy of a scanner to compile, so they get a sample.
    let sample = Vec::from_iter(tuned.into_iter().step_by(5)).join(" ");
    let lists = format!(
        "const SUBJECTS: &[automata_tests::Subject] = &[{subjects}];
        #[allow(unused_macros)] macro_rules! with_sample {{ ($then:ident) => {{ $then!({sample}) }} }}"
    );
    std::fs::write(path, modules + &lists).unwrap();
}

fn compile(seed: u64) -> Option<(u64, [String; 2])> {
    let generate = |shape| {
        let source = Grammar::random(seed)
            .source(&format!("#[allow(unreachable_patterns, dead_code)] {shape}"));
        let refuse = |error: &automata_compiler::Error| {
            assert!(
                FAIR_REFUSALS.iter().any(|reason| error.to_string().contains(reason)),
                "{source}\n{error}"
            );
        };
        automata_compiler::generate("random.lex", &source).inspect_err(refuse).ok()
    };
    // A few large automata would take most of the tests' build time.
    let plain =
        generate("#[lexer(plain)]").filter(|code| code.matches("input.peek()").count() < 120)?;
    Some((seed, [plain, generate("")?]))
}
