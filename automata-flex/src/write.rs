//! Writing what a flex file says as a grammar.

use super::action::{Action, Returned};
use super::names::{self, Names};
use super::pattern::Pattern;
use super::sections::{Conditions, File, Rule};
use super::shape::Binding;
use super::{Line, LineStarts, Remark, Translation, shown};
use automata_engine::modes::Step;
use automata_theory::Set;
use std::{fmt::Display, ops::Range};

pub fn grammar(file: &File<'_>, text: &[u8]) -> Translation {
    let mut names = Names::default();
    let modes = ["main"]
        .into_iter()
        .chain(file.conditions[1..].iter().map(|it| it.name))
        .map(|it| names.mode(it))
        .collect();
    let returned = file
        .actions
        .iter()
        .flat_map(|it| &it.returns)
        .filter_map(|it| if let Returned::Name(name) = it { Some(*name) } else { None });
    let mut writer = Writer {
        file,
        text,
        modes,
        returned: returned.collect(),
        starts: LineStarts::new(text),
        block: None,
        output: Translation::default(),
    };
    writer.frame();
    for (index, rule) in file.rules.iter().enumerate() {
        writer.rule(rule, index == 0 || file.rules[index - 1].action != rule.action);
    }
    writer.finish()
}

struct Writer<'a> {
    file: &'a File<'a>,
    text: &'a [u8],
    /// By start condition.
    modes: Vec<String>,
    /// The names that actions return.
    returned: Set<&'a str>,
    starts: LineStarts,
    /// Those of the `mode` block that is open.
    block: Option<Conditions>,
    output: Translation,
}

