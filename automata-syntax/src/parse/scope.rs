//! What a name means. The newer words of the language are not reserved, so a user's name comes first.

use super::ast::{Definition, Expr, ExprKind, Literal, Value};
use super::tokens::TokenReader;
use automata_theory::Set;
use proc_macro2::Ident;

/// The words that can follow a pattern, each with the word that must come next.
const SOFT_KEYWORDS: [(&str, Option<&str>); 5] = [
    ("after", None),
    ("closed", Some("by")),
    ("counted", Some("by")),
    ("escaped", Some("by")),
    ("nesting", None),
];

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub definitions: &'a [Definition],
    /// Inside a definition: its name and its parameters.
    pub defining: Option<(&'a Ident, &'a [Ident])>,
    /// Inside a closer: the opener, whose captures it can name.
    pub opener: Option<&'a Expr>,
}

impl<'a> Scope<'a> {
    pub fn new(definitions: &'a [Definition]) -> Self {
        Scope { definitions, defining: None, opener: None }
    }

    /// Whether `word` comes next, as a word of the language.
    pub fn is_keyword(self, tokens: &TokenReader, word: &str) -> bool {
        let second = SOFT_KEYWORDS.iter().find(|it| it.0 == word).and_then(|it| it.1);
        tokens.is_word(word)
            && second.is_none_or(|second| tokens.ident_at(1).is_some_and(|next| next == second))
            && !self.is_local(word)
            && self.definitions.iter().all(|definition| definition.name != word)
    }

    /// Moves past `word` and its `by`, if they come next.
    pub fn eat_keyword(self, tokens: &mut TokenReader, word: &str) -> bool {
        let has_second = SOFT_KEYWORDS.contains(&(word, Some("by")));
        self.is_keyword(tokens, word)
            && tokens.eat_word(word)
            && (!has_second || tokens.eat_word("by"))
    }

    pub fn ends_pattern(self, tokens: &TokenReader) -> bool {
        SOFT_KEYWORDS.iter().any(|(word, _)| self.is_keyword(tokens, word))
    }

    /// Whether `name(…)` is a call, and not a name before a group.
    pub fn takes_arguments(self, name: &Ident) -> bool {
        let own = self.defining.into_iter();
        let mut all = self.definitions.iter().map(|it| (&it.name, &it.parameters[..])).chain(own);
        all.any(|(other, parameters)| other == name && !parameters.is_empty())
            && !self.is_local(&name.to_string())
    }

    fn is_local(self, word: &str) -> bool {
        self.defining.is_some_and(|(_, parameters)| parameters.iter().any(|it| it == word))
            || self.opener.is_some_and(|opener| self.has_capture(opener, word))
    }

    fn has_capture(self, opener: &Expr, word: &str) -> bool {
        let (mut pending, mut seen) = (vec![opener], Set::default());
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Capture(Some(name), _) if name == word => return true,
                ExprKind::Literal(Literal { value: Value::Regex(text), .. })
                    if text.contains(&format!("<{word}>")) =>
                {
                    return true;
                }
                ExprKind::Name(name) | ExprKind::Call(name, _) if seen.insert(name.to_string()) => {
                    let named = self.definitions.iter().filter(|it| it.name == *name);
                    pending.extend(named.flat_map(|it| &it.pattern));
                }
                _ => {}
            }
            pending.extend(expr.parts());
        }
        false
    }
}
