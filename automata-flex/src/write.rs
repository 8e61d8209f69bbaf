//! Writing what a flex file says as a grammar.

use super::action::{Action, Returned};
use super::names::{self, Names};
use super::pattern::Pattern;
use super::sections::{Conditions, File, Rule};
use super::shape::Binding;
use super::{Code, Line, LineStarts, Remark, Translation, shown};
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

/// One of our rules for a rule of flex.
struct Form {
    pattern: String,
    is_trailing: bool,
    kept: Option<usize>,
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
            code: None,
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
        let named = self.variant(action, rule.pattern.is_none());
        let code = (named.is_none() || action.has_c() || action.makes_token).then(|| Code {
            essence: action.essence.clone(),
            is_nameless: named.is_none(),
            rejects: action.rejects,
        });
        let variant = named.unwrap_or_else(|| {
            self.own_variant(format!("Line{}", self.starts.find(action.place.start).0))
        });
        if is_first {
            self.output.omissions.extend(action.omissions.iter().cloned());
            self.output.unrun.extend(action.unfollowed.clone());
            self.output.may_differ |= action.has_other_code || self.returns_variable(action);
            self.output.rejects |= action.rejects;
        }
        let forms = match &rule.pattern {
            Some(pattern) => self.forms(pattern, action, &rule.place),
            None => vec![Form { pattern: "eof".into(), is_trailing: false, kept: None }],
        };
        if rule.conditions.is_empty() {
            return self.note(
                &rule.place,
                "this rule is left out: each of its start conditions already has an `<<EOF>>` rule",
            );
        }
        let mode = |name| self.file.condition(name).map_or("main", |index| &self.modes[index]);
        let step = match action.step {
            None => String::new(),
            Some(Step::Goto(name)) => format!(" -> goto({})", mode(name)),
            Some(Step::Push(name)) => format!(" -> push({})", mode(name)),
            Some(Step::Pop) => " -> pop".into(),
        };
        for (index, Form { pattern, is_trailing, kept }) in forms.into_iter().enumerate() {
            self.enter(&rule.conditions);
            if is_first && index == 0 && (action.has_c() || self.returns_variable(action)) {
                self.comment(action, &variant);
            }
            self.allowance(place);
            if is_trailing {
                self.member(place, "#[lexer(trailing)]");
            }
            if action.joins && rule.pattern.is_some() {
                self.member(place, "#[lexer(more)]");
            }
            let kept = kept.map_or(String::new(), |bytes| format!(" => |lex| lex.keep({bytes})"));
            self.member(place, format_args!("{variant} = {pattern}{step}{kept},"));
            self.output.lines.last_mut().into_iter().for_each(|line| line.code = code.clone());
        }
    }

    fn returns_variable(&self, action: &Action<'_>) -> bool {
        matches!(action.returns[..], [Returned::Name(name)] if self.file.variables.contains(name))
    }

    /// `None` if only running its C would tell.
    fn variant(&self, action: &Action<'_>, is_eof: bool) -> Option<String> {
        match action.returns[..] {
            _ if self.returns_variable(action) => None,
            [Returned::Name(name)] => Some(names::variant(name)),
            [Returned::Character(byte)] => Some(self.own_variant(names::character(byte))),
            [] if action.joins || !action.has_c() => Some("_".into()),
            [Returned::End] if is_eof && !action.has_c() => Some("_".into()),
            _ => None,
        }
    }

    /// A name of our choice, which must not be one that the file returns.
    fn own_variant(&self, mut name: String) -> String {
        while self.returned.contains(&name[..]) {
            name.push('_');
        }
        name
    }

    /// Our rules for a pattern: one for its tokens with text, and one for an empty token before its context.
    fn forms(&mut self, pattern: &Pattern, action: &Action<'_>, place: &Range<usize>) -> Vec<Form> {
        let Pattern { starts_line, token, context } = pattern;
        // In flex only LF ends a line.
        let anchor = if *starts_line { r#"r"(?-R)^" "# } else { "" };
        let mut forms = Vec::new();
        if token.matches_text
            && context.as_ref().is_none_or(|it| it.matches_text || it.matches_empty)
        {
            let is_alone = !starts_line && context.is_none() && !token.matches_empty;
            let token =
                if is_alone { token.spelled(Binding::Choice) } else { token.spelled_as_text() };
            let context =
                context.as_ref().map(|it| format!(" before {}", it.spelled(Binding::Sequence)));
            let is_trailing = context.is_some();
            let pattern = format!("{anchor}{token}{}", context.unwrap_or_default());
            forms.push(Form { pattern, is_trailing, kept: action.kept });
        }
        // Without a context the default rule is longer, and without a step flex would never go on.
        match context
            .as_ref()
            .filter(|it| token.matches_empty && it.matches_text && action.step.is_some())
        {
            Some(context) => {
                let pattern = format!("{anchor}{}", context.spelled_as_text());
                forms.push(Form { pattern, is_trailing: false, kept: Some(0) });
            }
            None if forms.is_empty() => {
                self.note(place, "this rule is left out: it matches no text")
            }
            None if token.matches_empty => self.note(
                place,
                "this pattern can match the empty string, and here it matches only text",
            ),
            None => {}
        }
        forms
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
