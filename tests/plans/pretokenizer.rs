//! Whatever the pretokenizer or the table of single bytes decides must be the longest match.

use crate::subject::Inputs;
use crate::switches::leaked_table;
use crate::{Subject, Tally};
use automata_analysis::construct::ModeId;
use automata_codegen::plan::PretokenizerPlan;
use automata_engine::hash::{EXACT, FOLDED};
use automata_engine::pretokenizer::{ByteClasses, Lookups, Pretokenizer, WINDOW, glue};
use automata_engine::tables::RuleNumber;

pub fn check(subject: &Subject, mode: ModeId, inputs: &Inputs, tally: &mut Tally) {
    for input in &inputs.covering {
        check_single(subject, mode, input);
    }
    let Some(plan) = &subject.plan.modes[mode.index()].pretokenizer else { return };
    let pretokenizer = pretokenizer(plan);
    for input in inputs.covering.iter().chain(&inputs.random) {
        // A candidate needs a byte after it.
        let input = [input, &b" ;"[..]].concat();
        for origin in subject.starts(&input).step_by(WINDOW / 2) {
            check_window(subject, mode, &pretokenizer, &input, origin, tally);
        }
    }
}

fn check_single(subject: &Subject, mode: ModeId, input: &[u8]) {
    let Some(singles) = &subject.plan.singles else { return };
    let rule = RuleNumber(singles[256 * mode.index() + usize::from(input[0])].into());
    if subject.plan.numbers.fieldless(rule).is_some() {
        let text = input.escape_ascii();
        assert_eq!(subject.sure_match(mode, input, 0), Some((rule, 1)), "on \"{text}\", {subject}");
    }
}

fn pretokenizer(plan: &PretokenizerPlan) -> Pretokenizer {
    let lookups = Lookups {
        fillers: if plan.folds { *FOLDED } else { *EXACT },
        defaults: plan.defaults[..].try_into().unwrap(),
        followers: plan.followers[..].try_into().unwrap(),
    };
    Pretokenizer {
        classes: Box::leak(Box::new(ByteClasses::new(&plan.classes.map(|class| class as u8)))),
        skips_blanks: plan.skips_blanks,
        has_joining_bytes: plan.has_joining_bytes,
        listed: leaked_table(&plan.listed),
        lookups: Box::leak(Box::new(lookups)),
    }
}

fn check_window(
    subject: &Subject,
    mode: ModeId,
    pretokenizer: &Pretokenizer,
    input: &[u8],
    origin: usize,
    tally: &mut Tally,
) {
    let window = &input[origin..input.len().min(origin + WINDOW)];
    let plane = |plane: usize| {
        let bit =
            |&byte: &u8| u64::from(pretokenizer.classes.by_byte[usize::from(byte)] >> plane & 1);
        window.iter().rev().fold(0, |bits, byte| bits << 1 | bit(byte))
    };
    let (glued, blanks) = glue([0, 1, 2].map(plane));
    let (text, mut start) = (input.escape_ascii(), 0);
    for end in (1..window.len()).filter(|end| glued >> end & 1 == 0) {
        let head = std::array::from_fn(|index| window.get(start + index).map_or(b'?', |&it| it));
        let (from, to) = (origin + start, origin + end);
        if pretokenizer.skips_blanks && blanks >> start & 1 == 1 {
            let goes_on = pretokenizer.joins_blanks(window[end]);
            let is_skipped = goes_on || skips(subject, mode, input, from, to);
            assert!(is_skipped, "{from}..{to} of \"{text}\", {subject}");
        }
        let rule = pretokenizer.rule(head, end - start, window[end]);
        if let Some(rule) =
            rule.filter(|_| subject.machine.encoding.boundary_before(input, from) == from)
        {
            let expected = subject.sure_match(mode, input, from);
            assert_eq!(Some((rule, to)), expected, "at {from} of \"{text}\", {subject}");
            assert!(!subject.is_opener(rule), "{subject}");
        }
        *(if rule.is_some() { &mut tally.resolved } else { &mut tally.unresolved }) += 1;
        start = end;
    }
}

/// Whether just the text from `start` to `end` is dropped, in any number of matches.
fn skips(subject: &Subject, mode: ModeId, input: &[u8], start: usize, end: usize) -> bool {
    start == end
        || subject.sure_match(mode, input, start).is_some_and(|(rule, next)| {
            subject.only_skips(rule) && next <= end && skips(subject, mode, input, next, end)
        })
}
