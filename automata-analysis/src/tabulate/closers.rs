//! The columns for the rules that have a body.

use super::{Unpacked, closer_number};
use crate::construct::{Machine, Role, RuleId};
use crate::numbers::Numbers;
use crate::resolve::{Closer, Closing, Lexicon};
use automata_engine::closers::{CloserPart, Delimiter};
use automata_theory::StateId;

pub fn add(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine, numbers: &Numbers) {
    (draft.delimiter_starts, draft.closer_starts) = (vec![0], vec![0]);
    for id in lexicon.rule_ids() {
        let (rule, number) = (lexicon.rule(id), numbers.of(id).0 as usize);
        match &rule.closing {
            Some(Closing::Closer(closer)) => {
                draft.closed_rules.push(number);
                draft.unclosed_rules.extend(rule.unclosed.as_ref().map(|_| number));
                add_parts(draft, closer);
                if !machine.closers.parts.is_empty() {
                    draft.closer_patterns.extend(patterns(machine, id));
                }
            }
            Some(Closing::Count(capture)) => {
                draft.counted_rules.push(number);
                draft.count_captures.push(capture.index());
            }
            Some(Closing::Trailing) | None => {}
        }
        draft.measured_rules.extend(rule.is_measured().then_some(number));
    }
}

fn add_parts(draft: &mut Unpacked, Closer { escape, nesting, run, .. }: &Closer) {
    let literals = [escape, nesting].map(|it| CloserPart::Literal(it.clone()));
    for part in literals.iter().chain(run) {
        let (kind, folds, text) = match part {
            CloserPart::Literal(Delimiter { text, folds }) => (0, folds, &text[..]),
            CloserPart::Capture { index, folds } => (index + 1, folds, &[][..]),
        };
        draft.part_kinds.push(2 * kind + usize::from(*folds));
        draft.delimiters.extend(text.iter().map(|&byte| usize::from(byte)));
        draft.delimiter_starts.push(draft.delimiters.len());
    }
    draft.closer_starts.push(draft.part_kinds.len());
}

fn patterns(machine: &Machine, rule: RuleId) -> [usize; 3] {
    let (closers, mut entry) = (&machine.closers, [0; 3]);
    for (role, start) in closers.of(rule) {
        entry[usize::from(role != Role::Head)] = closer_number(machine, start);
        let takes_text =
            closers.beginnings(start).iter().any(|&it| !closers.dfa.moves(it).is_empty());
        entry[2] |= usize::from(role == Role::Head && takes_text);
    }
    entry
}

/// If `state` starts the first part of a closer, and that cannot be empty: the states in which its
/// text begins, and the first bytes of the escape and of what nests. A search can pass over all else.
pub fn leads(
    lexicon: &Lexicon,
    machine: &Machine,
    state: StateId,
) -> Option<(Vec<StateId>, Vec<u8>)> {
    let (closers, mut bytes) = (&machine.closers, Vec::new());
    // The verdicts name the rule, so no two rules share a state.
    let (rule, role) = closers.parts[closers.dfa.starts.iter().position(|&it| it == state)?];
    let (Some(Closing::Closer(closer)), true) = (&lexicon.rule(rule).closing, role != Role::Tail)
    else {
        return None;
    };
    for Delimiter { text, folds } in [&closer.escape, &closer.nesting] {
        bytes.extend(Delimiter { text: &text[..], folds: *folds }.leads().into_iter().flatten());
    }
    let beginnings = closers.beginnings(state);
    beginnings.iter().all(|&it| closers.dfa.accept(it).is_none()).then_some((beginnings, bytes))
}
