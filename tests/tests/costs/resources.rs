//! What lexing may cost: no heap, little stack, and a number of steps linear in the input.

#[path = "../../../examples/c/token.rs"]
mod c;

use automata_runtime::{Feeder, INLINE_MODES, INLINE_TOKENS, Lend, lexer};
use automata_tests::cost::{Meter, allocations};
use automata_tests::tools::{output, workspace};
use std::process::Command;

lexer! {
    #[allow(dead_code)]
    enum Everything<'src> {
        Run = r"x+y",
        Ahead = "a" before r"a*b",
        Late = "zzzzz" before r"z*y",
        Each = r"c+" before r"c*d",
        Period = ("p"{7})+ "y",
        Letter(&'src str) = r"[abcpxz]",
        Number(f64) = r"[0-9]+",
        Comment = "{-" nested "-}",
        Str = r"'[^']*'" | r"<[^>]*>",
        Open = "(" -> push(main),
        Close = ")" -> pop,
        _ = r"\*+" => |lex| lex.span().for_each(|_| lex.emit(Everything::Run)),
    }
}

#[derive(Clone, Copy, Debug)]
enum Rules {
    C,
    Everything,
}

/// A piece to repeat, an ending, and the rules that it is hard for.
const TRAPS: &[(&str, &str, Rules)] = &[
    ("/* ", "", Rules::C),
    ("\"\\", "", Rules::C),
    ("x", "", Rules::Everything),
    ("a", "b", Rules::Everything),
    ("a", "", Rules::Everything),
    ("z", "", Rules::Everything),
    ("c", "", Rules::Everything),
    ("c", "d", Rules::Everything),
    ("p", "", Rules::Everything),
    ("<", "", Rules::Everything),
    ("<x", "'", Rules::Everything),
    ("{-", "", Rules::Everything),
];

fn lex_trap(text: &str, rules: Rules) -> usize {
    match rules {
        Rules::C => c::Token::lexer(text).count(),
        Rules::Everything => Everything::lexer(text).count(),
    }
}

fn feed_bytes<T: Lend>(text: &str) {
    let mut feeder = Feeder::<T>::new();
    for byte in text.bytes() {
        feeder.feed([byte]);
        while feeder.next_token().is_some() {}
    }
    feeder.finish();
    while feeder.next_token().is_some() {}
}

/// Lexes a trap as a whole, as a stream of single bytes, or with a grammar read at run time.
fn lex_in_form(form: &str, text: &str, rules: Rules) {
    let read = |path| automata_compiler::Grammar::read(workspace().join(path)).unwrap();
    match (form, rules) {
        ("whole", _) => _ = lex_trap(text, rules),
        ("stream", Rules::C) => feed_bytes::<c::Token>(text),
        ("stream", Rules::Everything) => feed_bytes::<Everything>(text),
        (_, Rules::C) => _ = read("examples/c/token.rs").lex(text.as_bytes()).count(),
        (_, Rules::Everything) => _ = read(file!()).lex(text.as_bytes()).count(),
    }
}

#[test]
fn lexing_allocates_only_past_the_inline_sizes() {
    let _meter = Meter::lock();
    let lex = |text: String| allocations(|| Everything::lexer(&text).count());
    assert_eq!(
        lex("(".repeat(INLINE_MODES) + &"*".repeat(INLINE_TOKENS) + "12 {- {- -} -} 'é' $$"),
        0
    );
    assert_ne!(lex("(".repeat(INLINE_MODES + 1)), 0);
    assert_ne!(lex("*".repeat(INLINE_TOKENS + 1)), 0);
    for &(piece, ending, rules) in TRAPS {
        let text = piece.repeat(500) + ending;
        assert_eq!(allocations(|| lex_trap(&text, rules)), 0, "{piece}");
    }
}

