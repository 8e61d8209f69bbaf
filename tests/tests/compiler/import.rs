//! `automata import` on small files: what it writes, and what it says.

use automata_compiler::__private::{Imported, import};
use automata_tests::tools::write_files;

fn imported(text: &str) -> Result<Imported, automata_compiler::Error> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("lexer.rs");
    std::fs::write(&path, text).unwrap();
    import(&[path]).map(|mut files| files.remove(0))
}

/// The rules that `variants` become, each on a line.
fn rules(options: &str, variants: &str) -> Vec<String> {
    let imported =
        imported(&format!("#[derive(Logos)]\n{options}\nenum T {{\n{variants}\n}}")).unwrap();
    assert_eq!(imported.problems, [""; 0]);
    let lines =
        imported.text.lines().map(str::trim).skip_while(|line| !line.starts_with("enum")).skip(1);
    lines.filter(|line| !["", "}"].contains(line)).map(String::from).collect()
}

const BEFORE: &str = r#"//! Tokens.
use logos::{Lexer, Logos};

/// A token.
#[derive(Debug, Logos, PartialEq)]
#[logos(extras = Lines)] // Where we are.
#[logos(subpattern digit = r"[0-9]")]
#[logos(skip r"[ \t]+")]
#[repr(u8)]
pub enum Token<'a> {
    // Names come first, to keep their number.
    #[regex("[a-z]+")]
    Name(&'a str),
    /// The keyword.
    #[token("if")]
    If = 7,
    #[cfg(feature = "numbers")]
    #[regex("(?&digit)+", |lex| lex.slice().parse().ok())]
    #[token("zero", |_| 0)]
    Number(u8),
    #[token("\n", newline)] Newline,
    Error
}

fn newline<'a>(lex: &mut Lexer<'a, Token<'a>>) {
    lex.extras.0 += lex.slice().len();
}

fn count(text: &str) -> usize {
    Token::lexer(text).filter(Result::is_ok).count()
}
"#;

const AFTER: &str = r#"//! Tokens.
use automata_runtime::Lexeme;

automata_runtime::lexer! {
    let digit = r"[0-9]";

    /// A token.
    #[derive(Debug, PartialEq)]
    // Where we are.
    #[lexer(state = Lines, keep_bom, bare)]
    #[repr(u8)]
    pub enum Token<'a> {
        _ = r"[ \t]+",

        // Names come first, to keep their number.
        #[priority(-1)]
        Name(&'a str) = r"[a-z]+",
        /// The keyword.
        If = 7,
        If = "if",
        #[cfg(feature = "numbers")]
        Number(u8) = digit+ => |lex| lex.text().parse().ok(),
        #[cfg(feature = "numbers")]
        Number(u8) = "zero" => |_| 0,
        Newline = "\n" => newline,
        Error
    }
}

fn newline<'a>(lex: &mut Lexeme<'a, Token<'a>, Lines>) {
    lex.state.0 += lex.text().len();
}

fn count(text: &str) -> usize {
    Token::lexer(text).bare().filter(Result::is_ok).count()
}
"#;

#[test]
fn a_file_keeps_its_comments_its_order_and_its_line_ends() {
    assert_eq!(imported(BEFORE).unwrap().text, AFTER);
    let windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    assert_eq!(imported(&windows(BEFORE)).unwrap().text, windows(AFTER));
}

