//! A parser that makes every public call which moves a lexer, and checks each item against brute force.

use crate::FromBytes;
use automata_model::{Carried, Grammar as Model, MAX_INPUT, Session};
use automata_runtime::compat::{Bare, Tokens, drive};
use automata_runtime::{Grammar, Lexer, Modes, Piece, StepError};
use std::{convert::Infallible, ops::Range};

/// The enum of a random grammar.
pub trait Random<'src>:
    Tokens<
        'src,
        State = (),
        Failure = Infallible,
        BareError = (),
        Error = Infallible,
        Source: FromBytes,
    > + Clone
{
}

impl<'src, T> Random<'src> for T where
    T: Tokens<
            'src,
            State = (),
            Failure = Infallible,
            BareError = (),
            Error = Infallible,
            Source: FromBytes,
        > + Clone
{
}

/// Lexes `input`, which spells `symbols`. Each pair of `calls` chooses a call and its argument.
pub fn check<'src, T: Random<'src>>(
    grammar: &Model,
    modes: &[T::Mode],
    symbols: &[u32],
    input: &'src [u8],
    calls: &[u8],
) {
    assert!(symbols.len() <= MAX_INPUT);
    let context = format!("on \"{}\" with\n{}", input.escape_ascii(), grammar.source(""));
    let mut parser = Parser {
        model: grammar.session(symbols, 0),
        input,
        token: None,
        has_peeked: false,
        context,
    };
    let mut lexer: Lexer<'_, T> =
        automata_runtime::__private::start(FromBytes::from_bytes(input), ());
    for &[call, argument] in calls.as_chunks().0 {
        lexer = parser.call(
            lexer,
            modes,
            Call::ALL[usize::from(call) % Call::ALL.len()],
            argument.into(),
        );
    }
    crate::forms::check_buffer(|| lexer.clone());
    parser.finish(lexer);
}

/// Lexes each of `pieces`, which `inputs` spell, in the modes that the one before has left.
pub fn check_pieces<'src, T: Random<'src>>(
    grammar: &Model,
    all: &[T::Mode],
    pieces: &[Vec<u32>],
    inputs: &'src [Vec<u8>],
) {
    let (mut modes, mut expected) = (Modes::default(), Carried::default());
    for (symbols, input) in pieces.iter().zip(inputs) {
        let context =
            format!("on \"{}\" in {modes:?} with\n{}", input.escape_ascii(), grammar.source(""));
        let lexer: Lexer<'_, T> =
            automata_runtime::__private::start(FromBytes::from_bytes(input), ());
        let (mut lexer, mut model) = (lexer.resuming(modes), grammar.session(symbols, 0));
        model.resume(expected);
        assert_eq!(crate::summary(&mut lexer), model.summary(), "{context}");
        (modes, expected) = (lexer.modes(), model.carried());
        assert_eq!(
            (modes.mode(), modes.depth()),
            (all[expected.modes.0], expected.modes.1.len()),
            "{context}"
        );
    }
}

#[derive(Clone, Copy, Debug)]
enum Call {
    Next,
    BareNext,
    Peek,
    Unpeek,
    Checkpoint,
    Seek,
    Bump,
    BareBump,
    LexemeBump,
    LexemeKeep,
    Morph,
    Drive,
}

impl Call {
    const ALL: &[Call] = {
        use Call::*;
        &[
            Next, Next, Next, Next, BareNext, BareNext, BareNext, Peek, Peek, Checkpoint, Seek,
            Bump, BareBump, LexemeBump, LexemeKeep, Morph, Drive, Unpeek, Unpeek,
        ]
    };
}

type Found = Option<(Option<String>, Range<usize>)>;

struct Parser<'a> {
    model: Session<'a>,
    input: &'a [u8],
    /// The span of the last item, if that is a token with text.
    token: Option<Range<usize>>,
    has_peeked: bool,
    /// The input, the grammar, and the calls so far.
    context: String,
}

