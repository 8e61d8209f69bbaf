//! The linear bound, on random grammars and the inputs that are worst for them, in every form.

use automata_model::{FIRST_MEASURED, Grammar};
use automata_runtime::compat::{Bare, drive};
use automata_runtime::{Feeder, Lend, Lexer, TokenList, Unit};
use automata_tests::cost::{Gauge, Meter};
use automata_tests::{FromBytes, forms, parser::Random};
use fastrand::Rng;

include!(concat!(env!("OUT_DIR"), "/traps.rs"));

#[global_allocator]
static ALLOCATOR: Gauge = Gauge;

/// The shorter of the two sizes, in symbols. It is well past any counted repetition.
const SIZE: usize = 400;

fn lexer<T: Lend<Source: FromBytes>>(input: &[u8]) -> Lexer<'_, T::Token<'_>> {
    automata_runtime::__private::start(FromBytes::from_bytes(input), ())
}

/// Peeks and steps at random. Lexing a peeked token again is work that a parser asks for, so
/// it does that only to short ones. What must not be repeated is the scan past them.
fn parse<T: Lend<Source: FromBytes>>(input: &[u8], modes: &[T::Mode]) {
    let (mut lexer, mut random) = (lexer::<T>(input), Rng::with_seed(1));
    loop {
        let (offset, mode) = (lexer.offset(), modes[random.usize(..modes.len())]);
        let end = match lexer.peek() {
            Some(Ok((_, span))) => span.end,
            Some(Err(error)) => error.span().end,
            None => return,
        };
        let _ = match random.u32(..4) {
            _ if end > offset + 8 => Ok(()),
            0 => lexer.push(mode),
            1 => lexer.pop(),
            2 => {
                lexer.unpeek();
                lexer.goto(mode)
            }
            _ => lexer.goto(mode),
        };
        lexer.next();
    }
}

automata_runtime::lexer! { #[derive(Clone)] enum Other { Any = r"(?s:.)" } }

/// Visits another lexer before each item. That ends up in mode `main`.
fn morph<'src, T: Random<'src, Source = str>>(input: &'src [u8]) {
    let mut lexer = Bare::<T>::new(FromBytes::from_bytes(input));
    while lexer.next().is_some() && !lexer.remainder().is_empty() {
        // An `else` rule would match again.
        let mut other = lexer.morph::<Other>();
        if other.span().is_empty() {
            other.next();
        }
        lexer = other.morph();
    }
}

/// Takes every other item through `drive`.
fn driven<'src, T: Random<'src>>(input: &'src [u8]) {
    let mut lexer = Bare::<T>::new(FromBytes::from_bytes(input));
    while lexer.next().is_some() && !lexer.remainder().as_ref().is_empty() {
        drive::<T, _>(&mut lexer, Iterator::next);
    }
}

/// Goes to every eighth offset, from last to first, and takes an item, until one is long.
/// The matches themselves are work that the parser asks for. What must not be repeated is the scan past them.
fn seek_back<T: Lend<Source: FromBytes>>(input: &[u8]) {
    let mut lexer = lexer::<T>(input);
    for offset in (0..input.len()).rev().step_by(8) {
        if lexer.seek(offset).is_ok() {
            let _ = lexer.next();
            if lexer.offset() > offset + 64 {
                return;
            }
        }
    }
}

fn stream<T: Lend>(input: &[u8], chunk: usize) {
    let mut feeder = Feeder::<T>::new();
    for chunk in input.chunks(chunk).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while feeder.next_located(Unit::Chars).is_some() {}
    }
}

fn edit<T: Lend<Source: FromBytes, Error: Clone + PartialEq>>(input: &[u8]) {
    let (mut text, mut list) = (input.to_vec(), TokenList::<T>::new(FromBytes::from_bytes(input)));
    let mut random = Rng::with_seed(2);
    for _ in 0..3 {
        let near = text.len() * random.usize(..100) / 100;
        let offset = (near..).find(|&offset| T::Source::can_start(&text[offset..])).unwrap();
        text.insert(offset, b"ab "[random.usize(..3)]);
        list.edit(FromBytes::from_bytes(&text), offset..offset).unwrap();
    }
}