impl Writer<'_> {
    fn line(&mut self, place: Option<&Range<usize>>, text: impl Display) {
        self.output.lines.push(Line {
            text: text.to_string(),
            place: place.cloned(),
            is_allowance: false,
        });
    }

    /// A line among the rules.
    fn member(&mut self, place: Option<&Range<usize>>, text: impl Display) {
        let indentation = if self.block.is_some() { "        " } else { "    " };
        self.line(place, format!("{indentation}{text}").trim_end());
    }

    fn allowance(&mut self, place: Option<&Range<usize>>) {
        self.member(place, "#[allow(unreachable_patterns)]");
        self.output.lines.last_mut().into_iter().for_each(|line| line.is_allowance = true);
    }

    fn frame(&mut self) {
        for kept in &self.file.definitions.kept {
            self.line(
                Some(&kept.place),
                format_args!("let {} = {};", kept.name, kept.shape.spelled(Binding::Choice)),
            );
        }
        if !self.output.lines.is_empty() {
            self.line(None, "");
        }
        for line in [
            "#[derive(Clone, Copy, Debug, PartialEq, Eq)]",
            "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]",
            "#[lexer(bytes)]",
            "pub enum Token {",
        ] {
            self.line(None, line);
        }
        for mode in self.modes.clone().into_iter().skip(1) {
            self.member(None, format_args!("mode {mode} {{}}"));
        }
    }

    /// Makes the next rules those of `conditions`.
    fn enter(&mut self, conditions: &Conditions) {
        let block = Some(conditions.clone()).filter(|it| !it.iter().eq(&[0]));
        if block == self.block {
            return;
        }
        if self.block.take().is_some() {
            self.member(None, "}");
        }
        if block.is_some() {
            let names = Vec::from_iter(conditions.iter().map(|&index| &self.modes[index][..]));
            let names = if names.len() == self.modes.len() { "*".into() } else { names.join(", ") };
            self.member(None, format_args!("mode {names} {{"));
        }
        self.block = block;
    }

    /// Of the rules that share an action, the first has its C.
    fn rule(&mut self, rule: &Rule, is_first: bool) {
        let (action, place) = (&self.file.actions[rule.action], Some(&rule.place));
        let variant = self.variant(action, rule.pattern.is_none());
        if is_first {
            self.output.omissions.extend(action.omissions.iter().cloned());
            self.output.rejects |= action.rejects;
        }
        let Some(pattern) =
            rule.pattern.as_ref().map_or(Some("eof".into()), |it| self.pattern(it, &rule.place))
        else {
            return;
        };
        if rule.conditions.is_empty() {
            return self.note(
                &rule.place,
                "this rule is left out: each of its start conditions already has an `<<EOF>>` rule",
            );
        }
        self.enter(&rule.conditions);
        if is_first && action.has_other_code {
            self.comment(action, &variant);
        }
        self.allowance(place);
        if rule.pattern.as_ref().is_some_and(|it| it.context.is_some()) {
            self.member(place, "#[lexer(trailing)]");
        }
        if action.joins && rule.pattern.is_some() {
            self.member(place, "#[lexer(more)]");
        }
        let mode = |name| self.file.condition(name).map_or("main", |index| &self.modes[index]);
        let step = match action.step {
            None => String::new(),
            Some(Step::Goto(name)) => format!(" -> goto({})", mode(name)),
            Some(Step::Push(name)) => format!(" -> push({})", mode(name)),
            Some(Step::Pop) => " -> pop".into(),
        };
        let kept = action
            .kept
            .filter(|_| rule.pattern.is_some())
            .map_or(String::new(), |bytes| format!(" => |lex| lex.keep({bytes})"));
        self.member(place, format_args!("{variant} = {pattern}{step}{kept},"));
    }

    fn variant(&mut self, action: &Action<'_>, is_eof: bool) -> String {
        match action.returns[..] {
            [Returned::Name(name)] => names::variant(name),
            [Returned::Character(byte)] => self.own_variant(names::character(byte)),
            [] if action.joins || !action.has_other_code => "_".into(),
            [Returned::End] if is_eof && !action.has_other_code => "_".into(),
            _ => {
                let name =
                    self.own_variant(format!("Line{}", self.starts.find(action.place.start).0));
                self.output.line_variants.push((name.clone(), action.essence.clone()));
                name
            }
        }
    }

    /// A name of our choice, which must not be one that the file returns.
    fn own_variant(&self, mut name: String) -> String {
        while self.returned.contains(&name[..]) {
            name.push('_');
        }
        name
    }

    /// `None` if it matches no text.
    fn pattern(
        &mut self,
        Pattern { starts_line, token, context }: &Pattern,
        place: &Range<usize>,
    ) -> Option<String> {
        if !token.matches_text
            || context.as_ref().is_some_and(|it| !it.matches_text && !it.matches_empty)
        {
            self.note(place, "this rule is left out: it matches no text");
            return None;
        }
        if token.matches_empty {
            self.note(
                place,
                "this pattern can match the empty string, and here it matches only text",
            );
        }
        let is_alone = !starts_line && context.is_none() && !token.matches_empty;
        let token = if is_alone { token.spelled(Binding::Choice) } else { token.spelled_as_text() };
        let context = context
            .as_ref()
            .map_or(String::new(), |it| format!(" before {}", it.spelled(Binding::Sequence)));
        // In flex only LF ends a line.
        Some(format!("{}{token}{context}", if *starts_line { r#"r"(?-R)^" "# } else { "" }))
    }

    fn note(&mut self, place: &Range<usize>, message: &str) {
        self.output.notes.push(Remark { place: place.clone(), message: message.into() });
    }

    fn comment(&mut self, action: &Action<'_>, variant: &str) {
        let code = shown(&self.text[action.place.clone()]);
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let margin = code
            .lines()
            .skip(1)
            .filter(|it| !it.trim().is_empty())
            .map(indentation)
            .min()
            .unwrap_or(0);
        for line in code.lines() {
            let line = line[margin.min(indentation(line))..]
                .replace(|it: char| it.is_control() && it != '\t', " ");
            self.member(Some(&action.place), format_args!("// {line}"));
        }
        let rule = if variant == "_" { "its rule".into() } else { format!("`{variant}`") };
        self.output.c_actions.push(Remark {
            place: action.place.clone(),
            message: format!("this C is left as a comment above {rule}"),
        });
    }

    fn finish(mut self) -> Translation {
        if !self.file.lacks_default_rule {
            self.enter(&Conditions::new((0..self.modes.len()).collect()));
            self.allowance(None);
            self.member(None, format_args!("{} = r\"(?s).\",", self.own_variant("Echo".into())));
        }
        self.enter(&Conditions::new([0].into()));
        self.line(None, "}");
        self.output
    }
}
