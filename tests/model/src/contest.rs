//! All that decides which rule wins at a place, for judging an explanation of that.

use crate::reference::{Input, Matches};
use crate::{Pattern, Rule, Trigger};

/// One place where the lexer has looked for a match. Offsets count bytes.
pub struct Contest {
    pub start: usize,
    pub mode: usize,
    /// With the end of its match, which has trailing text and no body.
    pub winner: Option<(usize, usize)>,
    /// By rule.
    pub contestants: Vec<Contestant>,
}

pub struct Contestant {
    pub is_in_mode: bool,
    /// Whether its `after` holds too.
    pub applies: bool,
    pub priority: i32,
    pub commits: bool,
    pub has_lookahead: bool,
    /// Where its matches end.
    pub ends: Vec<usize>,
    /// The same if its lookahead and its anchors were left out.
    pub bare_ends: Vec<usize>,
}

impl Rule {
    pub(crate) fn has_lookahead(&self) -> bool {
        self.opener_ahead.is_some()
            || matches!(self.trigger, Trigger::Before(..) | Trigger::NotBefore(..))
    }
}

impl Input<'_> {
    /// The matches of `rule` without its lookahead and its anchors.
    pub fn bare(&self, rule: &Rule) -> Matches {
        let parts = match &rule.trigger {
            Trigger::Plain(it) | Trigger::Before(it, _) | Trigger::NotBefore(it, _) => vec![it],
            Trigger::Trailing(token, context) => vec![token, context],
            Trigger::Closed(opener, ..) => opener.iter().collect(),
            other => return self.triggers(other),
        };
        self.matches(&Pattern::Sequence(parts.into_iter().map(unanchored).collect()))
    }
}

fn unanchored(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Assert(_) => Pattern::Sequence(Vec::new()),
        Pattern::Sequence(parts) => Pattern::Sequence(parts.iter().map(unanchored).collect()),
        Pattern::Choice(parts) => Pattern::Choice(parts.iter().map(unanchored).collect()),
        Pattern::Written(_, meaning) => unanchored(meaning),
        other => other.clone(),
    }
}
