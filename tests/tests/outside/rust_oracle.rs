//! The `rust` example against rustc's own lexer: compiled, as a stream, and read at run time.

#[path = "../../../examples/rust/token.rs"]
mod token;

use automata_compiler::Grammar;
use automata_tests::tools;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind as Rustc};
use std::{ops::Range, sync::LazyLock};
use token::{Token, TokenKind};

static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::read(tools::workspace().join("examples/rust/token.rs")).unwrap());

fn kind(kind: Rustc) -> Option<TokenKind> {
    Some(match kind {
        Rustc::Whitespace => return None,
        Rustc::LineComment { .. } => TokenKind::LineComment,
        Rustc::BlockComment { .. } => TokenKind::BlockComment,
        Rustc::Ident => TokenKind::Name,
        Rustc::RawIdent => TokenKind::RawName,
        Rustc::UnknownPrefix | Rustc::GuardedStrPrefix => TokenKind::ReservedPrefix,
        Rustc::Lifetime { .. } | Rustc::RawLifetime => TokenKind::Lifetime,
        Rustc::Literal { kind, .. } => match kind {
            LiteralKind::Int { .. } => TokenKind::Integer,
            LiteralKind::Float { .. } => TokenKind::Float,
            LiteralKind::Char { .. } => TokenKind::Char,
            LiteralKind::Byte { .. } => TokenKind::Byte,
            LiteralKind::Str { .. } => TokenKind::Str,
            LiteralKind::ByteStr { .. } => TokenKind::ByteStr,
            LiteralKind::CStr { .. } => TokenKind::CStr,
            LiteralKind::RawStr { .. } => TokenKind::RawStr,
            LiteralKind::RawByteStr { .. } => TokenKind::RawByteStr,
            LiteralKind::RawCStr { .. } => TokenKind::RawCStr,
        },
        Rustc::Unknown | Rustc::InvalidIdent => panic!("rustc refuses the source"),
        _ => TokenKind::Punctuation,
    })
}

/// Compares the two on `source`, and counts its tokens.
fn compare(name: &str, source: &str) -> usize {
    let mut end = ra_ap_rustc_lexer::strip_shebang(source).unwrap_or(0);
    let mut theirs: Vec<(TokenKind, Range<usize>)> =
        Vec::from_iter((end > 0).then_some((TokenKind::Shebang, 0..end)));
    for token in ra_ap_rustc_lexer::tokenize(&source[end..], FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        theirs.extend(kind(token.kind).map(|kind| (kind, span)));
    }
    let ours =
        Token::lexer(source).map(|item| item.map(|(token, span)| (token.kind(), span)).unwrap());
    tools::assert_same_tokens(name, source, &Vec::from_iter(ours), &theirs);

    let (mut stream, mut streamed) = (Token::stream(source.as_bytes()), Vec::new());
    while let Some(item) = stream.next_token() {
        streamed.push(item.map(|(token, span)| (token.kind(), span)).unwrap());
    }
    tools::assert_same_tokens(name, source, &streamed, &theirs);

    let at_run_time = GRAMMAR
        .lex(source.as_bytes())
        .map(|item| item.map(|item| (item.kind.unwrap(), item.span)).unwrap());
    let named = Vec::from_iter(theirs.iter().map(|(kind, span)| (kind.name(), span.clone())));
    tools::assert_same_tokens(name, source, &Vec::from_iter(at_run_time), &named);
    theirs.len()
}

#[test]
fn the_hard_cases() {
    for source in [
        "1..2 1. 1.e 1._a 1.0e-3f32 1e3 1em 0x1e3 0b1u8 1.2.3 x.0.1 1_000_u64",
        r"'a 'a' '\'' '\\' '\u{1F600}' b'\x00' <'a,'b> 'static 'r#a '_' ''' '∑'",
        r###"r"a\" r#"a"b"# br##""#"##x cr"" r#fn c"a" "a\"b"suffix "###,
        "r\"a\"é r\"a\"1 br\"\"_x cr#\"\"#",
        "/* /* */ */ /**/ /***/ /*/ */ /// a\r\nb",
        "#!/bin/sh\nfn k#a ## größe\u{200E}x",
        "#![deny(x)] #! \n [a]",
    ] {
        compare("a hard case", source);
    }
}

#[test]
#[ignore = "reads the sources that Cargo has fetched"]
fn every_file_of_syn_and_regex_syntax() {
    let files = Vec::from_iter(
        ["syn", "regex-syntax"].iter().flat_map(|name| tools::package_files(name, "rs")),
    );
    let tokens: usize = files
        .iter()
        .map(|path| compare(&path.to_string_lossy(), &std::fs::read_to_string(path).unwrap()))
        .sum();
    println!("{} files, {tokens} tokens", files.len());
    assert!(files.len() > 100);
}
