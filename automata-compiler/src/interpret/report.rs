//! What there is to know about a grammar that has no mistakes.

use super::{Grammar, ModeSpeed, speed::abridged};
use automata_analysis::check::quoted;
use automata_analysis::construct::{RuleId, is_certain};
use automata_analysis::resolve::Step;
use automata_source::printable;
use automata_theory::{Class, Map, Set, StateId};
use std::fmt;

/// Where more rules than this match one text, the further ones are compared only with the first.
const MAX_RIVALS: usize = 16;

/// More overlaps than this with one loser are shown as one.
const MAX_APART: usize = 3;

/// The findings of [`Grammar::report`]. It displays as text, where many overlaps
/// with one loser take one line. `{:#}` lists them all.
///
/// Rules are named as in messages, and examples are Rust literals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How the scanner of each mode is built.
    pub speeds: Vec<ModeSpeed>,
    /// The states of the ε-NFA.
    pub nfa_states: usize,
    /// The states after the subset construction.
    pub dfa_states: usize,
    /// The states after minimization.
    pub minimal_states: usize,
    /// The pairs of rules that match one text.
    pub overlaps: Vec<Overlap>,
    /// The modes that no sequence of rules' steps leads to.
    pub unentered_modes: Vec<String>,
    /// Where a scan can read without bound before it falls back or fails.
    pub unbounded: Vec<Unbounded>,
    /// What is allowed, but likely a mistake: each as a sentence with its remedy.
    pub warnings: Vec<String>,
}

/// Two rules that match one text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlap {
    /// The rules, the better one first.
    pub rules: [String; 2],
    /// A shortest text that both match.
    pub example: String,
    /// The rule that wins it, which may be a third.
    pub winner: String,
    /// Whether the winner needs its lookahead to hold.
    pub is_conditional: bool,
    /// Whether it needs its guard to hold.
    pub is_guarded: bool,
    /// If the better rule has only matched its opener: a longer text, which the other one takes.
    pub overtaken: Option<String>,
}

/// A place where fallback has no bound. Lexing stays linear, but is slower there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unbounded {
    /// The rules that are under way.
    pub rules: Vec<String>,
    /// A shortest text after which it can happen.
    pub example: String,
    /// Whether it is the rules' lookahead that reads on.
    pub is_lookahead: bool,
}

impl Grammar {
    /// Examines the automaton.
    pub fn report(&self) -> Report {
        Report {
            speeds: self.speeds(),
            nfa_states: self.machine.nfa.len(),
            dfa_states: self.machine.subsets.dfa.len(),
            minimal_states: self
                .machine
                .minimal
                .live_states()
                .into_iter()
                .filter(|&is_live| is_live)
                .count(),
            overlaps: self.overlaps(),
            unentered_modes: self.unentered_modes(),
            unbounded: self.unbounded(),
            warnings: self.warnings().into_iter().map(|(_, warning)| warning).collect(),
        }
    }

    pub(super) fn title(&self, rule: RuleId) -> String {
        self.rules[rule.index()].title.clone()
    }

    pub(super) fn example(&self, classes: Vec<Class>) -> String {
        quoted(
            &Vec::from_iter(classes.into_iter().map(|class| self.machine.alphabet.example(class))),
            self.machine.encoding,
        )
    }

    fn overlaps(&self) -> Vec<Overlap> {
        let dfa = &self.machine.subsets.dfa;
        let overtakings =
            self.machine.overtakings(|rule| self.rules[rule.index()].can_be_overtaken);
        let (paths, mut seen, mut overlaps) = (dfa.paths(&dfa.starts), Set::default(), Vec::new());
        for &state in &paths.order {
            let verdicts = dfa.accept(state).map_or(&[][..], Vec::as_slice);
            for (rank, worse) in verdicts.iter().enumerate() {
                let rivals = verdicts[..if rank < MAX_RIVALS { rank } else { 1 }]
                    .iter()
                    .filter(|better| better.rule != worse.rule);
                overlaps.extend(
                    rivals.filter(|better| seen.insert((better.rule, worse.rule))).map(|better| {
                        Overlap {
                            rules: [self.title(better.rule), self.title(worse.rule)],
                            example: self.example(paths.input(state)),
                            winner: self.title(verdicts[0].rule),
                            is_conditional: verdicts[0].condition.is_some(),
                            is_guarded: verdicts[0].is_guarded,
                            overtaken: (overtakings
                                .iter()
                                .find(|it| (it.rule, it.rival) == (better.rule, worse.rule)))
                            .map(|it| quoted(&it.example, self.machine.encoding)),
                        }
                    }),
                );
            }
        }
        overlaps
    }

