//! Asking the automaton what each candidate is.
//!
//! A first byte gets a *default* if nearly all candidates that start with it are one rule, as
//! names are. The exceptions, its keywords, must then all be *listed* by key. Without a
//! default its candidates are unresolved, and listing some, such as operators, is only a gain.

use super::bytes::{ByteDfa, ByteMask, Decision};
use super::classes::Classification;
use crate::plan::hash;
use automata_engine::hash::{CASE_BIT, KEY_BYTES};
use automata_engine::pretokenizer::{ByteClass, WINDOW};
use automata_theory::{CollectVec, Map, Set, StateId, sorted, vec_of};
use std::collections::VecDeque;

/// How many states or texts to look at for one first byte, before its candidates count as unresolved.
const PATIENCE: usize = 2000;

/// How many texts to try for a first byte that has no default.
const MAX_OPTIONAL: usize = 48;

/// In a mode without keywords, so few operators are not worth a lookup for every candidate.
const FEW_OPERATORS: usize = 3;

/// `None` stands for unresolved.
pub struct Entries {
    /// By first byte.
    pub defaults: Vec<Option<Decision>>,
    /// By key.
    pub listed: Vec<(u64, Option<Decision>)>,
}

/// The head of a candidate, as its key shows it, and its length.
type Outline = (Vec<u8>, usize);

impl Entries {
    pub fn new(dfa: &ByteDfa<'_>, classification: &Classification, folds: bool) -> Entries {
        let members =
            ByteClass::ALL.map(|class| ByteMask::ascii(|it| classification.class(it) == class));
        let sticking = ByteClass::ALL.map(|first| {
            ByteClass::ALL.map(|last| {
                let classes = ByteClass::ALL.into_iter().filter(|&next| last.sticks(next, first));
                classes.fold(ByteMask::default(), |all, next| all.union(members[next as usize]))
            })
        });
        let judge = Judge { dfa, classification, sticking, folds };
        let (mut required, mut optional) = (Vec::new(), Vec::new());
        let defaults = vec_of((0..=255).map(|first| {
            let state = judge.first(first)?;
            let (default, exceptions) = judge.default(first, state).unzip();
            match exceptions {
                Some(exceptions) => required.extend(exceptions),
                None => optional.extend(judge.short_tokens(first, state)),
            }
            default
        }));
        let (all, required) = (sorted([&required[..], &optional].concat()), sorted(required));
        let listed = all.iter().filter_map(|outline| {
            let decision = judge.decide(outline);
            (decision.is_some() || required.binary_search(outline).is_ok())
                .then(|| (hash::key(&outline.0, outline.1, folds), decision))
        });
        let mut listed = vec_of(listed);
        let operators = listed.iter().filter(|(key, _)| !(*key as u8).is_ascii_digit()).count();
        if required.is_empty() && operators <= FEW_OPERATORS {
            listed.clear();
        }
        Entries { defaults, listed }
    }
}

struct Judge<'a> {
    dfa: &'a ByteDfa<'a>,
    classification: &'a Classification,
    /// By the classes of a candidate's first and last byte.
    sticking: [[ByteMask; 8]; 8],
    folds: bool,
}