impl Parser<'_> {
    fn call<'src, T: Random<'src>>(
        &mut self,
        mut lexer: Lexer<'src, T>,
        modes: &[T::Mode],
        call: Call,
        argument: usize,
    ) -> Lexer<'src, T> {
        self.context += &format!("{call:?}({argument}) ");
        let boundary = |offset: usize| {
            let offset = offset.min(self.input.len());
            (offset..).find(|&offset| T::Source::can_start(&self.input[offset..])).unwrap()
        };
        match (call, self.token.clone()) {
            (Call::Next, _) => {
                let item = lexer.next();
                let found = item.map(|it| {
                    it.map_or_else(
                        |error| (None, error.span()),
                        |(token, span)| (Some(token.kind().to_string()), span),
                    )
                });
                let expected = self.expect();
                assert_eq!(found, expected, "{}", self.context);
            }
            (Call::BareNext, _) => {
                let mut bare = lexer.bare();
                self.bare_next(&mut bare);
                return bare.into_inner();
            }
            (Call::Peek, _) => {
                lexer.peek();
                self.has_peeked = true;
            }
            (Call::Unpeek, _) => {
                let taken = lexer.span();
                lexer.peek();
                lexer.unpeek();
                self.model.approach();
                (self.token, self.has_peeked) = (None, false);
                let (mode, stack) = self.model.modes();
                assert_eq!(
                    (lexer.span(), lexer.mode(), lexer.depth()),
                    (taken, modes[mode], stack.len()),
                    "{}",
                    self.context
                );
                if argument % 2 == 1 {
                    lexer.goto(modes[argument / 2 % modes.len()]).unwrap();
                    self.model.set_modes((argument / 2 % modes.len(), stack));
                }
            }
            (Call::Checkpoint, _) => return lexer.clone(),
            (Call::Seek, _) => {
                let offset = boundary(argument % (self.input.len() + 1));
                if self.is_granted(lexer.seek(offset)) {
                    self.model.seek(offset);
                    self.model.forget_token();
                    self.token = None;
                }
            }
            (Call::Bump, Some(span)) => {
                let end = boundary(span.end + argument % 24);
                if self.is_granted(lexer.bump(end - span.end)) {
                    self.resize(span, end);
                }
            }
            (_, Some(span)) if !self.has_peeked => {
                let (longer, shorter) = (
                    boundary(span.end + argument % 24),
                    boundary(span.start + 1 + argument % span.len()),
                );
                return self.bare_call(lexer.bare(), call, span, [longer, shorter]).into_inner();
            }
            _ => {}
        }
        lexer
    }

    /// Makes a call that takes a token with text at `span`, which could also end at `longer` or `shorter`.
    fn bare_call<'src, T: Random<'src>>(
        &mut self,
        mut bare: Bare<'src, T>,
        call: Call,
        span: Range<usize>,
        [longer, shorter]: [usize; 2],
    ) -> Bare<'src, T> {
        match call {
            Call::BareBump => {
                bare.bump(longer - span.end);
                self.resize(span, longer);
            }
            Call::LexemeBump => {
                // One that is refused must leave no trace.
                (*bare).bump(usize::MAX);
                (*bare).bump(longer - span.end);
                self.resize(span, longer);
            }
            Call::LexemeKeep => {
                bare.keep(shorter - span.start);
                // It is refused if it keeps only the text of `more` rules.
                let end = if bare.span().end == span.end { span.end } else { shorter };
                self.resize(span, end);
            }
            Call::Morph => {
                self.model.set_modes((0, Vec::new()));
                self.model.forget_token();
                return bare.morph();
            }
            _ => {
                let outer = self.model.carried();
                self.model.set_modes((0, Vec::new()));
                self.model.forget_token();
                let last = drive::<T, _>(&mut bare, |inner| {
                    self.bare_next(inner);
                    inner.span()
                });
                self.model.come_back(outer);
                self.model.seek(last.end.max(span.end));
                self.token = None;
            }
        }
        bare
    }

    fn bare_next<'src, T: Random<'src>>(&mut self, bare: &mut Bare<'src, T>) {
        let found =
            bare.next().map(|item| (item.ok().map(|token| token.kind().to_string()), bare.span()));
        match (found, self.expect()) {
            // Here an error reaches as far as its attempt, of which brute force knows nothing.
            (Some((None, ours)), Some((None, theirs)))
                if ours.start == theirs.start && ours.end != theirs.end =>
            {
                self.model.seek(ours.end)
            }
            (found, expected) => assert_eq!(found, expected, "{}", self.context),
        }
    }

    fn expect(&mut self) -> Found {
        let (item, is_fixed) =
            (self.model.next(), self.model.has_ended() || self.model.has_waiting_items());
        self.token = item
            .clone()
            .filter(|(rule, span)| rule.is_some() && !span.is_empty() && !is_fixed)
            .map(|it| it.1);
        self.has_peeked = false;
        item.map(|(rule, span)| (rule.map(|index| format!("R{index}")), span))
    }

    fn is_granted(&mut self, result: Result<(), StepError>) -> bool {
        assert!(
            result.is_ok() || (self.has_peeked && result == Err(StepError::AfterPeek)),
            "{result:?} {}",
            self.context
        );
        self.has_peeked &= result.is_err();
        result.is_ok()
    }

    fn resize(&mut self, span: Range<usize>, end: usize) {
        self.model.resize(span.clone(), end);
        self.token = Some(span.start..end);
    }

    /// Takes the rest through the lossless view.
    fn finish<'src, T: Random<'src>>(mut self, lexer: Lexer<'src, T>) {
        let mut pieces =
            lexer.lossless().map(|(piece, _): (Piece<<T as Grammar>::Kind>, _)| match piece {
                Piece::Token(kind) => Some(kind.to_string()),
                Piece::Skip => Some(String::new()),
                Piece::Error => None,
            });
        while let Some((expected, _)) = self.expect() {
            assert!(
                pieces.any(|piece| piece == expected),
                "{expected:?} is missing {}",
                self.context
            );
        }
    }
}
