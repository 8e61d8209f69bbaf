//! A place in a flex file.

use super::Remark;
use std::fmt::Display;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a [u8],
    pub offset: usize,
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The name of a definition or a start condition that `bytes` start with. It may be empty.
pub fn name_at(bytes: &[u8]) -> &str {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
    let length = if matches!(bytes, [b'0'..=b'9' | b'-', ..]) {
        0
    } else {
        bytes.iter().take_while(is_part).count()
    };
    str::from_utf8(&bytes[..length]).unwrap_or_default()
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.offset..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    pub fn is_at(&self, prefix: &str) -> bool {
        self.rest().starts_with(prefix.as_bytes())
    }

    pub fn is_at_line_end(&self) -> bool {
        self.peek().is_none_or(|byte| byte == b'\n')
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.is_at(prefix).then(|| self.offset += prefix.len()).is_some()
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let taken = &rest[..rest.iter().take_while(|&&byte| is_wanted(byte)).count()];
        self.offset += taken.len();
        taken
    }

    /// Moves past spaces and tabs, and gives whether there were any.
    pub fn blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    pub fn name(&mut self) -> Option<&'a str> {
        let name = name_at(self.rest());
        self.offset += name.len();
        (!name.is_empty()).then_some(name)
    }

    /// Moves to the next line, and gives the rest of this one.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| byte != b'\n');
        self.eat("\n");
        line
    }

    /// If it stands at `opener`, moves past the next `closer`.
    pub fn enclosed(&mut self, opener: &str, closer: &str) -> Result<bool, Remark> {
        let start = *self;
        if !self.eat(opener) {
            return Ok(false);
        }
        while !self.eat(closer) {
            self.peek().ok_or_else(|| start.unclosed(opener, closer))?;
            self.offset += 1;
        }
        Ok(true)
    }

    pub fn unclosed(&self, opener: &str, closer: &str) -> Remark {
        self.remark(
            opener.len(),
            format_args!("this `{opener}` is never closed\nhelp: end it with `{closer}`"),
        )
    }

    /// About the next `length` bytes.
    pub fn remark(&self, length: usize, message: impl Display) -> Remark {
        Remark {
            place: self.offset..self.text.len().min(self.offset + length),
            message: message.to_string(),
        }
    }
}
