//! What comes after a match: the step and the action.

use crate::compat::{Filter, FilterResult, Skip, infallible};
use crate::reader::{Complaint, Conduct, Dependency, Fault, Owner};
use crate::{Grammar, Lexeme};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};
use automata_engine::modes::Step;

/// What running a rule gives: a token, nothing for a skip, or an error.
pub type Accepted<T, E = <T as Grammar>::Error> = Result<Option<T>, Rejection<E>>;

/// Why a rule gives an error. It has no fields of ours: the optimizer would take each token apart at those.
pub enum Rejection<E> {
    /// Its action has failed.
    Action(E),
    /// The lexer has noted why.
    Fault,
}

/// Notes `fault`.
#[inline]
pub(super) fn reject<T: Grammar, S, E>(lex: &mut Lexeme<'_, T, S>, fault: Fault) -> Rejection<E> {
    lex.reader.fault = Some(fault);
    Rejection::Fault
}

/// Takes a rule's own step.
#[inline]
pub fn step<T: Grammar, S, E>(
    lex: &mut Lexeme<'_, T, S>,
    step: Step<T::Mode>,
) -> Option<Rejection<E>> {
    lex.reader.conduct = Conduct::Acted;
    lex.reader.step(step).err().map(|error| reject(lex, Fault::Step(error)))
}

/// Lets the error that a rule declares follow its item.
#[inline]
pub fn declare<T: Grammar, S>(lex: &mut Lexeme<'_, T, S>, message: &'static str) {
    lex.reader.complain(Complaint::Declared(message));
}

/// Asks a guard. The signature gives a closure its types.
#[inline(always)]
pub fn ask<'src, T: Grammar, S>(
    lex: &Lexeme<'src, T, S>,
    guard: impl FnOnce(&Lexeme<'src, T, S>) -> bool,
) -> bool {
    guard(lex)
}

/// Comes before an action or a guard that is known to read past its match, which a stream refuses.
/// Without unwinding nothing could stop it later, and on a part of the remainder it might panic.
#[inline]
pub fn need_remainder<T: Grammar, S, E>(lex: &Lexeme<'_, T, S>) -> Option<Rejection<E>> {
    (!crate::reader::unwind::CAN_STOP && lex.reader.owner == Owner::Stream).then(|| {
        lex.reader.note(Dependency::Remainder);
        Rejection::Fault
    })
}

/// Runs an action, and lets `token` make what its field asks for.
/// The signature gives a closure its types.
#[inline(always)]
pub fn act<'src, F, E, T: Grammar, S, R: IntoOutcome<F, T, E>>(
    lex: &mut Lexeme<'src, T, S>,
    conduct: Conduct,
    action: impl FnOnce(&mut Lexeme<'src, T, S>) -> R,
    token: impl FnOnce(F) -> Option<T>,
) -> Accepted<T, E> {
    begin_action(lex, conduct);
    let outcome = action(lex).into_outcome();
    end_action(lex, outcome, token)
}

#[inline(always)]
pub(super) fn begin_action<T: Grammar, S>(lex: &mut Lexeme<'_, T, S>, conduct: Conduct) {
    // A parser may have misused the lexeme of a bare view since the last action.
    (lex.reader.conduct, lex.reader.fault) = (conduct, None);
}

#[inline(always)]
pub(super) fn end_action<F, E, T: Grammar, S>(
    lex: &mut Lexeme<'_, T, S>,
    outcome: Produce<F, T, E>,
    token: impl FnOnce(F) -> Option<T>,
) -> Accepted<T, E> {
    lex.reader.conduct = Conduct::Acted;
    if lex.reader.is_at_fault() {
        return Err(Rejection::Fault);
    }
    match outcome {
        Produce::Field(field) => Ok(token(field)),
        Produce::Token(token) => Ok(Some(token)),
        Produce::Skip => Ok(None),
        Produce::Refusal => Err(reject(lex, Fault::InvalidField(None))),
        Produce::Error(error) => Err(Rejection::Action(error)),
    }
}

/// What an action has decided.
pub enum Produce<F, T, E> {
    /// The rule's token has this field.
    Field(F),
    /// This token stands in its place.
    Token(T),
    /// There is no token.
    Skip,
    /// The match is an error.
    Refusal,
    /// The match is this error.
    Error(E),
}

