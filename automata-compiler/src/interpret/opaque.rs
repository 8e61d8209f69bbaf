//! What the automaton of a grammar does not show, as texts that are equal only if it is written alike.

use super::Grammar;
use crate::Error;
use automata_analysis::construct::{RuleId, RuleSpec, Subject};
use automata_analysis::resolve::{Closing, Lexicon, Occasion};
use automata_source::isolated;
use automata_syntax::parse::rust::{is_punct, is_word};
use automata_theory::Set;
use proc_macro2::{TokenStream, TokenTree};
use std::fmt;

/// A part of a lexer that its automaton leaves out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aspect {
    C,
    Action,
    Guard,
    /// Lookahead, anchors, `after`, closers, `upto`, `eof` and `else`.
    Condition,
    /// Fields, captures, `keep`, `more` and declared errors.
    Outcome,
    /// The code around the rules.
    Surroundings,
    Options,
}

impl fmt::Display for Aspect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Aspect::C => "C actions",
            Aspect::Action => "Rust actions",
            Aspect::Guard => "guards",
            Aspect::Condition => {
                "conditions (lookahead, anchors, `after`, closers, `upto`, `else`, `eof`)"
            }
            Aspect::Outcome => "results (fields, `keep`, `more`, errors)",
            Aspect::Surroundings => "lines of code outside the rules",
            Aspect::Options => "options",
        })
    }
}

pub type Part = (Aspect, String);

#[derive(Default)]
pub struct OpaqueRule {
    pub parts: Vec<Part>,
    /// Whether only running its C would tell its token.
    pub is_nameless: bool,
    /// Whether the rules below it may get their turn.
    pub may_decline: bool,
    pub matches_text: bool,
}

impl OpaqueRule {
    pub fn has_code(&self) -> bool {
        self.parts.iter().any(|(aspect, _)| *aspect <= Aspect::Guard)
    }
}

pub struct Opaque {
    pub rules: Vec<OpaqueRule>,
    /// What belongs to no rule. The surroundings count only if some code runs.
    pub parts: Vec<Part>,
}

impl Opaque {
    pub fn has_code(&self) -> bool {
        self.parts.iter().any(|(aspect, _)| *aspect == Aspect::Surroundings)
    }
}

impl Grammar {
    /// Few callers need this, so the grammar is read again.
    pub(super) fn opaque(&self) -> Result<Opaque, Error> {
        isolated(|| {
            let (lexicon, ..) = crate::files::analyze(&self.source)?;
            let conditional = self.conditional_rules();
            let rule = |id| self.opaque_rule(&lexicon, id, conditional.contains(&id));
            let rules = Vec::from_iter(lexicon.rule_ids().map(rule));
            let translation = self.source.origin.as_ref().map(|it| &it.translation);
            let mut parts = Vec::new();
            if rules.iter().any(OpaqueRule::has_code) || translation.is_some_and(|it| it.has_hooks)
            {
                let code = match (translation, self.source.is_rust()) {
                    (Some(translation), _) => translation.outer_code.clone(),
                    (None, true) => outside_lexers(self.source.source.tokens().unwrap_or_default()),
                    (None, false) => String::new(),
                };
                let state = lexicon.options.state.as_ref().map(|it| it.spelling());
                parts.push((Aspect::Surroundings, format!("{code} {state:?}")));
            }
            parts.extend(lexicon.options.keeps_bom.then(|| (Aspect::Options, "keep_bom".into())));
            Ok(Opaque { rules, parts })
        })
    }

    /// The rules that match only in some contexts, or before some texts.
    fn conditional_rules(&self) -> Set<RuleId> {
        let states = &self.machine.nfa.states;
        let verdicts = states.iter().filter_map(|state| state.accept);
        let mut rules =
            Set::from_iter(verdicts.filter(|it| it.condition.is_some()).map(|it| it.rule));
        for starts in self.mode_ids().map(|mode| self.starts(mode)) {
            let mut entries =
                Vec::from_iter(starts.iter().flat_map(|it| &states[it.index()].epsilons));
            entries.sort();
            let partial = entries.chunk_by(|a, b| a == b).filter(|it| it.len() < starts.len());
            let verdict = |entry: usize| states[entry..].iter().find_map(|state| state.accept);
            rules.extend(partial.filter_map(|it| Some(verdict(it[0].index())?.rule)));
        }
        rules
    }

