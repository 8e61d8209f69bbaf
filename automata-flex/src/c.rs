//! The tokens of C, as far as flex and we must tell them apart.

use super::cursor::Cursor;
use super::{Remark, pattern, shown};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    /// A name or a number.
    Word(&'a str),
    Character(u8),
    Sign(u8),
    /// A line of the preprocessor.
    Directive(&'a [u8]),
    Text(&'a [u8]),
}

pub type Placed<'a> = (Token<'a>, Range<usize>);

/// The tokens of the action at `cursor`, which is left at the end of its last line.
pub fn action<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<Placed<'a>>, Remark> {
    let (opener, is_block) = (*cursor, cursor.eat("%{"));
    let (mut tokens, mut depth) = (Vec::new(), 0_usize);
    loop {
        match cursor.peek() {
            None if is_block => return Err(opener.unclosed("%{", "%}")),
            None if depth > 0 => {
                let message = "this action is never closed\nhelp: look for a `{` without its `}`";
                return Err(opener.remark(1, message));
            }
            None | Some(b'\n') if depth == 0 && !is_block => return Ok(tokens),
            _ if is_block && cursor.eat("%}") => return Ok(tokens),
            _ => {}
        }
        let token = next(cursor)?;
        match token {
            Some((Token::Sign(b'{'), _)) => depth += 1,
            Some((Token::Sign(b'}'), _)) => depth = depth.saturating_sub(1),
            _ => {}
        }
        tokens.extend(token);
    }
}

/// The tokens at `place`, which holds no rule. An unclosed comment is the C compiler's business.
pub fn code(text: &[u8], place: Range<usize>) -> Vec<Placed<'_>> {
    let (mut cursor, mut tokens) =
        (Cursor { text: &text[..place.end], offset: place.start }, vec![]);
    while cursor.peek().is_some() {
        if !cursor.eat("%{") && !cursor.eat("%}") {
            tokens.extend(next(&mut cursor).ok().flatten());
        }
    }
    tokens
}

/// The text of `tokens`, without comments and layout.
pub fn essence(text: &[u8], tokens: &[Placed<'_>]) -> String {
    let joins = |index: usize| {
        // `a + +b` is not `a++ b`.
        matches!(tokens[index..], [(Token::Sign(one), ref left), (Token::Sign(other), ref right), ..]
            if left.end == right.start && one == other && b"+-&".contains(&one))
    };
    let spelled = |(index, (_, place)): (usize, &Placed<'_>)| {
        shown(&text[place.clone()]) + if joins(index) { "" } else { " " }
    };
    tokens.iter().enumerate().map(spelled).collect()
}

/// The names that `tokens` declare or change, and that are therefore no constants.
pub fn variables<'a>(tokens: &[Placed<'a>]) -> impl Iterator<Item = &'a str> {
    use Token::{Sign, Word};
    let at = |index: usize| tokens.get(index).map(|it| it.0);
    (0..tokens.len()).filter_map(move |index| {
        let Some(Word(name)) = at(index) else { return None };
        let before = [2, 1].map(|distance| at(index.checked_sub(distance)?));
        match (before, [at(index + 1), at(index + 2)]) {
            (_, [Some(Sign(b'=')), next]) => (next != Some(Sign(b'='))).then_some(name),
            ([_, Some(Word("return" | "BEGIN" | "goto" | "else" | "throw"))], _) => None,
            ([_, Some(Word(_))], [Some(Sign(b';' | b',')), _])
            | ([Some(Sign(b'(' | b',')), Some(Sign(b'&'))], _) => Some(name),
            _ => None,
        }
    })
}

/// Moves past a token, a comment or one blank.
fn next<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Placed<'a>>, Remark> {
    let (start, text) = (cursor.offset, cursor.text);
    let starts_line = || text[..start].iter().rfind(|byte| !b" \t".contains(byte)) == Some(&b'\n');
    let token = match cursor.rest() {
        _ if cursor.enclosed("/*", "*/")? => return Ok(None),
        [b'/', b'/', ..] => {
            cursor.take_while(|byte| byte != b'\n');
            return Ok(None);
        }
        [b'#', ..] if starts_line() => Token::Directive(cursor.take_while(|byte| byte != b'\n')),
        [b'"' | b'\'', ..] => quoted(cursor),
        [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => {
            let word = cursor.take_while(|it| it.is_ascii_alphanumeric() || it == b'_');
            Token::Word(str::from_utf8(word).unwrap_or_default())
        }
        rest => {
            cursor.offset += 1;
            if rest[0].is_ascii_whitespace() {
                return Ok(None);
            }
            Token::Sign(rest[0])
        }
    };
    Ok(Some((token, start..cursor.offset)))
}

/// A string or a character. Like flex, it ends at the end of the line at the latest.
fn quoted<'a>(cursor: &mut Cursor<'a>) -> Token<'a> {
    let (text, mut length) = (cursor.rest(), 1);
    while let Some(&byte) = text.get(length).filter(|&&byte| byte != b'\n') {
        length = text.len().min(length + 1 + usize::from(byte == b'\\'));
        if byte == text[0] {
            break;
        }
    }
    cursor.offset += length;
    match &text[..length] {
        [b'\'', byte, b'\''] => Token::Character(*byte),
        [b'\'', b'\\', rest @ .., b'\''] if !rest.is_empty() => {
            Token::Character(pattern::escape(rest).map_or(rest[0], |it| it.0))
        }
        text => Token::Text(text),
    }
}
