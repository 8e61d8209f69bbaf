//! What comes after a match: the step, the action and the fields.

use crate::{ErrorKind, Grammar, Lexeme, Source};
use automata_engine::modes::Step;
use core::str::FromStr;

/// What running a rule gives: a token, nothing for a skip, or an error.
pub type Accepted<T> = Result<Option<T>, ErrorKind<<T as Grammar>::Error>>;

/// Fills the field of `variant`, which has no action.
#[inline]
pub fn parse<F: FromStr, E>(
    text: &(impl Source + ?Sized),
    variant: &'static str,
) -> Result<F, ErrorKind<E>> {
    let field = text.to_str().and_then(|text| text.parse().ok());
    field.ok_or(ErrorKind::InvalidField { variant })
}

/// Takes a rule's own step.
#[inline]
pub fn step<T: Grammar, S>(
    lex: &mut Lexeme<'_, T, S>,
    step: Step<T::Mode>,
) -> Result<(), ErrorKind<T::Error>> {
    lex.has_effects = true;
    Ok(lex.step(step)?)
}

/// Comes before an action that is known to read past its match, which a stream
/// refuses. Given only a part of the remainder, the action might panic.
#[inline]
pub fn need_remainder<T: Grammar, S>(lex: &Lexeme<'_, T, S>) -> Result<(), ErrorKind<T::Error>> {
    if !lex.is_streamed {
        return Ok(());
    }
    lex.seen.remainder.set();
    Err(ErrorKind::InvalidSpan)
}

/// Runs an action. The signature gives a closure its types.
#[inline]
pub fn act<'src, T: Grammar, S, F>(
    lex: &mut Lexeme<'src, T, S>,
    action: impl FnOnce(&mut Lexeme<'src, T, S>) -> Result<F, T::Error>,
) -> Result<F, ErrorKind<T::Error>> {
    lex.has_effects = true;
    let result = action(lex);
    match lex.take_fault() {
        Some(fault) => Err(fault),
        None => result.map_err(ErrorKind::Action),
    }
}

/// Runs a function, which may return the field or a `Result` of it.
#[inline]
pub fn call<'src, F, T: Grammar, S, R: IntoField<F, T::Error>>(
    lex: &mut Lexeme<'src, T, S>,
    action: impl FnOnce(&mut Lexeme<'src, T, S>) -> R,
) -> Result<F, ErrorKind<T::Error>> {
    act(lex, |lex| action(lex).into_field())
}

/// What a function may return for a field of type `F`.
#[diagnostic::on_unimplemented(
    message = "this action returns `{Self}`, but its rule needs `{F}` or a `Result` of it",
    label = "returns `{Self}`"
)]
pub trait IntoField<F, E> {
    /// The field, or the action's error.
    fn into_field(self) -> Result<F, E>;
}

#[diagnostic::do_not_recommend]
impl<F, E> IntoField<F, E> for F {
    #[inline]
    fn into_field(self) -> Result<F, E> {
        Ok(self)
    }
}

impl<F, E: From<Cause>, Cause> IntoField<F, E> for Result<F, Cause> {
    #[inline]
    fn into_field(self) -> Result<F, E> {
        self.map_err(E::from)
    }
}