/// What an action may give for a field of type `F`.
#[diagnostic::on_unimplemented(
    message = "this action gives `{Self}`, but its rule needs `{F}`",
    label = "gives `{Self}`",
    note = "an action gives the field, or an `Option` or a `Result` of it; without a field, also a `bool`",
    note = "for a `Result`, the type of `#[lexer(error = …)]` must convert `From` its error"
)]
pub trait IntoOutcome<F, T, E> {
    /// What the value means.
    fn into_outcome(self) -> Produce<F, T, E>;
}

macro_rules! outcomes {
    ($([$($parameters:tt)*] $field:ty: $given:ty => |$value:pat_param| $outcome:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> IntoOutcome<$field, T, E> for $given {
            #[inline(always)]
            fn into_outcome(self) -> Produce<$field, T, E> {
                let $value = self;
                $outcome
            }
        }
    )*};
}

outcomes! {
    [F, T, E] F: F => |field| Produce::Field(field);
    [F, T, E] F: Option<F> => |field| field.map_or(Produce::Refusal, Produce::Field);
    [F, T, E: From<X>, X] F: Result<F, X> => |result| or_error(result.map(Produce::Field));
    [F, T, E] F: Filter<F> => |filter| filtered(filter, Produce::Field);
    [F, T, E: From<X>, X] F: FilterResult<F, X> => |filter| or_error(filter.into_result().map(|it| filtered(it, Produce::Field)));
    [F, T, E] F: infallible::FilterResult<F> => |filter| match filter {
        infallible::FilterResult::Emit(field) => Produce::Field(field),
        infallible::FilterResult::Skip => Produce::Skip,
        infallible::FilterResult::Error => Produce::Refusal,
    };
    [T, E] (): bool => |is_token| if is_token { Produce::Field(()) } else { Produce::Refusal };
    [T, E] (): Skip => |Skip| Produce::Skip;
    [T, E: From<X>, X] (): Result<Skip, X> => |result| or_error(result.map(|Skip| Produce::Skip));
    [T: Grammar, E] (): T => |token| Produce::Token(token);
    [T: Grammar, E] (): Option<T> => |token| token.map_or(Produce::Refusal, Produce::Token);
    [T: Grammar, E: From<X>, X] (): Result<T, X> => |result| or_error(result.map(Produce::Token));
    [T: Grammar, E] (): Filter<T> => |filter| filtered(filter, Produce::Token);
    [T: Grammar, E: From<X>, X] (): FilterResult<T, X> => |filter| or_error(filter.into_result().map(|it| filtered(it, Produce::Token)));
}

// What Rust would coerce, were the field's type known to it first.
outcomes! {
    ['a, 'b, T, E] &'b str: &'a &'b str => |text| Produce::Field(text);
    ['a, 'b, T, E] &'b [u8]: &'a &'b [u8] => |bytes| Produce::Field(bytes);
    ['a, T, E, const N: usize] &'a [u8]: &'a [u8; N] => |bytes| Produce::Field(bytes);
    ['a, T, E] &'a str: &'a mut str => |text| Produce::Field(text);
    ['a, T, E] &'a [u8]: &'a mut [u8] => |bytes| Produce::Field(bytes);
}

#[cfg(feature = "alloc")]
outcomes! {
    ['a, T, E] &'a str: &'a String => |text| Produce::Field(text);
    ['a, T, E] &'a str: &'a mut String => |text| Produce::Field(text);
    ['a, T, E] &'a str: &'a Box<str> => |text| Produce::Field(text);
    ['a, T, E] &'a str: &'a Rc<str> => |text| Produce::Field(text);
    ['a, 'b, T, E] &'a str: &'a Cow<'b, str> => |text| Produce::Field(text);
    ['a, 'b, T, E] &'a [u8]: &'a Cow<'b, [u8]> => |bytes| Produce::Field(bytes);
    ['a, T, E] &'a [u8]: &'a Box<[u8]> => |bytes| Produce::Field(bytes);
    ['a, T, E] &'a [u8]: &'a Vec<u8> => |bytes| Produce::Field(bytes);
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
outcomes! {
    ['a, T, E] &'a str: &'a alloc::sync::Arc<str> => |text| Produce::Field(text);
}

#[inline(always)]
fn or_error<F, T, E: From<X>, X>(result: Result<Produce<F, T, E>, X>) -> Produce<F, T, E> {
    result.unwrap_or_else(|error| Produce::Error(error.into()))
}

#[inline(always)]
fn filtered<V, F, T, E>(
    filter: Filter<V>,
    emit: impl FnOnce(V) -> Produce<F, T, E>,
) -> Produce<F, T, E> {
    if let Filter::Emit(value) = filter { emit(value) } else { Produce::Skip }
}
