//! Mistakes in a grammar.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use std::fmt::Display;

/// A run of tokens. Stable Rust cannot join spans, so we keep both ends.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub first: Span,
    pub last: Span,
}

impl Region {
    pub fn of(tokens: &impl ToTokens) -> Region {
        let mut spans = tokens.to_token_stream().into_iter().map(|tree| tree.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Region { first, last: spans.last().unwrap_or(first) }
    }

    pub fn to(self, end: Region) -> Region {
        Region { first: self.first, last: end.last }
    }
}

impl From<Span> for Region {
    fn from(span: Span) -> Self {
        Region { first: span, last: span }
    }
}

/// One mistake: a lower-case sentence, then lines that show or mend it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub region: Region,
    pub message: String,
}

impl Diagnostic {
    pub fn new(region: impl Into<Region>, message: impl Display) -> Self {
        Diagnostic { region: region.into(), message: message.to_string() }
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.message += &format!("\nnote: {note}");
        self
    }

    pub fn help(mut self, help: impl Display) -> Self {
        self.message += &format!("\nhelp: {help}");
        self
    }

    /// Suggests the one of `names` that is nearest to `unknown`, or else gives `otherwise`.
    pub fn suggest<'a>(
        self,
        unknown: &str,
        names: impl IntoIterator<Item = &'a str>,
        otherwise: impl Display,
    ) -> Self {
        match nearest(unknown, names) {
            Some(nearest) => self.help(format_args!("did you mean `{nearest}`?")),
            None => self.help(otherwise),
        }
    }

    pub fn to_compile_error(&self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.region.last);
        let arguments = quote_spanned!(self.region.last=> { #message });
        quote_spanned!(self.region.first=> ::core::compile_error! #arguments)
    }

    /// A stable macro can warn only through a lint. The `warn` keeps `deny(warnings)` from failing the build.
    pub fn to_warning(&self) -> TokenStream {
        let (message, usage) = (&self.message, quote_spanned!(self.region.first=> RULE));
        let definition = quote_spanned!(self.region.first=> const RULE: () = (););
        quote::quote! {
            #[warn(warnings, deprecated)]
            const _: () = {
                #[deprecated(note = #message)]
                #definition
                #usage
            };
        }
    }
}

/// The mistakes found so far.
#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<Diagnostic>,
    /// What is allowed, but likely a mistake.
    pub warnings: Vec<Diagnostic>,
}

/// Proof that a mistake is in the [`Diagnostics`], so that no second one is reported for it.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

impl Reported {
    /// For a parameter that has no argument yet. Each call reports what depends on it.
    pub const LATER: Reported = Reported(());
}

impl Diagnostics {
    pub fn report(&mut self, mistake: impl Into<Diagnostic>) -> Reported {
        self.errors.push(mistake.into());
        Reported(())
    }

    pub fn check<T>(&mut self, result: Result<T, impl Into<Diagnostic>>) -> Result<T, Reported> {
        result.map_err(|mistake| self.report(mistake))
    }

    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn len(&self) -> usize {
        self.errors.len()
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.errors.into_iter()
    }
}

/// The one of `names` that `unknown` is likely a misspelling of.
pub fn nearest<'a>(unknown: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (distance, name) =
        names.into_iter().map(|name| (edit_distance(unknown, name), name)).min()?;
    (distance <= unknown.len().div_ceil(3)).then_some(name)
}

/// The number of insertions, deletions, changes and swaps between two names, ignoring case.
fn edit_distance(a: &str, b: &str) -> usize {
    let letters = |name: &str| Vec::from_iter(name.to_lowercase().chars().take(64));
    let (a, b) = (letters(a), letters(b));
    let mut rows = vec![Vec::from_iter(0..=b.len())];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]) {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
