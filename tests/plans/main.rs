//! What the compiler makes of random grammars, checked as data. No rustc runs, so there can be thousands.
//!
//! The tables are lexed against brute force, which vouches for the minimal DFA too. Each part of the
//! scanner's plan is then checked against that DFA. `tests/random` has the emitter.

mod layout;
mod pretokenizer;
mod stages;
mod subject;
mod switches;
mod tables;
mod trace;

use automata_model::{
    FIRST_CONDITIONED, FIRST_EXTENDED, FIRST_LANGUAGE, FIRST_MEASURED, FIRST_WORDY,
};
use std::collections::BTreeMap;
use subject::Subject;

/// What some grammars have exercised, so that a check cannot pass by having nothing to do.
#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    /// Inputs that were lexed by brute force.
    inputs: usize,
    /// Longest matches of the switch.
    scans: usize,
    /// Those that the keyword table has named.
    keywords: usize,
    /// Those that the switch has left to the tables, for lack of code.
    uncoded: usize,
    /// Candidates that the pretokenizer has decided, and those that it has not.
    resolved: usize,
    unresolved: usize,
    /// How often the traces have given each reason for a loss.
    reasons: BTreeMap<String, usize>,
}

/// Checks the first `count` grammars from `first` on that the compiler takes. `PLAN_ROUNDS` multiplies that.
fn check(first: u64, count: usize) -> Tally {
    let rounds = std::env::var("PLAN_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut tally = Tally::default();
    for subject in (first..).filter_map(Subject::new).take(rounds * count) {
        tables::check(&subject, &mut tally);
        for mode in subject.lexicon.mode_ids() {
            let inputs = subject.inputs(mode);
            layout::check(&subject, mode);
            switches::check(&subject, mode, &inputs, &mut tally);
            pretokenizer::check(&subject, mode, &inputs, &mut tally);
        }
        tally.grammars += 1;
    }
    println!("{tally:?}");
    tally
}

#[test]
fn grammars_of_any_patterns() {
    let tally = check(0, 1000);
    assert!(tally.keywords > 5 * tally.grammars && tally.resolved > 10 * tally.grammars);
}

#[test]
fn grammars_with_closers_and_shared_rules() {
    assert!(check(FIRST_EXTENDED, 300).inputs > 1000);
}

#[test]
fn grammars_with_counts_and_trailing_text() {
    assert!(check(FIRST_MEASURED, 200).inputs > 1000);
}

#[test]
fn grammars_with_conditions_and_patterns_in_closers() {
    let tally = check(FIRST_CONDITIONED, 600);
    assert!(tally.inputs > 3000 && tally.reasons.len() >= 8);
}

#[test]
fn languages() {
    let tally = check(FIRST_LANGUAGE, 200);
    assert!(tally.keywords > 100 * tally.grammars && tally.resolved > tally.unresolved);
}

#[test]
fn keywords_that_fold_repeat_and_continue() {
    let tally = check(FIRST_WORDY, 500);
    assert!(tally.keywords > 50 * tally.grammars && tally.uncoded > 1000);
}
