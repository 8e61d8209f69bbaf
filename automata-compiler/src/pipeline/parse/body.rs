//! What the tokens of a closure's body show, without a parser for Rust.

use super::ast::{Action, ClosureAction};
use super::rust::{self, Type, is_punct, is_word};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// What the value of a closure's body is taken as.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// The field. Rust coerces it, and `?` and `return` are for a `Result` of the field.
    Field,
    /// Whatever a function could return, as its type says. `?` is for the error type.
    Outcome,
    /// The same, where it is likely to be a `Result`.
    Result,
    /// What the closure returns, like the values of `?` and `return`.
    Returned,
    /// What it returns, which is a `Result` of the field.
    ReturnedResult,
}

impl ClosureAction {
    /// How to read the body, for a field of the types `fields`.
    pub fn reading<'a>(
        &self,
        mut fields: impl Iterator<Item = &'a Type> + Clone,
        has_error_type: bool,
    ) -> Reading {
        const POINTERS: &[&str] = &["dyn", "fn", "Box", "Rc", "Arc"];
        let flat = rust::flattened(self.body.clone());
        let mut returned = flat
            .windows(2)
            .filter(|pair| is_word(&pair[0], "return"))
            .map(|pair| pair[1].to_string())
            .peekable();
        let has_return = returned.peek().is_some();
        // An `Option` or a `bool` can be no `Result`.
        let is_optional = returned
            .any(|word| ["None", "Some", "true", "false"].contains(&word.as_str()))
            && !rust::mentions(&self.body, &["Ok", "Err", "fn"])
            && !flat.iter().any(|it| is_punct(it, '|'));
        let may_coerce = |ty: &Type| {
            // For text, the runtime knows the coercions of one value.
            let is_text = [" str", " [u8]"]
                .iter()
                .any(|it| ty.spelling().starts_with('&') && ty.spelling().ends_with(it));
            let has_pointer = rust::mentions(ty, POINTERS)
                || rust::flattened(ty.0.clone())
                    .iter()
                    .any(|it| is_punct(it, '&') || is_punct(it, '*'));
            has_pointer && !(is_text && self.is_one_call())
        };
        let is_result =
            self.ends_in("Ok Err") && !fields.clone().any(|ty| ty.spelling().contains("Result"));
        match () {
            () if self.output.is_some() || is_optional => Reading::Returned,
            () if !has_error_type && self.question_mark().is_some() && self.ends_wrapped() => {
                Reading::Returned
            }
            () if has_return && is_result => Reading::ReturnedResult,
            () if has_return => Reading::Field,
            () if is_result => Reading::Result,
            () if fields.any(|ty| {
                may_coerce(ty)
                    && (rust::mentions(ty, &["Option", "Result"]) || !self.ends_wrapped())
            }) =>
            {
                Reading::Field
            }
            () => Reading::Outcome,
        }
    }

    /// The name of the first parameter.
    fn lex_name(&self) -> String {
        let mut words = self.lex.clone().into_iter().map(|it| it.to_string());
        words.find(|word| word != "mut").unwrap_or_default()
    }

    /// Whether the body is just `function(…)`.
    fn is_one_call(&self) -> bool {
        let trees = rust::visible(self.body.clone());
        let is_path = |path: &[TokenTree]| {
            path.iter().all(|it| matches!(it, TokenTree::Ident(_)) || is_punct(it, ':'))
        };
        matches!(&trees[..], [path @ .., TokenTree::Ident(_), TokenTree::Group(call)] if call.delimiter() == Delimiter::Parenthesis && is_path(path))
    }

    /// Whether the value looks like an `Option` or a `Result`.
    fn ends_wrapped(&self) -> bool {
        self.ends_in(
            "Some None Ok Err Emit Skip ok ok_or ok_or_else then then_some get filter map map_err and_then \
             copied strip_prefix strip_suffix from_utf8 from_str_radix next next_back nth last",
        )
    }

    /// Whether the last expression is one of `names`, or a call of one.
    fn ends_in(&self, names: &str) -> bool {
        let mut trees = rust::visible(self.body.clone());
        loop {
            match trees.pop() {
                Some(TokenTree::Group(block)) if block.delimiter() == Delimiter::Brace => {
                    trees = rust::visible(block.stream())
                }
                Some(TokenTree::Group(call)) if call.delimiter() == Delimiter::Parenthesis => {}
                Some(comma) if is_punct(&comma, ',') => {}
                last => {
                    // In `None => return Err(…)`, the value is that of another arm.
                    let is_returned = trees.last().is_some_and(|tree| is_word(tree, "return"));
                    return !is_returned
                        && last
                            .is_some_and(|last| names.split(' ').any(|name| is_word(&last, name)));
                }
            }
        }
    }

    /// A `?` that can only return from this closure.
    pub fn question_mark(&self) -> Option<Span> {
        let flat = rust::flattened(self.body.clone());
        // After any of these it may belong to an inner function, or to a macro's own syntax.
        let mut own = flat.iter().take_while(|tree| {
            !["|", "!", "fn", "async", "try"].contains(&tree.to_string().as_str())
        });
        own.find(|tree| is_punct(tree, '?')).map(TokenTree::span)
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

    pub fn names_emit(&self) -> bool {
        rust::mentions(self.written(), &["emit", "emit_at"])
    }

    /// Whether it is a function, or a closure that uses `lex` other than as `lex.member`.
    pub fn hands_on_lex(&self) -> bool {
        let Some(closure) = self.closure() else { return true };
        let (lex, flat) = (closure.lex_name(), rust::flattened(closure.body.clone()));
        let is_member = |index: usize| flat.get(index + 1).is_some_and(|it| is_punct(it, '.'));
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
