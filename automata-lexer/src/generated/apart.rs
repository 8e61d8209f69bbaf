//! The switch of a mode as a function of its own. The optimizer's time grows faster than a function does.

use super::{Cursor, Form, TokenSink};
use crate::Grammar;
use core::{marker::PhantomData, mem::ManuallyDrop};

/// The sink that only gives the rule, so that all such modes share the code that makes an item.
pub struct RuleOnly<F>(PhantomData<F>);

impl<T: Grammar, F: Form> TokenSink<T> for RuleOnly<F> {
    type Form = F;
    type Output = u32;

    #[inline(always)]
    fn token(&mut self, _: &mut Cursor<'_, T, F>, token: T) -> Option<u32> {
        // A `Drop` of the user's must not see it.
        let kind: u16 = ManuallyDrop::new(token).kind().into();
        Some(kind.into())
    }

    #[inline(always)]
    fn any(&mut self, _: &mut Cursor<'_, T, F>, rule: u32) -> Option<u32> {
        Some(rule)
    }
}

/// Runs `scan` behind a call, and gives its rule.
#[inline(never)]
pub fn apart<'a, T, F>(
    input: &mut Cursor<'a, T, F>,
    scan: impl FnOnce(&mut Cursor<'a, T, F>, &mut RuleOnly<F>) -> Option<u32>,
) -> Option<u32> {
    scan(input, &mut RuleOnly(PhantomData))
}
