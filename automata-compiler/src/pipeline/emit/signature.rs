//! The names and types that all parts of the output share.

use crate::pipeline::construct::{Encoding, ModeId};
use crate::pipeline::parse::rust::Lifetime;
use crate::pipeline::resolve::Lexicon;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

pub struct Signature<'a> {
    pub lexicon: &'a Lexicon,
    pub name: &'a Ident,
    /// The enum with its lifetime.
    pub token: TokenStream,
    pub kind: Ident,
    /// The enum of modes, or `()`.
    pub mode: TokenStream,
    pub source: TokenStream,
    pub state: TokenStream,
    pub error: TokenStream,
    /// The lifetime of the input.
    pub src: Lifetime,
    /// `src`, if the enum has it.
    pub token_lifetime: Option<&'a Lifetime>,
    /// `src` if the enum does not have it, then whatever else the state borrows for.
    pub other_lifetimes: Vec<Lifetime>,
    /// Whether neither the state nor the error borrows the input.
    pub can_lend: bool,
}

impl<'a> Signature<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let (name, token_lifetime) = (&lexicon.name, lexicon.lifetime.as_ref());
        let src = token_lifetime.cloned().unwrap_or_else(|| Lifetime::new("src"));
        let mut borrows = Borrows::default();
        let state = lexicon
            .options
            .state
            .as_ref()
            .map_or(quote!(()), |state| borrows.name_all(state.to_token_stream()));
        let mut in_error = Borrows::default();
        in_error.name_all(lexicon.options.error.to_token_stream());
        let can_lend = !borrows.free.contains(&src) && !in_error.free.contains(&src);
        let own = token_lifetime.is_none().then(|| src.clone());
        let other_lifetimes =
            own.into_iter().chain(borrows.free.into_iter().filter(|free| *free != src)).collect();
        Signature {
            lexicon,
            name,
            token: token_lifetime.map_or(quote!(#name), |src| quote!(#name<#src>)),
            kind: format_ident!("{name}Kind", span = name.span()),
            mode: if lexicon.has_modes() {
                format_ident!("{name}Mode", span = name.span()).into_token_stream()
            } else {
                quote!(())
            },
            source: if lexicon.options.encoding == Encoding::Text {
                quote!(__rt::str)
            } else {
                quote!([__rt::u8])
            },
            state,
            error: lexicon
                .options
                .error
                .as_ref()
                .map_or(quote!(::core::convert::Infallible), ToTokens::to_token_stream),
            src,
            token_lifetime,
            other_lifetimes,
            can_lend,
        }
    }

    /// The enum's `#[cfg]` attributes, which every item must share.
    pub fn conditions(&self) -> TokenStream {
        let conditions = self.lexicon.attributes.iter().filter(|attribute| attribute.name == "cfg");
        quote!(#(#conditions)*)
    }

    pub fn mode_value(&self, id: ModeId) -> TokenStream {
        let (mode, variant) = (&self.mode, &self.lexicon.modes[id.index()].variant);
        quote!(#mode::#variant)
    }
}

/// The lifetimes of a type.
#[derive(Default)]
struct Borrows {
    free: Vec<Lifetime>,
    /// Those of a `for<…>`.
    bound: Vec<Ident>,
}

impl Borrows {
    /// Gives each elided lifetime a name, and collects the free ones.
    fn name_all(&mut self, tokens: TokenStream) -> TokenStream {
        let is_punct = |tree: Option<&TokenTree>, expected| matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == expected);
        let (mut named, mut in_binder, mut after_name) = (TokenStream::new(), false, false);
        let mut trees = tokens.into_iter().peekable();
        while let Some(tree) = trees.next() {
            match &tree {
                TokenTree::Punct(quote) if quote.as_char() == '\'' => {
                    if let Some(TokenTree::Ident(ident)) = trees.next() {
                        self.lifetime(ident, in_binder).to_tokens(&mut named);
                    }
                }
                TokenTree::Punct(and) if and.as_char() == '&' && !is_punct(trees.peek(), '\'') => {
                    let lifetime = self.fresh();
                    named.extend(quote!(&#lifetime));
                }
                // The parentheses of `Fn(&str)` have their own rules of elision.
                TokenTree::Group(group)
                    if !(after_name && group.delimiter() == Delimiter::Parenthesis) =>
                {
                    let mut inside = Group::new(group.delimiter(), self.name_all(group.stream()));
                    inside.set_span(group.span());
                    inside.to_tokens(&mut named);
                }
                other => other.to_tokens(&mut named),
            }
            in_binder = matches!(&tree, TokenTree::Ident(word) if word == "for")
                || (in_binder && !is_punct(Some(&tree), '>'));
            after_name = matches!(&tree, TokenTree::Ident(word) if word != "mut");
        }
        named
    }

    fn lifetime(&mut self, ident: Ident, in_binder: bool) -> Lifetime {
        if ident == "_" {
            return self.fresh();
        }
        let lifetime = Lifetime(ident.clone());
        if in_binder {
            self.bound.push(ident);
        } else if ident != "static"
            && !self.bound.contains(&ident)
            && !self.free.contains(&lifetime)
        {
            self.free.push(lifetime.clone());
        }
        lifetime
    }

    fn fresh(&mut self) -> Lifetime {
        let lifetime = Lifetime::new(&format!("state{}", self.free.len()));
        self.free.push(lifetime.clone());
        lifetime
    }
}
