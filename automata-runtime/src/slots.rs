//! A list that lives inline up to a size that the grammar chooses, and on the
//! heap past it. A grammar that has no use for one chooses size 0.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// An inline size, as a type, because an associated constant cannot size an array.
pub trait Capacity {
    const SIZE: usize;
    type Array<X>: AsRef<[Option<X>]> + AsMut<[Option<X>]>;

    fn empty<X>() -> Self::Array<X>;
}

/// Room for `N` values.
pub struct Inline<const N: usize>;

impl<const N: usize> Capacity for Inline<N> {
    const SIZE: usize = N;
    type Array<X> = [Option<X>; N];

    #[inline]
    fn empty<X>() -> [Option<X>; N] {
        [const { None }; N]
    }
}

/// The inline part is full and there is no heap.
#[cfg_attr(feature = "alloc", allow(dead_code))]
pub(crate) struct Full;

/// Slots from `len` on are `None`; so are those that `take` has emptied.
pub(crate) struct Slots<X, C: Capacity> {
    len: usize,
    inline: C::Array<X>,
    #[cfg(feature = "alloc")]
    spill: Vec<Option<X>>,
}

impl<X, C: Capacity> Slots<X, C> {
    #[inline]
    pub fn new() -> Self {
        Slots {
            len: 0,
            inline: C::empty(),
            #[cfg(feature = "alloc")]
            spill: Vec::new(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&X> {
        #[cfg(feature = "alloc")]
        if index >= C::SIZE {
            return self.spill.get(index - C::SIZE)?.as_ref();
        }
        self.inline.as_ref().get(index)?.as_ref()
    }

    #[inline]
    fn slot(&mut self, index: usize) -> Option<&mut Option<X>> {
        #[cfg(feature = "alloc")]
        if index >= C::SIZE {
            return self.spill.get_mut(index - C::SIZE);
        }
        self.inline.as_mut().get_mut(index)
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut X> {
        self.slot(index)?.as_mut()
    }

    /// Empties a slot and leaves the length alone.
    #[inline]
    pub fn take(&mut self, index: usize) -> Option<X> {
        self.slot(index)?.take()
    }

    #[inline]
    pub fn push(&mut self, value: X) -> Result<(), Full> {
        #[cfg(feature = "alloc")]
        if self.len == C::SIZE + self.spill.len() {
            self.spill.push(None);
        }
        *self.slot(self.len).ok_or(Full)? = Some(value);
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<X> {
        self.len = self.len.checked_sub(1)?;
        self.take(self.len)
    }

    #[inline]
    pub fn clear(&mut self) {
        while self.len > 0 {
            self.pop();
        }
    }

    /// Removes a value and moves the last one into its place.
    pub fn swap_remove(&mut self, index: usize) {
        let last = self.pop();
        if index < self.len
            && let Some(slot) = self.slot(index)
        {
            *slot = last;
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &X> {
        (0..self.len).filter_map(|index| self.get(index))
    }
}

impl<X: Clone, C: Capacity> Clone for Slots<X, C> {
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Slots::new();
        copy.clone_from(self);
        copy
    }

    /// Costs what is in use, not the capacity.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.clear();
        self.len = other.len;
        if other.len == 0 {
            return;
        }
        let inline = other.len.min(C::SIZE);
        self.inline.as_mut()[..inline].clone_from_slice(&other.inline.as_ref()[..inline]);
        #[cfg(feature = "alloc")]
        {
            self.spill.clear();
            self.spill.extend_from_slice(&other.spill[..other.len - inline]);
        }
    }
}