#[test]
fn a_regex_keeps_its_meaning() {
    let pattern = |options, attribute: &str| {
        rules(options, &format!("#[{attribute}] A"))[0].replace("A = ", "")
    };
    for (attribute, expected) in [
        (r##"regex("#.*", allow_greedy = true)"##, r##"r"#[^\n]*""##),
        (r#"regex("(?s)a.")"#, r#"r"(?s)a.""#),
        (r#"regex("a$")"#, r#"r"a\z""#),
        (r#"regex("(?m)a$")"#, r#"r"(?-mR)(?m)a$""#),
        (r#"regex("a[^b]*?b")"#, r#"r"a[^b]*b""#),
        (r#"regex("[\t\"]")"#, r##"r#"[\t"]"#"##),
        (r#"regex(br"a\w")"#, r#"r"(?-u)a\w""#),
        (r#"token("[a-z]+")"#, "#[lexer(literal)]"),
        (r#"token("from", ignore(case))"#, r#""from"i"#),
        (r#"token("like", ignore(case))"#, r#"r"like"i"#),
        (r#"token("like", ignore(ascii_case))"#, r#""like"i"#),
    ] {
        assert_eq!(pattern("", attribute), expected);
    }
    assert_eq!(pattern("#[logos(utf8 = false)]", r#"regex(r"\w")"#), r#"r"(?u)\w""#);
    assert_eq!(pattern("#[logos(utf8 = false)]", r#"regex(b"[\x80-\xFF]")"#), r#"r"[\x80-\xFF]""#);
    assert_eq!(
        pattern(r#"#[logos(subpattern mode = "a|b")]"#, r#"regex("x(?&mode){2}|y")"#),
        r#""x" mode_{2} | "y""#
    );
    assert_eq!(
        pattern(r#"#[logos(subpattern a = "a")]"#, r#"regex("(?i)x(?&a)")"#),
        r#"r"(?i)x(?u:a)""#
    );
}

#[test]
fn a_priority_is_written_only_where_the_order_cannot_do() {
    let date = r#"#[regex("[0-9a-z-]+", priority = 2)] Key, #[regex(r"[0-9]{4}-[0-9]{2}")] Date,"#;
    assert_eq!(
        rules("", &date.replace(", #", ",\n#")),
        [r#"Key = r"[0-9a-z-]+","#, "#[priority(1)]", r#"Date = r"[0-9]{4}-[0-9]{2}","#]
    );
    assert_eq!(
        rules("", "#[token(\"if\", priority = 9)] If,\n#[regex(\"[a-z]+\")] Name"),
        [r#"If = "if","#, r#"Name = r"[a-z]+""#]
    );
    assert_eq!(
        rules(r#"#[logos(skip("(?s).", priority = 0))]"#, r#"#[token("+")] Plus"#),
        [r#"Plus = "+","#, r#"_ = r"(?s).","#]
    );
    assert_eq!(
        rules("", "#[regex(\"[a-z]+\", priority = 9)] Name,\n#[token(\"if\")] If"),
        [r#"Name = r"[a-z]+","#, "#[allow(unreachable_patterns)]", r#"If = "if""#]
    );
}

#[test]
fn what_is_not_carried_over_is_listed_with_its_line() {
    let file = "use logos::Source;\n#[derive(Logos)]\nenum T {\n#[regex(\"a(\")] A,\n#[regex(r\"a\\bb\")] B,\n#[token(\"c\", weight = 1)] C,\n#[token(\"d\")] D }\n";
    let Imported { text, problems, notes, .. } = imported(file).unwrap();
    let lines = problems
        .iter()
        .map(|problem| problem.split("lexer.rs:").nth(1).unwrap().split(':').next().unwrap());
    assert_eq!(Vec::from_iter(lines), ["1", "4", "5", "6"]);
    assert!(
        problems.iter().all(|problem| problem.contains("help: ")) && text.contains(r#"D = "d""#)
    );
    assert!(
        notes.iter().any(|note| note.contains("byte-order mark"))
            && notes.iter().any(|note| note.contains("one error"))
    );
}

#[test]
fn a_file_with_nothing_to_import_is_refused() {
    let message = |text| imported(text).err().unwrap().to_string();
    assert!(
        message("#[derive(Debug)] enum T { A }").contains("has no enum with `#[derive(Logos)]`")
    );
    assert!(message("").contains("has no enum"));
    assert!(
        ["def f():\n    pass", "{\"a\": 1", "# Title\n'"]
            .map(message)
            .iter()
            .all(|it| it.contains("is not a Rust file"))
    );
}

#[test]
fn an_indented_enum_loses_its_derive() {
    let file = "fn f() {\n    #[derive(Logos)]\n    #[logos(skip \" \")]\n    enum T { #[token(\"a\")] A }\n}\n";
    let text = imported(file).unwrap().text;
    assert!(!text.contains("Logos") && text.contains("\n        #[lexer(keep_bom)]\n"), "{text}");
}

#[test]
fn a_comment_stays_with_its_rule() {
    let variant =
        "#[token(\"a\")] // first\n// second\n#[token(\"b\")]\n#[token(\"c\")] // third\nA,";
    assert_eq!(
        rules("", variant),
        ["// first", "A = \"a\",", "// second", "A = \"b\",", "// third", "A = \"c\","]
    );
}

#[test]
fn a_folder_is_imported_as_a_whole() {
    let root = tempfile::tempdir().unwrap();
    let tokens = |name| format!("#[derive(logos::Logos)] enum {name} {{ #[token(\"a\")] A }}");
    write_files(
        root.path(),
        &[
            ("Cargo.toml", "[dependencies]\nlogos = { version = \"0.14.2\" }"),
            ("src/a.rs", &tokens("Token")),
            ("src/b.rs", &tokens("Other")),
            ("src/c/tests.rs", "use super::*; fn f() { Token::lexer(\"\"); p.lexer.extras; }"),
            ("src/unrelated.rs", "fn f() { Own::lexer(\"\"); order.with_extras(1); }"),
            ("src/template.rs", "fn {{name}}"),
            ("target/CACHEDIR.TAG", ""),
            ("target/built.rs", &tokens("Built")),
        ],
    );
    let files = import(&[root.path().into()]).unwrap();
    let paths = files.iter().map(|file| file.path.strip_prefix(root.path()).unwrap());
    assert!(paths.eq(["src/a.rs", "src/b.rs", "src/c/tests.rs"].map(std::path::Path::new)));
    assert_eq!(files[2].text, "use super::*; fn f() { Token::lexer(\"\").bare(); p.lexer.state; }");
    assert!(files[0].notes[0].contains("uses logos 0.14") && files[1].notes.is_empty());
}

#[test]
fn generic_code_and_old_attributes_get_a_remedy() {
    let file = "use logos::Logos;\n#[derive(Logos)] enum T { #[error] E, #[token(\"a\")] A }\nfn f<'a, T: Logos<'a>>() { T::lexer(\"\"); }\nfn g() { T::lexer(\"\"); }";
    let Imported { text, problems, .. } = imported(file).unwrap();
    assert!(text.contains("{ automata_runtime::compat::Bare::<T>::new(\"\"); }"), "{text}");
    assert!(text.ends_with("fn g() { T::lexer(\"\").bare(); }"), "{text}");
    assert!(problems[0].contains("logos 0.12") && problems[1].contains("T::BareError: Default"));
}

#[test]
fn a_template_in_a_folder_is_left_as_it_is() {
    let (root, template) = (tempfile::tempdir().unwrap(), "#[derive(logos::Logos)] enum T { End }");
    write_files(root.path(), &[("template.rs", template)]);
    let Imported { text, problems, notes, .. } = import(&[root.path().into()]).unwrap().remove(0);
    assert!(text == template && problems.is_empty() && notes[0].contains("no rules"));
    assert_eq!(imported(template).unwrap().problems.len(), 1);
}

#[test]
fn a_callback_that_gives_the_slice_is_no_action() {
    let variants = r#"#[regex("a+", |lex| lex.slice())] A(&'s str), #[regex("b+", |lex| lex.slice().len())] B(usize),"#;
    let text = imported(&format!("#[derive(Logos)] enum T<'s> {{ {variants} }}")).unwrap().text;
    assert!(
        text.contains(r#"A(&'s str) = r"a+","#) && text.contains("=> |lex| lex.text().len()"),
        "{text}"
    );
    assert!(text.contains("#[lexer(keep_bom, bare)]"), "{text}");
}

#[test]
fn rules_compete_only_in_the_builds_that_have_both() {
    let root = tempfile::tempdir().unwrap();
    let file = r#"#[derive(logos::Logos)]
#[cfg_attr(feature = "blanks", logos(skip " "))]
enum T {
    #[cfg(feature = "a")] #[token("x")] New,
    #[cfg(not(feature = "a"))] #[token("x")] Old,
    #[cfg(unix)] #[token("y")] Unix,
    #[cfg(windows)] #[token("y")] Windows,
    #[cfg(feature = "a")] #[token("z", priority = 9)] First,
    #[token("z")] Fallback,
    #[cfg(all(feature = "a", unix))] #[token("z", priority = 5)] Dead,
    #[cfg_attr(feature = "a", token("w"), allow(unused))] #[cfg_attr(not(feature = "a"), token("v"))] Either,
}"#;
    write_files(root.path(), &[("a.rs", file)]);
    let imported = import(&[root.path().join("a.rs")]).unwrap().remove(0);
    let placed = Vec::from_iter(imported.notes.iter().filter(|it| it.contains("a.rs:")));
    assert!(
        matches!(placed[..], [note] if note.contains("a.rs:10: this rule can never win")),
        "{placed:#?}"
    );
    assert_eq!(imported.problems, [""; 0]);
    assert!(
        imported.text.contains(r#"#[cfg_attr(feature = "a", allow(unused))]"#),
        "{}",
        imported.text
    );

    std::fs::write(&imported.path, &imported.text).unwrap();
    for (cfg, kinds) in [
        (&["feature=a", "unix", "feature=blanks"][..], "New Unix First Either ! !"),
        (&["windows"], "Old Windows Fallback ! Either !"),
    ] {
        let mut selection = automata_compiler::Selection::default();
        selection.cfg = cfg.iter().map(|it| it.to_string()).collect();
        let grammar = automata_compiler::Grammar::read_with(&imported.path, selection).unwrap();
        let first =
            |text: &str| grammar.lex(text.as_bytes()).next().unwrap().unwrap().kind.unwrap_or("!");
        assert_eq!(["x", "y", "z", "w", "v", "u"].map(first).join(" "), kinds);
        assert_eq!(grammar.lex(&b" "[..]).count(), usize::from(cfg.len() == 1));
    }
}