impl Judge<'_> {
    fn first(&self, byte: u8) -> Option<StateId> {
        self.dfa.first(byte).filter(|_| !self.classification.after_blanks.contains(byte))
    }

    /// The bytes that stick to `last`, in a candidate that starts with `first`.
    fn sticking(&self, first: u8, last: u8) -> ByteMask {
        self.sticking[self.classification.class(first) as usize]
            [self.classification.class(last) as usize]
    }

    /// The decision of `state` at the end of a candidate, where none of `sticking` can follow.
    fn ending(&self, state: StateId, sticking: ByteMask) -> Option<Decision> {
        self.dfa
            .decision(state)
            .map(|it| Decision { followers: it.followers.without(sticking), ..it })
    }

    fn outline(&self, text: &[u8]) -> Outline {
        let case_bit = if self.folds && text.len() > 1 { CASE_BIT } else { 0 };
        (text.iter().take(KEY_BYTES).map(|byte| byte | case_bit).collect_vec(), text.len())
    }

    /// The default of `first`, which leads to `state`, and the exceptions to it.
    fn default(&self, first: u8, state: StateId) -> Option<(Decision, Vec<Outline>)> {
        let sticking = self.sticking(first, first);
        if sticking.len() == 0 {
            return Some((self.of_one_byte(self.ending(state, sticking)?, first), Vec::new()));
        }
        // An operator that starts with it may end with any other byte.
        if !sticking.contains(first)
            || sticking.bytes().any(|it| self.sticking(first, it) != sticking)
        {
            return None;
        }
        let far = (0..WINDOW).try_fold(state, |state, _| self.dfa.next(state, first))?;
        let (mut default, mut odd) = (self.ending(far, sticking)?, Vec::new());
        let (mut sources, mut pending) = (Map::from_iter([(state, Vec::new())]), vec![state]);
        while let Some(from) = pending.pop() {
            if !self.dfa.onward(from).covers(sticking) || sources.len() > PATIENCE {
                return None;
            }
            match self.ending(from, sticking).and_then(|own| default.join(own)) {
                Some(joined) => default = joined,
                None => odd.push(from),
            }
            for (_, to) in
                self.dfa.moves(from).filter(|(on, _)| on.intersection(sticking).len() > 0)
            {
                pending.extend((!sources.contains_key(&to)).then_some(to));
                sources.entry(to).or_default().push(from);
            }
        }
        Some((default, self.texts_to(&odd, &sources, (first, state), sticking)?))
    }

    /// The candidates that lead to one of `ends`, unless they are too many.
    fn texts_to(
        &self,
        ends: &[StateId],
        sources: &Map<StateId, Vec<StateId>>,
        (first, state): (u8, StateId),
        sticking: ByteMask,
    ) -> Option<Vec<Outline>> {
        let (mut on_the_way, mut pending) = (Set::from_iter(ends.iter().copied()), ends.to_vec());
        while let Some(state) = pending.pop() {
            pending.extend(sources[&state].iter().filter(|&&from| on_the_way.insert(from)));
        }
        let (ends, mut seen) = (Set::from_iter(ends), Set::default());
        let (mut outlines, mut pending) = (Vec::new(), vec![(vec![first], state)]);
        while let Some((text, state)) = pending.pop() {
            outlines.extend(ends.contains(&state).then(|| self.outline(&text)));
            let moves = self.dfa.moves(state).filter(|(_, to)| on_the_way.contains(to));
            for (on, to) in moves.filter(|_| text.len() + 1 < WINDOW) {
                let longer =
                    on.intersection(sticking).bytes().map(|it| [&text[..], &[it]].concat());
                pending.extend(
                    longer.filter(|it| seen.insert((self.outline(it), to))).map(|it| (it, to)),
                );
            }
            if seen.len() > PATIENCE {
                return None;
            }
        }
        Some(outlines)
    }

    /// The shortest candidates that start with `first` and take no loop.
    fn short_tokens(&self, first: u8, state: StateId) -> Vec<Outline> {
        let (mut outlines, mut pending) = (Vec::new(), VecDeque::from([(vec![first], state)]));
        while let Some((text, state)) = pending.pop_front() {
            outlines.push(self.outline(&text));
            let onward =
                self.dfa.onward(state).intersection(self.sticking(first, text[text.len() - 1]));
            let is_affordable =
                outlines.len() + pending.len() + onward.len() as usize <= MAX_OPTIONAL;
            for byte in onward.bytes().filter(|_| text.len() < KEY_BYTES && is_affordable) {
                let next =
                    self.dfa.next(state, byte).filter(|&next| self.dfa.staying(next).len() == 0);
                pending.extend(next.map(|next| ([&text[..], &[byte]].concat(), next)));
            }
        }
        outlines
    }

    /// What every candidate with this outline is.
    fn decide(&self, (head, length): &Outline) -> Option<Decision> {
        let case_bit = if self.folds && *length > 1 { CASE_BIT } else { 0 };
        let spellings = |byte: u8| [byte, byte & !case_bit];
        let (first, rest) = head.split_first().filter(|_| *length <= KEY_BYTES)?;
        // Each way so far: its first byte, its last, and its state, if the automaton took it.
        let mut ways = vec_of(spellings(*first).into_iter().map(|it| (it, it, self.first(it))));
        for &byte in rest {
            let longer = ways.iter().flat_map(|&(first, last, state)| {
                let [head, tail] = [first, last].map(|it| self.classification.class(it));
                let sticking = spellings(byte)
                    .into_iter()
                    .filter(move |&it| tail.sticks(self.classification.class(it), head));
                sticking
                    .map(move |it| (first, it, state.and_then(|state| self.dfa.next(state, it))))
            });
            ways = sorted(longer.collect_vec());
        }
        let mut decisions = ways
            .into_iter()
            .map(|(first, last, state)| self.ending(state?, self.sticking(first, last)));
        let any = decisions.next()??;
        let all = decisions.try_fold(any, |all, decision| all.join(decision?))?;
        Some(if *length == 1 { self.of_one_byte(all, *first) } else { all })
    }

    /// The same with the number of a constant token, if the text is just `byte` and there is one.
    fn of_one_byte(&self, decision: Decision, byte: u8) -> Decision {
        let constant =
            self.dfa.numbers.constants().find(|it| (it.1, it.2) == (decision.rule, byte));
        Decision { rule: constant.map_or(decision.rule, |it| it.0), ..decision }
    }
}
