//! What parsers and editors call: `unpeek`, `resuming`, a cloned feeder, and texts in chunks.

use automata_runtime::{ErrorKind, Feeder, InvalidEdit, Modes, StepError, TokenList, lexer};
use automata_tests::{forms::Leaf, summary};
use std::collections::HashSet;

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = usize)]
    enum Script {
        _ = " ",
        _ = "\n" => |lex| lex.state += 1,
        Name = r"[a-z]+",
        Slash = "/",
        Open = "(" -> push(main) => |lex| lex.state += 100,
        CloseAll = "]" => |lex| (0..lex.depth()).for_each(|_| lex.pop()),
        Twice = "2" => |lex| (0..2).for_each(|_| lex.emit(Script::Slash)),
        mode regex { Regex = r"/[^/]*/" -> pop }
    }
}

#[test]
fn a_peeked_token_is_lexed_again_whatever_blanks_come_before_it() {
    for (input, breaks) in [("a  /b/", 0), ("a\n\n/b/", 2)] {
        let mut lexer = Script::lexer(input);
        lexer.next();
        assert_eq!(lexer.peek(), Some(&Ok((Script::Slash, 3..4))));
        lexer.unpeek();
        assert_eq!((lexer.span(), lexer.offset()), (0..1, 3));
        lexer.push(ScriptMode::Regex).unwrap();
        assert_eq!((summary(&mut lexer), *lexer.state()), ("Regex@3..6".into(), breaks));
    }
}

#[test]
fn unpeek_undoes_the_steps_of_its_token_and_the_action_runs_again() {
    let mut lexer = Script::lexer("((((]");
    lexer.unpeek();
    lexer.peek();
    assert_eq!(lexer.goto(ScriptMode::Regex), Err(StepError::AfterPeek));
    lexer.unpeek();
    assert_eq!((lexer.depth(), lexer.by_ref().take(4).count(), *lexer.state()), (0, 4, 500));
    lexer.peek();
    assert_eq!(lexer.depth(), 0);
    lexer.unpeek();
    lexer.seek(5).unwrap();
    assert_eq!((lexer.depth(), summary(lexer)), (4, "!@3..4".into()));
}

#[test]
fn unpeek_keeps_emitted_tokens() {
    let (mut lexer, mut items) = (Script::lexer("a 2 ("), Vec::new());
    while lexer.peek().is_some() {
        lexer.unpeek();
        items.extend(lexer.next());
    }
    assert_eq!(summary(items.into_iter()), summary(Script::lexer("a 2 (")));
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Lined<'src> {
        _ = r"\s",
        Word(&'src str) = r"\w+",
        Pair = r"\w+!" => |lex| (0..2).for_each(|_| lex.emit(Lined::Word(lex.text()))),
        Open = "{" -> push(inner),
        End = eof,
        mode inner { Inner = r"[0-9]+", Open = "{" -> push(inner), Left = else -> pop }
    }
}

#[test]
fn a_piece_has_no_end_of_input_and_leaves_modes_without_offsets() {
    let lex = |line, modes| {
        let mut lexer = Lined::lexer(line).resuming(modes);
        (summary(&mut lexer), lexer.modes())
    };
    let (items, modes) = lex("a {1", Modes::default());
    assert_eq!(
        (&items[..], format!("{modes:?}")),
        ("Word@0..1 Open@2..3 Inner@3..4", "[Main, Inner]".into())
    );
    assert_eq!(
        lex("2a", modes.clone()),
        ("Inner@0..1 Left@1..1 Word@1..2".into(), Modes::default())
    );
    let all = HashSet::from([modes, lex("{", Modes::default()).1, lex("{{", Modes::default()).1]);
    assert_eq!(all.len(), 2);

    fn is_plain<M: Send + Sync + 'static>(_: M) {}
    is_plain(all);
}

#[test]
fn a_cloned_feeder_goes_on_by_itself_even_with_tokens_that_wait() {
    let mut feeder = Feeder::<Lined>::new();
    feeder.feed("ab! {1");
    feeder.next_token();
    let mut copy = feeder.clone();
    feeder.feed("2 overwrites".repeat(10_000));
    while feeder.next_token().is_some() {}
    drop(feeder);

    assert_eq!(copy.next_token().unwrap().unwrap(), (Lined::Word("ab!"), 0..3));
    while copy.next_token().is_some() {}
    assert_eq!((copy.depth(), copy.modes().mode()), (1, LinedMode::Inner));
    let mut second = copy.clone();
    second.feed("34{");
    assert_eq!(second.next_token().unwrap().unwrap(), (Lined::Inner, 5..8));
}

#[test]
fn an_edit_reads_little_more_than_it_lexes_again() {
    let mut text = "one {12 två ".repeat(50_000);
    let mut list = TokenList::<Lined>::from_chunks(|offset| &text[offset..]);
    text.insert(13 * 25_000, 'x');
    let mut read = 0;
    let chunk = |offset| {
        read += 16;
        Leaf::<str>::at(text.as_bytes(), offset, 16)
    };
    assert_eq!(list.edit_chunks(chunk, 13 * 25_000..13 * 25_000, 1).unwrap().inserted.len(), 1);
    assert!(read < 2000, "{read}");
    assert!(list.iter().eq(TokenList::<Lined>::new(&text).iter()));
}

#[test]
fn an_edit_that_does_not_fit_the_chunks_changes_nothing() {
    let mut list = TokenList::<Lined>::from_chunks(|offset| &"ab é"[offset..]);
    let before = Vec::from_iter(list.iter());
    #[expect(clippy::reversed_empty_ranges)]
    for (replaced, inserted) in
        [(0..0, 1), (0..1, 0), (4..5, 1), (0..6, 6), (2..1, 0), (0..0, usize::MAX)]
    {
        let refusal: Result<_, InvalidEdit> =
            list.edit_chunks(|offset| &"ab é"[offset..], replaced.clone(), inserted);
        assert!(refusal.is_err(), "{replaced:?}, {inserted}");
    }
    assert_eq!(Vec::from_iter(list.iter()), before);
}

#[test]
fn an_action_that_reads_ahead_in_chunks_is_an_error_and_lexing_goes_on() {
    lexer! {
        enum Greedy {
            Name = r"[a-z]+",
            Rest = "#" => |lex| lex.bump(lex.remainder().len()),
            Stuck = "!" => |lex| { lex.keep(0); lex.source(); },
            mode other { Name = "b" }
        }
    }
    let list = TokenList::<Greedy>::from_chunks(|offset| &"a#b!c"[offset..]);
    let items = list.iter().map(|item| item.map_err(|error| (error.span(), error.into_kind())));
    let (name, refused) =
        (|span| Ok((GreedyKind::Name, span)), |span| Err((span, ErrorKind::NeedsRemainder)));
    assert_eq!(
        Vec::from_iter(items),
        [name(0..1), refused(1..2), name(2..3), refused(3..4), name(4..5)]
    );
}
