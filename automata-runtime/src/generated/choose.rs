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
    mut sample: T,
    text: F,
    field: impl for<'t> Fn(Origin<'t>, &'t mut T) -> Option<Located<'t, F>>,
) -> T {
    let offset_in = |token: &mut T| field(Origin::of(token), token).map(|located| located.1);
    let (own, usual) = (offset_in(&mut token), offset_in(&mut sample).unwrap_or(usize::MAX));
    let fits = size_of::<F>() == size_of::<[Word; 2]>()
        && usual.saturating_add(size_of::<F>()) <= size_of::<T>();
    if !fits || own.is_some_and(|own| own != usual) {
        field(Origin::of(&token), &mut token).into_iter().for_each(|located| *located.0 = text);
        return token;
    }
    let (old, new) = ((&raw mut token).wrapping_byte_add(usual), &raw const text);
    for index in 0..2 {
        // SAFETY: both words lie in `token` and in `text`. A `Word` may hold any bytes, padding
        // included, and keeps a pointer's provenance. Either they are written back as they
        // were, or `field` has just lent these very bytes as an `F`, and they get one.
        unsafe {
            let (old, new) = (old.cast::<Word>().add(index), new.cast::<Word>().add(index));
            old.write_unaligned(select(own.is_some(), new.read_unaligned(), old.read_unaligned()));
        }
    }
    token
}

type Word = MaybeUninit<*const ()>;

/// `new` if it is wanted, and else `old`. For a word from a table, LLVM's x86 back end turns
/// even `select_unpredictable` into a branch.
#[cfg(all(target_arch = "x86_64", not(miri)))]
#[inline(always)]
fn select(is_wanted: bool, new: Word, mut old: Word) -> Word {
    // SAFETY: this only copies a register, and every x86-64 processor has the instructions.
    unsafe {
        core::arch::asm!(
            "test {is_wanted}, {is_wanted}",
            "cmovnz {old}, {new}",
            is_wanted = in(reg_byte) u8::from(is_wanted),
            new = in(reg) new,
            old = inout(reg) old,
            options(pure, nomem, nostack),
        );
    }
    old
}

#[cfg(not(all(target_arch = "x86_64", not(miri))))]
use core::hint::select_unpredictable as select;
