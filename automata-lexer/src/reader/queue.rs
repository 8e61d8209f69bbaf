//! What an action has emitted or reported.

use super::storage::Capacity;
#[cfg(feature = "alloc")]
use alloc::{boxed::Box, collections::VecDeque};
use automata_engine::list::Full;

/// It is filled by one action, and then emptied. Until the first token it costs two words to make.
pub(crate) struct Queue<X, R: Capacity> {
    /// The oldest values, in `inline[first..end]`.
    inline: Option<R::Array<Option<X>>>,
    first: u8,
    end: u8,
    #[cfg(feature = "alloc")]
    #[expect(clippy::box_collection, reason = "a `VecDeque` takes four words")]
    spill: Option<Box<VecDeque<X>>>,
}

impl<X, R: Capacity> Default for Queue<X, R> {
    #[inline]
    fn default() -> Self {
        Queue {
            inline: None,
            first: 0,
            end: 0,
            #[cfg(feature = "alloc")]
            spill: None,
        }
    }
}

impl<X, R: Capacity> Queue<X, R> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first == self.end && !self.has_spilled()
    }

    #[inline]
    fn has_spilled(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.spill.as_ref().is_some_and(|spill| !spill.is_empty());
        #[cfg(not(feature = "alloc"))]
        false
    }

    pub fn push(&mut self, value: X) -> Result<(), Full> {
        let has_spilled = self.has_spilled();
        let inline = self.inline.get_or_insert_with(|| R::fill(|| None)).as_mut();
        match inline.get_mut(usize::from(self.end)).filter(|_| !has_spilled) {
            Some(slot) => (*slot, self.end) = (Some(value), self.end + 1),
            #[cfg(feature = "alloc")]
            None => self.spill.get_or_insert_default().push_back(value),
            #[cfg(not(feature = "alloc"))]
            None => return Err(Full),
        }
        Ok(())
    }

    /// Takes the oldest value.
    #[inline]
    pub fn pop(&mut self) -> Option<X> {
        if self.first == self.end {
            #[cfg(feature = "alloc")]
            return self.spill.as_mut()?.pop_front();
            #[cfg(not(feature = "alloc"))]
            return None;
        }
        let value = self.inline.as_mut()?.as_mut().get_mut(usize::from(self.first))?.take();
        self.first += 1;
        if self.first == self.end {
            (self.first, self.end) = (0, 0);
        }
        value
    }

    /// Puts back the `value` that `pop` has just given.
    #[cold]
    pub fn unpop(&mut self, value: X) {
        let mut rest = core::mem::take(self);
        // They fitted before.
        let values = core::iter::once(value).chain(core::iter::from_fn(|| rest.pop()));
        values.for_each(|value| drop(self.push(value)));
    }

    /// The oldest value.
    #[inline]
    pub fn first(&self) -> Option<&X> {
        (!self.is_empty()).then(|| self.values().next())?
    }

    fn values(&self) -> impl Iterator<Item = &X> {
        let values = self.inline.iter().flat_map(|inline| inline.as_ref().iter().flatten());
        #[cfg(feature = "alloc")]
        let values = values.chain(self.spill.iter().flat_map(|spill| spill.iter()));
        values
    }

    #[inline]
    pub fn copy_by(&self, clone: impl Fn(&X) -> X) -> Self {
        let mut copy = Queue::default();
        if !self.is_empty() {
            self.copy_to(&mut copy, clone);
        }
        copy
    }

    #[cold]
    fn copy_to(&self, copy: &mut Self, clone: impl Fn(&X) -> X) {
        // They fitted the same type of queue before.
        self.values().for_each(|value| drop(copy.push(clone(value))));
    }
}
