//! What a grammar is allowed to say, but is unlikely to mean.

use super::Grammar;
use automata_analysis::construct::{Encoding, RuleId, Verdict, leading, universe};
use automata_theory::{
    Alphabet, Budget, Class, Dfa, Map, Move, Set, StateId, SymbolSet, Term, Thompson,
};

impl Grammar {
    /// Those of the report, each with its line if that is in the grammar's own text.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<(Option<usize>, String)> {
        let placed = |warning: String| {
            let place = warning.strip_prefix(&self.source.source.name);
            (place.and_then(|it| it.split(':').nth(1)?.parse().ok()), warning)
        };
        if let Some(origin) = &self.source.origin {
            let all = self.flex_warnings(&origin.translation.omissions);
            return all.into_iter().map(placed).collect();
        }
        let rules = (0..self.rules.len()).map(RuleId::new);
        let unparsed = rules.filter_map(|rule| Some((rule, self.never_parses(rule)?)));
        let of_rules = self.wins_only_outside_ascii().into_iter().chain(unparsed);
        let of_rules = of_rules.map(|(rule, warning)| (self.rules[rule.index()].line, warning));
        self.remarks.iter().cloned().map(placed).chain(of_rules).collect()
    }

    /// `\d` and `\w` match more than ASCII, so a rule that has them can win where nobody wants it to.
    fn wins_only_outside_ascii(&self) -> Vec<(RuleId, String)> {
        let (alphabet, mut dfa) = (&self.machine.alphabet, self.machine.subsets.dfa.clone());
        let is_ascii = |class: &Class| alphabet.members(*class).ranges()[0].0 < 0x80;
        // Classes are numbered by their lowest symbols, so those with an ASCII one come first.
        let Some(last) = alphabet.classes().take_while(is_ascii).last() else { return Vec::new() };
        for state in &mut dfa.states {
            let narrow = state.moves.iter().filter(|step| step.first <= last);
            state.moves = narrow.map(|step| Move { last: step.last.min(last), ..*step }).collect();
        }
        let (paths, can_win) =
            (dfa.paths(&dfa.starts), winners(&self.machine.minimal, self.machine.minimal.ids()));
        let wins = winners(&dfa, paths.order.iter().copied());
        let mut losses: Map<RuleId, StateId> = Map::default();
        for &state in &paths.order {
            let rules = dfa.accept(state).into_iter().flatten().map(|verdict| verdict.rule);
            for rule in rules.filter(|rule| can_win.contains(rule) && !wins.contains(rule)) {
                losses.entry(rule).or_insert(state);
            }
        }
        let mut losses = Vec::from_iter(losses);
        losses.sort();
        let warning = |(rule, state): (RuleId, StateId)| {
            let (title, winner) = (self.title(rule), self.title(dfa.accept(state)?[0].rule));
            let example = self.example(paths.input(state));
            Some((
                rule,
                format!(
                    "{title} wins only on text that is not ASCII: {example} is a {winner}; give {title} the higher priority, or put it first"
                ),
            ))
        };
        losses.into_iter().filter_map(warning).collect()
    }

    /// A number that gets the whole match, of a rule whose matches are never numbers.
    fn never_parses(&self, id: RuleId) -> Option<String> {
        let rule = &self.rules[id.index()];
        let field = rule.fields.iter().find(|field| field.capture.is_none())?;
        let letters = match field.ty.as_bytes() {
            [b'u' | b'i', ..] => "+-",
            [b'f', ..] => "+-.eEinfatyINFATY",
            _ => return None,
        };
        let allowed = SymbolSet::new(
            letters.chars().map(|it| (it.into(), it.into())).chain([('0'.into(), '9'.into())]),
        );
        if has_text_within(rule.text.as_ref()?, allowed, self.machine.encoding) {
            return None;
        }
        let group = if rule.has_named_group {
            "a named group fills only a field of its name, so "
        } else {
            ""
        };
        Some(format!(
            "the field of {} can never parse as `{}`: {group}it gets the whole match; mark its part with `<…>`, as in `<r\"[0-9]+\"> \"px\"`",
            rule.title, field.ty
        ))
    }
}

/// The rules that come first in one of `states`, for some lookahead.
fn winners(dfa: &Dfa<Vec<Verdict>>, states: impl Iterator<Item = StateId>) -> Set<RuleId> {
    states
        .filter_map(|state| dfa.accept(state))
        .flat_map(|all| leading(all))
        .map(|it| it.rule)
        .collect()
}

/// Whether `text` matches something that has only `allowed` symbols, or that is too costly to tell.
fn has_text_within(text: &Term, allowed: SymbolSet, encoding: Encoding) -> bool {
    let both = text.clone().and(Term::set(allowed).star());
    let alphabet = Alphabet::new(&universe(encoding), &Term::sets([&both]));
    !Thompson::new(&alphabet, &mut Budget::default())
        .dfa(&both)
        .is_ok_and(|dfa| dfa.sample().is_none())
}
