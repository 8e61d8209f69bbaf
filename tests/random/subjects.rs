//! Generates scanners for random grammars, for the build scripts of the tests and of the fuzzer.

use automata_model::{
    Ambiguous, FIRST_CONDITIONED, FIRST_EXTENDED, FIRST_LANGUAGE, FIRST_MEASURED, FIRST_WORDY,
    Grammar, assert_fair_refusal,
};
use std::fmt::Write;

/// Writes `SUBJECTS` to `random.rs`, and gives their seeds: `count` grammars, a quarter as many extended,
/// measured and conditioned ones, some `languages`, and as many whose keywords fold and continue one another.
pub fn write(count: usize, languages: usize) -> Vec<u64> {
    println!("cargo:rerun-if-changed=build.rs");
    let (mut modules, mut subjects) = (String::new(), String::new());
    let mut tuned = Vec::new();
    // Equally many from each of the four flavours of seed.
    let flavours =
        (0..4).flat_map(|flavour| (flavour..).step_by(4).filter_map(compile).take(count / 4));
    let has_cutter = |(_, [_, tuned]): &(u64, [String; 2])| tuned.contains("const CUTTERS");
    let wordy = (FIRST_WORDY..).filter_map(compile).take(languages);
    let languages = Vec::from_iter((FIRST_LANGUAGE..).filter_map(compile).take(languages));
    // A condition on the rule for names may cost the pretokenizer.
    let mut plain = languages.iter().filter(|(seed, _)| !Grammar::random(*seed).has_conditions());
    assert!(plain.all(has_cutter), "a language has no pretokenizer");
    let further = [FIRST_EXTENDED, FIRST_MEASURED, FIRST_CONDITIONED]
        .map(|first| (first..).filter_map(compile).take(count / 4));
    for (seed, code) in flavours.chain(further.into_iter().flatten()).chain(languages).chain(wordy)
    {
        for (shape, code) in ["plain", "tuned"].iter().zip(code) {
            modules += &module(&format!("{shape}{seed}"), &code, &Grammar::random(seed));
        }
        writeln!(subjects, "automata_tests::subject!({seed}, plain{seed}, tuned{seed}),").unwrap();
        tuned.push(seed);
    }
    // Each further form is one more copy of a scanner to compile, so they get a sample.
    let is_measured = |seed: &u64| (FIRST_MEASURED..FIRST_LANGUAGE).contains(seed);
    let (measured, others): (Vec<u64>, Vec<u64>) = tuned.iter().copied().partition(is_measured);
    let entry = |seed: &u64| format!("({seed}, tuned{seed})");
    let sample =
        String::from_iter(others.iter().step_by(5).chain(measured.iter().step_by(3)).map(entry));
    let measured = String::from_iter(measured.iter().map(entry));
    let lists = format!(
        "const SUBJECTS: &[automata_tests::Subject] = &[{subjects}];
        #[allow(unused_macros)] macro_rules! with_sample {{ ($then:ident) => {{ $then!({sample}) }} }}
        #[allow(unused_macros)] macro_rules! with_measured {{ ($then:ident) => {{ $then!({measured}) }} }}"
    );
    save("random.rs", &(modules + &lists));
    tuned
}

/// Writes `count` grammars that invite long fallbacks, and half as many measured and conditioned ones, to `traps.rs`. The shapes take turns.
#[allow(dead_code, reason = "the fuzzer has no use for them")]
pub fn write_traps(count: usize) {
    let (mut modules, mut list) = (String::new(), String::new());
    let compile = |seed| {
        let (grammar, shape) =
            (Grammar::with_traps(seed), ["", "", "#[lexer(plain)]"][seed as usize % 3]);
        let code =
            generate(&grammar, shape).filter(|code| code.matches("input.peek()").count() < 200)?;
        Some((seed, module(&format!("trap{seed}"), &code, &grammar)))
    };
    let measured = [FIRST_MEASURED, FIRST_CONDITIONED]
        .into_iter()
        .flat_map(|first| (first..).filter_map(compile).take(count / 2));
    for (seed, code) in (0..).filter_map(compile).take(count).chain(measured) {
        modules += &code;
        write!(list, "({seed}, trap{seed})").unwrap();
    }
    save(
        "traps.rs",
        &format!("{modules} macro_rules! with_traps {{ ($then:ident) => {{ $then!({list}) }} }}"),
    );
}

/// Writes `SPLITTERS`, the lexers of `count` ambiguous patterns, to `captures.rs`.
#[allow(dead_code, reason = "the fuzzer has no use for them")]
pub fn write_captures(count: usize) {
    let (mut modules, mut list) = (String::new(), String::new());
    let compiled = (0..).filter_map(|seed| {
        Some((seed, Ambiguous::new(seed), checked(&Ambiguous::new(seed).source())?))
    });
    for (seed, ambiguous, code) in
        compiled.filter(|(.., code)| code.matches("input.peek()").count() < 60).take(count)
    {
        let fields = String::from_iter((0..ambiguous.captures).map(|index| format!("c{index},")));
        let split = format!("|(split{seed}::T::R {{ {fields} }}, span)| (span, vec![{fields}])");
        writeln!(modules, "mod split{seed} {{ {code} }}").unwrap();
        writeln!(
            list,
            "({seed}, |text| in_every_form::<split{seed}::T>(text).into_iter().map({split}).collect()),"
        )
        .unwrap();
    }
    save(
        "captures.rs",
        &format!(
            "{modules} type Splitter = fn(&str) -> Splits; const SPLITTERS: &[(u64, Splitter)] = &[{list}];"
        ),
    );
}

pub fn save(name: &str, code: &str) {
    let directory = std::env::var_os("OUT_DIR").unwrap();
    std::fs::write(std::path::Path::new(&directory).join(name), code).unwrap();
}

fn module(name: &str, code: &str, grammar: &Grammar) -> String {
    let others = String::from_iter((1..grammar.modes).map(|mode| format!(", TMode::M{mode}")));
    let modes =
        if code.contains("enum TMode") { format!("TMode::Main{others}") } else { "()".into() };
    format!(
        "mod {name} {{ {code} pub const MODES: &[<T as automata_runtime::Grammar>::Mode] = &[{modes}]; }}\n"
    )
}

fn generate(grammar: &Grammar, shape: &str) -> Option<String> {
    checked(&grammar.source(&format!("#[allow(unreachable_patterns, dead_code)] {shape}")))
}

fn checked(source: &str) -> Option<String> {
    let refuse = |error: &automata_compiler::Error| assert_fair_refusal(source, &error.to_string());
    automata_compiler::generate("random.lex", source).inspect_err(refuse).ok()
}

fn compile(seed: u64) -> Option<(u64, [String; 2])> {
    let generate = |shape| generate(&Grammar::random(seed), shape);
    // A few large automata would take most of the tests' build time.
    let limit = match seed {
        ..FIRST_LANGUAGE => 120,
        FIRST_LANGUAGE..FIRST_WORDY => 250,
        FIRST_WORDY.. => usize::MAX,
    };
    let plain =
        generate("#[lexer(plain)]").filter(|code| code.matches("input.peek()").count() < limit)?;
    Some((seed, [plain, generate("")?]))
}