fn rope<T: Lend<Source: FromBytes, Error: Clone + PartialEq>>(input: &[u8]) {
    let read = |offset| forms::Leaf::<T::Source>::at(input, offset, 7);
    TokenList::<T>::from_chunks(read).edit_chunks(read, 0..0, 0).unwrap();
}

/// Returns whether an input was found that makes the lexer read much in vain.
fn check<T>(meter: &Meter, seed: u64, modes: &[T::Mode]) -> bool
where
    T: Lend<Source: FromBytes, Error: Clone + PartialEq + Send>,
    for<'a> T::Token<'a>: Send + Random<'a, Source = str>,
{
    let (grammar, mut random) = (Grammar::with_traps(seed), Rng::with_seed(seed));
    let source = grammar.source("#[allow(unreachable_patterns)]");
    let at_run_time = automata_compiler::Grammar::parse("traps.lex", &source).unwrap();
    let steps = |input: &[u8]| meter.cost(|| at_run_time.lex(input).count()).steps;
    let mut pumps = Vec::from_iter((0..24).map(|_| grammar.random_pump(&mut random)));
    pumps.sort_by_cached_key(|pump| usize::MAX - steps(&grammar.encode(&pump.input(SIZE))));

    for pump in &pumps[..if seed < FIRST_MEASURED { 2 } else { 1 }] {
        type Form<'a> = &'a dyn Fn(&[u8]);
        let forms: [(&str, Form<'_>); 12] = [
            ("whole", &|input| _ = lexer::<T>(input).count()),
            ("buffer", &|input| _ = lexer::<T>(input).buffer()),
            ("lossless", &|input| _ = lexer::<T>(input).lossless().count()),
            ("threads", &|input| _ = lexer::<T>(input).parallel_in_chunks(input.len() / 4)),
            ("a parser", &|input| parse::<T>(input, modes)),
            ("morph", &|input| morph::<T::Token<'_>>(input)),
            ("drive", &|input| driven::<T::Token<'_>>(input)),
            ("seeking back", &|input| seek_back::<T>(input)),
            ("bytes", &|input| stream::<T>(input, 1)),
            ("chunks", &|input| stream::<T>(input, 50)),
            ("edits", &|input| edit::<T>(input)),
            ("run time", &|input| _ = at_run_time.lex(input).count()),
        ];
        // A match that is given back is long without showing it, and a seek asks for it again.
        for (form, lex) in
            forms.into_iter().filter(|it| seed < FIRST_MEASURED || it.0 != "seeking back")
        {
            let what = format!("{form} on {pump:?} with\n{source}");
            meter.assert_linear(&what, SIZE, |size| lex(&grammar.encode(&pump.input(size))));
        }
        // A rope's windows double, so it is read one to three times. Quadratic time would give 100.
        let [small, large] = [2 * SIZE, 20 * SIZE]
            .map(|size| meter.cost(|| rope::<T>(&grammar.encode(&pump.input(size)))).steps);
        assert!(large <= 30 * small, "a rope: {small}, then {large}, on {pump:?} with\n{source}");
    }
    !at_run_time.report().unbounded.is_empty()
        && steps(&grammar.encode(&pumps[0].input(SIZE))) > 5 * SIZE
}

#[test]
fn ten_times_the_input_costs_ten_times_as_much() {
    let meter = Meter::lock();
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => { [$(check::<$module::T>(&meter, $seed, $module::MODES)),*] };
    }
    let are_traps = with_traps!(check);
    assert!(2 * are_traps.iter().filter(|&&is_trap| is_trap).count() >= are_traps.len());
}
