//! Hand-written lexers, each beside the grammar that a user would write first.

#[path = "../../examples/rust/token.rs"]
mod rust;

use crate::corpora::{self, Corpus};
use crate::{Outcome, timing};
use automata_runtime::{Actions, Lexer, lexer};
use bench_rules::{Token, fold, variant};
use std::{borrow::Cow, hint::black_box};

lexer! {
    enum Toml {
        Blank = r"[ \t]+",
        Newline = r"\r?\n",
        Comment = r"#[^\r\n]*",
        Dot = ".",
        Equals = "=",
        Comma = ",",
        Open = "[" | "{",
        Close = "]" | "}",
        Basic = r#""([^"\\\n]|\\.)*""# | r#""""("{0,2}([^"\\]|\\(?s:.)))*"{3,5}"#,
        Literal = r"'[^'\n]*'" | r"'''('{0,2}[^'])*'{3,5}",
        Atom = r#"[^.=,\[\]{} \t#\r\n'"]+"#,
    }
}

lexer! {
    let escape = r"\\([0-9a-fA-F]{1,6}[ \t\n]?|[^\n0-9a-fA-F])";
    let part = r"[a-zA-Z0-9_\-[^\x00-\x7F]]" | escape;
    let name = ("--" | "-"? (r"[a-zA-Z_[^\x00-\x7F]]" | escape)) part*;
    let number = r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+-]?[0-9]+)?";

    #[allow(dead_code)]
    enum Css<'src> {
        Blank = r"[ \t\r\n\x0C]+",
        Comment = "/*" until "*/",
        Name(Cow<'src, str>) = name => |lex| unescape(lex.text()),
        Function(Cow<'src, str>) = name "(" => |lex| unescape(&lex.text()[..lex.text().len() - 1]),
        At(Cow<'src, str>) = "@" name => |lex| unescape(&lex.text()[1..]),
        Hash(Cow<'src, str>) = "#" part+ => |lex| unescape(&lex.text()[1..]),
        Text(Cow<'src, str>) = r#""([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\(?s:.))*'"#
            => |lex| unescape(&lex.text()[1..lex.text().len() - 1]),
        Url = r#"url\([^"'() ]*\)"#,
        Number(f32) = number,
        Percentage(f32) = <number> "%",
        Dimension(f32, &'src str) = <number> <name>,
        Match = r"[~|^$*]=",
        Delim(char) = r"[[:punct:]]",
    }
}

#[inline]
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.bytes().any(|byte| byte == b'\\') {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, escape)) = rest.split_once('\\') {
        let digits = escape.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let coded = u32::from_str_radix(&escape[..digits], 16).ok().and_then(char::from_u32);
        let mut after = escape[digits..].chars();
        plain += before;
        plain.extend(coded.or_else(|| after.next()));
        rest = after.as_str();
    }
    (plain + rest).into()
}

#[inline(always)]
fn ours<'src, T: Actions<'src>>(lexer: Lexer<'src, T>, mut sink: impl FnMut(Token)) {
    for item in lexer {
        let Ok((token, span)) = item else { continue };
        // A field that nobody reads would not be computed.
        if std::mem::needs_drop::<T>() {
            black_box(&token);
        }
        sink((usize::from(token.kind().into()), span.start, span.end));
    }
}

#[inline(always)]
fn rustc(text: &str, mut sink: impl FnMut(Token)) {
    let mut end = 0;
    for token in ra_ap_rustc_lexer::tokenize(text, ra_ap_rustc_lexer::FrontmatterAllowed::No) {
        end += token.len as usize;
        if !matches!(token.kind, ra_ap_rustc_lexer::TokenKind::Whitespace) {
            sink((variant(&token.kind), end - token.len as usize, end));
        }
    }
}

#[inline(always)]
fn toml_parser(text: &str, mut sink: impl FnMut(Token)) {
    for token in toml_parser::Source::new(text).lex().filter(|token| !token.span().is_empty()) {
        sink((token.kind() as usize, token.span().start(), token.span().end()));
    }
}

/// It gives no token for a closing bracket, so we add one.
fn cssparser(parser: &mut cssparser::Parser<'_>, sink: &mut impl FnMut(Token)) {
    use cssparser::Token::{CurlyBracketBlock, Function, ParenthesisBlock, SquareBracketBlock};
    while let start = parser.position().byte_index()
        && let Ok(token) = parser.next_including_whitespace_and_comments()
    {
        let opens = matches!(
            token,
            CurlyBracketBlock | Function(_) | ParenthesisBlock | SquareBracketBlock
        );
        sink((variant(black_box(token)), start, parser.position().byte_index()));
        if opens {
            let _ = parser.parse_nested_block(|inner| {
                cssparser(inner, sink);
                Ok::<_, cssparser::ParseError<()>>(())
            });
            let end = parser.position().byte_index();
            sink((0, end - 1, end));
        }
    }
}

/// Prints a row. Each of the two lexers is an expression of a `$text` and a `$sink`.
macro_rules! compare {
    ($name:literal, $files:expr, |$text:ident, $sink:ident| $($lex:expr),*) => {{
        let spans = [$(|$text: &str| {
            let mut spans = Vec::new();
            let $sink = &mut |(_, start, end): Token| spans.push(start..end);
            $lex;
            spans
        }),*];
        let jobs = [$(|$text: &str| {
            let mut sum = 0;
            let $sink = &mut |token| sum = fold(sum, token);
            $lex;
            sum
        }),*];
        // The two may cut bad input differently, and some packages test with that.
        let all: Vec<&str> = $files;
        let files = Vec::from_iter(all.iter().filter(|file| spans[0](file) == spans[1](file)));
        if 10 * files.len() < 9 * all.len() {
            return Err(concat!($name, " gives other tokens").into());
        }
        let (ratio, time) = timing::ratio(33, |job| files.iter().fold(0, |sum, file| sum ^ jobs[job](file)));
        let megabytes = files.iter().map(|file| file.len()).sum::<usize>() as f64 / 1e6;
        println!("| {} | {megabytes:.1} | {:.0} | {ratio:.2} |", $name, megabytes / time);
    }};
}

pub fn run(corpora: &[Corpus]) -> Outcome {
    let files = |language| {
        let input = corpora.iter().find(|it| it.language == language).map(|it| &it.input);
        Vec::from_iter(
            input.iter().flat_map(|it| it.parts.iter().map(|part| &it.text[part.clone()])),
        )
    };
    println!("\n| Rival | MB | Its MB/s | loop |\n|---|--:|--:|--:|");
    compare!(
        "rustc's lexer",
        files("rust"),
        |text, sink| rustc(text, sink),
        ours(rust::Token::lexer(text), sink)
    );
    compare!(
        "`toml_parser`",
        files("taplo"),
        |text, sink| toml_parser(text, sink),
        ours(Toml::lexer(text), sink)
    );
    let sheets = corpora::from_npm(&[
        "bootstrap@5.3.3/dist/css/bootstrap.css",
        "bulma@1.0.2/css/bulma.css",
    ])?;
    compare!(
        "`cssparser`",
        Vec::from_iter(sheets.iter().map(String::as_str)),
        |text, sink| cssparser(&mut cssparser::Parser::new(text), sink),
        ours(Css::lexer(text), sink)
    );
    Ok(())
}
