//! Table filling: the pairs of states that some string tells apart.

use super::wrapped;
use crate::print::aligned;
use crate::symbols::{character, escaped};
use crate::{Automaton, State, printable};
use automata_source::Error;
use automata_theory::{Class, Move};
use std::{collections::VecDeque, fmt};

/// The most states whose pairs are listed.
const MAX_STATES: usize = 500;

/// Why two states differ.
#[derive(Clone, Copy, Debug)]
enum Parting {
    /// Only one is final, or they stand for different rules.
    Now,
    /// This class leads to that pair, which differs.
    After(Class, [usize; 2]),
}

/// The table of distinguishable pairs of a DFA. It displays as a triangle, and then the classes of equivalent states.
///
/// `{:.2}` shows the table while it is filled: only the pairs that at most two symbols part.
#[derive(Clone, Debug)]
pub struct Pairs {
    dfa: Automaton,
    /// By the later state, then the earlier.
    partings: Vec<Vec<Option<Parting>>>,
}

impl Pairs {
    /// The automaton that the table is about. If moves were missing, its last state is the sink `∅`.
    pub fn dfa(&self) -> &Automaton {
        &self.dfa
    }

    fn parting(&self, [a, b]: [usize; 2]) -> Option<Parting> {
        *self.partings[a.max(b)].get(a.min(b))?
    }

    /// A shortest string that parts two states of [`dfa`](Self::dfa), or `None` if they are equivalent.
    pub fn separator(&self, first: State, second: State) -> Option<String> {
        let (mut text, mut parting) =
            (String::new(), self.parting([first.index(), second.index()])?);
        while let Parting::After(class, pair) = parting {
            text.push(character(self.dfa.alphabet.example(class)));
            parting = self.parting(pair)?;
        }
        Some(text)
    }

    /// How many rounds it takes to fill the table: one more than the longest separator has symbols.
    pub fn rounds(&self) -> usize {
        let pairs =
            self.dfa.states().flat_map(|a| self.dfa.states().take(a.index()).map(move |b| (a, b)));
        pairs
            .filter_map(|(a, b)| self.separator(a, b))
            .map(|it| it.chars().count() + 1)
            .max()
            .unwrap_or(1)
    }

    /// The classes of equivalent states.
    pub fn classes(&self) -> Vec<Vec<State>> {
        let mut classes: Vec<Vec<State>> = Vec::new();
        for state in self.dfa.states() {
            match classes
                .iter_mut()
                .find(|class| self.parting([class[0].index(), state.index()]).is_none())
            {
                Some(class) => class.push(state),
                None => classes.push(vec![state]),
            }
        }
        classes
    }
}

impl Automaton {
    /// Fills the table of pairs, after the subset construction unless this is a DFA.
    pub fn pairs(&self) -> Result<Pairs, Error> {
        let dfa = if self.is_deterministic() { self.clone() } else { self.determinize()? };
        let (count, mut dfa) = (dfa.len(), dfa.complete());
        if dfa.len() > MAX_STATES {
            return Err(Error::new(format_args!(
                "a table of pairs is for at most {MAX_STATES} states, and this DFA has {count}\nhelp: the rounds of `--method subsets` find the same classes"
            )));
        }
        if dfa.len() > count && dfa.state("∅").is_none() {
            dfa.names[count] = "∅".into();
        }
        // By target, then by class: the sources.
        let mut sources = vec![vec![Vec::new(); dfa.alphabet.len()]; dfa.len()];
        self.budget()
            .spend(dfa.len().pow(2) * dfa.alphabet.len() / 8)
            .map_err(|limit| self.over(limit))?;
        for (from, state) in dfa.nfa.states.iter().enumerate() {
            for Move { first, last, to } in &state.moves {
                sources[to.index()][first.index()..=last.index()]
                    .iter_mut()
                    .for_each(|all| all.push(from));
            }
        }

        let verdicts =
            Vec::from_iter(dfa.states().map(|state| (dfa.is_final(state), dfa.rule(state))));
        let mut partings = Vec::from_iter((0..dfa.len()).map(|a| {
            Vec::from_iter((0..a).map(|b| (verdicts[a] != verdicts[b]).then_some(Parting::Now)))
        }));
        let pairs = (0..dfa.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        let mut pending = VecDeque::from_iter(pairs.filter(|&[a, b]| partings[a][b].is_some()));
        while let Some(pair @ [a, b]) = pending.pop_front() {
            for &class in &dfa.columns {
                let [left, right] = [a, b].map(|state| &sources[state][class.index()]);
                for (&a, &b) in
                    left.iter().flat_map(|a| right.iter().map(move |b| (a.max(b), a.min(b))))
                {
                    if let unmarked @ None = &mut partings[a][b] {
                        *unmarked = Some(Parting::After(class, pair));
                        pending.push_back([a, b]);
                    }
                }
            }
        }
        Ok(Pairs { dfa, partings })
    }
}

impl fmt::Display for Pairs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (states, name) =
            (Vec::from_iter(self.dfa.states()), |state: &State| printable(self.dfa.name(*state)));
        let round = f.precision();
        let cell = |a, b| match self.separator(a, b) {
            text if round
                .is_some_and(|round| text.as_ref().is_none_or(|it| it.chars().count() > round)) =>
            {
                "·".into()
            }
            None => "=".into(),
            Some(text) if text.is_empty() => "ε".into(),
            Some(text) => self
                .dfa
                .spelled(text.chars().map(|symbol| escaped(symbol.into(), r"\=ε")).collect()),
        };
        let rows = (1..states.len()).map(|row| {
            Vec::from_iter(
                [name(&states[row])]
                    .into_iter()
                    .chain(states[..row].iter().map(|&it| cell(states[row], it))),
            )
        });
        let foot = Vec::from_iter(
            [String::new()].into_iter().chain(states[..states.len() - 1].iter().map(name)),
        );
        if let Some(round) = round {
            writeln!(
                f,
                "Round {round}: the pairs that a string of at most that length parts. The others have `·`.\n"
            )?;
            return aligned(f, || rows.clone().chain([foot.clone()]));
        }
        writeln!(
            f,
            "Distinguishable pairs, each with a shortest string that parts it. Equivalent states have `=`.\n"
        )?;
        aligned(f, || rows.clone().chain([foot.clone()]))?;

        let classes = self
            .classes()
            .into_iter()
            .map(|class| format!("{{{}}} ", Vec::from_iter(class.iter().map(name)).join(",")));
        writeln!(
            f,
            "\n{}",
            wrapped("Classes: ", Vec::from_iter(classes).iter().map(String::as_str)).trim_end()
        )
    }
}
