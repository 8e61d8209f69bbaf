//! What lexing may cost: no heap, little stack, and a number of steps linear in the input.

#[path = "../../examples/c/token.rs"]
mod c;

use automata_runtime::{INLINE_MODES, INLINE_TOKENS, lexer};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::process::Command;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(lex: impl FnOnce() -> usize) -> usize {
    let before = ALLOCATIONS.get();
    assert!(lex() > 0);
    ALLOCATIONS.get() - before
}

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

/// A piece to repeat, an ending, and whether it is C.
const TRAPS: &[(&str, &str, bool)] = &[
    ("/* ", "", true),
    ("\"\\", "", true),
    ("x", "", false),
    ("a", "b", false),
    ("a", "", false),
    ("z", "", false),
    ("c", "", false),
    ("c", "d", false),
    ("p", "", false),
    ("<", "", false),
    ("<x", "'", false),
    ("{-", "", false),
];

fn lex_trap(text: &str, is_c: bool) -> usize {
    if is_c { c::Token::lexer(text).count() } else { Everything::lexer(text).count() }
}

#[test]
fn lexing_allocates_only_past_the_inline_sizes() {
    let lex = |text: String| allocations(|| Everything::lexer(&text).count());
    assert_eq!(
        lex("(".repeat(INLINE_MODES) + &"*".repeat(INLINE_TOKENS) + "12 {- {- -} -} 'é' $$"),
        0
    );
    assert_ne!(lex("(".repeat(INLINE_MODES + 1)), 0);
    assert_ne!(lex("*".repeat(INLINE_TOKENS + 1)), 0);
    for &(piece, ending, is_c) in TRAPS {
        let text = piece.repeat(500) + ending;
        assert_eq!(allocations(|| lex_trap(&text, is_c)), 0, "{piece}");
    }
}

#[test]
fn huge_tokens_and_many_skips_fit_a_small_stack() {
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
            TRAPS.iter().filter(|(piece, _, is_c)| lex_trap(&piece.repeat(99), *is_c) > 0).count(),
            TRAPS.len()
        );
    };
    std::thread::Builder::new().stack_size(64 * 1024).spawn(lex).unwrap().join().unwrap();
}

/// Runs itself under valgrind, which counts instructions, once for each trap and size.
#[test]
#[ignore = "needs valgrind"]
fn ten_times_the_input_takes_ten_times_the_steps() {
    if let Ok(job) = std::env::var("TRAP_AND_SIZE") {
        let (trap, size) = job.split_once(' ').unwrap();
        let (piece, ending, is_c) = TRAPS[trap.parse::<usize>().unwrap()];
        lex_trap(&(piece.repeat(size.parse().unwrap()) + ending), is_c);
        return;
    }
    let steps = |trap: usize, size: usize| -> f64 {
        let mut valgrind = Command::new("valgrind");
        valgrind.args([
            "--tool=cachegrind",
            "--cache-sim=no",
            "--cachegrind-out-file=/dev/null",
            "--log-fd=1",
        ]);
        valgrind.arg(std::env::current_exe().unwrap()).args(["--ignored", "ten_times"]);
        let log =
            automata_tests::tools::output(valgrind.env("TRAP_AND_SIZE", format!("{trap} {size}")));
        log.split_once("refs:")
            .unwrap()
            .1
            .split_whitespace()
            .next()
            .unwrap()
            .replace(',', "")
            .parse()
            .unwrap()
    };
    let overhead = steps(0, 0);
    for (trap, (piece, ending, _)) in TRAPS.iter().enumerate() {
        let ratio = (steps(trap, 5000) - overhead) / (steps(trap, 500) - overhead);
        println!("{piece}…{ending}: {ratio:.1}");
        assert!((5.0..12.0).contains(&ratio), "{piece}…{ending}: {ratio:.1}");
    }
}
