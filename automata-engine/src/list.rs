//! A list that lives inline up to a size that the grammar chooses, and on the heap past it.

use core::ops::{Deref, DerefMut};

/// `Vec`, described by the traits of `core`, or [`NoHeap`].
pub trait Heap<X>: Default + Clone + Extend<X> + DerefMut<Target = [X]> {}

impl<X, H: Default + Clone + Extend<X> + DerefMut<Target = [X]>> Heap<X> for H {}

/// A heap that stays empty.
#[derive(Clone, Copy)]
pub struct NoHeap<X>([X; 0]);

impl<X> Default for NoHeap<X> {
    fn default() -> Self {
        NoHeap([])
    }
}

impl<X> Extend<X> for NoHeap<X> {
    fn extend<I: IntoIterator<Item = X>>(&mut self, _: I) {}
}

impl<X> Deref for NoHeap<X> {
    type Target = [X];

    fn deref(&self) -> &[X] {
        &self.0
    }
}

impl<X> DerefMut for NoHeap<X> {
    fn deref_mut(&mut self) -> &mut [X] {
        &mut self.0
    }
}

/// The inline part is full and there is no heap.
pub struct Full;

/// A list such as [`Slots`]. It is a trait because an associated constant cannot size an array.
pub trait List<X>: Default + Clone + DerefMut<Target = [X]> {
    /// Appends `value`.
    fn push(&mut self, value: X) -> Result<(), Full>;

    /// Keeps at most the first `length` values.
    fn truncate(&mut self, length: usize);

    /// Removes the last value.
    #[inline]
    fn pop(&mut self) -> Option<X>
    where
        X: Copy,
    {
        let last = *self.last()?;
        self.truncate(self.len() - 1);
        Some(last)
    }

    /// Removes a value and moves the last one into its place.
    fn swap_remove(&mut self, index: usize) {
        let values = &mut **self;
        let last = values.len() - 1;
        values.swap(index, last);
        self.truncate(last);
    }
}

/// Room for `N` values. Making or cloning an empty one writes two words, whatever `N` is.
// With the store last, the optimizer copies none of an unused one.
#[repr(C)]
pub struct Slots<X, const N: usize, H> {
    length: usize,
    store: Store<X, N, H>,
}

// With a tag of its own and the values at one offset, finding them takes one test.
#[derive(Clone)]
#[repr(usize)]
enum Store<X, const N: usize, H> {
    Unused,
    /// Filling all the room would cost more than a short use of the list.
    One([X; 1]),
    Inline([X; N]),
    Spilled(H),
}

impl<X, const N: usize, H> Default for Slots<X, N, H> {
    #[inline]
    fn default() -> Self {
        Slots { length: 0, store: Store::Unused }
    }
}

impl<X, const N: usize, H: Heap<X>> Deref for Slots<X, N, H> {
    type Target = [X];

    #[inline]
    fn deref(&self) -> &[X] {
        let values: &[X] = match &self.store {
            Store::Unused => &[],
            Store::One(values) => values,
            Store::Inline(values) => values,
            Store::Spilled(values) => values,
        };
        &values[..self.length]
    }
}

impl<X, const N: usize, H: Heap<X>> DerefMut for Slots<X, N, H> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [X] {
        let values: &mut [X] = match &mut self.store {
            Store::Unused => &mut [],
            Store::One(values) => values,
            Store::Inline(values) => values,
            Store::Spilled(values) => values,
        };
        &mut values[..self.length]
    }
}

impl<X: Copy, const N: usize, H: Heap<X>> Slots<X, N, H> {
    /// Makes room for one more value, and puts `value` there.
    #[cold]
    fn grow(&mut self, value: X) -> Result<(), Full> {
        match &mut self.store {
            &mut Store::One([first]) if N > 1 => {
                self.store =
                    Store::Inline(core::array::from_fn(|it| if it == 0 { first } else { value }));
            }
            Store::Spilled(values) => values.extend([value]),
            _ => {
                let mut values = H::default();
                values.extend(self.iter().copied().chain([value]));
                if values.is_empty() {
                    return Err(Full);
                }
                self.store = Store::Spilled(values);
            }
        }
        Ok(())
    }
}

impl<X: Copy, const N: usize, H: Heap<X>> List<X> for Slots<X, N, H> {
    #[inline(always)]
    fn push(&mut self, value: X) -> Result<(), Full> {
        match &mut self.store {
            Store::Unused | Store::One(_) if N > 0 && self.length == 0 => {
                self.store = Store::One([value])
            }
            Store::Inline(values) if self.length < N => values[self.length] = value,
            Store::Spilled(values) if self.length < values.len() => values[self.length] = value,
            _ => self.grow(value)?,
        }
        self.length += 1;
        Ok(())
    }

    #[inline]
    fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl<X: Copy, const N: usize, H: Heap<X>> Clone for Slots<X, N, H> {
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Slots::default();
        if self.length > 0 {
            copy.clone_from(self);
        }
        copy
    }

    /// Costs what is in use, not the capacity.
    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        self.length = 0;
        // They fitted the same type of list before.
        other.iter().for_each(|&value| drop(self.push(value)));
    }
}
