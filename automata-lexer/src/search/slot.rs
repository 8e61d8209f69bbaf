//! Handing an item from one function to another without a stall.
//!
//! A token with a field is written field by field, and the compiler then copies it 16 bytes at
//! a time. A processor cannot forward two stores to one load, so that copy waits until they
//! have retired, and each further copy waits again. In a parser that stores its tokens, that was
//! half of all the time. So both sides of the scanner's call move a token in whole words, and the
//! compiler, which then holds it in registers, goes on that way. `docs/performance.md` has the gain.

#![allow(unsafe_code)]

use core::convert::identity;
use core::mem::{ManuallyDrop, MaybeUninit};

/// A word of a value. It may hold any bytes, padding and pointers included.
type Word = MaybeUninit<usize>;

/// A larger item would take more registers than there are.
const MAX_WORDS: usize = 8;

type Contents<T, X> = Option<Result<T, X>>;

/// A place for one item. It drops nothing, so an item that is put must be taken.
pub(crate) struct Slot<T, X>(ManuallyDrop<Contents<T, X>>);

impl<T, X> Slot<T, X> {
    const MOVES_WORDS: bool = !cfg!(debug_assertions)
        && align_of::<Contents<T, X>>() >= align_of::<Word>()
        && size_of::<T>() > size_of::<Word>()
        && size_of::<Contents<T, X>>() <= MAX_WORDS * size_of::<Word>();

    #[inline(always)]
    pub fn empty() -> Self {
        Slot(ManuallyDrop::new(None))
    }

    #[inline(always)]
    pub fn put(&mut self, item: Result<T, X>) {
        self.write(Some(item), in_register);
    }

    /// The same for a token without a field, of which most words need no store at all.
    #[inline(always)]
    pub fn put_constant(&mut self, token: T) {
        self.write(Some(Ok(token)), identity);
    }

    #[inline(always)]
    pub fn has_error(&self) -> bool {
        matches!(*self.0, Some(Err(_)))
    }

    pub fn take(&mut self) -> Contents<T, X> {
        self.0.take()
    }

    #[inline(always)]
    pub fn into_item(self) -> Contents<T, X> {
        if !Self::MOVES_WORDS {
            return ManuallyDrop::into_inner(self.0);
        }
        let mut item = Slot::empty();
        item.move_from(&self, in_register);
        ManuallyDrop::into_inner(item.0)
    }

    #[inline(always)]
    fn write(&mut self, item: Contents<T, X>, carry: fn(Word) -> Word) {
        let item = Slot(ManuallyDrop::new(item));
        if Self::MOVES_WORDS { self.move_from(&item, carry) } else { *self = item }
    }

    /// The caller must not use `other` again. `carry` is `identity` or `in_register`.
    #[inline(always)]
    fn move_from(&mut self, other: &Self, carry: fn(Word) -> Word) {
        let (from, to) = ((&raw const *other).cast::<Word>(), (&raw mut *self).cast::<Word>());
        for index in 0..size_of::<Self>() / size_of::<Word>() {
            // SAFETY: under `MOVES_WORDS` a slot is aligned for words, so it is a whole number of
            // them, and all are copied. `carry` neither changes one nor panics, so no half item shows.
            // Both callers own `other` and then let it go, which drops nothing: that is a move.
            unsafe { to.add(index).write(carry(from.add(index).read())) };
        }
    }
}

/// Keeps the optimizer from joining the words again.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[inline(always)]
fn in_register(mut word: Word) -> Word {
    // SAFETY: there is no instruction, so the register keeps its bytes.
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags))
    };
    word
}

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
use identity as in_register;
