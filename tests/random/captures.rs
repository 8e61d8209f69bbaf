//! Captures of random ambiguous patterns, against `regex-automata` on the whole lexeme.

use automata_model::Ambiguous;
use automata_runtime::{Actions, Feeder, Lend};
use fastrand::Rng;
use regex_automata::{Anchored, Input, nfa::thompson::pikevm::PikeVM};
use std::ops::Range;

/// Each token of an input, with the span of each capture.
type Splits = Vec<(Range<usize>, Vec<Option<Range<usize>>>)>;

include!(concat!(env!("OUT_DIR"), "/captures.rs"));

/// The tokens of `text`, which must be the same if it comes a byte at a time.
fn in_every_form<T>(text: &str) -> Vec<(T, Range<usize>)>
where
    T: for<'a> Lend<Token<'a> = T, Source = str> + for<'a> Actions<'a> + std::fmt::Debug,
{
    let whole = Vec::from_iter(automata_runtime::__private::start::<T, _, _>(text, ()).flatten());
    let (mut feeder, mut fed) = (Feeder::<T>::new(), Vec::new());
    for byte in text.bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feeder.feed([byte]),
            None => feeder.finish(),
        }
        fed.extend(std::iter::from_fn(|| feeder.next_token()).flatten());
    }
    assert_eq!(format!("{fed:?}"), format!("{whole:?}"), "on {text:?}");
    whole
}

/// Counts the tokens on which `lex` has agreed.
fn check(seed: u64, inputs: usize, lex: impl Fn(&str) -> Splits) -> usize {
    let (ambiguous, random) = (Ambiguous::new(seed), &mut Rng::with_seed(seed));
    let mut count = 0;
    // The character after the lexeme stays in sight of assertions, and nothing else can end a match.
    let [last, inner] =
        ["", "(?s:.)"].map(|next| PikeVM::new(&format!(r"{}{next}\z", ambiguous.regex)).unwrap());
    for text in (0..inputs).map(|_| Ambiguous::input(random)) {
        for (span, captures) in lex(&text) {
            let next = text[span.end..].chars().next();
            let (regex, end) = (
                if next.is_some() { &inner } else { &last },
                span.end + next.map_or(0, char::len_utf8),
            );
            let mut groups = regex.create_captures();
            let input = Input::new(&text[..end]).range(span.start..).anchored(Anchored::Yes);
            regex.captures(&mut regex.create_cache(), input, &mut groups);
            let expected = (0..ambiguous.captures)
                .map(|index| groups.get_group_by_name(&format!("c{index}")).map(|it| it.range()));
            assert_eq!(
                captures,
                Vec::from_iter(expected),
                "seed {seed}: {} on {span:?} of {text:?}",
                ambiguous.pattern
            );
            count += 1;
        }
    }
    count
}

#[test]
fn generated_taggers() {
    let tokens: usize = SPLITTERS.iter().map(|&(seed, lex)| check(seed, 300, lex)).sum();
    assert!(tokens > 50 * SPLITTERS.len(), "only {tokens} tokens");
}

#[test]
#[cfg(feature = "interpreter")]
fn taggers_from_tables() {
    let grammars = (0..400).filter_map(|seed| {
        Some((
            seed,
            automata_compiler::Grammar::parse("random.lex", &Ambiguous::new(seed).source()).ok()?,
        ))
    });
    let tokens = grammars.map(|(seed, grammar)| {
        check(seed, 25, |text| {
            let tokens =
                grammar.lex(text.as_bytes()).map(Result::unwrap).filter(|item| item.kind.is_some());
            let split = tokens.map(|mut item| {
                item.captures.sort_by_key(|capture| capture.name.map(|name| (name.len(), name)));
                (item.span, item.captures.into_iter().map(|capture| capture.span).collect())
            });
            split.collect()
        })
    });
    assert!(tokens.sum::<usize>() > 5000);
}