#[test]
fn huge_tokens_and_many_skips_fit_a_small_stack() {
    let _meter = Meter::lock();
    let (string, comments) = (
        format!("\"{}\"", ("a".repeat(998) + "\\n").repeat(100_000)),
        "/**/ ".repeat(500_000) + "x",
    );
    let lex = move || {
        assert_eq!(
            Vec::from_iter(c::Token::lexer(&string)),
            [Ok((c::Token::StringLiteral, 0..100_000_002))]
        );
        assert_eq!(
            Vec::from_iter(c::Token::lexer(&comments)),
            [Ok((c::Token::Identifier, 2_500_000..2_500_001))]
        );
        assert_eq!(
            TRAPS
                .iter()
                .filter(|(piece, _, rules)| lex_trap(&piece.repeat(99), *rules) > 0)
                .count(),
            TRAPS.len()
        );
    };
    std::thread::Builder::new().stack_size(64 * 1024).spawn(lex).unwrap().join().unwrap();
}

/// Runs the test `linear_FORM` under valgrind, which counts its instructions.
fn instructions(form: &str, job: &str) -> f64 {
    let mut valgrind = Command::new("valgrind");
    valgrind.args([
        "--tool=cachegrind",
        "--cache-sim=no",
        "--cachegrind-out-file=/dev/null",
        "--log-fd=1",
    ]);
    valgrind.arg(std::env::current_exe().unwrap()).args([
        "--ignored",
        "--exact",
        &format!("resources::linear_{form}"),
    ]);
    let log = output(valgrind.env("TRAP_AND_SIZE", job));
    let count = log.split_once("refs:").unwrap().1.split_whitespace().next().unwrap();
    count.replace(',', "").parse().unwrap()
}

/// Runs itself once for each trap and size.
fn check_linear(form: &str, size: usize) {
    if let Ok(job) = std::env::var("TRAP_AND_SIZE") {
        let (trap, size) = job.split_once(' ').unwrap();
        let (piece, ending, rules) = TRAPS[trap.parse::<usize>().unwrap()];
        return lex_in_form(form, &(piece.repeat(size.parse().unwrap()) + ending), rules);
    }
    let steps = |trap: usize, size: usize| instructions(form, &format!("{trap} {size}"));
    let mut overheads = [None; 2];
    for (trap, &(piece, ending, rules)) in TRAPS.iter().enumerate() {
        let overhead = *overheads[rules as usize].get_or_insert_with(|| steps(trap, 0));
        let ratio = (steps(trap, 10 * size) - overhead) / (steps(trap, size) - overhead);
        println!("{form} {piece}…{ending}: {ratio:.1}");
        assert!(
            (5.0..13.0).contains(&ratio),
            "ten times {piece}…{ending} takes {ratio:.1} times the steps"
        );
    }
}

#[test]
#[ignore = "needs valgrind"]
fn linear_whole() {
    check_linear("whole", 300);
}

#[test]
#[ignore = "needs valgrind"]
fn linear_stream() {
    check_linear("stream", 300);
}

#[test]
#[ignore = "needs valgrind"]
fn linear_at_run_time() {
    // An error copies a bounded part of its line, which a shorter input would cut short.
    check_linear("at_run_time", 600);
}

/// The meter would miss a search through the remembered scans, of which each line leaves one.
#[test]
#[ignore = "needs valgrind"]
fn linear_seeking_back() {
    let Ok(lines) = std::env::var("TRAP_AND_SIZE") else {
        let [none, few, many] =
            ["0", "100", "1000"].map(|lines| instructions("seeking_back", lines));
        return assert!(many - none < 13.0 * (few - none), "{none}, {few}, {many}");
    };
    let text = format!("\"{}\n", "a".repeat(40)).repeat(lines.parse().unwrap());
    let mut lexer = c::Token::lexer(&text);
    for (start, _) in text.rmatch_indices('"') {
        lexer.seek(start).unwrap();
        assert!(lexer.next().unwrap().is_err());
    }
}
