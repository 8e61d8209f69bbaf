//! The names and types that all parts of the output share.

use automata_analysis::construct::{Encoding, ModeId};
use automata_analysis::resolve::{Lexicon, Sources};
use automata_syntax::parse::generics::{GenericName, GenericParameter};
use automata_syntax::parse::rust::{Lifetime, has_lifetime, mentions, replaced};
use automata_theory::{CollectVec, vec_of};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

pub struct Signature<'a> {
    pub lexicon: &'a Lexicon,
    pub name: &'a Ident,
    /// The enum with its parameters.
    pub token: TokenStream,
    pub kind: Ident,
    /// The enum of modes, or `()`.
    pub mode: TokenStream,
    pub source: TokenStream,
    pub state: TokenStream,
    pub error: TokenStream,
    /// The lifetime of the input.
    pub src: Lifetime,
    /// `src` if the enum does not have it, then whatever else the state and the error borrow for.
    pub other_lifetimes: Vec<Lifetime>,
    /// Whether the enum can have any lifetime for the input, with one state and one error type.
    pub can_lend: bool,
}

impl<'a> Signature<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let Lexicon { name, generics, options, .. } = lexicon;
        let src = generics.input.clone().unwrap_or_else(|| Lifetime::new("src"));
        let mut borrows = Borrows::default();
        let state = options
            .state
            .as_ref()
            .map_or(quote!(()), |state| borrows.name_all(state.to_token_stream()));
        borrows.elided = Some(src.clone());
        let error = options.error.as_ref().map_or(quote!(::core::convert::Infallible), |error| {
            borrows.name_all(error.to_token_stream())
        });
        let is_bound = has_lifetime(&generics.predicates, &src)
            || generics.parameters.iter().any(|it| {
                match it.name == GenericName::Lifetime(src.clone()) {
                    // The lifetime itself is two tokens.
                    true => it.declaration.clone().into_iter().count() > 2,
                    false => has_lifetime(&it.declaration, &src),
                }
            });
        let can_lend = !borrows.free.contains(&src) && !is_bound;
        let others = borrows.free.into_iter().filter(|free| *free != src);
        let other_lifetimes = [src.clone()]
            .into_iter()
            .chain(others)
            .filter(|it| generics.lifetimes().all(|own| own != it));
        Signature {
            lexicon,
            name,
            token: applied(lexicon, &src),
            kind: options
                .kind_name
                .clone()
                .unwrap_or_else(|| format_ident!("{name}Kind", span = name.span())),
            mode: if lexicon.has_modes() {
                format_ident!("{name}Mode", span = name.span()).into_token_stream()
            } else {
                quote!(())
            },
            source: if options.encoding == Encoding::Text {
                quote!(__rt::str)
            } else {
                quote!([__rt::u8])
            },
            state,
            error,
            other_lifetimes: other_lifetimes.collect_vec(),
            src,
            can_lend,
        }
    }

    /// The enum, with `input` for the input's lifetime.
    pub fn token_for(&self, input: &str) -> TokenStream {
        applied(self.lexicon, &Lifetime::new(input))
    }

    /// The error type, with `'static` for each lifetime that the enum does not have.
    pub fn lasting_error(&self) -> TokenStream {
        Borrows { erased: self.other_lifetimes.clone(), ..Borrows::default() }
            .name_all(self.error.clone())
    }

    /// The parameters of the enum, as an `impl` declares them.
    pub fn parameters(&self) -> TokenStream {
        let parameters = self.lexicon.generics.parameters.iter().map(|it| &it.declaration);
        quote!(#(#parameters),*)
    }

    /// The same after the other lifetimes.
    pub fn all_parameters(&self) -> TokenStream {
        let (lifetimes, own) = (&self.other_lifetimes, self.parameters());
        quote!(#(#lifetimes,)* #own)
    }

    /// The enum's `where` clause.
    pub fn bounds(&self) -> Option<TokenStream> {
        let predicates = &self.lexicon.generics.predicates;
        (!predicates.is_empty()).then(|| quote!(where #predicates))
    }

    /// The same, with what it takes to fill the fields whose type is a parameter.
    pub fn all_bounds(&self) -> TokenStream {
        let Lexicon { generics, rules, .. } = self.lexicon;
        let types = vec_of(
            generics
                .parameters
                .iter()
                .filter(|it| matches!(it.name, GenericName::Type(_)))
                .map(|it| it.name.ident().to_string()),
        );
        let types = vec_of(types.iter().map(String::as_str));
        let filled = rules.iter().filter(|rule| {
            !types.is_empty() && rule.action.is_none() && rule.sources != Sources::Nothing
        });
        let targets =
            filled.flat_map(|rule| self.lexicon.fields_of(rule)).map(|field| field.target());
        let (parsed, predicates) =
            (targets.filter(|ty| mentions(ty, &types)), &generics.predicates);
        quote!(where #predicates #(#parsed: ::core::str::FromStr,)*)
    }

    /// What lets the enum borrow for any lifetime: a field such as `&'src T` needs `T` to outlive it.
    pub fn lending_bounds(&self) -> TokenStream {
        let fields = self.lexicon.variants.iter().flat_map(|variant| &variant.fields);
        let borrowing = vec_of(fields.filter(|field| has_lifetime(&field.ty, &self.src)));
        let lasting =
            self.lexicon.generics.parameters.iter().filter(|GenericParameter { name, .. }| {
                !matches!(name, GenericName::Const(_))
                    && *name != GenericName::Lifetime(self.src.clone())
                    && borrowing
                        .iter()
                        .any(|field| mentions(&field.ty, &[&name.ident().to_string()]))
            });
        let names = lasting.map(|parameter| &parameter.name);
        quote!(#(#names: 'static,)*)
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

/// The enum with its parameters, and `input` for the input's lifetime.
fn applied(Lexicon { name, generics, .. }: &Lexicon, input: &Lifetime) -> TokenStream {
    let own = generics.input.as_ref().map(|own| own.to_token_stream().to_string());
    let renamed = |it: &TokenStream| {
        replaced(it.clone(), &|word| {
            (Some(word) == own.as_deref()).then(|| input.to_token_stream())
        })
    };
    let arguments = vec_of(generics.arguments.iter().map(renamed));
    if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) }
}

/// The lifetimes of a type.
#[derive(Default)]
struct Borrows {
    free: Vec<Lifetime>,
    /// Those of a `for<…>`.
    bound: Vec<Ident>,
    /// What an elided one means, if not one of its own.
    elided: Option<Lifetime>,
    /// Those to replace by `'static`.
    erased: Vec<Lifetime>,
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
        if self.erased.contains(&lifetime) {
            return Lifetime::new("static");
        } else if in_binder {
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
        let lifetime = self
            .elided
            .clone()
            .unwrap_or_else(|| Lifetime::new(&format!("state{}", self.free.len())));
        self.free.push(lifetime.clone());
        lifetime
    }
}
