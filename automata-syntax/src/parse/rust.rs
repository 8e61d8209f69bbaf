//! The Rust inside a grammar: attributes, types and lifetimes.
//!
//! It is passed on as tokens. rustc explains mistakes in it best, macro users need not
//! compile a parser for Rust, and no feature of such a parser can change what we accept.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// The words that cannot name a variant or a definition.
const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// Whether `word`, which is an identifier, can name something.
pub fn is_name(word: &str) -> bool {
    // Splitting the list for each of 5,000 variants is slow.
    (word.starts_with(char::is_uppercase) && word != "Self")
        || !KEYWORDS.split(' ').any(|it| it == word)
}

/// The name without its `r#`.
pub fn unraw(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}

pub fn is_punct(tree: &TokenTree, expected: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == expected)
}

pub fn is_word(tree: &TokenTree, expected: &str) -> bool {
    matches!(tree, TokenTree::Ident(word) if word == expected)
}

/// The tokens without the invisible groups that `macro_rules!` puts around its fragments.
pub fn visible(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => visible(group.stream()),
        other => vec![other],
    };
    tokens.into_iter().flat_map(open).collect()
}

/// The tokens with the insides of their groups in place of the groups.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |tree| match tree {
        TokenTree::Group(group) => flattened(group.stream()),
        other => vec![other],
    };
    tokens.into_iter().flat_map(open).collect()
}

/// `tokens` with something else for each lifetime and each word that `replace` knows. A lifetime comes with its `'`.
pub fn replaced(
    tokens: TokenStream,
    replace: &impl Fn(&str) -> Option<TokenStream>,
) -> TokenStream {
    let (mut output, mut trees) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(tree) = trees.next() {
        if let TokenTree::Group(group) = &tree {
            let mut inside = Group::new(group.delimiter(), replaced(group.stream(), replace));
            inside.set_span(group.span());
            inside.to_tokens(&mut output);
            continue;
        }
        let name = trees.next_if(|_| is_punct(&tree, '\''));
        let written = TokenStream::from_iter([tree].into_iter().chain(name));
        output.extend(replace(&written.to_string()).unwrap_or(written));
    }
    output
}

/// Whether `lifetime` is among `tokens`, at any depth.
pub fn has_lifetime(tokens: &impl ToTokens, lifetime: &Lifetime) -> bool {
    flattened(tokens.to_token_stream())
        .windows(2)
        .any(|pair| Lifetime::starting(pair).as_ref() == Some(lifetime))
}

/// Whether one of `words` is among `tokens`, at any depth.
pub fn mentions(tokens: &impl ToTokens, words: &[&str]) -> bool {
    let trees = flattened(tokens.to_token_stream());
    trees.iter().any(|tree| words.iter().any(|word| is_word(tree, word)))
}

/// `#[name(arguments)]`, or any other outer attribute.
#[derive(Clone)]
pub struct Attribute {
    /// Empty if its path is longer than one word.
    pub name: String,
    pub arguments: Option<Group>,
    tokens: TokenStream,
}

impl Attribute {
    pub fn new(hash: TokenTree, brackets: Group) -> Attribute {
        let (name, arguments) = match &visible(brackets.stream())[..] {
            [_, colon, ..] if is_punct(colon, ':') => (String::new(), None),
            [TokenTree::Ident(name), TokenTree::Group(group)] => {
                (name.to_string(), Some(group.clone()))
            }
            [TokenTree::Ident(name), ..] => (name.to_string(), None),
            _ => (String::new(), None),
        };
        Attribute { name, arguments, tokens: TokenStream::from_iter([hash, brackets.into()]) }
    }

    pub fn is_doc(&self) -> bool {
        self.name == "doc"
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

#[derive(Clone, PartialEq)]
pub struct Lifetime(pub Ident);

impl Lifetime {
    pub fn new(name: &str) -> Lifetime {
        Lifetime(Ident::new(name, Span::call_site()))
    }

    /// The lifetime that `trees` start with.
    pub fn starting(trees: &[TokenTree]) -> Option<Lifetime> {
        match trees {
            [quote, TokenTree::Ident(name), ..] if is_punct(quote, '\'') => {
                Some(Lifetime(name.clone()))
            }
            _ => None,
        }
    }
}

impl ToTokens for Lifetime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut quote = Punct::new('\'', Spacing::Joint);
        quote.set_span(self.0.span());
        tokens.extend([TokenTree::from(quote), self.0.clone().into()]);
    }
}

#[derive(Clone)]
pub struct Type(pub TokenStream);

impl Type {
    /// Its tokens, without any parentheses around them all.
    pub fn trees(&self) -> Vec<TokenTree> {
        let trees = visible(self.0.clone());
        match &trees[..] {
            [TokenTree::Group(group)]
                if group.delimiter() == Delimiter::Parenthesis
                    && !group.stream().is_empty()
                    && !group.stream().into_iter().any(|tree| is_punct(&tree, ',')) =>
            {
                Type(group.stream()).trees()
            }
            _ => trees,
        }
    }

    /// The `T` of `Option<T>`.
    pub fn inside_option(&self) -> Option<Type> {
        let trees = self.trees();
        let open = trees.iter().position(|tree| is_punct(tree, '<'))?;
        let path = spelling(&trees[..open]);
        let is_option = ["Option", "core::option::Option", "std::option::Option"]
            .contains(&path.trim_matches(':'));
        let (close, inside) = trees[open + 1..].split_last()?;
        (is_option && is_punct(close, '>')).then(|| Type(inside.iter().cloned().collect()))
    }

    /// As text, to compare and to show.
    pub fn spelling(&self) -> String {
        spelling(&self.trees())
    }
}

impl ToTokens for Type {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// `trees` as text, with the same spaces however they were written.
pub fn spelling(trees: &[TokenTree]) -> String {
    let mut text = String::new();
    for tree in trees {
        let part = match tree {
            TokenTree::Group(group) => {
                let inside = spelling(&visible(group.stream()));
                match group.delimiter() {
                    Delimiter::Bracket => format!("[{inside}]"),
                    Delimiter::Brace => format!("{{{inside}}}"),
                    _ => format!("({inside})"),
                }
            }
            other => other.to_string(),
        };
        let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let is_apart = part.starts_with(is_letter) || part.starts_with('[');
        if text.ends_with([',', ';']) || (text.ends_with(is_letter) && is_apart) {
            text.push(' ');
        }
        text += &part;
    }
    text
}
