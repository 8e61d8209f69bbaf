//! A grammar in the rule language.

use crate::{Assertion, Behind, Grammar, Keeps, Pattern, Rule, Step, Trigger};

fn mode_name(mode: usize) -> String {
    if mode == 0 { "main".into() } else { format!("m{mode}") }
}

impl Grammar {
    /// The grammar as the enum `T`, with `attributes` on it.
    pub fn source(&self, attributes: &str) -> String {
        let bytes = if self.is_text { "" } else { "#[lexer(bytes)]" };
        let mut source =
            format!("{attributes} {bytes} #[derive(Clone, Debug, PartialEq)]\npub enum T {{\n");
        source.extend((1..self.modes).map(|mode| format!("mode m{mode} {{}}\n")));
        for (index, rule) in self.rules.iter().enumerate() {
            let (line, modes) =
                (self.rule(index, rule), Vec::from_iter(rule.modes.iter().copied().map(mode_name)));
            source += &match &rule.modes[..] {
                [0] => line,
                all if all.len() == self.modes => format!("mode * {{ {line} }}\n"),
                _ => format!("mode {} {{ {line} }}\n", modes.join(", ")),
            };
        }
        source + "}\n"
    }

    fn rule(&self, index: usize, rule: &Rule) -> String {
        let name = match rule.is_skip {
            true if rule.is_more => "#[lexer(more)] _".into(),
            true if index.is_multiple_of(2) => "_".into(),
            true => format!("#[lexer(skip)] R{index}"),
            false if rule.has_body => format!("R{index} {{ body: core::ops::Range<usize> }}"),
            false => format!("R{index}"),
        };
        let after = rule.after.as_ref().map_or(String::new(), |(behind, is_wanted)| {
            let subject = match behind {
                Behind::Symbol(class) => self.pattern(class),
                Behind::Rules(rules) => {
                    Vec::from_iter(rules.iter().map(|it| format!("R{it}"))).join(" | ")
                }
            };
            format!(" {}after {subject}", if *is_wanted { "" } else { "not " })
        });
        let body = if rule.has_body { " <body: ..>" } else { "" };
        let body = format!("{after}{}{body} ", self.condition("before", &rule.opener_ahead));
        let options = [
            ("trailing", matches!(rule.trigger, Trigger::Trailing(..))),
            ("commit", rule.commits),
            (r#"error = "declared""#, rule.is_error),
            (r#"unclosed = "left open""#, rule.may_stay_unclosed),
        ];
        let options = String::from_iter(
            options.iter().filter(|it| it.1).map(|it| format!("#[lexer({})] ", it.0)),
        );
        let trigger = match &rule.trigger {
            Trigger::Plain(pattern) => self.pattern(pattern) + &after,
            Trigger::Before(pattern, ahead) | Trigger::Trailing(pattern, ahead) => {
                format!("{}{after} before {}", self.pattern(pattern), self.pattern(ahead))
            }
            Trigger::NotBefore(pattern, ahead) => {
                format!("{}{after} not before {}", self.pattern(pattern), self.pattern(ahead))
            }
            Trigger::Nested(opener, closer) => {
                format!("{} {body}nested {}", self.word(opener), self.word(closer))
            }
            Trigger::Closed(opener, closer, conditions) => {
                let [head, quoted, tail] = [0, 1, 2].map(|index| self.pattern(&opener[index]));
                let closer = closer
                    .iter()
                    .map(|part| part.as_ref().map_or("quoted".into(), |word| self.word(word)));
                let [first, last] = [&conditions.head, &conditions.tail]
                    .map(|it| it.iter().map(|it| self.pattern(it)));
                let literals =
                    [("escaped by", &conditions.escape), ("nesting", &conditions.nesting)];
                let literals = literals
                    .iter()
                    .filter_map(|(word, it)| Some(format!(" {word} {}", self.word(it.as_ref()?))));
                format!(
                    "{head} <quoted: {quoted}> {tail} {body}closed by {}{}{}{}",
                    Vec::from_iter(first.chain(closer).chain(last)).join(" "),
                    self.condition("after", &conditions.behind),
                    self.condition("before", &conditions.ahead),
                    String::from_iter(literals),
                )
            }
            Trigger::Counted(head, tail) => {
                let tail = if tail.is_empty() { String::new() } else { self.word(tail) };
                format!(r#"{} <n: r"[0-9]{{1,2}}"> {tail} {body}counted by n"#, self.word(head))
            }
            Trigger::Upto(stops) => {
                format!("upto {}{after}", self.pattern(&Pattern::Choice(stops.clone())))
            }
            Trigger::Else => "else".into(),
            Trigger::Eof => format!("eof{after}"),
        };
        let guard = rule.guard.map_or(String::new(), |is_odd| {
            format!(
                " if |lex| AsRef::<[u8]>::as_ref(lex.text()).last().unwrap() % 2 == {}",
                u8::from(is_odd)
            )
        });
        let step = match rule.step {
            None => String::new(),
            Some(Step::Push(mode)) => format!(" -> push({})", mode_name(mode)),
            Some(Step::Pop) => " -> pop".into(),
            Some(Step::Goto(mode)) => format!(" -> goto({})", mode_name(mode)),
        };
        let action = match (rule.keeps, self.is_text) {
            (Keeps::All, _) => "",
            (Keeps::Nothing, _) => " => |lex| lex.keep(0)",
            (Keeps::One, true) => " => |lex| lex.keep(lex.text().ceil_char_boundary(1))",
            (Keeps::One, false) => " => |lex| lex.keep(1)",
        };
        format!(
            "    #[priority({})] {options}{name} = {trigger}{guard}{step}{action},\n",
            rule.priority
        )
    }

    fn condition(&self, word: &str, condition: &Option<(Pattern, bool)>) -> String {
        condition.as_ref().map_or(String::new(), |(pattern, is_wanted)| {
            format!(" {}{word} {}", if *is_wanted { "" } else { "not " }, self.pattern(pattern))
        })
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
            Pattern::Written(text, _) => text.clone(),
            Pattern::Minus(parts) => list(&parts[..], " - "),
        }
    }
}
