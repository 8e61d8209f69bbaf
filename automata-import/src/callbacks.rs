//! The functions and closures that take logos's lexer.
//!
//! Most only look at the match, and get a `Lexeme`. One that *drives* the lexer, by `next` or
//! `morph`, gets a `Bare`, and a rule calls it through `compat::drive`.

use super::aliases::Aliases;
use super::derived::Derived;
use super::draft::{Draft, ends_with, extent, extent_of, for_each_list, in_scope, starts_with};
use automata_syntax::parse::TokenReader;
use automata_syntax::parse::rust::{flattened, is_punct, is_word, mentions};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use std::ops::Range;

/// The methods of logos's lexer that a `Lexeme` has too, under some name.
const LOOKING: &[&str] =
    &["slice", "span", "range", "remainder", "source", "bump", "bump_unchecked", "extras"];

/// A function with a parameter `name: &mut Lexer<…>`.
struct Function {
    name: String,
    /// The place of the items around it.
    scope: Range<usize>,
    parameter: String,
    /// Without the `&mut`.
    ty: Vec<TokenTree>,
    output: TokenStream,
    body: TokenStream,
    drives: bool,
    /// Whether other crates or a trait may rely on its signature.
    is_fixed: bool,
}

pub struct Functions<'a> {
    names: &'a Aliases,
    all: Vec<Function>,
}

impl<'a> Functions<'a> {
    pub fn new(tokens: &TokenStream, names: &'a Aliases) -> Self {
        let mut functions = Functions { names, all: Vec::new() };
        for_each_list(tokens, &mut |trees| {
            let starts = (0..trees.len()).filter(|&index| starts_with(&trees[index..], "fn _"));
            functions.all.extend(starts.filter_map(|index| {
                function(&trees[index..], names)
                    .map(|it| Function { scope: extent_of(trees), ..it })
            }));
        });
        while let Some(index) = functions
            .all
            .iter()
            .position(|it| !it.drives && (it.is_fixed || functions.drives(&it.parameter, &it.body)))
        {
            functions.all[index].drives = true;
        }
        functions
    }

    /// Whether `body` does more with `parameter` than a `Lexeme` allows.
    fn drives(&self, parameter: &str, body: &TokenStream) -> bool {
        let mut drives = false;
        for_each_list(body, &mut |trees| {
            for index in 0..trees.len() {
                let (before, rest) = trees.split_at(index);
                if is_word(&rest[0], parameter) && !ends_with(before, ".") {
                    let is_other_method =
                        starts_with(&rest[1..], ". _") && !mentions(&rest[2], LOOKING);
                    drives |= is_other_method
                        || ["*", "in", "in & mut"]
                            .iter()
                            .any(|it| ends_with(before, it) && !starts_with(&rest[1..], "."));
                }
                let calls = |it: &Function| it.drives && is_word(&rest[0], &it.name);
                drives |= starts_with(rest, "_ ()")
                    && mentions(&rest[1], &[parameter])
                    && self.all.iter().any(calls);
            }
        });
        drives
    }

    /// Gives a `Lexeme` to the functions that need no more. Returns the places of their types.
    pub fn adapt(&self, enums: &[Derived], draft: &mut Draft<'_>) -> Vec<Range<usize>> {
        let looking = self.all.iter().filter(|function| !function.drives);
        let places = looking.map(|Function { parameter, ty, body, .. }| {
            rename_methods(parameter, body, draft);
            draft.replace(extent_of(ty), self.lexeme_type(ty, enums, draft));
            extent_of(ty)
        });
        places.collect()
    }

    fn lexeme_type(&self, ty: &[TokenTree], enums: &[Derived], draft: &Draft<'_>) -> String {
        let (lifetime, token) = self.names.lexer_arguments(ty, draft.text).unwrap_or_default();
        let name = token.split('<').next().unwrap_or_default().trim();
        // Among several, only rustc knows which one a `use` has brought here.
        let named = Vec::from_iter(enums.iter().filter(|it| it.item.ident == name));
        let state = if let [only] = named[..] { Some(only.extras.clone()) } else { None };
        let path = if self.names.is_imported_lexer(&ty[0]) { "" } else { "automata_runtime::" };
        match state {
            Some(None) => format!("{path}Lexeme<{lifetime}, {token}>"),
            Some(Some(state))
                if !flattened(state.clone())
                    .iter()
                    .any(|it| is_punct(it, '\'') || is_punct(it, '&')) =>
            {
                format!("{path}Lexeme<{lifetime}, {token}, {}>", draft.render(extent(&state)))
            }
            _ => format!("automata_runtime::compat::Matched<{lifetime}, {token}>"),
        }
    }

    fn called(&self, callback: &TokenStream) -> Option<&Function> {
        let path = callback.clone().into_iter().take_while(|it| !is_punct(it, '<'));
        let last = path.filter(|it| matches!(it, TokenTree::Ident(_))).last()?;
        let named = self.all.iter().filter(|function| is_word(&last, &function.name));
        in_scope(named.map(|it| (it.scope.clone(), it)), extent(&last).start)
    }

