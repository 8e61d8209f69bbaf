//! The `lua` example against the lexer of Lua 5.4.

#[path = "../../../examples/lua/token.rs"]
mod token;

use automata_tests::tools;
use fastrand::Rng;
use std::{fs, process::Command};
use token::Token;

const MANIFEST: &str = "[package]\nname = 'sources'\nedition = '2021'\n[workspace]\n
[dependencies]\nlua-src = '=551.1.1'\nluajit-src = '=210.5.12'";

/// What random literals are made of, between bars.
const NUMBERS: &str =
    "0|1|9|00|0x|0X|.|.|e|E|p|P|+|-|f|A|z|_| |9223372036854775807|8|ffffffff|1022";
const STRINGS: &str =
    "\\|\\|\\|\"|'|a|n|z|x|u|{|}|u{|0|25|5|6|7F|FFF|80|é|q| |\n|\r|\t|u{7FFFFFFF}";
const BRACKETS: &str = "[|[|]|]|=|--|[[|]]|[=[|]=]|\n|\r|a|\\|n| ";

/// As `lua_tokens.c` prints them. Lua stops at the first error, so a token with one does not count.
fn listing(source: &[u8]) -> String {
    let (mut tokens, mut end) = (Vec::new(), 0);
    for item in Token::lexer(source) {
        let (token, span) = match item {
            Ok(spanned) => spanned,
            Err(error) => {
                tokens.pop_if(|_| error.span().start < end);
                return tokens.concat() + "!";
            }
        };
        end = span.end;
        tokens.push(match token {
            Token::Keyword(text) | Token::Sign(text) => format!("'{text}' "),
            Token::Name(name) => format!("n{name} "),
            Token::Integer(value) => format!("i{value} "),
            Token::Float(value) => format!("f{:x} ", value.to_bits()),
            Token::Str(bytes) => {
                format!("s{} ", String::from_iter(bytes.iter().map(|it| format!("{it:02x}"))))
            }
        });
    }
    tokens.concat()
}

fn random_literal(random: &mut Rng) -> Vec<u8> {
    let (opener, pieces, closer) =
        [("", NUMBERS, ""), ("\"", STRINGS, "\""), ("'", STRINGS, "'"), ("", BRACKETS, "]]")]
            [random.usize(..4)];
    let pieces = Vec::from_iter(pieces.split('|'));
    let body =
        String::from_iter((0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]));
    [opener, &body, closer].concat().into()
}

#[test]
#[ignore = "needs a C compiler, and fetches packages"]
fn real_files_and_random_literals() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path();
    let files =
        [("Cargo.toml", MANIFEST), ("src/lib.rs", ""), ("tokens.c", include_str!("lua_tokens.c"))];
    tools::write_files(root, &files);
    let with = |package, extension: &str| {
        let paths = tools::files_under(&tools::package_roots(root, package)[0]);
        Vec::from_iter(
            paths.into_iter().filter(|path| path.extension().is_some_and(|it| it == extension)),
        )
    };
    let mut lua = with("lua-src", "c");
    lua.retain(|path| path.with_file_name("").ends_with("lua-5.4.9") && !path.ends_with("lua.c"));
    let mut compiler = Command::new("cc");
    compiler.current_dir(root).arg("-I").arg(lua[0].with_file_name("")).args(&lua);
    tools::output(compiler.args(["tokens.c", "-lm", "-o", "tokens"]));

    let mut chunks =
        Vec::from_iter(with("luajit-src", "lua").iter().map(|path| fs::read(path).unwrap()));
    // Lua passes over such a line before its lexer starts.
    chunks.retain(|chunk| !chunk.starts_with(b"#"));
    let (real, random) = (chunks.len(), &mut Rng::with_seed(1));
    chunks.extend((0..50_000).map(|_| random_literal(random)));
    let counted = chunks.iter().flat_map(|it| [format!("{}:", it.len()).as_bytes(), it].concat());
    fs::write(root.join("chunks"), Vec::from_iter(counted)).unwrap();

    let theirs = tools::output(Command::new(root.join("tokens")).arg(root.join("chunks")));
    assert_eq!(theirs.lines().count(), chunks.len());
    for (chunk, line) in chunks.iter().zip(theirs.lines()) {
        assert_eq!(listing(chunk), line, "on {}", chunk[..chunk.len().min(200)].escape_ascii());
    }
    let refused = theirs.lines().filter(|line| line.ends_with('!')).count();
    println!("{real} files, {refused} of {} chunks with an error", chunks.len());
    assert!(real > 20 && (5_000..40_000).contains(&refused));
}

#[test]
fn each_bad_escape_has_its_own_span_and_the_string_stays() {
    let source = r#"x = "a\qb\256\xZ\u{80000000}\é" y"#;
    let items =
        Token::lexer(source.as_bytes()).skip(2).map(|item| item.map_err(|it| &source[it.span()]));
    let errors = [r"\q", r"\256", r"\x", r"\u{80000000}", r"\é"].map(Err);
    let (string, name) = (Ok((Token::Str(b"abZ".into()), 4..32)), Ok((Token::Name("y"), 33..34)));
    assert_eq!(Vec::from_iter(items), [&[string], &errors[..], &[name]].concat());
}
