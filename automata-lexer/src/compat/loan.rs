//! Lending the user's state to a second lexer, which must own it.
//!
//! Safe Rust could only swap another value in, and a state need have no default.

#![allow(unsafe_code)]

use super::{Bare, Tokens, infallible};
use crate::{reader::Reader, search::Scanner};

/// Runs `action` on a lexer that has `reader`, and for that time `state`.
pub(super) fn with_lexer<'src, T: Tokens<'src>, R>(
    reader: Reader<'src, T>,
    state: &mut T::State,
    action: impl FnOnce(&mut infallible::Bare<'src, T>) -> R,
) -> R {
    // SAFETY: from here on the loan holds the only way to `state`, and its `drop` fills that again.
    // Nothing can panic before the loan exists, and as a local it cannot be forgotten.
    let scanner = Scanner::of(reader, unsafe { core::ptr::read(state) });
    let mut loan = Loan {
        home: state,
        lexer: core::mem::ManuallyDrop::new(infallible::Bare(Bare { scanner })),
    };
    action(&mut loan.lexer)
}

struct Loan<'a, 'src, T: Tokens<'src>> {
    /// Its value has been moved out.
    home: &'a mut T::State,
    /// The action may replace this, but only by another that has a state.
    lexer: core::mem::ManuallyDrop<infallible::Bare<'src, T>>,
}

impl<'src, T: Tokens<'src>> Drop for Loan<'_, 'src, T> {
    fn drop(&mut self) {
        // SAFETY: the lexer is taken once, here. Its state is written over the moved value, which
        // is not dropped, before the rest of the lexer is, whose tokens might panic.
        unsafe {
            let lexer = core::mem::ManuallyDrop::take(&mut self.lexer);
            core::ptr::write(self.home, lexer.0.scanner.lexeme.state);
        }
    }
}
