//! A grammar in the rule language.

use crate::{Assertion, Grammar, Pattern, Rule, Step, Trigger};

fn mode_name(mode: usize) -> String {
    if mode == 0 { "main".into() } else { format!("m{mode}") }
}

impl Grammar {
    /// The grammar as the enum `T`, with `attributes` on it.
    pub fn source(&self, attributes: &str) -> String {
        let bytes = if self.is_text { "" } else { "#[lexer(bytes)]" };
        let mut source =
            format!("{attributes} {bytes} #[derive(Clone, Debug, PartialEq)]\npub enum T {{\n");
        for mode in 0..self.modes {
            let rules = self.rules.iter().enumerate().filter(|(_, rule)| rule.mode == mode);
            let rules = String::from_iter(rules.map(|(index, rule)| self.rule(index, rule)));
            source += &if mode == 0 { rules } else { format!("mode m{mode} {{\n{rules}}}\n") };
        }
        source + "}\n"
    }

    fn rule(&self, index: usize, rule: &Rule) -> String {
        let name = match rule.is_skip {
            true if index.is_multiple_of(2) => "_".into(),
            true => format!("#[lexer(skip)] R{index}"),
            false => format!("R{index}"),
        };
        let trigger = match &rule.trigger {
            Trigger::Plain(pattern) => self.pattern(pattern),
            Trigger::Before(pattern, ahead) => {
                format!("{} before {}", self.pattern(pattern), self.pattern(ahead))
            }
            Trigger::NotBefore(pattern, ahead) => {
                format!("{} not before {}", self.pattern(pattern), self.pattern(ahead))
            }
            Trigger::Nested(opener, closer) => {
                format!("{} nested {}", self.word(opener), self.word(closer))
            }
            Trigger::Eof => "eof".into(),
        };
        let step = match rule.step {
            None => String::new(),
            Some(Step::Push(mode)) => format!(" -> push({})", mode_name(mode)),
            Some(Step::Pop) => " -> pop".into(),
            Some(Step::Goto(mode)) => format!(" -> goto({})", mode_name(mode)),
        };
        format!("    #[priority({})] {name} = {trigger}{step},\n", rule.priority)
    }

    fn word(&self, word: &[u32]) -> String {
        let bytes = self.encode(word);
        if self.is_text {
            format!("{:?}", String::from_utf8_lossy(&bytes))
        } else {
            format!("b\"{}\"", bytes.escape_ascii())
        }
    }

    fn class(&self, ranges: &[(u32, u32)]) -> String {
        let symbol = |symbol: u32| {
            if self.is_text { format!(r"\x{{{symbol:X}}}") } else { format!(r"\x{symbol:02X}") }
        };
        ranges.iter().map(|&(first, last)| format!("{}-{}", symbol(first), symbol(last))).collect()
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let list = |parts: &[Pattern], separator| {
            format!(
                "({})",
                Vec::from_iter(parts.iter().map(|part| self.pattern(part))).join(separator)
            )
        };
        match pattern {
            Pattern::Word(word) => self.word(word),
            Pattern::AnyCase(word) => self.word(word) + "i",
            Pattern::Class(ranges) => format!("r\"[{}]\"", self.class(ranges)),
            Pattern::NotClass(ranges) => format!("r\"[^{}]\"", self.class(ranges)),
            Pattern::Assert(Assertion::Start) => r#"r"\A""#.into(),
            Pattern::Assert(Assertion::End) => r#"r"\z""#.into(),
            Pattern::Assert(Assertion::LineStart) => r#"r"^""#.into(),
            Pattern::Assert(Assertion::LineEnd) => r#"r"$""#.into(),
            Pattern::Assert(Assertion::WordEdge) => r#"r"\b""#.into(),
            Pattern::Sequence(parts) => list(parts, " "),
            Pattern::Choice(parts) => list(parts, " | "),
            Pattern::Repeat(body, min, max) => {
                format!(
                    "({}{{{min},{}}})",
                    self.pattern(body),
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Pattern::Not(body) => format!("(!{})", self.pattern(body)),
            Pattern::Until(body) => format!("(until {})", self.pattern(body)),
            Pattern::And(parts) => list(&parts[..], " & "),
            Pattern::Minus(parts) => list(&parts[..], " - "),
        }
    }
}
