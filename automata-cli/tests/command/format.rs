//! `automata fmt`

use crate::common::Folder;

const UNTIDY: &str = "enum T{A=\"é\",}";
const TIDY: &str = "enum T {\n    A = \"é\",\n}\n";

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path().join(name)).unwrap()
}

#[test]
fn check_writes_nothing_and_says_what_would_change() {
    let folder = Folder::new(&[("a.lex", UNTIDY.as_bytes()), ("b.lex", TIDY.as_bytes())]);
    let run = folder.run(&["fmt", "--check", "a.lex", "b.lex"], "");
    assert!(!run.errors.contains("b.lex"));
    run.fails(1, "a.lex is not formatted");
    assert_eq!(read(&folder, "a.lex"), UNTIDY.as_bytes());
    assert_eq!(folder.run(&["fmt", "a.lex"], "").succeeds(), "");
    assert_eq!(read(&folder, "a.lex"), TIDY.as_bytes());
    folder.run(&["fmt", "--check", "a.lex", "b.lex"], "").succeeds();
}

#[test]
fn a_file_that_does_not_parse_is_left_and_stops_no_other() {
    let files: [(_, &[u8]); 3] =
        [("bad.lex", b"enum T{A=}"), ("a.l", b"%%\na   ;\n"), ("good.lex", UNTIDY.as_bytes())];
    let folder = Folder::new(&files);
    let run = folder.run(&["fmt", "bad.lex", "a.l", "none.lex", "good.lex"], "");
    assert!(run.errors.contains("flex file") && run.errors.contains("cannot read none.lex"));
    run.fails(2, "bad.lex:1:10");
    assert_eq!(
        files.map(|(name, _)| read(&folder, name)),
        [files[0].1, files[1].1, TIDY.as_bytes()]
    );
}

#[test]
fn utf_16_stays_so() {
    let wide = |text: &str| {
        Vec::from_iter([0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes))
    };
    let folder = Folder::new(&[("a.lex", &wide(UNTIDY))]);
    folder.run(&["fmt", "a.lex"], "").succeeds();
    assert_eq!(read(&folder, "a.lex"), wide(TIDY));
}

#[test]
fn an_imported_grammar_is_formatted() {
    let words = Vec::from_iter((0..20).map(|it| format!("\"word{it}\""))).join("|");
    let flex = format!("%x A\n%%\n{words}/x  {{ BEGIN(A); return WORD; }}\n<A>.  ;\n");
    let logos = format!(
        "#[derive(logos::Logos)]\nenum T {{ #[token(\"a\")] A, #[regex(r#\"{words}\"#, f)] B }}\n"
    );
    let folder = Folder::new(&[("a.l", flex.as_bytes()), ("a.rs", logos.as_bytes())]);
    for (old, new) in [("a.l", "new.lex"), ("a.rs", "new.rs")] {
        let output = folder.run(&["import", old], "").output;
        assert!(output.contains("word19"));
        folder.write(new, output.as_bytes());
        folder.run(&["fmt", "--check", new], "").succeeds();
    }
}
