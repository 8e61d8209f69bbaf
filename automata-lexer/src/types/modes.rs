//! The modes of a lexer, as a value of their own.

use crate::generated::List;
use crate::types::source::Sealed;
use crate::{Grammar, INLINE_MODES, Mode, reader::Reader};
use automata_engine::list::List as _;
use automata_engine::{modes::Frame, tables::Preceding};
use core::{fmt, hash::Hash, hash::Hasher};

/// The current mode and those pushed: what a highlighter keeps from one line to the next.
///
/// It also has what `after` needs to know of the line before. It holds no offsets, so equal stacks are equal. The default is `main`, with nothing pushed.
///
/// ```
/// use automata_runtime::{Modes, lexer};
///
/// lexer! {
///     enum Token {
///         Code = r"[^{]+",
///         Open = "{" -> push(comment),
///         mode comment { Comment = r"[^}]+", Close = "}" -> pop }
///     }
/// }
///
/// let mut first = Token::lexer("a { b\n").resuming(Modes::default());
/// assert!(first.all(|item| item.is_ok()));
/// let mut second = Token::lexer("c }\n").resuming(first.modes());
/// assert_eq!(second.next().unwrap()?.0.kind(), TokenKind::Comment);
/// # Ok::<(), automata_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Modes<M: Mode> {
    current: M,
    /// The modes to return to, outermost first.
    outer: List<M, INLINE_MODES>,
    preceding: Preceding,
}

impl<M: Mode> Modes<M> {
    /// The current mode.
    pub fn mode(&self) -> M {
        self.current
    }

    /// How many modes are pushed.
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    pub(crate) fn of<T: Grammar<Mode = M>>(reader: &Reader<'_, T>) -> Self {
        let (stack, mut outer) = (reader.modes(), List::default());
        // No lexer has more room.
        stack.frames().iter().for_each(|frame| drop(outer.push(frame.outer)));
        let before = &reader.place.bytes()[..reader.place.end()];
        let preceding = T::TABLES.resumed(before, T::Source::ENCODING, reader.preceding.get());
        Modes { current: stack.current, outer, preceding }
    }

    pub(crate) fn restore(&self, reader: &mut Reader<'_, impl Grammar<Mode = M>>) {
        reader.preceding.set(self.preceding);
        reader
            .modes_mut()
            .restore(self.outer.iter().map(|&outer| Frame::new(outer, 0..0)), self.current);
    }
}

impl<M: Mode> Default for Modes<M> {
    fn default() -> Self {
        Modes { current: M::MAIN, outer: List::default(), preceding: Preceding::default() }
    }
}

impl<M: Mode> PartialEq for Modes<M> {
    fn eq(&self, other: &Self) -> bool {
        self.current == other.current
            && *self.outer == *other.outer
            && self.preceding == other.preceding
    }
}

impl<M: Mode> Eq for Modes<M> {}

impl<M: Mode> Hash for Modes<M> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.depth(), self.preceding).hash(hasher);
        self.outer.iter().chain([&self.current]).for_each(|mode| mode.index().hash(hasher));
    }
}

/// Outermost first, so the current mode is last.
impl<M: Mode> fmt::Debug for Modes<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.outer.iter()).entry(&self.current).finish()
    }
}
