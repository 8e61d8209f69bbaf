//! The C of a rule: where it ends, what it returns, and how it steers the scanner.

use super::cursor::Cursor;
use super::{Remark, pattern, shown};
use automata_engine::modes::Step;
use std::ops::Range;

/// What has no counterpart, with what to do instead.
const OMISSIONS: &[(&[&str], &str)] = &[
    (
        &["REJECT"],
        "let each text have one rule: take the rejected text out with `-` or `not before`, or `lex.emit` the further tokens",
    ),
    (
        &["unput", "yyunput"],
        "give back the end of the match with `lex.keep(n)`, or `lex.emit` the tokens of the new text",
    ),
    (
        &["input", "yyinput"],
        "match that text too, with `until`, `nested` or a mode, or read it by `lex.remainder()` and `lex.bump(n)`",
    ),
    (
        &[
            "yy_switch_to_buffer",
            "yypush_buffer_state",
            "yypop_buffer_state",
            "yy_scan_string",
            "yy_scan_bytes",
            "yy_scan_buffer",
            "yyrestart",
        ],
        "return a token here, and let the parser start another lexer on the other text",
    ),
];

/// The remedy for a `REJECT` that is all of a first `if`.
const GUARD: &str = "give the rule a guard that says the opposite, as in `Name = pattern if |lex| !lex.state.is_strict`";

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// A name or a number.
    Word(&'a str),
    Character(u8),
    Sign(u8),
    /// A line of the preprocessor.
    Directive(&'a [u8]),
    Text(&'a [u8]),
}

/// What an action gives to the parser.
#[derive(Clone, Copy, PartialEq)]
pub enum Returned<'a> {
    Name(&'a str),
    Character(u8),
    /// 0, which is the end of input.
    End,
    Unknown,
}

#[derive(Default)]
pub struct Action<'a> {
    pub place: Range<usize>,
    /// Each value that it may return, once.
    pub returns: Vec<Returned<'a>>,
    /// These three are what it always does.
    pub step: Option<Step<&'a str>>,
    pub joins: bool,
    pub kept: Option<usize>,
    /// Whether it does anything else than those and one plain `return`.
    pub has_other_code: bool,
    pub omissions: Vec<Remark>,
    pub rejects: bool,
    /// Its tokens, without comments and layout.
    pub essence: String,
}

impl<'a> Action<'a> {
    /// Reads to the end of the line on which its braces are closed.
    pub fn read(
        cursor: &mut Cursor<'a>,
        is_condition: impl Fn(&str) -> bool,
    ) -> Result<Action<'a>, Remark> {
        let (start, placed) = (cursor.offset, tokens(cursor)?);
        let (mut action, tokens) = (
            Action { place: start..cursor.offset, ..Action::default() },
            Vec::from_iter(placed.iter().map(|it| it.0)),
        );
        for (index, (token, place)) in placed.iter().enumerate() {
            action.essence += &(shown(&cursor.text[place.clone()]) + " ");
            let Token::Word(word) = token else { continue };
            let is_member = index > 0 && matches!(tokens[index - 1], Token::Sign(b'.' | b'>'));
            let is_call = !is_member
                && (*word == "REJECT" || tokens.get(index + 1) == Some(&Token::Sign(b'(')));
            if let Some((_, remedy)) =
                OMISSIONS.iter().find(|(words, _)| is_call && words.contains(word))
            {
                action.rejects |= *word == "REJECT";
                let remedy = if is_guard(&tokens[..=index]) { GUARD } else { remedy };
                action.omissions.push(Remark {
                    place: place.clone(),
                    message: format!("`{word}` is not carried over\nhelp: {remedy}"),
                });
            }
            let value = match *word {
                "return" => returned(
                    tokens[index + 1..]
                        .split(|&it| it == Token::Sign(b';') || it == Token::Word("return"))
                        .next()
                        .unwrap_or_default(),
                ),
                "yyterminate" => Returned::End,
                _ => continue,
            };
            // Two are as good as many.
            if action.returns.len() < 2 && !action.returns.contains(&value) {
                action.returns.push(value);
            }
        }
        action.follow(&tokens, is_condition);
        cursor.line();
        Ok(action)
    }

    /// Goes through the statements that always run.
    fn follow(&mut self, mut tokens: &[Token<'a>], is_condition: impl Fn(&str) -> bool) {
        use Token::{Directive, Sign, Word};
        let (mut steps, mut open_conditions) = (Vec::new(), 0_usize);
        let condition = |name: &'a str| {
            if name == "0" { Some("INITIAL") } else { is_condition(name).then_some(name) }
        };
        while let Some(statement) = next_statement(&mut tokens) {
            match (statement[0], inside(&statement[1..])) {
                (Directive(line), _) => {
                    let word = line[1..].trim_ascii_start();
                    open_conditions = (open_conditions + usize::from(word.starts_with(b"if")))
                        .saturating_sub(word.starts_with(b"endif").into());
                    self.has_other_code = true;
                }
                (Word("return" | "yyterminate"), _) if open_conditions == 0 => {
                    self.has_other_code |= self.returns == [Returned::Unknown];
                    break;
                }
                _ if may_leave(statement) => {
                    self.has_other_code = true;
                    break;
                }
                _ if open_conditions > 0 => {}
                (Word("BEGIN"), &[Word(name)]) if condition(name).is_some() => {
                    steps.extend(condition(name).map(Step::Goto))
                }
                (Word("yy_push_state"), &([Word(name)] | [Word(name), Sign(b','), _]))
                    if condition(name).is_some() =>
                {
                    steps.extend(condition(name).map(Step::Push))
                }
                (Word("yy_pop_state"), [] | [_]) => steps.push(Step::Pop),
                (Word("yymore"), []) if self.returns.is_empty() => self.joins = true,
                (Word("yyless"), [Word(count)]) if count.parse::<usize>().is_ok() => {
                    self.kept = count.parse().ok()
                }
                _ => self.has_other_code = true,
            }
        }
        self.step = steps.first().and_then(|&first| steps[1..].iter().try_fold(first, joined));
        // Without a step, keeping nothing would never end, so the C must take one that we do not see.
        let is_stuck = self.kept.take_if(|kept| *kept == 0 && self.step.is_none()).is_some();
        self.has_other_code |= is_stuck || (self.step.is_none() && !steps.is_empty());
    }
}

