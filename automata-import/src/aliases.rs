//! What a file calls the items of logos.

use super::draft::{ends_with, extent, extent_of, for_each_list, is_body, starts_with};
use super::version::Version;
use automata_syntax::parse::TokenReader;
use automata_syntax::parse::rust::{is_punct, is_word};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::ops::Range;
use syn::UseTree;

/// The items of logos, and their names in `compat`.
pub const ITEMS: &[(&str, &str)] = &[
    ("Filter", "Filter"),
    ("FilterResult", "FilterResult"),
    ("Lexer", "Bare"),
    ("Logos", "Tokens"),
    ("Skip", "Skip"),
    ("Span", "Span"),
    ("SpannedIter", "Spanned"),
    ("skip", "skip"),
];

/// A `use logos::…;`.
pub struct Import {
    pub place: Range<usize>,
    pub span: Span,
    pub visibility: String,
    /// Each item, with its name in this file.
    pub items: Vec<(String, String)>,
}

/// Its imports from logos, and its names for lexers.
#[derive(Default)]
pub struct Aliases {
    pub version: Version,
    pub imports: Vec<Import>,
    /// Each `type Name<'a> = Lexer<'a, Token>`: its name, and the type.
    aliases: Vec<(String, Vec<TokenTree>)>,
}

impl Aliases {
    pub fn new(tokens: &TokenStream, version: Version) -> Aliases {
        let mut names = Aliases { version, ..Aliases::default() };
        for_each_list(tokens, &mut |trees| {
            names.imports.extend((0..trees.len()).filter_map(|index| import(trees, index)))
        });
        for_each_list(tokens, &mut |trees| {
            for item in (0..trees.len())
                .map(|index| &trees[index..])
                .filter(|item| starts_with(item, "type _"))
            {
                let ty = item
                    .iter()
                    .skip_while(|it| !is_punct(it, '='))
                    .skip(1)
                    .take_while(|it| !is_punct(it, ';'));
                let ty = Vec::from_iter(ty.cloned());
                names.aliases.extend(names.is_lexer(&ty).then(|| (item[1].to_string(), ty)));
            }
        });
        names
    }

    /// The item of logos that `word` stands for.
    pub fn original(&self, word: &TokenTree) -> Option<&str> {
        self.imports
            .iter()
            .flat_map(|it| &it.items)
            .find(|(_, name)| is_word(word, name))
            .map(|(item, _)| item.as_str())
    }

    pub fn is_imported_lexer(&self, word: &TokenTree) -> bool {
        self.original(word) == Some("Lexer")
    }

    pub fn is_lexer(&self, ty: &[TokenTree]) -> bool {
        let is_named = |first: &TokenTree| {
            self.is_imported_lexer(first)
                || self.aliases.iter().any(|(name, _)| is_word(first, name))
        };
        starts_with(ty, "logos : : Lexer")
            || starts_with(ty, ": : logos : : Lexer")
            || ty.first().is_some_and(is_named)
    }

    /// The lifetime and the token type of the lexer type `ty`.
    pub fn lexer_arguments(&self, ty: &[TokenTree], text: &str) -> Option<(String, String)> {
        let inside = ty
            .iter()
            .position(|it| is_punct(it, '<'))
            .map_or(&[][..], |open| &ty[open + 1..ty.len() - 1]);
        let mut arguments = TokenReader::new(inside.iter().cloned().collect(), Span::call_site());
        let mut next = || {
            Some(arguments.take_to_comma())
                .filter(|it| !it.is_empty())
                .inspect(|_| _ = arguments.eat(","))
        };
        let lifetime =
            if starts_with(inside, "'") { text[extent(&next()?)].to_owned() } else { "'_".into() };
        let Some((_, target)) = self
            .aliases
            .iter()
            .find(|(name, target)| is_word(&ty[0], name) && extent_of(target) != extent_of(ty))
        else {
            return Some((lifetime, text[extent(&next()?)].to_owned()));
        };
        let (own, token) = self.lexer_arguments(target, text)?;
        Some((lifetime.clone(), token.replace(&own, &lifetime)))
    }
}

fn import(trees: &[TokenTree], index: usize) -> Option<Import> {
    let rest = &trees[index..];
    ["use logos", "use : : logos", "extern crate logos"]
        .iter()
        .any(|it| starts_with(rest, it))
        .then_some(())?;
    let start = index
        - ["pub ()", "pub"]
            .iter()
            .find(|it| ends_with(&trees[..index], it))
            .map_or(0, |it| it.split(' ').count());
    let end = index + rest.iter().position(|it| is_punct(it, ';'))?;
    let mut pending = Vec::from_iter(
        syn::parse2::<syn::ItemUse>(trees[index..=end].iter().cloned().collect()).map(|it| it.tree),
    );
    let mut items = Vec::new();
    while let Some(tree) = pending.pop() {
        match tree {
            UseTree::Path(path) => pending.push(*path.tree),
            UseTree::Group(group) => pending.extend(group.items.into_iter().rev()),
            UseTree::Name(it) => items.push((it.ident.to_string(), it.ident.to_string())),
            UseTree::Rename(it) => items.push((it.ident.to_string(), it.rename.to_string())),
            UseTree::Glob(_) => {
                items.extend(ITEMS.iter().map(|(item, _)| (item.to_string(), item.to_string())))
            }
        }
    }
    let visibility =
        TokenStream::from_iter(trees[start..index].iter().cloned()).to_string().replace(" (", "(");
    Some(Import { place: extent_of(&trees[start..=end]), span: rest[0].span(), visibility, items })
}

/// Each type parameter that is bound by `Logos`, with the place of its item's body.
pub fn generics(tokens: &TokenStream) -> Vec<(String, Range<usize>)> {
    let mut found = Vec::new();
    for_each_list(tokens, &mut |trees| {
        let bounds = (0..trees.len()).map(|index| &trees[index..]).filter(|rest| {
            starts_with(rest, "_ : Logos") || starts_with(rest, "_ : logos : : Logos")
        });
        found.extend(bounds.filter_map(|rest| {
            Some((rest[0].to_string(), extent(rest.iter().find(|it| is_body(it))?)))
        }));
    });
    found
}
