//! The tokens that an action has emitted.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use automata_engine::list::Full;

/// An inline size, as a type, because an associated constant cannot size an array.
pub trait Capacity {
    type Array<X>: AsRef<[Option<X>]> + AsMut<[Option<X>]>;

    fn empty<X>() -> Self::Array<X>;
}

/// Room for `N` values.
pub struct Inline<const N: usize>;

impl<const N: usize> Capacity for Inline<N> {
    type Array<X> = [Option<X>; N];

    #[inline]
    fn empty<X>() -> [Option<X>; N] {
        [const { None }; N]
    }
}

/// It is filled by one action, and then emptied. Until the first token it costs one word to make.
pub(crate) struct Queue<X, C: Capacity>(Option<Queued<X, C>>);

struct Queued<X, C: Capacity> {
    /// The part of `inline` that is in use.
    first: usize,
    end: usize,
    inline: C::Array<X>,
    #[cfg(feature = "alloc")]
    spill: VecDeque<X>,
}

impl<X, C: Capacity> Queue<X, C> {
    #[inline]
    pub fn new() -> Self {
        Queue(None)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.as_ref().is_none_or(|contents| {
            #[cfg(feature = "alloc")]
            if !contents.spill.is_empty() {
                return false;
            }
            contents.first == contents.end
        })
    }

    pub fn push(&mut self, value: X) -> Result<(), Full> {
        let contents = self.0.get_or_insert_with(|| Queued {
            first: 0,
            end: 0,
            inline: C::empty(),
            #[cfg(feature = "alloc")]
            spill: VecDeque::new(),
        });
        match contents.inline.as_mut().get_mut(contents.end) {
            Some(slot) => (*slot, contents.end) = (Some(value), contents.end + 1),
            #[cfg(feature = "alloc")]
            None => contents.spill.push_back(value),
            #[cfg(not(feature = "alloc"))]
            None => return Err(Full),
        }
        Ok(())
    }

    /// Takes the oldest value.
    #[inline]
    pub fn pop(&mut self) -> Option<X> {
        let contents = self.0.as_mut()?;
        if contents.first == contents.end {
            #[cfg(feature = "alloc")]
            return contents.spill.pop_front();
            #[cfg(not(feature = "alloc"))]
            return None;
        }
        let value = contents.inline.as_mut()[contents.first].take();
        contents.first += 1;
        if contents.first == contents.end {
            (contents.first, contents.end) = (0, 0);
        }
        value
    }
}

impl<X: Clone, C: Capacity> Queue<X, C> {
    #[cold]
    fn copy_to(&self, copy: &mut Self) {
        let Some(contents) = &self.0 else { return };
        let values = contents.inline.as_ref().iter().flatten();
        #[cfg(feature = "alloc")]
        let values = values.chain(&contents.spill);
        // They fitted the same type of queue before.
        values.for_each(|value| drop(copy.push(value.clone())));
    }
}

impl<X: Clone, C: Capacity> Clone for Queue<X, C> {
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Queue::new();
        if !self.is_empty() {
            self.copy_to(&mut copy);
        }
        copy
    }
}
