//! What errors call the things that the tables number. A program gets a rule's name, and a message what its reader knows.

use automata_engine::tables::RuleNumber;
use core::fmt;

/// All of them.
pub struct Names {
    /// By the number in the tables.
    pub under_way: &'static [UnderWay],
    /// The rules whose closer or code can fail.
    pub fallible: &'static [Label],
    /// The modes.
    pub modes: &'static [&'static str],
}

/// The rules that an attempt was matching when it failed.
#[derive(PartialEq, Eq, Hash)]
pub struct UnderWay {
    /// For a program.
    pub names: &'static [&'static str],
    /// For a message.
    pub shown: &'static [&'static str],
}

/// One rule.
#[derive(PartialEq, Eq, Hash)]
pub struct Label {
    /// Its number.
    pub rule: u32,
    /// For a program.
    pub name: &'static str,
    /// For a message.
    pub shown: &'static str,
    /// The text of its closer, if the message must tell that.
    pub wanted: &'static [&'static str],
}

impl Names {
    #[inline]
    pub(crate) fn of(&self, rule: RuleNumber) -> &'static Label {
        let found = self.fallible.iter().find(|it| it.rule == rule.0);
        found.unwrap_or(&Label { rule: 0, name: "", shown: "", wanted: &[] })
    }
}

impl fmt::Debug for UnderWay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.fmt(f)
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown.fmt(f)
    }
}
