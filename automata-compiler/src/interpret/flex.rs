//! What only a grammar from a flex file has.

use super::Grammar;
use crate::files::GrammarFile;
use automata_analysis::check::never_wins;
use automata_analysis::construct::{Machine, Prospect};
use automata_analysis::resolve::Lexicon;
use automata_flex::Remark;
use automata_theory::Map;
use std::ops::Range;

/// The rules of a flex file that can never win, each with the input that shows why. The default rule has no place.
pub(crate) fn losers(
    source: &GrammarFile,
    lexicon: &Lexicon,
    machine: &Machine,
) -> Vec<(Option<Range<usize>>, String)> {
    let Some(origin) = &source.origin else { return Vec::new() };
    let losers = machine.prospects(lexicon.spec.rules.iter().map(|rule| rule.id)).into_iter();
    let losers = losers.filter_map(|(id, prospect)| {
        let Prospect::AlwaysLoses(rivalry) = prospect else { return None };
        let mistake = never_wins(lexicon, id, &rivalry);
        // Our remedies are none for flex.
        let message = mistake.message.split("\nhelp: ").next().unwrap_or_default();
        Some((origin.translation.place(mistake.region.first.start().line), message.into()))
    });
    losers.collect()
}

impl Grammar {
    /// What to say of the rules of a flex file, in their order.
    pub(crate) fn flex_warnings(&self, further: &[Remark]) -> Vec<String> {
        let Some(origin) = &self.source.origin else { return Vec::new() };
        let remarks =
            origin.translation.notes.iter().chain(further).map(|it| (&it.place, &it.message));
        // `REJECT` gives a beaten rule its turn.
        let losers = self.losers.iter().filter(|_| !origin.translation.rejects);
        let mut all = Vec::from_iter(
            remarks.chain(losers.filter_map(|(place, message)| Some((place.as_ref()?, message)))),
        );
        all.sort_by_key(|(place, _)| place.start);
        all.into_iter().map(|(place, message)| origin.brief(place, message)).collect()
    }
}

/// Gives the actions of two flex files one name where their C is the same, and else not, whatever lines they are on.
pub fn align_flex_actions(first: &mut Grammar, second: &mut Grammar) {
    let (Some(ours), Some(theirs)) = (first.source.origin.clone(), second.source.origin.clone())
    else {
        return;
    };
    let mut by_code: Map<&str, String> = Map::default();
    for (grammar, origin, mark) in [(first, &ours, ""), (second, &theirs, ", with other C")] {
        let variants = origin.translation.line_variants.iter();
        let names: Map<&str, String> = variants
            .map(|(name, code)| {
                (&name[..], by_code.entry(code).or_insert(format!("{name}{mark}")).clone())
            })
            .collect();
        for rule in &mut grammar.rules {
            rule.name = names.get(&rule.name[..]).unwrap_or(&rule.name).clone();
        }
    }
}