    /// Whether `callback` is `logos::skip`.
    pub fn is_skip(&self, callback: &TokenStream) -> bool {
        let trees = Vec::from_iter(callback.clone());
        (trees.len() <= 6 && ends_with(&trees, "logos : : skip"))
            || matches!(&trees[..], [only] if self.names.original(only) == Some("skip"))
    }

    /// Whether `callback` may give an error, which logos lets be `()`.
    pub fn may_fail(&self, callback: &TokenStream) -> bool {
        let is_fallible = |it: &Function| it.output.to_string().contains("Result");
        match closure(callback) {
            Some((_, body)) => {
                let calls =
                    self.all.iter().any(|it| is_fallible(it) && mentions(&body, &[&it.name]));
                calls
                    || mentions(
                        &body,
                        &["Ok", "Err", "map_err", "ok_or", "ok_or_else", "FilterResult"],
                    )
            }
            None => !self.is_skip(callback) && self.called(callback).is_none_or(is_fallible),
        }
    }

    /// `callback` as it stands after `=>`.
    pub fn action(&self, callback: &TokenStream, draft: &mut Draft<'_>) -> String {
        let drives = match closure(callback) {
            Some((parameter, body)) => self.drives(&parameter, &body),
            None => self.called(callback).is_some_and(|function| function.drives),
        };
        if let Some((parameter, body)) = closure(callback).filter(|_| !drives) {
            rename_methods(&parameter, &body, draft);
        }
        let text = draft.render(extent(callback));
        match callback.clone().into_iter().last() {
            _ if drives => format!("|lex| {}::drive(lex, {text})", self.names.version.compat()),
            Some(TokenTree::Group(_)) if closure(callback).is_none() => {
                format!("|lex| {text}(lex)")
            }
            _ => text,
        }
    }

    /// A parameter, and an expression that runs `callback` on it.
    pub fn applied(&self, callback: &TokenStream, draft: &mut Draft<'_>) -> (String, String) {
        let action = self.action(callback, draft);
        match action.strip_prefix('|').and_then(|rest| rest.split_once('|')) {
            Some((parameter, body)) => (parameter.into(), body.trim().into()),
            None => ("lex".into(), format!("{action}(lex)")),
        }
    }
}

/// The parameter and the body of `|parameter| body`.
fn closure(callback: &TokenStream) -> Option<(String, TokenStream)> {
    let trees = Vec::from_iter(callback.clone());
    starts_with(&trees, "| _ |")
        .then(|| (trees[1].to_string(), trees[3..].iter().cloned().collect()))
}

/// The function that `trees` start with, if it takes a lexer by reference.
fn function(trees: &[TokenTree], names: &Aliases) -> Option<Function> {
    let mut tokens = TokenReader::new(
        trees[2..].iter().take_while(|it| !is_punct(it, ';')).cloned().collect(),
        Span::call_site(),
    );
    if tokens.eat("<") {
        tokens.take_outside_angles(&[">"]);
        tokens.next();
    }
    let mut parameters = TokenReader::inside(&tokens.group(Delimiter::Parenthesis)?);
    let (output, body) =
        (tokens.take_until(|it| it.is_group(Delimiter::Brace)), tokens.group(Delimiter::Brace));
    let mut is_method = false;
    while !parameters.is_empty() {
        let parameter = Vec::from_iter(parameters.take_to_comma());
        parameters.eat(",");
        is_method |= parameter.iter().take(5).any(|it| is_word(it, "self"));
        let name = parameter
            .iter()
            .position(|it| is_punct(it, ':'))
            .and_then(|colon| colon.checked_sub(1));
        let references = ["_ : & ' _ mut", "_ : & mut", "_ : & ' _", "_ : &"];
        let found = name.and_then(|name| {
            Some((name, references.iter().find(|it| starts_with(&parameter[name..], it))?))
        });
        if let Some((name, reference)) = found
            && let ty = &parameter[name + reference.split(' ').count()..]
            && names.is_lexer(ty)
        {
            let (is_fixed, body) =
                (is_method || body.is_none(), body.map(|it| it.stream()).unwrap_or_default());
            let parameter = parameter[name].to_string();
            return Some(Function {
                name: trees[1].to_string(),
                scope: 0..0,
                parameter,
                ty: ty.to_vec(),
                output,
                body,
                drives: false,
                is_fixed,
            });
        }
    }
    None
}

/// Gives logos's methods on `parameter` the names that they have on a `Lexeme`.
fn rename_methods(parameter: &str, body: &TokenStream, draft: &mut Draft<'_>) {
    for_each_list(body, &mut |trees| {
        for (index, call) in trees
            .windows(3)
            .enumerate()
            .filter(|(_, it)| is_word(&it[0], parameter) && is_punct(&it[1], '.'))
        {
            let is_field = ends_with(&trees[..index], ".") && !ends_with(&trees[..index], ". .");
            let renamed = [
                ("slice", "text"),
                ("range", "span"),
                ("bump_unchecked", "bump"),
                ("extras", "state"),
            ]
            .into_iter()
            .find(|(old, _)| is_word(&call[2], old));
            renamed
                .filter(|_| !is_field)
                .into_iter()
                .for_each(|(_, new)| draft.replace(extent(&call[2]), new));
        }
    });
}