    fn opaque_rule(&self, lexicon: &Lexicon, id: RuleId, is_conditional: bool) -> OpaqueRule {
        let (rule, facts) = (lexicon.rule(id), &self.rules[id.index()]);
        let line = rule.region.first.start().line;
        let code = self.source.origin.as_ref().and_then(|it| it.translation.code(line));
        let matches_text = rule.occasion == Occasion::Text;
        let is_special = is_conditional || rule.closing.is_some() || !matches_text;
        let fields = lexicon.fields_of(rule).iter().map(|field| field.ty.spelling());
        let splits = lexicon.spec.splits.iter().filter(|it| it.rule == id).map(|it| &it.pattern);
        let outcome = (Vec::from_iter(fields), Vec::from_iter(splits), &facts.captures);
        let declared = (facts.kept, rule.is_more, &rule.error, &rule.unclosed);
        let has_outcome = !outcome.0.is_empty()
            || !outcome.1.is_empty()
            || declared != (None, false, &None, &None);
        let action = rule.action.as_ref().filter(|_| facts.has_action);
        let parts = [
            (Aspect::C, code.map(|it| it.essence.clone())),
            (Aspect::Action, action.map(|it| it.written().to_string())),
            (Aspect::Guard, rule.guard.as_ref().map(|it| it.written().to_string())),
            (Aspect::Condition, is_special.then(|| expanded(lexicon, id))),
            (Aspect::Outcome, has_outcome.then(|| format!("{outcome:?} {declared:?}"))),
        ];
        OpaqueRule {
            parts: parts.into_iter().filter_map(|(aspect, text)| Some((aspect, text?))).collect(),
            is_nameless: code.is_some_and(|it| it.is_nameless),
            may_decline: is_special || rule.guard.is_some() || code.is_some_and(|it| it.rejects),
            matches_text,
        }
    }
}

/// All that decides where a rule matches, with its definitions written out.
fn expanded(lexicon: &Lexicon, id: RuleId) -> String {
    let (rule, spec) = (lexicon.rule(id), &lexicon.spec);
    let bare =
        |it: &RuleSpec| RuleSpec { id: RuleId::new(0), modes: vec![], priority: 0, ..it.clone() };
    let own = spec.rules.iter().filter(|it| it.id == id).map(|it| format!("{:?}", bare(it)));
    let closers = spec.closers.iter().filter(|it| it.spec.id == id);
    let closers = closers.map(|it| format!("{:?}", (it.role, bare(&it.spec), &it.before)));
    let afters = spec.afters.iter().filter(|it| it.0 == id).map(|(_, after)| {
        let variants = after.members.symbols().take(lexicon.variants.len());
        let names =
            variants.filter_map(|it| Some(lexicon.variants.get(it as usize)?.name.to_string()));
        format!("{after:?} {:?}", Vec::from_iter(names.filter(|_| after.subject == Subject::Token)))
    });
    let ending = match (&rule.closing, rule.occasion) {
        (Some(Closing::Closer(closer)), _) => format!("{closer:?}"),
        (Some(Closing::Count(capture)), _) => format!("counted by {}", capture.index()),
        (_, Occasion::Eof) => "eof".into(),
        (_, Occasion::Else) => "else".into(),
        _ => String::new(),
    };
    own.chain(closers).chain(afters).chain([ending]).collect()
}

/// A Rust file without its grammars.
fn outside_lexers(tokens: TokenStream) -> String {
    let trees = Vec::from_iter(tokens);
    let spelled = |(index, tree): (usize, &TokenTree)| match (&trees[..index], tree) {
        ([.., name, bang], _) if is_word(name, "lexer") && is_punct(bang, '!') => String::new(),
        (_, TokenTree::Group(it)) => {
            format!("{:?}({})", it.delimiter(), outside_lexers(it.stream()))
        }
        _ => format!("{tree} "),
    };
    trees.iter().enumerate().map(spelled).collect()
}
