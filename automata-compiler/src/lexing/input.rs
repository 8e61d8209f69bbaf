//! A reader's bytes, from a little before the current token to as far as has been asked.

use std::io::{self, ErrorKind, Read};

const READ_SIZE: usize = 64 << 10;

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Positions count from the start of the input.
pub struct Input<R> {
    reader: R,
    pub is_text: bool,
    /// The position of `buffer[0]`.
    base: usize,
    /// Input up to `filled`, then room for more.
    buffer: Vec<u8>,
    filled: usize,
    has_ended: bool,
}

#[derive(Clone, Copy)]
pub struct Symbol {
    pub value: u32,
    pub width: usize,
}

impl<R: Read> Input<R> {
    pub fn new(reader: R, is_text: bool) -> Self {
        Input { reader, is_text, base: 0, buffer: Vec::new(), filled: 0, has_ended: false }
    }

    /// The byte at `position`, or `None` at the end of input.
    pub fn byte(&mut self, position: usize) -> io::Result<Option<u8>> {
        while position - self.base >= self.filled && !self.has_ended {
            self.buffer.resize(self.buffer.len().max(self.filled + READ_SIZE), 0);
            match self.reader.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.has_ended = true,
                Ok(length) => self.filled += length,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.buffer[..self.filled].get(position - self.base).copied())
    }

    /// The symbol at `position`. Bytes that are not UTF-8 are an error of the kind `InvalidData`.
    pub fn symbol(&mut self, position: usize) -> io::Result<Option<Symbol>> {
        let Some(lead) = self.byte(position)? else { return Ok(None) };
        if lead < 0x80 || !self.is_text {
            return Ok(Some(Symbol { value: lead.into(), width: 1 }));
        }
        let width = (lead.leading_ones() as usize).min(4);
        self.byte(position + width - 1)?;
        match str::from_utf8(self.at_hand(position, position + width))
            .ok()
            .and_then(|text| text.chars().next())
        {
            Some(character) => Ok(Some(Symbol { value: character.into(), width })),
            None if matches!(self.at_hand(0, 2), b"\xFF\xFE" | b"\xFE\xFF") => {
                Err(io::Error::new(ErrorKind::InvalidData, "the input is UTF-16: save it as UTF-8"))
            }
            None => Err(io::Error::new(
                ErrorKind::InvalidData,
                format!("the input is not valid UTF-8 at offset {position}"),
            )),
        }
    }

    /// The same, but bytes that are not UTF-8 count as the end. They end an item, and are reported after it.
    pub fn symbol_or_end(&mut self, position: usize) -> io::Result<Option<Symbol>> {
        // After this, an error can only be the decoder's.
        if let Some(lead @ 0x80..) = self.byte(position)?.filter(|_| self.is_text) {
            self.byte(position + (lead.leading_ones() as usize).min(4) - 1)?;
        }
        Ok(self.symbol(position).unwrap_or_default())
    }

    pub fn starts_with(&mut self, position: usize, text: &[u8]) -> io::Result<bool> {
        for (position, &expected) in (position..).zip(text) {
            if self.byte(position)? != Some(expected) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The part of `start..end` that is in the buffer.
    pub fn at_hand(&self, start: usize, end: usize) -> &[u8] {
        let index = |position: usize| position.saturating_sub(self.base).min(self.filled);
        &self.buffer[index(start)..index(end)]
    }

    /// The symbol that ends at `position`, unless the text starts there.
    pub fn symbol_before(&self, position: usize) -> Option<u32> {
        let before = self.at_hand(position.saturating_sub(4), position);
        match self.is_text {
            true if position == BYTE_ORDER_MARK.len() && before == BYTE_ORDER_MARK => None,
            true => before.utf8_chunks().last()?.valid().chars().next_back().map(u32::from),
            false => before.last().map(|&byte| byte.into()),
        }
    }

    /// Allows the bytes before `position` to go.
    pub fn release(&mut self, position: usize) {
        let used = position.saturating_sub(self.base);
        if used >= READ_SIZE.max(self.filled - used) {
            self.buffer.copy_within(used..self.filled, 0);
            (self.base, self.filled) = (position, self.filled - used);
        }
    }
}
