//! How fast a grammar's scanner will be, mode by mode.

use super::Grammar;
use super::survey::{Slowdown, Survey, survey};
use crate::files::analyze;
use automata_codegen::plan::MAX_CODED_STATES;
use automata_source::{isolated, printable};
use std::fmt;

/// A longer list of rules is cut short.
const MAX_LISTED: usize = 6;

/// How the scanner of one mode is built. It displays as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModeSpeed {
    /// The mode's name.
    pub mode: String,
    /// Whether most tokens are decided without a branch, in front of the switch.
    pub has_cutter: bool,
    /// How many rules are keywords in a hash table.
    pub hashed_keywords: usize,
    /// The rules that leave the fast paths, by their reason.
    pub slow_rules: Vec<(Slowdown, Vec<String>)>,
}

impl Grammar {
    pub(super) fn speeds(&self) -> Vec<ModeSpeed> {
        // The plan needs the grammar's Rust, which cannot leave the thread that has read it.
        let surveys: Result<_, crate::Error> = isolated(|| {
            let (lexicon, machine, _) = analyze(&self.source)?;
            Ok(survey(&lexicon, &machine))
        });
        let speed = |(mode, survey): (&String, Survey)| {
            let Survey { has_cutter, hashed_keywords, mut slow_rules } = survey;
            slow_rules.sort();
            let groups = slow_rules.chunk_by(|a, b| a.0 == b.0).map(|group| {
                let mut titles = Vec::from_iter(group.iter().map(|&(_, rule)| self.title(rule)));
                titles.dedup();
                (group[0].0, titles)
            });
            ModeSpeed {
                mode: mode.clone(),
                has_cutter,
                hashed_keywords,
                slow_rules: groups.collect(),
            }
        };
        self.modes.iter().zip(surveys.unwrap_or_default()).map(speed).collect()
    }
}

/// The first few of `rules`, and how many more there are.
pub(super) fn abridged(rules: &[impl AsRef<str>]) -> String {
    let listed = Vec::from_iter(rules.iter().take(MAX_LISTED).map(AsRef::as_ref)).join(", ");
    match rules.len().saturating_sub(MAX_LISTED) {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

impl fmt::Display for ModeSpeed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ModeSpeed { mode, has_cutter, hashed_keywords, slow_rules } = self;
        let pretokenizer = if *has_cutter { "a pretokenizer" } else { "no pretokenizer" };
        let plural = if *hashed_keywords == 1 { "" } else { "s" };
        writeln!(f, "mode `{mode}`: {pretokenizer}, {hashed_keywords} keyword{plural} hashed")?;
        slow_rules.iter().try_for_each(|(slowdown, rules)| {
            let reason = match slowdown {
                Slowdown::TooManyStates => &format!("partly from tables, as the mode has over {MAX_CODED_STATES} states"),
                Slowdown::Lookahead => "with a lookahead, which runs from tables",
                Slowdown::NotHashed => "spelled out in the switch, as only three or more keywords that a rule for names also matches are hashed",
                Slowdown::NotOnePiece => "left to the switch, as they are not one name, number, operator or short keyword",
                Slowdown::Interpreted => "from tables, for a guard or a `commit`",
                Slowdown::HasCode => "behind a call, for an action, a step, a skip or a parsed field",
            };
            writeln!(f, "  {reason}: {}", printable(&abridged(rules)))
        })
    }
}
