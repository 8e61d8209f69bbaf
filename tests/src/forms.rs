//! Checks that each other form gives the items of the plain iterator.

use crate::FromBytes;
use automata_runtime::{
    Actions, ErrorKind, Feeder, Grammar, Item, Lend, Lexer, LineIndex, ListItem, Piece, Position,
    StreamItem, TokenList, Unit,
};
use fastrand::Rng;
use std::fmt::{Debug, Display};
use std::ops::Range;

/// A kind's name or an error's message, with its span.
pub type Described = (String, Range<usize>);

/// An item without its grammar's types. Hundreds of grammars share the code that takes these.
pub struct View<'a> {
    text: &'a dyn Display,
    /// `None` for an error.
    kind: Option<&'a dyn Debug>,
    span: Range<usize>,
}

/// Shows each item of some input to a closure.
pub type Items<'a> = &'a dyn Fn(&mut dyn FnMut(View<'_>));

/// The [`Items`] of `lexer`.
#[inline(never)]
pub fn show<'src, T: Actions<'src, S, Error: Display>, S>(
    lexer: Lexer<'src, T, S>,
    look: &mut dyn FnMut(View<'_>),
) {
    for item in lexer {
        match item {
            Ok((token, span)) => {
                let kind = token.kind();
                look(View { text: &kind, kind: Some(&kind), span })
            }
            Err(error) => look(View { text: &error, kind: None, span: error.span() }),
        }
    }
}

#[inline(never)]
fn described(text: &dyn Display, span: Range<usize>) -> Described {
    (text.to_string(), span)
}

pub fn describe<T: Grammar<Error: Display>>(item: Item<T>) -> Described {
    match item {
        Ok((token, span)) => described(&token.kind(), span),
        Err(error) => described(&error, error.span()),
    }
}

pub fn describe_all(items: Items<'_>) -> Vec<Described> {
    let mut all = Vec::new();
    items(&mut |view| all.push(described(view.text, view.span)));
    all
}

pub fn summarize_and_describe(items: Items<'_>) -> (String, Vec<Described>) {
    let (mut summary, mut all) = (String::new(), Vec::new());
    items(&mut |View { text, kind, span }| {
        crate::append(&mut summary, kind.map(|_| text), span.clone());
        all.push(described(text, span));
    });
    (summary, all)
}

pub fn describe_streamed<T: Lend<S, Error: Display>, S>(item: StreamItem<'_, T, S>) -> Described {
    match item {
        Ok((token, span)) => described(&token.kind(), span),
        Err(error) => described(&error, error.span()),
    }
}

/// Feeds `input` in two chunks, cut at every byte, and in chunks of each small size.
pub fn check_streams<'src, T: Lend<S, Error: Display>, S: Default>(
    input: &[u8],
    whole: impl Fn() -> Lexer<'src, T::Token<'src>, S>,
) {
    check_splits(input, &|look| show(whole(), look), feed::<T, S>);
}

type Located = Vec<(Position, Described)>;

fn feed<T: Lend<S, Error: Display>, S: Default>(chunks: &[&[u8]]) -> Located {
    let (mut feeder, mut items) = (Feeder::<T, S>::new(), Vec::new());
    for index in 0..chunks.len() + 1 {
        match chunks.get(index) {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some((position, item)) = feeder.next_located(Unit::Utf16) {
            items.push((position, describe_streamed::<T, S>(item)));
        }
    }
    assert!(feeder.is_done());
    items
}

fn check_splits(input: &[u8], whole: Items<'_>, feed: fn(&[&[u8]]) -> Located) {
    let lines = LineIndex::from_bytes(input);
    let locate = |item: Described| (lines.position(item.1.start, Unit::Utf16), item);
    let expected = Vec::from_iter(describe_all(whole).into_iter().map(locate));
    let halves = (0..=input.len()).map(|cut| vec![&input[..cut], &input[cut..]]);
    for chunks in halves.chain((1..8).map(|size| input.chunks(size).collect())) {
        let (context, first) = (input.escape_ascii(), chunks.first().map_or(0, |it| it.len()));
        assert_eq!(feed(&chunks), expected, "on \"{context}\" after {first} bytes");
    }
}

fn kinds<'src, T: Actions<'src, S>, S>(lexer: Lexer<'src, T, S>) -> Vec<ListItem<T>> {
    lexer.map(|item| item.map(|(token, span)| (token.kind(), span))).collect()
}

/// A piece of a text, as a rope gives it.
pub struct Leaf<'a, Text: ?Sized>(&'a Text);

impl<'a, Text: FromBytes + ?Sized> Leaf<'a, Text> {
    /// From `offset` to the first boundary from a multiple of `size` on.
    pub fn at(bytes: &'a [u8], offset: usize, size: usize) -> Self {
        let cut = (offset / size * size + size).min(bytes.len());
        let end = (cut..).find(|&end| Text::can_start(&bytes[end..])).unwrap();
        Leaf(Text::from_bytes(&bytes[offset..end]))
    }
}

impl<Text: ?Sized> AsRef<Text> for Leaf<'_, Text> {
    fn as_ref(&self) -> &Text {
        self.0
    }
}

/// Replaces random ranges of `input` with random other parts of it.
pub fn check_edits<T, S>(input: &[u8], count: usize, random: &mut Rng)
where
    T: Lend<S, Error: Clone + PartialEq + Debug, Source: FromBytes>,
    S: Clone + PartialEq + Default,
{
    let mut random_range = |bytes: &[u8]| {
        let boundary = |offset: usize| {
            (0..=offset.min(bytes.len()))
                .rfind(|&offset| T::Source::can_start(&bytes[offset..]))
                .unwrap()
        };
        let start = boundary(random.usize(..=bytes.len()) * usize::from(random.u32(..20) > 0));
        start..boundary(start + [0, 0, 1, 3, 9, 200][random.usize(..6)])
    };
    let (mut text, mut list) =
        (input.to_vec(), TokenList::<T, S>::new(FromBytes::from_bytes(input)));
    let mut rope = TokenList::<T, S>::from_chunks(|offset| Leaf::at(input, offset, 5));
    let is_refused =
        |item: ListItem<T>| item.is_err_and(|it| *it.kind() == ErrorKind::NeedsRemainder);
    let mut reads_ahead = rope.iter().any(is_refused);
    assert!(
        reads_ahead || rope.iter().eq(list.iter()),
        "in a rope of \"{}\"",
        input.escape_ascii()
    );
    for round in 0..count {
        let (replaced, inserted, old) =
            (random_range(&text), &input[random_range(input)], Vec::from_iter(list.iter()));
        let context = format!(
            "after {replaced:?} of \"{}\" became \"{}\"",
            text.escape_ascii(),
            inserted.escape_ascii()
        );
        text.splice(replaced.clone(), inserted.iter().copied());
        let source = T::Source::from_bytes(&text);
        let change = list.edit(source, replaced.clone()).unwrap();

        let new =
            kinds::<T::Token<'_>, S>(automata_runtime::__private::start(source, S::default()));
        assert_eq!(Vec::from_iter(list.iter()), new, "{context}");
        let read = |offset| Leaf::at(&text, offset, [1, 16, 1000][round % 3]);
        let rope_change = rope.edit_chunks(read, replaced.clone(), inserted.len()).unwrap();
        reads_ahead |= rope.iter().any(is_refused);
        if !reads_ahead {
            assert_eq!(
                (&Vec::from_iter(rope.iter()), &rope_change),
                (&new, &change),
                "in a rope, {context}"
            );
        }
        assert_eq!(
            kinds(list.lexer_at(source, new.len() / 2).unwrap()),
            new[new.len() / 2..],
            "{context}"
        );

        // What is not reported has kept its kind, and has stayed or moved with the text.
        assert_eq!(old[..change.removed.start], new[..change.inserted.start], "{context}");
        let place = |item: &ListItem<T>| match item {
            Ok((kind, span)) => (Some(*kind), span.clone()),
            Err(error) => (None, error.span()),
        };
        let moved = |offset: usize| offset + inserted.len() - replaced.len();
        assert_eq!(old.len() - change.removed.end, new.len() - change.inserted.end, "{context}");
        for ((old_kind, old), (new_kind, new)) in old[change.removed.end..]
            .iter()
            .map(place)
            .zip(new[change.inserted.end..].iter().map(place))
        {
            let has_moved = old.start >= replaced.end && new == (moved(old.start)..moved(old.end));
            assert!(
                old_kind == new_kind && (has_moved || (old.end <= replaced.start && new == old)),
                "{context}"
            );
        }
    }
}

/// Checks that `buffer` displays `items`.
fn assert_lists(buffer: &dyn Display, source: &[u8], items: Items<'_>) {
    let (found, mut expected) = (buffer.to_string(), String::new());
    items(&mut |View { text, kind, span }| {
        expected += &match kind.map(|kind| (kind, &source[span.clone()])) {
            Some((kind, bytes)) => match str::from_utf8(bytes) {
                Ok(text) => format!("{span:?} {kind:?} {text:?}\n"),
                Err(_) => format!("{span:?} {kind:?} \"{}\"\n", bytes.escape_ascii()),
            },
            None => format!("{span:?} error: {}\n", text.to_string().replace('\n', "\\n")),
        }
    });
    let difference = found.lines().zip(expected.lines()).find(|(a, b)| a != b);
    assert!(found == expected, "{difference:?} on \"{}\"", source.escape_ascii());
}

pub fn check_buffer<'src, T: Actions<'src, S, Error: Display>, S>(
    lexer: impl Fn() -> Lexer<'src, T, S>,
) {
    assert_lists(&lexer().buffer(), lexer().source().as_ref(), &|look| show(lexer(), look));
}

pub fn check_threads<'src, T: Actions<'src, Error: Display + Send> + Send>(
    lexer: impl Fn() -> Lexer<'src, T>,
    random: &mut Rng,
) {
    let items: Items<'_> = &|look| show(lexer(), look);
    assert_lists(&lexer().par_buffer(), lexer().source().as_ref(), items);
    let expected = describe_all(items);
    for size in [1, random.usize(2..20), random.usize(20..400)] {
        assert_eq!(
            Vec::from_iter(lexer().parallel_in_chunks(size).map(describe)),
            expected,
            "in chunks of {size}"
        );
    }
}

/// Checks `peek`, idle steps after it, checkpoints, the buffer and the lossless view.
pub fn check_views<'src, T, S: Clone>(lexer: impl Fn() -> Lexer<'src, T, S>, random: &mut Rng)
where
    T: Actions<'src, S, Error: Display + Clone> + Clone,
{
    check_buffer(&lexer);
    let expected = describe_all(&|look| show(lexer(), look));
    let mut parser = lexer();
    for index in 0..=expected.len() {
        let mode = parser.mode();
        if random.bool() {
            assert_eq!(parser.peek().cloned().map(describe).as_ref(), expected.get(index));
        }
        // Whether it is refused or makes the token be lexed again, this changes nothing.
        if random.bool() && parser.mode() == mode {
            let _ = parser.goto(mode);
        }
        if random.u32(..8) == 0 {
            parser = parser.clone();
        }
        assert_eq!(parser.next().map(describe).as_ref(), expected.get(index));
        if let Some((_, span)) = expected.get(index) {
            if random.bool() {
                parser.peek();
            }
            assert_eq!((&parser.span(), parser.slice()), (span, &parser.source()[span.clone()]));
        }
    }

    let pieces = Vec::from_iter(lexer().lossless());
    assert_eq!(
        Vec::from_iter(pieces.iter().flat_map(|(_, text)| text.as_ref()).copied()),
        lexer().source().as_ref()
    );
    let mut peeking = lexer();
    peeking.peek();
    // After a peek that has run code, skips that took steps or actions come as one piece.
    let after_peek = Vec::from_iter(peeking.lossless());
    let skipped = pieces.len().saturating_sub(after_peek.len());
    let has_merged = after_peek.first().is_some_and(|it| it.0 == Piece::Skip)
        && after_peek[1..] == pieces[skipped + 1..];
    assert!(after_peek == pieces || has_merged, "{after_peek:?}, but {pieces:?}");
    let mut kinds = pieces.iter().map(|(piece, _)| *piece);
    for item in lexer() {
        let expected = item.map_or(Piece::Error, |(token, _)| Piece::Token(token.kind()));
        assert!(kinds.any(|piece| piece == expected), "{expected:?} is missing");
    }
}
