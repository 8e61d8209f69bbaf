//! What comes before a token, as finely as the rules can tell. Each *context* has its own start state.
//!
//! Anchors and `after` split the symbols into groups, and `after` may split the variants too.
//! A context is one group of each. Context 0 holds the start of the input.

use super::look::{Side, group_by};
use super::pattern::Alternative;
use super::{Look, RuleId, Spec};
use automata_theory::{CollectVec, Map, SymbolSet, vec_of};

/// The condition `after …` or `not after …`.
#[derive(Clone, Debug)]
pub struct After {
    pub subject: Subject,
    /// The symbols, or the indices of the variants.
    pub members: SymbolSet,
    pub is_negated: bool,
}

/// What a condition tests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Symbol,
    Token,
}

/// Symbols or variants that no rule tells apart.
#[derive(Clone)]
struct Group {
    members: SymbolSet,
    /// One of them, or `None` in the group that holds the start of input.
    example: Option<u32>,
    side: Side,
}

pub struct Contexts {
    symbols: Vec<Group>,
    tokens: Vec<Group>,
    /// By group of symbols: that of the start of a piece which follows one. Anchors take it
    /// for the start of input. Empty unless `after` tests symbols.
    pub resumed: Vec<usize>,
    afters: Map<RuleId, After>,
}

impl Contexts {
    pub fn new(spec: &Spec) -> Self {
        let alternatives = spec.rules.iter().flat_map(|rule| rule.pattern.alternatives());
        let leads: Vec<Look> =
            alternatives.map(Alternative::lead).filter(|&look| look != Look::ALWAYS).collect_vec();
        let sides = group_by(&Side::ALL, |side| vec_of(leads.iter().map(|look| look.after(side))));
        let sets = |subject| {
            vec_of(spec.afters.iter().filter(|it| it.1.subject == subject).map(|it| &it.1.members))
        };
        let by_side = sides.into_iter().map(|(sides, side)| (sides.symbols(spec.encoding), side));
        let variants = (SymbolSet::new([(0, u16::MAX.into())]), Side::Edge);
        let mut symbols = refined(by_side.collect_vec(), &sets(Subject::Symbol));
        Contexts {
            resumed: resumed(&mut symbols, &sets(Subject::Symbol)),
            symbols,
            tokens: refined(vec![variants], &sets(Subject::Token)),
            afters: spec.afters.iter().cloned().collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.symbols.len() * self.tokens.len()
    }

    pub fn sets(&self) -> impl Iterator<Item = &SymbolSet> {
        self.symbols.iter().map(|group| &group.members)
    }

    /// The context of a token that follows `symbol`, and no token.
    pub fn after(&self, symbol: u32) -> usize {
        self.sets().position(|set| set.contains(symbol)).unwrap_or_default()
    }

    /// The group of the variant that has `index`.
    pub fn token_group(&self, index: usize) -> usize {
        self.tokens.iter().position(|it| it.members.contains(index as u32)).unwrap_or_default()
    }

    /// The contexts of a whole text that follow a token of `group`.
    pub fn following(&self, group: usize) -> impl Iterator<Item = usize> {
        let is_real = |&index: &usize| index == 0 || !self.symbols[index].members.is_empty();
        (0..self.symbols.len()).filter(is_real).map(move |it| group * self.symbols.len() + it)
    }

    /// A symbol and a variant that give `context`, as far as it takes any.
    pub fn example(&self, context: usize) -> (Option<u32>, Option<u32>) {
        let count = self.symbols.len();
        (self.symbols[context % count].example, self.tokens[context / count].example)
    }

    pub(super) fn side(&self, context: usize) -> Side {
        self.symbols[context % self.symbols.len()].side
    }

    /// Whether `context` meets the `after` of `rule`.
    pub fn admits(&self, context: usize, rule: RuleId) -> bool {
        self.afters.get(&rule).is_none_or(|After { subject, members, is_negated }| {
            let (symbol, token) = self.example(context);
            let last = if *subject == Subject::Symbol { symbol } else { token };
            last.is_some_and(|last| members.contains(last)) != *is_negated
        })
    }
}

/// Cuts `groups` so that each lies inside or outside each of `sets`. The first stays outside all.
fn refined(mut groups: Vec<(SymbolSet, Side)>, sets: &[&SymbolSet]) -> Vec<Group> {
    for set in sets {
        for index in 0..groups.len() {
            let (members, side) = &groups[index];
            let (inside, outside) = (members.intersection(set), members.without(set));
            if !inside.is_empty() && (index == 0 || !outside.is_empty()) {
                groups.push((inside, *side));
                groups[index].0 = outside;
            }
        }
    }
    let group = |(index, (members, side)): (usize, (SymbolSet, Side))| {
        let example = members.ranges().first().filter(|_| index > 0).map(|range| range.0);
        Group { members, example, side }
    };
    groups.into_iter().enumerate().map(group).collect_vec()
}

/// The field [`Contexts::resumed`]. It adds the groups that only a piece can start with.
fn resumed(groups: &mut Vec<Group>, sets: &[&SymbolSet]) -> Vec<usize> {
    let key = |group: &Group| {
        vec_of(sets.iter().map(|set| group.example.is_some_and(|it| set.contains(it))))
    };
    let mut resumed = Vec::new();
    while let Some(group) = groups.get(resumed.len()).filter(|_| !sets.is_empty()).cloned() {
        let known = groups.iter().position(|it| it.side == Side::Edge && key(it) == key(&group));
        resumed.push(known.unwrap_or(groups.len()));
        groups.extend(known.is_none().then(|| Group {
            members: SymbolSet::default(),
            side: Side::Edge,
            ..group
        }));
    }
    resumed
}
