//! `upto q` as plain languages with lookahead.
//!
//! The text holds no stop, and a stop or the end of input follows it. But a stop may also
//! *straddle* the text's end: with `{{`, the text `a{` before `{{x` is too long. So the texts are
//! sorted by the heads of stops that they end in, and each sort forbids the matching tails.

use automata_theory::{CollectVec, Set, SymbolSet, Term, sorted, vec_of};

/// The most ways in which stops may straddle.
pub const MAX_STRADDLES: usize = 64;

/// A literal, as the symbols that each of its letters can be.
pub type Stop = Vec<SymbolSet>;

/// Which stop, and the length of its head.
type Straddle = (usize, usize);

/// Each sort of text, with the language of what may follow it. `None` if there are too many.
pub fn split(stops: &[Stop]) -> Option<Vec<(Term, Term)>> {
    let word = |letters: &[SymbolSet]| Term::sequence(letters.iter().cloned().map(Term::set));
    let any_stop = Term::choice(stops.iter().map(|stop| word(stop))).then(Term::anything());
    let clean =
        Term::choice([Term::epsilon(), Term::anything().then(any_stop.clone())]).complement();
    let rest = Term::choice([any_stop, Term::epsilon()]);

    // A tail matters only if it can be the start of what follows.
    let overlap =
        |a: &[SymbolSet], b: &Stop| a.iter().zip(b).all(|(a, b)| !a.intersection(b).is_empty());
    let all = stops
        .iter()
        .enumerate()
        .flat_map(|(index, stop)| (1..stop.len()).map(move |head| (index, head)));
    let straddles =
        all.filter(|&(index, head)| stops.iter().any(|it| overlap(&stops[index][head..], it)));
    let straddles = vec_of(straddles.take(MAX_STRADDLES + 1));
    if straddles.len() > MAX_STRADDLES {
        return None;
    }
    let heads = vec_of(
        straddles.iter().map(|&(index, head)| Term::anything().then(word(&stops[index][..head]))),
    );
    let sorts = sorts(stops, &straddles).into_iter().map(|sort| {
        let whole = (clean.clone(), rest.clone());
        straddles.iter().zip(&heads).fold(
            whole,
            |(text, rest), (straddle @ &(index, length), head)| {
                let tail = || word(&stops[index][length..]).then(Term::anything());
                match sort.contains(straddle) {
                    true => (text.and(head.clone()), rest.and(tail().complement())),
                    false => (text.and(head.clone().complement()), rest),
                }
            },
        )
    });
    Some(sorts.collect_vec())
}

/// The sets of `straddles` whose heads one text can end in.
fn sorts(stops: &[Stop], straddles: &[Straddle]) -> Vec<Vec<Straddle>> {
    let on_the_way =
        |&(index, head): &Straddle| straddles.iter().any(|it| it.0 == index && it.1 >= head);
    let symbols = SymbolSet::new(
        straddles
            .iter()
            .flat_map(|&(index, head)| &stops[index][..head])
            .flat_map(SymbolSet::ranges)
            .copied(),
    );
    let (mut seen, mut pending) = (Set::from_iter([Vec::new()]), vec![Vec::<Straddle>::new()]);
    while let Some(heads) = pending.pop() {
        for symbol in symbols.symbols() {
            let all = (0..stops.len()).map(|index| (index, 0)).chain(heads.iter().copied());
            let longer = all.filter(|&(index, head)| stops[index][head].contains(symbol));
            let next =
                sorted(vec_of(longer.map(|(index, head)| (index, head + 1)).filter(on_the_way)));
            pending.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    sorted(
        seen.into_iter()
            .map(|heads| heads.into_iter().filter(|it| straddles.contains(it)).collect_vec())
            .collect_vec(),
    )
}
