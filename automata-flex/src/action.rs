//! The C of a rule: where it ends, what it returns, and how it steers the scanner.

use super::Remark;
use super::c::{self, Token};
use super::cursor::Cursor;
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

/// What has a counterpart, in some forms.
const STEERING: [&str; 5] = ["BEGIN", "yy_push_state", "yy_pop_state", "yyless", "yymore"];

const FOLLOWED: &str = "only what an action always does is carried over: a step to a named condition, `yyless` with a number, and `yymore` without `return`";

/// The remedy for a `REJECT` that is all of a first `if`.
const GUARD: &str = "give the rule a guard that says the opposite, as in `Name = pattern if |lex| !lex.state.is_strict`";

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
    /// Whether it does anything else than those, the next, and one plain `return`.
    pub has_other_code: bool,
    /// Whether it gives the parser a value or a location, which changes no token.
    pub sets_value: bool,
    /// Whether it returns what a call makes.
    pub makes_token: bool,
    /// The first of its steering calls that the three above leave out.
    pub unfollowed: Option<Remark>,
    pub variables: Vec<&'a str>,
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
        let (start, placed) = (cursor.offset, c::action(cursor)?);
        let (mut action, tokens) = (
            Action { place: start..cursor.offset, ..Action::default() },
            Vec::from_iter(placed.iter().map(|it| it.0)),
        );
        for (index, (token, place)) in placed.iter().enumerate() {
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
        let followed = action.follow(&tokens, is_condition);
        let unfollowed = placed.iter().enumerate().find_map(|(index, (token, place))| {
            let word = STEERING.iter().find(|&&word| *token == Token::Word(word))?;
            let message = format!("`{word}` is not run in this form\nhelp: {FOLLOWED}");
            (!followed.contains(&index)).then(|| Remark { place: place.clone(), message })
        });
        (action.unfollowed, action.essence) = (unfollowed, c::essence(cursor.text, &placed));
        action.variables.extend(c::variables(&placed));
        cursor.line();
        Ok(action)
    }

    /// Whether some of it is left to the user.
    pub fn has_c(&self) -> bool {
        self.has_other_code || self.sets_value
    }

    /// Goes through the statements that always run, and gives the index of each whose steering is carried over.
    fn follow(&mut self, all: &[Token<'a>], is_condition: impl Fn(&str) -> bool) -> Vec<usize> {
        use Token::{Directive, Sign, Word};
        let (mut tokens, mut steps, mut open_conditions) = (all, Vec::new(), 0_usize);
        let (mut joins, mut kept) = (Vec::new(), None);
        let condition = |name: &'a str| {
            if name == "0" { Some("INITIAL") } else { is_condition(name).then_some(name) }
        };
        while let Some(statement) = next_statement(&mut tokens) {
            let index = all.len() - tokens.len() - statement.len();
            match (statement[0], inside(&statement[1..])) {
                (Directive(line), _) => {
                    let word = line[1..].trim_ascii_start();
                    open_conditions = (open_conditions + usize::from(word.starts_with(b"if")))
                        .saturating_sub(word.starts_with(b"endif").into());
                    self.has_other_code = true;
                }
                (Word("return" | "yyterminate"), _) if open_conditions == 0 => {
                    self.has_other_code |= self.returns == [Returned::Unknown];
                    self.makes_token = inside(&statement[1..]).contains(&Sign(b'('));
                    break;
                }
                _ if may_leave(statement) => {
                    self.has_other_code = true;
                    break;
                }
                _ if open_conditions > 0 => {}
                (Word("BEGIN"), &[Word(name)]) if condition(name).is_some() => {
                    steps.extend(condition(name).map(|it| (index, Step::Goto(it))))
                }
                (Word("yy_push_state"), &([Word(name)] | [Word(name), Sign(b','), _]))
                    if condition(name).is_some() =>
                {
                    steps.extend(condition(name).map(|it| (index, Step::Push(it))))
                }
                (Word("yy_pop_state"), [] | [_]) => steps.push((index, Step::Pop)),
                (Word("yymore"), []) if self.returns.is_empty() => joins.push(index),
                (Word("yyless"), [Word(count)]) if count.parse::<usize>().is_ok() => {
                    kept = count.parse().ok().map(|count| (index, count))
                }
                (Word("yylval" | "yylloc"), _) => self.sets_value = true,
                _ => self.has_other_code = true,
            }
        }
        let (mut followed, steps): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
        self.step = steps.first().and_then(|&first| steps[1..].iter().try_fold(first, joined));
        followed.retain(|_| self.step.is_some());
        // Without a step, keeping nothing would never end, so the C must take one that we do not see.
        let is_stuck = kept.take_if(|(_, count)| *count == 0 && self.step.is_none()).is_some();
        self.has_other_code |= is_stuck || (self.step.is_none() && !steps.is_empty());
        (self.joins, self.kept) = (!joins.is_empty(), kept.map(|it| it.1));
        followed.into_iter().chain(joins).chain(kept.map(|it| it.0)).collect()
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
