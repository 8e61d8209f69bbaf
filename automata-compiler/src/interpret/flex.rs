//! What only a grammar from a flex file has.

use super::Grammar;
use crate::files::GrammarFile;
use automata_analysis::check::never_wins;
use automata_analysis::construct::{Machine, Prospect};
use automata_analysis::resolve::Lexicon;
use automata_flex::{Remark, Translation};
use automata_theory::Set;
use std::ops::Range;

/// One of our rules for a flex file, which can never win.
pub(crate) struct Loser {
    /// The default rule has none.
    pub place: Option<Range<usize>>,
    /// The input that shows why, unless another rule for the same place can win.
    reason: Option<String>,
}

pub(crate) fn losers(source: &GrammarFile, lexicon: &Lexicon, machine: &Machine) -> Vec<Loser> {
    let Some(origin) = &source.origin else { return Vec::new() };
    let place = |id| origin.translation.place(lexicon.rule(id).region.first.start().line);
    let prospects = machine.prospects(lexicon.spec.rules.iter().map(|rule| rule.id));
    let winners = prospects.iter().filter(|(_, prospect)| matches!(prospect, Prospect::CanWin));
    let mut settled = Set::from_iter(winners.map(|(id, _)| place(*id)));
    let losers = prospects.into_iter().filter_map(|(id, prospect)| {
        let Prospect::AlwaysLoses(rivalry) = prospect else { return None };
        // Our remedies are none for flex.
        let reason = never_wins(lexicon, id, &rivalry).message.split("\nhelp: ").next()?.into();
        Some(Loser { place: place(id), reason: settled.insert(place(id)).then_some(reason) })
    });
    losers.collect()
}

impl Grammar {
    /// What to say of the rules of a flex file, in their order.
    pub(crate) fn flex_warnings(&self, further: &[Remark]) -> Vec<String> {
        let Some(origin) = &self.source.origin else { return Vec::new() };
        let Translation { notes, unrun, rejects, .. } = &origin.translation;
        // `REJECT` gives a beaten rule its turn.
        let losers =
            self.losers.iter().filter(|_| !rejects).filter_map(|Loser { place, reason }| {
                Some(Remark { place: place.clone()?, message: reason.clone()? })
            });
        origin.briefs([&notes[..], unrun, further].into_iter().flatten().cloned().chain(losers))
    }

    /// What a compiled lexer would run and [`lex`](Self::lex) does not, in sentences.
    #[doc(hidden)]
    pub fn caveats(&self) -> Vec<String> {
        if let Some(origin) = &self.source.origin {
            let Translation { omissions, unrun, may_differ, .. } = &origin.translation;
            let mut caveats = origin.briefs(omissions.iter().chain(unrun).cloned());
            let general =
                "this file has C, which is not run here: flex's scanner may give other tokens";
            caveats.extend(may_differ.then(|| general.into()));
            return caveats;
        }
        let unrun = [
            (self.has_actions(), "actions, which are not run"),
            (self.has_guards(), "guards, which are taken as true"),
        ];
        let caveat = |(_, what)| {
            format!("this grammar has {what} here: a compiled lexer may give other tokens")
        };
        unrun.into_iter().filter(|it| it.0).map(caveat).collect()
    }
}
