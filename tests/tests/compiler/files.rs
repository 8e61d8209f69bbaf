//! Grammar files as people save them.

use std::path::{Path, PathBuf};
use std::sync::Once;

/// Has a literal that spans two lines, so that line ends matter.
const GRAMMAR: &str =
    "/// Größe\npub enum Token {\n\tBreak = \"é\n\",\n\tWord = r\"(?x) \\w+ # letters\n\",\n}\n";

fn build(name: &str, bytes: &[u8]) -> Result<String, String> {
    static OUT_DIR: Once = Once::new();
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("files");
    // SAFETY: every test passes through this `Once` before it reads the environment.
    OUT_DIR.call_once(|| unsafe { std::env::set_var("OUT_DIR", &directory) });
    let path: PathBuf = directory.join(name).with_extension("lex");
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, bytes).unwrap();
    let output = automata_compiler::try_build(path).map_err(|error| error.to_string())?;
    Ok(std::fs::read_to_string(output).unwrap())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn line_ends_and_marked_encodings_give_the_same_lexer() {
    let (clean, windows) = (
        build("clean", GRAMMAR.as_bytes()).unwrap(),
        format!("\u{FEFF}{}", GRAMMAR.replace('\n', "\r\n")),
    );
    for (name, bytes) in [
        ("crlf", GRAMMAR.replace('\n', "\r\n").into_bytes()),
        ("cr", GRAMMAR.replace('\n', "\r").into_bytes()),
        ("bom", windows.clone().into_bytes()),
        ("utf16le", utf16(&windows, u16::to_le_bytes)),
        ("utf16be", utf16(&windows, u16::to_be_bytes)),
    ] {
        assert_eq!(build(name, &bytes).as_ref(), Ok(&clean), "{name}");
    }
}

#[test]
fn other_encodings_are_named() {
    for (name, bytes, cause) in [
        (
            "latin1",
            Vec::from_iter(GRAMMAR.chars().map(|it| it as u8)),
            "line 1 has the byte 0xF6, which is not UTF-8",
        ),
        (
            "unmarked",
            utf16(GRAMMAR, u16::to_le_bytes),
            "UTF-16 or UTF-32 without a byte-order mark",
        ),
        (
            "utf32",
            format!("\u{FEFF}{GRAMMAR}")
                .chars()
                .flat_map(|it| u32::from(it).to_le_bytes())
                .collect(),
            "it is UTF-32",
        ),
        ("cut", vec![0xFF, 0xFE, b'a'], "not valid UTF-16"),
    ] {
        let message = build(name, &bytes).unwrap_err();
        assert!(message.contains(cause) && message.contains(name), "{message}");
    }
}

#[test]
fn mistakes_come_together_with_their_places() {
    let error =
        automata_compiler::generate("bad.lex", "enum T {\n\tÉ = \"é\" digt,\n    B = r\"b*\",\n}")
            .unwrap_err();
    let expected = r#"error: unknown definition `digt`
       help: define it above the enum with `let digt = …;`, or write `"digt"` for that text
 --> bad.lex:2:10
  |
2 |     É = "é" digt,
  |             ^^^^

error: `B` matches the empty string, so the lexer would not advance
       help: require one character: use `+` in place of `*`, or subtract it with `- ""`
 --> bad.lex:3:9
  |
3 |     B = r"b*",
  |         ^^^^^"#;
    assert_eq!(error.to_string(), expected);
}

#[test]
fn two_grammars_cannot_share_an_output() {
    build("a/same", GRAMMAR.as_bytes()).unwrap();
    assert!(
        build("b/same", GRAMMAR.as_bytes())
            .unwrap_err()
            .contains("would be written to the same file")
    );
}

#[test]
fn a_grammar_always_gives_the_same_output() {
    let grammar = include_str!("../../../examples/c/token.rs")
        .split_once("lexer! {")
        .unwrap()
        .1
        .trim_end()
        .strip_suffix('}')
        .unwrap();
    let generate = move || automata_compiler::generate("c.lex", grammar).unwrap();
    assert_eq!(std::thread::spawn(generate).join().unwrap(), generate());
}

#[test]
fn one_grammar_may_go_by_two_names() {
    let first = build("c/twice", GRAMMAR.as_bytes());
    assert_eq!((first.is_ok(), &first), (true, &build("c/../c/./twice", GRAMMAR.as_bytes())));
}
