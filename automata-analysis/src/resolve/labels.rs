//! What errors in the input call a rule. Their readers have never seen the grammar.

use super::{Closing, Lexicon, Rule};
use automata_engine::closers::CloserPart;
use automata_engine::message::Legible;
use automata_theory::{Term, TermKind};

/// The most characters of a rule's text that a message shows.
const MAX_SHOWN: usize = 16;

impl Lexicon {
    pub fn label(&self, rule: &Rule) -> String {
        match (self.variant_of(rule), &rule.display) {
            (Some(variant), _) => variant.display.clone().unwrap_or_else(|| rule.name.clone()),
            (None, Some(display)) => display.clone(),
            (None, None) if rule.prefix.is_empty() => "token".into(),
            (None, None) => format!("`{}…`", Legible(&rule.prefix)),
        }
    }
}

impl Rule {
    /// For a rule without a name: the text of its closer, cut where that repeats the first of its captures.
    pub fn wanted(&self) -> Vec<String> {
        let (Some(Closing::Closer(closer)), None, None) =
            (&self.closing, self.variant, &self.display)
        else {
            return Vec::new();
        };
        let (gap, first) =
            (|is_there| if is_there { "…" } else { "" }, self.quoted().first().copied());
        let (mut pieces, mut piece) = (Vec::new(), gap(closer.has_head).to_owned());
        for part in &closer.run {
            match part {
                CloserPart::Literal(it) => {
                    piece += &Legible(&String::from_utf8_lossy(&it.text)).to_string()
                }
                CloserPart::Capture { index, .. }
                    if first.is_some_and(|it| it.index() == *index) =>
                {
                    pieces.push(std::mem::take(&mut piece));
                }
                CloserPart::Capture { .. } => piece += "…",
            }
        }
        pieces.extend((!closer.run.is_empty()).then(|| piece + gap(closer.has_tail)));
        pieces
    }
}

/// Adds the ASCII text with which all matches of `term` start. `None` if more may follow in a match.
pub fn add_prefix(term: &Term, prefix: &mut String) -> Option<()> {
    match term.kind() {
        TermKind::Set(set) if set.len() == 1 && prefix.len() < MAX_SHOWN => {
            prefix.push(char::from_u32(set.ranges()[0].0).filter(char::is_ascii)?);
            Some(())
        }
        TermKind::Sequence(parts) => parts.iter().try_for_each(|part| add_prefix(part, prefix)),
        _ => None,
    }
}
