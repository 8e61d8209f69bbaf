//! Making a token without a jump that depends on its kind.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};

/// One entry of a constant table. Optimized, this is one load, where a `match`
/// often stays a jump that the processor has to guess.
#[inline(always)]
pub fn pick<T, const N: usize>(table: [Option<T>; N], index: u32) -> Option<T> {
    // The entries own nothing, so there is nothing to drop.
    ManuallyDrop::new(table).get_mut(index as usize)?.take()
}

/// The address of a token that is lent for `'t`, and for no other lifetime.
pub struct Origin<'t>(usize, PhantomData<*mut &'t ()>);

/// A field of that token, with its offset there.
pub struct Located<'t, F>(&'t mut F, usize);

impl<'t> Origin<'t> {
    /// Called in an arm of a `match`, this gives the optimizer a constant.
    #[inline(always)]
    pub fn locate<F>(self, field: &'t mut F) -> Option<Located<'t, F>> {
        let offset = (&raw const *field).addr().wrapping_sub(self.0);
        Some(Located(field, offset))
    }

    #[inline(always)]
    fn of<T>(token: &T) -> Self {
        Origin((&raw const *token).addr(), PhantomData)
    }
}

/// `token` with `text` in its `field`, if it has one. `sample` shows where that usually lies.
///
/// Whether a token is a name is what a processor guesses worst, and every safe way to fill the
/// field becomes a branch or goes through memory. `docs/performance.md` has the gain.
#[inline(always)]
pub fn with_text<T, F: Copy>(
    mut token: T,
    sample: T,
    text: F,
    field: impl for<'t> Fn(Origin<'t>, &'t mut T) -> Option<Located<'t, F>>,
) -> T {
    // Dropping it would show, if the enum implements `Drop`.
    let mut sample = ManuallyDrop::new(sample);
    let offset_in = |token: &mut T| field(Origin::of(token), token).map(|located| located.1);
    let (own, usual) = (offset_in(&mut token), offset_in(&mut sample).unwrap_or(usize::MAX));
    let fits = size_of::<F>() == size_of::<Words>()
        && usual.saturating_add(size_of::<F>()) <= size_of::<T>();
    if !fits || own.is_some_and(|own| own != usual) {
        field(Origin::of(&token), &mut token).into_iter().for_each(|located| *located.0 = text);
        return token;
    }
    let (old, new) = (
        (&raw mut token).wrapping_byte_add(usual).cast::<Words>(),
        (&raw const text).cast::<Words>(),
    );
    // SAFETY: both words lie in `token` and in `text`. A `Word` may hold any bytes, padding
    // included, and keeps a pointer's provenance. Either they are written back as they
    // were, or `field` has just lent these very bytes as an `F`, and they get one. `Origin` is
    // invariant, so that loan was of this token, and an `F` is `Copy`, so none needs dropping.
    unsafe {
        old.write_unaligned(select(own.is_some(), new.read_unaligned(), old.read_unaligned()))
    };
    token
}

type Words = [MaybeUninit<*const ()>; 2];

/// `new` if it is wanted, and else `old`. For a word from a table, LLVM's x86 back end turns
/// even `select_unpredictable` into a branch.
#[cfg(all(target_arch = "x86_64", not(miri)))]
#[inline(always)]
fn select(is_wanted: bool, new: Words, [mut first, mut second]: Words) -> Words {
    // SAFETY: this only copies registers, and every x86-64 processor has the instructions.
    unsafe {
        core::arch::asm!(
            "test {is_wanted}, {is_wanted}",
            "cmovnz {first}, {new_first}",
            "cmovnz {second}, {new_second}",
            is_wanted = in(reg_byte) u8::from(is_wanted),
            new_first = in(reg) new[0],
            new_second = in(reg) new[1],
            first = inout(reg) first,
            second = inout(reg) second,
            options(pure, nomem, nostack),
        );
    }
    [first, second]
}

#[cfg(not(all(target_arch = "x86_64", not(miri))))]
#[inline(always)]
fn select(is_wanted: bool, new: Words, old: Words) -> Words {
    [0, 1].map(|index| core::hint::select_unpredictable(is_wanted, new[index], old[index]))
}
