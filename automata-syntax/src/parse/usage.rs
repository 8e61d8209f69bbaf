//! What an action visibly does with its `lex`. Only sizes, tools and early errors depend on it.

use super::ast::{Action, ClosureAction};
use super::rust::{self, is_punct, is_word};
use proc_macro2::{TokenStream, TokenTree};

impl ClosureAction {
    /// The name of the first parameter.
    fn lex_name(&self) -> String {
        let mut words = self.lex.clone().into_iter().map(|it| it.to_string());
        words.find(|word| word != "mut").unwrap_or_default()
    }
}

impl Action {
    pub fn closure(&self) -> Option<&ClosureAction> {
        if let Action::Closure(closure) = self { Some(closure) } else { None }
    }

    /// All of it, as written.
    pub fn written(&self) -> &TokenStream {
        match self {
            Action::Closure(closure) => &closure.written,
            Action::Function(path) => path,
        }
    }

    /// The `n` of a closure that is just `|lex| lex.keep(n)`, which can be run without rustc.
    pub fn kept(&self) -> Option<usize> {
        let closure = self.closure().filter(|it| it.parameters.is_empty())?;
        let mut trees = rust::flattened(closure.body.clone());
        trees.pop_if(|it| is_punct(it, ';'));
        let [lex, dot, keep, TokenTree::Literal(bytes)] = &trees[..] else { return None };
        let is_call =
            is_word(lex, &closure.lex_name()) && is_punct(dot, '.') && is_word(keep, "keep");
        bytes.to_string().parse().ok().filter(|_| is_call)
    }

    pub fn names(&self, words: &[&str]) -> bool {
        rust::mentions(self.written(), words)
    }

    /// Whether it is a function, or a closure that uses `lex` other than as `lex.member`.
    pub fn hands_on_lex(&self) -> bool {
        self.uses_lex_beyond(|_| true)
    }

    /// Whether it uses `lex` other than by the members that surely report nothing.
    pub fn may_report(&self) -> bool {
        const SILENT: &str =
            "state text span source remainder bump keep emit emit_at mode depth push pop goto";
        self.uses_lex_beyond(|member| SILENT.split(' ').any(|name| is_word(member, name)))
    }

    fn uses_lex_beyond(&self, is_known: impl Fn(&TokenTree) -> bool) -> bool {
        let Some(closure) = self.closure() else { return true };
        let (lex, flat) = (closure.lex_name(), rust::flattened(closure.body.clone()));
        let is_member = |index: usize| matches!(&flat[index + 1..], [dot, name, ..] if is_punct(dot, '.') && is_known(name));
        lex != "_" && (0..flat.len()).any(|index| is_word(&flat[index], &lex) && !is_member(index))
    }

    /// Whether it is a closure that visibly calls `lex.remainder`, `lex.bump` or `lex.source`.
    pub fn reads_remainder(&self) -> bool {
        let Some(closure @ ClosureAction { body, .. }) = self.closure() else { return false };
        let lex = closure.lex_name();
        rust::flattened(body.clone()).windows(3).any(|trees| {
            is_word(&trees[0], &lex)
                && is_punct(&trees[1], '.')
                && ["remainder", "bump", "source"].iter().any(|it| is_word(&trees[2], it))
        })
    }
}