/// Whether an action that starts with `tokens` starts with `if (…) REJECT`.
fn is_guard(tokens: &[Token<'_>]) -> bool {
    let mut rest = tokens.iter().skip_while(|&&it| it == Token::Sign(b'{'));
    let mut depth = 0;
    rest.next() == Some(&Token::Word("if"))
        && rest.any(|token| {
            depth +=
                i32::from(*token == Token::Sign(b'(')) - i32::from(*token == Token::Sign(b')'));
            depth == 0
        })
        && rest.skip_while(|&&it| it == Token::Sign(b'{')).eq([&Token::Word("REJECT")])
}

/// One step that does what these two do.
fn joined<'a>(first: Step<&'a str>, second: &Step<&'a str>) -> Option<Step<&'a str>> {
    match (first, *second) {
        (Step::Goto(_), Step::Goto(_) | Step::Pop) => Some(*second),
        (Step::Push(_), Step::Goto(mode)) => Some(Step::Push(mode)),
        _ => None,
    }
}

fn may_leave(statement: &[Token<'_>]) -> bool {
    let has = |words: &[&str]| {
        statement.iter().any(|it| matches!(it, Token::Word(word) if words.contains(word)))
    };
    has(&["return", "goto", "yyterminate", "REJECT", "YY_BREAK"])
        || (has(&["break", "continue"]) && !has(&["for", "while", "do", "switch"]))
}

/// Takes a statement, without its `;`. Plain blocks count for nothing.
fn next_statement<'t, 'a>(tokens: &mut &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let start = tokens.iter().position(|it| !matches!(it, Token::Sign(b'{' | b'}' | b';')))?;
    let (rest, mut depth) = (&tokens[start..], 0);
    let end = rest.iter().enumerate().find_map(|(index, token)| {
        match token {
            Token::Directive(_) if depth == 0 => return Some(index.max(1)),
            Token::Sign(b';' | b'}') if depth == 0 => return Some(index),
            Token::Sign(b'(' | b'{') => depth += 1,
            Token::Sign(b')' | b'}') => depth -= 1,
            _ => {}
        }
        (depth == 0 && *token == Token::Sign(b'}')).then_some(index + 1)
    });
    let (statement, rest) = rest.split_at(end.unwrap_or(rest.len()));
    *tokens = rest;
    Some(statement)
}

/// `tokens` without the parentheses around them.
fn inside<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while let [Token::Sign(b'('), rest @ .., Token::Sign(b')')] = tokens {
        tokens = rest;
    }
    tokens
}

fn returned<'a>(value: &[Token<'a>]) -> Returned<'a> {
    use Token::{Character, Sign, Word};
    let mut value = inside(value);
    // As in C++.
    while let [Word(_), Sign(b':'), Sign(b':'), rest @ ..] = value {
        value = rest;
    }
    match *value {
        [Word("0" | "YY_NULL")] => Returned::End,
        [Word(name)] if !name.starts_with(|it: char| it.is_ascii_digit()) => Returned::Name(name),
        // So bison's C++ parsers make their tokens.
        [Word(maker), Sign(b'('), .., Sign(b')')] => maker
            .strip_prefix("make_")
            .filter(|it| it.starts_with(char::is_uppercase))
            .map_or(Returned::Unknown, Returned::Name),
        [Character(byte)] => Returned::Character(byte),
        _ => Returned::Unknown,
    }
}

/// The tokens of the action at `cursor`, which is left at the end of its last line.
fn tokens<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<(Token<'a>, Range<usize>)>, Remark> {
    let (opener, is_block) = (*cursor, cursor.eat("%{"));
    let (mut tokens, mut depth, mut starts_line) = (Vec::new(), 0_usize, false);
    loop {
        let start = cursor.offset;
        let token = match cursor.rest() {
            [] if is_block => return Err(opener.unclosed("%{", "%}")),
            [] if depth > 0 => {
                return Err(opener.remark(
                    1,
                    "this action is never closed\nhelp: look for a `{` without its `}`",
                ));
            }
            [] | [b'\n', ..] if depth == 0 && !is_block => return Ok(tokens),
            _ if is_block && cursor.eat("%}") => return Ok(tokens),
            _ if cursor.enclosed("/*", "*/")? => continue,
            [b'/', b'/', ..] => {
                cursor.take_while(|byte| byte != b'\n');
                continue;
            }
            [byte, ..] if byte.is_ascii_whitespace() => {
                (starts_line, cursor.offset) = (starts_line || *byte == b'\n', start + 1);
                continue;
            }
            [b'#', ..] if starts_line => Token::Directive(cursor.take_while(|byte| byte != b'\n')),
            [b'"' | b'\'', ..] => quoted(cursor),
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => Token::Word(
                str::from_utf8(cursor.take_while(|it| it.is_ascii_alphanumeric() || it == b'_'))
                    .unwrap_or_default(),
            ),
            rest => {
                cursor.offset += 1;
                depth =
                    (depth + usize::from(rest[0] == b'{')).saturating_sub((rest[0] == b'}').into());
                Token::Sign(rest[0])
            }
        };
        starts_line = false;
        tokens.push((token, start..cursor.offset));
    }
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
