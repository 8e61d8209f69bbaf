//! What a plan means for speed, for `automata check`.

use automata_analysis::construct::{Machine, ModeId, RuleId, TokenDfa, contested};
use automata_analysis::numbers::{Numbers, is_bare};
use automata_analysis::resolve::{Lexicon, Occasion, Shape};
use automata_codegen::plan::{ModePlan, Plan, coded_states, word_rules};
use automata_engine::pretokenizer::ByteClass;
use automata_theory::Set;

/// Why a rule leaves the fast paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Slowdown {
    /// Some of its states have no code, since the mode has too many.
    TooManyStates,
    /// Its lookahead runs from tables.
    Lookahead,
    /// It is a keyword that is not hashed, so each of its letters is a branch.
    NotHashed,
    /// The pretokenizer cannot decide it, and leaves it to the switch.
    NotOnePiece,
    /// The pretokenizer decides it, but its code is behind a call.
    HasCode,
    /// It has a guard, or a `commit` that another rule contests, and only the table interpreter decides those.
    Interpreted,
}

/// How the scanner of one mode is built.
pub struct Survey {
    pub has_cutter: bool,
    pub hashed_keywords: usize,
    /// Each rule with its weightiest reason.
    pub slow_rules: Vec<(Slowdown, RuleId)>,
}

/// By mode.
pub fn survey(lexicon: &Lexicon, machine: &Machine) -> Vec<Survey> {
    let whole = Plan::new(lexicon, machine, Numbers::new(lexicon));
    let dfa = whole.extraction.reduced.as_ref().unwrap_or(&machine.minimal);
    let verdicts = contested(dfa).into_iter().flat_map(|state| dfa.accept(state)).flatten();
    let contested = Set::from_iter(verdicts.filter(|it| it.commits()).map(|it| it.rule));
    let words = word_rules(lexicon);
    let surveys = lexicon.mode_ids().zip(&whole.modes).map(|(mode, plan)| {
        let is_hashed = |rule| whole.extraction.hashed.contains(&(mode, rule));
        let (uncoded, looking) = rules_on_tables(machine, dfa, mode, lexicon.options.shape);
        let texts = rules_of_free_text(machine, mode);
        let slowdown = |id: RuleId| match () {
            () if lexicon.rule(id).guard.is_some() || contested.contains(&id) => {
                Some(Slowdown::Interpreted)
            }
            () if uncoded.contains(&id) => Some(Slowdown::TooManyStates),
            () if looking.contains(&id) => Some(Slowdown::Lookahead),
            () if texts.contains(&id) && plan.for_iterator().is_some() => {
                Some(Slowdown::NotOnePiece)
            }
            () if words.contains(&id) && !is_hashed(id) && plan.for_iterator().is_none() => {
                Some(Slowdown::NotHashed)
            }
            () => {
                after_cutting(&whole.numbers, lexicon, machine, (mode, plan), id).map(|it| match it
                {
                    Slowdown::NotOnePiece if words.contains(&id) && !is_hashed(id) => {
                        Slowdown::NotHashed
                    }
                    other => other,
                })
            }
        };
        let rules = lexicon.rule_ids().filter(|&id| {
            lexicon.rule(id).modes.contains(&mode) && lexicon.rule(id).occasion == Occasion::Text
        });
        Survey {
            has_cutter: plan.for_iterator().is_some(),
            hashed_keywords: lexicon.rule_ids().filter(|&id| is_hashed(id)).count(),
            slow_rules: rules.filter_map(|id| Some((slowdown(id)?, id))).collect(),
        }
    });
    surveys.collect()
}

/// What the mode's pretokenizer leaves undone for a rule, if there is a pretokenizer.
fn after_cutting(
    numbers: &Numbers,
    lexicon: &Lexicon,
    machine: &Machine,
    (mode, plan): (ModeId, &ModePlan),
    id: RuleId,
) -> Option<Slowdown> {
    let (pretokenizer, rule, number) = (plan.for_iterator()?, lexicon.rule(id), numbers.of(id));
    if rule.is_skip && is_bare(rule) && pretokenizer.skips_blanks {
        let dfa = &machine.minimal;
        let takes = |byte: u32| {
            let state = dfa.next(machine.starts(dfa, mode)[0], machine.alphabet.class_of(byte)?)?;
            Some(dfa.accept(state)?[0].rule == id)
        };
        let is_blank = (0..128).any(|byte| {
            pretokenizer.classes[byte as usize] == ByteClass::Blank && takes(byte) == Some(true)
        });
        return (!is_blank).then_some(Slowdown::NotOnePiece);
    }
    if numbers.constants().any(|it| it.1 == number && pretokenizer.decided.contains(&it.0)) {
        return None;
    }
    match pretokenizer.decided.contains(&number) {
        false => Some(Slowdown::NotOnePiece),
        true if numbers.is_simple(number) => None,
        true => Some(Slowdown::HasCode),
    }
}

/// The rules that can match on past a space and a letter, as strings and comments do.
fn rules_of_free_text(machine: &Machine, mode: ModeId) -> Set<RuleId> {
    let dfa = &machine.minimal;
    let stays = |state, byte: u8| {
        machine.alphabet.class_of(byte.into()).and_then(|it| dfa.next(state, it)) == Some(state)
    };
    let mut inside = dfa.paths(machine.starts(dfa, mode)).order;
    inside.retain(|&state| stays(state, b' ') && stays(state, b'a'));
    let verdicts =
        dfa.paths(&inside).order.into_iter().filter_map(|state| dfa.accept(state)).flatten();
    verdicts.map(|verdict| verdict.rule).collect()
}

/// The rules that a state without code accepts, and those that any state accepts on a condition.
fn rules_on_tables(
    machine: &Machine,
    dfa: &TokenDfa,
    mode: ModeId,
    shape: Shape,
) -> (Set<RuleId>, Set<RuleId>) {
    let starts = machine.starts(dfa, mode);
    let coded = Set::from_iter(coded_states(machine, dfa, starts, shape));
    let (mut uncoded, mut looking) = (Set::default(), Set::default());
    for state in dfa.paths(starts).order {
        for verdict in dfa.accept(state).into_iter().flatten() {
            uncoded.extend((!coded.contains(&state)).then_some(verdict.rule));
            looking.extend(verdict.condition.map(|_| verdict.rule));
        }
    }
    (uncoded, looking)
}
