//! Priorities under which the same rules win.
//!
//! logos breaks a tie by a number that grows with the pattern, and we by the order of the rules.
//! So a number is needed only where two rules match one text and the later one has to win it.

use super::condition::{Condition, is_possible};
use automata_analysis::construct::{Machine, Prospect};
use automata_analysis::{analyze, resolve::Lexicon};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_syntax::parse;
use std::{cmp::Reverse, collections::BTreeSet};

/// What there is to know about the rules of one enum, in the order of logos's attributes.
pub struct Ranking {
    /// By rule.
    pub priorities: Vec<i64>,
    pub fates: Vec<Fate>,
    /// Whether it is a skip that goes below the variants.
    pub is_at_bottom: Vec<bool>,
    /// Rules that match one text with one priority, which logos refuses.
    pub ties: BTreeSet<(usize, usize)>,
    /// The automaton of the result, and for each of its rules the index here.
    pub machine: Machine,
    pub order: Vec<usize>,
}

/// In which builds a rule can win.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    NeverWins,
    /// In some builds it may never.
    WinsInSome,
    #[default]
    Wins,
}

/// A rule as far as its rank goes.
#[derive(Clone, Copy)]
pub struct Entrant<'a> {
    pub pattern: &'a str,
    pub priority: usize,
    pub is_skip: bool,
    pub condition: &'a Condition,
}

/// The definitions and the options of a grammar.
pub struct Preamble(pub String);

impl Preamble {
    /// The automaton of `rules`, each with its priority, or the first mistake.
    fn build<'a>(
        &self,
        rules: impl Iterator<Item = (&'a str, i64)>,
    ) -> Result<(Lexicon, Machine), Diagnostic> {
        let rules = rules.map(|(pattern, priority)| {
            format!("#[priority({priority})] #[lexer(literal)] R = {pattern},")
        });
        let text = format!(
            "{} #[allow(unreachable_patterns)] enum T {{ {} }}",
            self.0,
            String::from_iter(rules)
        );
        let mut errors = Diagnostics::default();
        let built = parse::grammar(text.parse().unwrap_or_default(), &mut errors)
            .map(|ast| analyze(ast, &[], &mut errors));
        errors.into_iter().next().map_or_else(|| Ok(built.expect("nothing went wrong")), Err)
    }

    /// What keeps `pattern` from being a rule.
    pub fn check(&self, pattern: &str) -> Result<(), Diagnostic> {
        self.build([(pattern, 0)].into_iter()).map(drop)
    }

    pub fn rank(&self, rules: &[Entrant<'_>]) -> Result<Ranking, Diagnostic> {
        let (_, machine) = self.build(rules.iter().map(|rule| (rule.pattern, 0)))?;
        let strength = |rule: usize| (rules[rule].priority, Reverse(rule));
        let (mut beats, mut ties) = (BTreeSet::new(), BTreeSet::new());
        let contests =
            machine.subsets.dfa.states.iter().flat_map(|state| &state.accept).map(|verdicts| {
                let mut rivals = Vec::from_iter(
                    verdicts.iter().map(|it| (it.rule.index(), it.condition.is_none())),
                );
                rivals.sort_by_key(|&(rule, _)| Reverse(strength(rule)));
                rivals
            });
        let mut chances = vec![Fate::NeverWins; rules.len()];
        let can_meet =
            |a: usize, b: usize| is_possible(&[rules[a].condition, rules[b].condition], &[]);
        for rivals in BTreeSet::from_iter(contests) {
            for (place, &(winner, _)) in rivals.iter().enumerate() {
                let (stronger, own) = (&rivals[..place], &[rules[winner].condition]);
                let sure = Vec::from_iter(
                    stronger.iter().filter(|it| it.1).map(|it| rules[it.0].condition),
                );
                if !is_possible(own, &sure) {
                    continue;
                }
                let all = Vec::from_iter(stronger.iter().map(|it| rules[it.0].condition));
                let chance = match stronger.iter().any(|it| can_meet(it.0, winner)) {
                    false => Fate::Wins,
                    true if is_possible(own, &all) => Fate::WinsInSome,
                    true => Fate::NeverWins,
                };
                chances[winner] = chances[winner].max(chance);
                for &(loser, _) in
                    rivals[place..].iter().filter(|it| it.0 != winner && can_meet(it.0, winner))
                {
                    beats.insert((winner, loser));
                    ties.extend(
                        (rules[loser].priority == rules[winner].priority)
                            .then_some((winner, loser)),
                    );
                }
            }
        }
        let is_at_bottom = Vec::from_iter((0..rules.len()).map(|rule| {
            rules[rule].is_skip
                && beats.iter().any(|it| it.1 == rule && !rules[it.0].is_skip)
                && beats.iter().all(|it| it.0 != rule)
        }));
        let place = |rule: usize| (is_at_bottom[rule], rule);
        let mut duels = Vec::from_iter(
            beats
                .into_iter()
                .map(|(winner, loser)| (winner, loser, i64::from(place(winner) > place(loser)))),
        );
        duels.sort_by_key(|&(winner, ..)| strength(winner));
        let priorities = fewest_priorities(&duels, rules.len());

        let mut order = Vec::from_iter(0..rules.len());
        order.sort_by_key(|&rule| place(rule));
        let (lexicon, machine) =
            self.build(order.iter().map(|&rule| (rules[rule].pattern, priorities[rule])))?;
        // That automaton has all rules at once, which no build may have.
        let mut fates = chances;
        for (id, prospect) in machine.prospects(lexicon.rule_ids()) {
            if matches!(prospect, Prospect::CanWin) {
                fates[order[id.index()]] = Fate::Wins;
            }
        }
        Ok(Ranking { priorities, fates, is_at_bottom, ties, machine, order })
    }
}

/// Raises winners or lowers losers, whichever touches fewer. Each duel is a winner, a loser, and
/// the least gap between them. The weakest winners come first.
fn fewest_priorities(duels: &[(usize, usize, i64)], rules: usize) -> Vec<i64> {
    let (mut raised, mut lowered) = (vec![0; rules], vec![0; rules]);
    for &(winner, loser, gap) in duels {
        raised[winner] = i64::max(raised[winner], raised[loser] + gap);
    }
    for &(winner, loser, gap) in duels.iter().rev() {
        lowered[loser] = i64::min(lowered[loser], lowered[winner] - gap);
    }
    std::cmp::min_by_key(raised, lowered, |all| {
        all.iter().filter(|&&priority| priority != 0).count()
    })
}