    fn unentered_modes(&self) -> Vec<String> {
        let mut targets = vec![Vec::new(); self.modes.len()];
        for rule in &self.rules {
            if let Some(Step::Push(mode) | Step::Goto(mode)) = rule.step {
                rule.modes.iter().for_each(|from| targets[from.index()].push(mode.index()));
            }
        }
        let (mut is_entered, mut pending) = (vec![false; self.modes.len()], vec![0]);
        while let Some(mode) = pending.pop() {
            is_entered[mode] = true;
            pending.append(&mut targets[mode]);
        }
        self.modes()
            .zip(is_entered)
            .filter(|(_, is_entered)| !is_entered)
            .map(|(name, _)| name.to_owned())
            .collect()
    }

    fn unbounded(&self) -> Vec<Unbounded> {
        let (dfa, conditions) = (&self.machine.minimal, &self.machine.conditions);
        let is_uncertain = |state| !is_certain(dfa, state);
        let looping = Set::from_iter(dfa.past_cycles(is_uncertain));
        let lookahead_loops =
            Set::from_iter(conditions.dfa.past_cycles(|state| Some(state) != conditions.settled));
        let reads_on = |start: StateId| {
            conditions.dfa.paths(&[start]).order.iter().any(|state| lookahead_loops.contains(state))
        };
        let starts = Set::from_iter(conditions.dfa.starts.iter().copied());
        let unbounded_conditions =
            Set::from_iter(starts.into_iter().filter(|&start| reads_on(start)));
        let under_way =
            self.machine.rules_reachable(Vec::from_iter(looping.iter().copied()), |rule| {
                self.rules[rule.index()].title.as_str()
            });

        let (paths, mut seen, mut places) = (dfa.paths(&dfa.starts), Set::default(), Vec::new());
        for &state in &paths.order {
            let verdicts = dfa.accept(state).into_iter().flatten();
            let looking = verdicts.filter(|it| {
                it.condition.is_some_and(|start| unbounded_conditions.contains(&start))
            });
            let looking = Vec::from_iter(
                looking.map(|verdict| self.rules[verdict.rule.index()].title.as_str()),
            );
            for (rules, is_lookahead) in [(&under_way[state.index()], false), (&looking, true)] {
                let rules = Vec::from_iter(
                    rules
                        .iter()
                        .filter(|&&rule| seen.insert((rule, is_lookahead)))
                        .map(|&rule| rule.to_owned()),
                );
                places.extend((!rules.is_empty()).then(|| Unbounded {
                    rules,
                    example: self.example(paths.input(state)),
                    is_lookahead,
                }));
            }
        }
        places
    }
}

impl Overlap {
    fn line(&self) -> String {
        let Overlap { rules: [first, second], example, winner, .. } = self;
        let condition = match (self.is_conditional, self.is_guarded) {
            (false, false) => "",
            (true, false) => " if its lookahead holds",
            (false, true) => " if its guard holds",
            (true, true) => " if its lookahead and its guard hold",
        };
        let outcome = match &self.overtaken {
            Some(longer) => {
                format!("{second} takes {longer}, since only the opener of {first} competes")
            }
            None => format!("{winner} wins{condition}"),
        };
        format!("{first} and {second} both match {example}: {outcome}")
    }
}

/// A line for each overlap, or for all those of a rule that often loses.
fn grouped(overlaps: &[Overlap]) -> Vec<String> {
    let mut winners: Map<&str, Vec<&str>> = Map::default();
    for Overlap { rules: [better, worse], .. } in
        overlaps.iter().filter(|it| it.overtaken.is_none())
    {
        winners.entry(worse).or_default().push(better);
    }
    let lines =
        overlaps.iter().filter_map(|overlap @ Overlap { rules: [_, worse], example, .. }| {
            if overlap.overtaken.is_some() || winners.get(worse.as_str())?.len() <= MAX_APART {
                return Some(overlap.line());
            }
            let all = abridged(&winners.remove(worse.as_str())?);
            Some(format!("{worse} loses to {all}, as on {example}"))
        });
    lines.collect()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.speeds.iter().try_for_each(|speed| speed.fmt(f))?;
        let Report { nfa_states, dfa_states, minimal_states, .. } = self;
        writeln!(
            f,
            "states: {nfa_states} in the ε-NFA, {dfa_states} in the DFA, {minimal_states} in the minimal DFA"
        )?;
        let overlaps = if f.alternate() {
            self.overlaps.iter().map(Overlap::line).collect()
        } else {
            grouped(&self.overlaps)
        };
        let unbounded = self.unbounded.iter().map(|Unbounded { rules, example, is_lookahead }| {
            format!(
                "{}{} after {example}",
                if *is_lookahead { "the lookahead of " } else { "" },
                rules.join(", ")
            )
        });
        for (heading, lines) in [
            ("rules that overlap", overlaps),
            ("modes that no rule enters", self.unentered_modes.clone()),
            ("unbounded fallback", Vec::from_iter(unbounded)),
        ] {
            writeln!(f, "{heading}:{}", if lines.is_empty() { " none" } else { "" })?;
            lines.iter().try_for_each(|line| writeln!(f, "  {}", printable(line)))?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(f, "warning: {}", printable(warning)))
    }
}
