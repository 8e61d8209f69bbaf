//! Whatever the cutter or the table of single bytes decides must be the longest match.

use crate::subject::Inputs;
use crate::switches::{leaked, leaked_hash};
use crate::{Subject, Tally};
use automata_analysis::construct::ModeId;
use automata_codegen::plan::CutterPlan;
use automata_engine::pieces::{Cutter, EXACT, FOLDED, Lookups, Roles, Ruling, WINDOW, glue};
use automata_engine::tables::RuleNumber;

pub fn check(subject: &Subject, mode: ModeId, inputs: &Inputs, tally: &mut Tally) {
    for input in &inputs.covering {
        check_single(subject, mode, input);
    }
    let Some(plan) = &subject.plan.modes[mode.index()].cutter else { return };
    let cutter = cutter(plan);
    for input in inputs.covering.iter().chain(&inputs.random) {
        // A piece needs a byte after it.
        let input = [input, &b" ;"[..]].concat();
        for origin in subject.starts(&input).step_by(WINDOW / 2) {
            check_window(subject, mode, &cutter, &input, origin, tally);
        }
    }
}

fn check_single(subject: &Subject, mode: ModeId, input: &[u8]) {
    let Some(singles) = &subject.plan.singles else { return };
    let rule = RuleNumber(singles[256 * mode.index() + usize::from(input[0])].into());
    if subject.plan.numbers.fieldless(rule).is_some() {
        let text = input.escape_ascii();
        assert_eq!(subject.longest(mode, input, 0).0, Some((rule, 1)), "on \"{text}\", {subject}");
    }
}

fn cutter(plan: &CutterPlan) -> Cutter {
    let lookups = Lookups {
        fillers: if plan.folds { *FOLDED } else { *EXACT },
        defaults: plan.defaults[..].try_into().unwrap(),
        followers: plan.followers[..].try_into().unwrap(),
    };
    Cutter {
        roles: Box::leak(Box::new(Roles::new(&plan.roles.map(|role| role as u8)))),
        skips_blanks: plan.skips_blanks,
        hash: leaked_hash(&plan.hash),
        slots: leaked(&plan.slots),
        lookups: Box::leak(Box::new(lookups)),
    }
}

fn check_window(
    subject: &Subject,
    mode: ModeId,
    cutter: &Cutter,
    input: &[u8],
    origin: usize,
    tally: &mut Tally,
) {
    let window = &input[origin..input.len().min(origin + WINDOW)];
    let plane = |plane: usize| {
        let bit = |&byte: &u8| cutter.roles.spread[usize::from(byte)] >> (16 * plane) & 1;
        window.iter().rev().fold(0, |bits, byte| bits << 1 | bit(byte))
    };
    let (glued, blanks) = glue([0, 1, 2].map(plane));
    let (text, mut start) = (input.escape_ascii(), 0);
    for end in (1..window.len()).filter(|end| glued >> end & 1 == 0) {
        let head = std::array::from_fn(|index| window.get(start + index).map_or(b'?', |&it| it));
        let (from, to) = (origin + start, origin + end);
        if cutter.skips_blanks && blanks >> start & 1 == 1 {
            let goes_on = cutter.default_ruling(window[end]) == Ruling::HARD_WITH_BLANKS;
            let is_skipped = goes_on || skips(subject, mode, input, from, to);
            assert!(is_skipped, "{from}..{to} of \"{text}\", {subject}");
        }
        let rule = cutter.rule(head, end - start, window[end]);
        if let Some(rule) =
            rule.filter(|_| subject.machine.encoding.boundary_before(input, from) == from)
        {
            let expected = subject.longest(mode, input, from).0;
            assert_eq!(Some((rule, to)), expected, "at {from} of \"{text}\", {subject}");
            assert!(!subject.is_opener(rule), "{subject}");
        }
        *(if rule.is_some() { &mut tally.easy } else { &mut tally.hard }) += 1;
        start = end;
    }
}

/// Whether just the text from `start` to `end` is dropped, in any number of matches.
fn skips(subject: &Subject, mode: ModeId, input: &[u8], start: usize, end: usize) -> bool {
    start == end
        || subject.longest(mode, input, start).0.is_some_and(|(rule, next)| {
            subject.only_skips(rule) && next <= end && skips(subject, mode, input, next, end)
        })
}
