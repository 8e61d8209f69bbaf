//! The modes, and their rules that match no text.

use super::attributes::{Attributes, Site};
use super::{Lexicon, ModeEntry, Occasion, Step};
use crate::construct::{Contexts, ModeId, RuleId};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_syntax::parse::ast::ModeBlock;
use automata_syntax::parse::rust::{is_name, unraw};
use automata_theory::{CollectVec, Set, sort_by_key, vec_of};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::cmp::Reverse;

/// The modes in the order first named, and those of each block.
pub fn modes(
    blocks: Vec<ModeBlock>,
    errors: &mut Diagnostics,
) -> (Vec<ModeEntry>, Vec<Vec<ModeId>>) {
    let (mut modes, mut members) = (Vec::new(), Vec::new());
    find_or_add(&mut modes, &Ident::new("main", Span::call_site()), errors);
    for ModeBlock { attributes, names, is_on } in blocks {
        let attributes = Attributes::read(attributes, Site::Mode, errors);
        attributes.refuse_others("a mode", errors);
        members.push(names.map(|names| {
            let mut ids = vec_of(
                names.iter().filter(|_| is_on).map(|name| find_or_add(&mut modes, name, errors)),
            );
            sort_by_key(&mut ids, |&id| id);
            ids.dedup();
            if let [only] = ids[..] {
                modes[only.index()].attributes.extend(attributes.others);
            }
            ids
        }));
    }
    let all = || (0..modes.len()).map(ModeId::new).collect_vec();
    let members = members.into_iter().map(|ids| ids.unwrap_or_else(all)).collect_vec();
    (modes, members)
}

fn find_or_add(modes: &mut Vec<ModeEntry>, ident: &Ident, errors: &mut Diagnostics) -> ModeId {
    let name = unraw(ident);
    if let Some(index) = modes.iter().position(|mode| mode.name == name) {
        return ModeId::new(index);
    }
    let variant =
        camel_case(&name).filter(|variant| modes.iter().all(|mode| mode.variant != *variant));
    let variant = variant.unwrap_or_else(|| {
        let message = format!("mode `{name}` gets no name of its own in the enum of modes");
        errors.report(Diagnostic::new(ident.span(), message).help("rename it"));
        quote::format_ident!("Mode{}", modes.len())
    });
    modes.push(ModeEntry {
        attributes: Vec::new(),
        name,
        variant,
        eof_rules: Vec::new(),
        else_rules: [None; 2],
    });
    ModeId::new(modes.len() - 1)
}

fn camel_case(name: &str) -> Option<Ident> {
    let capitalized = name.split('_').flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let name: String = capitalized.collect();
    let is_word = name.starts_with(char::is_alphabetic) && is_name(&name);
    match &vec_of(name.parse::<TokenStream>().ok()?)[..] {
        [TokenTree::Ident(variant)] if is_word => Some(variant.clone()),
        _ => None,
    }
}

impl Lexicon {
    /// Gives each mode its `eof` rule and its `else` rules.
    pub(super) fn choose_empty_rules(&mut self, errors: &mut Diagnostics) {
        let empty = vec_of(self.rule_ids().filter(|&id| self.rule(id).occasion != Occasion::Text));
        let contexts = Contexts::new(&self.spec);
        for mode in self.mode_ids() {
            let best = |occasion, can_pop: bool, context| {
                let applying = empty.iter().copied().filter(|&id| {
                    let rule = self.rule(id);
                    rule.occasion == occasion
                        && rule.modes.contains(&mode)
                        && contexts.admits(context, id)
                        && (can_pop || rule.step != Some(Step::Pop))
                });
                applying.min_by_key(|&id| Reverse(self.rule(id).priority))
            };
            let chosen = (
                vec_of((0..contexts.len()).map(|context| best(Occasion::Eof, true, context))),
                [false, true].map(|can_pop| best(Occasion::Else, can_pop, 0)),
            );
            let entry = &mut self.modes[mode.index()];
            (entry.eof_rules, entry.else_rules) = chosen;
        }
        for mistake in empty.into_iter().filter_map(|id| self.never_chosen(id)) {
            errors.report(mistake);
        }
        self.refuse_circles(errors);
    }

    fn never_chosen(&self, id: RuleId) -> Option<Diagnostic> {
        let rule = self.rule(id);
        let mut modes = rule.modes.iter().map(|mode| &self.modes[mode.index()]);
        let first = modes.clone().next()?;
        if rule.may_lose
            || modes.any(|mode| {
                mode.eof_rules.contains(&Some(id)) || mode.else_rules.contains(&Some(id))
            })
        {
            return None;
        }
        let (word, winner) = if rule.occasion == Occasion::Eof {
            ("eof", *first.eof_rules.iter().flatten().next()?)
        } else {
            ("else", first.else_rules[1]?)
        };
        let message = format!(
            "{} can never win: {} is the `{word}` rule of mode `{}`",
            rule.title(),
            self.rule(winner).title(),
            first.name
        );
        Some(
            Diagnostic::new(rule.region, message).help(format_args!(
                "keep one `{word}` rule, and let its action emit further tokens"
            )),
        )
    }

    /// `else` consumes nothing, so `goto`s that lead back would never end.
    fn refuse_circles(&self, errors: &mut Diagnostics) {
        let mut blamed = Set::default();
        for pushed in 0..2 {
            let mut is_seen = vec![false; self.modes.len()];
            for start in self.mode_ids() {
                let (mut path, mut mode) = (Vec::new(), start);
                while !std::mem::replace(&mut is_seen[mode.index()], true)
                    && let Some(id) = self.modes[mode.index()].else_rules[pushed]
                    && let Some(Step::Goto(next)) = self.rule(id).step
                {
                    path.push(std::mem::replace(&mut mode, next));
                    if let Some(first) =
                        path.iter().position(|&it| it == next).filter(|_| blamed.insert(id))
                    {
                        let names = vec_of(
                            path[first..]
                                .iter()
                                .chain([&next])
                                .map(|it| self.modes[it.index()].name.as_str()),
                        );
                        let mistake = Diagnostic::new(
                            self.rule(id).region,
                            "these `else` rules go round in a circle, so the lexer would not advance",
                        );
                        errors.report(
                            mistake
                                .note(format_args!("the circle is `{}`", names.join("` → `")))
                                .help("leave one of these modes without `else`"),
                        );
                    }
                }
            }
        }
    }
}
