//! `automata import` on code for each logos before 0.16, and on code that is hard to adapt.

use automata_compiler::__private::{Imported, Settings, import_with};
use automata_tests::tools::{self, cargo, output, write_files};
use std::{env, fs, path::Path};

fn manifest(dependencies: &str) -> String {
    let runtime = tools::workspace().join("automata-runtime");
    format!(
        "[package]\nname = \"both\"\nedition = \"2021\"\n[dependencies]\nautomata-runtime.path = {runtime:?}\n{dependencies}"
    )
}

fn imported(root: &Path, text: &str) -> Imported {
    imported_as(None, root, text)
}

/// With the `minor` version of logos, Cargo is not asked.
fn imported_as(minor: Option<u32>, root: &Path, text: &str) -> Imported {
    write_files(root, &[("src/main.rs", text)]);
    // The command is there if the whole workspace is tested. Only the random enums need it.
    let sandbox =
        Some(env::current_exe().unwrap().with_file_name("../automata")).filter(|it| it.exists());
    let version = minor.map(|minor| format!("0.{minor}").parse().unwrap());
    import_with(&[root.join("src/main.rs")], &Settings { version, sandbox }).unwrap().remove(0)
}

fn imported_from(version: &str, text: &str) -> Imported {
    let root = tempfile::tempdir().unwrap();
    write_files(root.path(), &[("Cargo.toml", &manifest(&format!("logos = \"{version}\"")))]);
    imported(root.path(), text)
}

fn run(root: &Path) -> String {
    output(cargo(root).args(["run", "-q"]))
}

const CLASHING: &str = r#"#[derive(logos::Logos)] enum T {
#[regex("[a-z]+", priority = 3)] Word,
#[regex("[0-9a-f][0-9a-f]")] Byte,
#[regex("@[^ ]+")] Path,
#[token("@>")] Contains }"#;

#[test]
fn rules_are_ranked_as_their_version_does() {
    let kinds = |version| {
        let grammar =
            automata_compiler::Grammar::parse("a.rs", &imported_from(version, CLASHING).text)
                .unwrap();
        ["ab", "@>"].map(|input| {
            grammar.lex(input.as_bytes()).next().unwrap().unwrap().kind.unwrap().to_owned()
        })
    };
    assert_eq!(kinds("0.13"), ["Word", "Contains"]);
    assert_eq!(kinds("0.14"), ["Byte", "Path"]);
}

#[test]
fn the_version_is_the_one_that_cargo_would_take() {
    let lock = "[[package]]\nname = \"logos\"\nversion = \"0.14.2\"\n[[package]]\nname = \"logos\"\nversion = \"0.16.0\"";
    for (own, shared, lock, version) in [
        ("[dependencies]\nlx = { package = \"logos\", version = \"0.13\" }", "", "", "0.13"),
        (
            "[dependencies]\nlx.workspace = true",
            "[workspace.dependencies]\nlx = { package = \"logos\", version = \"0.12.1\" }",
            "",
            "0.12",
        ),
        (
            "[target.'cfg(unix)'.dev-dependencies.lx]\npackage = \"logos\"\nversion = \">=0.13, <0.16\"",
            "",
            lock,
            "0.14",
        ),
        (
            "# logos = \"0.12\"\n[dependencies]\nlogos-iter = \"0.1\"\nlx = { package = \"logos\", version = \"<0.16\" }",
            "",
            "",
            "0.15",
        ),
    ] {
        let root = tempfile::tempdir().unwrap();
        write_files(
            root.path(),
            &[("Cargo.toml", shared), ("Cargo.lock", lock), ("member/Cargo.toml", own)],
        );
        let Imported { text, notes, .. } = imported(
            &root.path().join("member"),
            "use lx::{Logos, Span};\n#[derive(Logos)] enum T { #[token(\"a\")] A }\ntype S = Span;",
        );
        assert!(
            notes[0].contains(&format!("uses logos {version}")) && !text.contains("lx"),
            "{own}: {notes:?}\n{text}"
        );
    }
}

/// Each logos is a stand-in on disk, so that Cargo needs no network.
#[test]
#[ignore = "needs git"]
fn cargo_tells_which_logos_a_file_uses() {
    let root = tempfile::tempdir().unwrap();
    let package = |name: &str, version: &str, rest: &str| {
        format!("[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2021\"\n{rest}")
    };
    for minor in [13, 14, 15] {
        let manifest = package("logos", &format!("0.{minor}.0"), "[workspace]");
        write_files(
            &root.path().join(format!("l{minor}")),
            &[("Cargo.toml", &manifest), ("src/lib.rs", "")],
        );
    }
    for arguments in ["init -q", "add .", "-c user.name=a -c user.email=a@a.example commit -qm a"] {
        output(
            std::process::Command::new("git")
                .args(arguments.split(' '))
                .current_dir(root.path().join("l13")),
        );
    }
    let shared =
        "[workspace]\nmembers = [\"../far\"]\n[workspace.dependencies]\nlogos.path = \"../l14\"";
    let through = package("through", "1.0.0", "[dependencies]\nlogos.path = \"../l15\"");
    write_files(
        root.path(),
        &[("w/Cargo.toml", shared), ("through/Cargo.toml", &through), ("through/src/lib.rs", "")],
    );
    let two =
        "[dependencies]\nlogos.path = \"../l15\"\nold = { package = \"logos\", path = \"../l13\" }";
    let git = format!(
        "[dependencies]\nthrough.path = \"../through\"\nlogos.git = \"file://{}\"",
        root.path().join("l13").display()
    );
    for (folder, rest, name, version) in [
        ("two", two, "logos", "0.15"),
        ("two", two, "old", "0.13"),
        ("git", &git, "logos", "0.13"),
        ("far", "workspace = \"../w\"\n[dependencies]\nlogos.workspace = true", "logos", "0.14"),
        ("spelling", "[dev_dependencies]\nlogos.path = \"../l14\"", "logos", "0.14"),
        (
            "broken",
            "[dependencies]\nlogos = { path = \"../none\", version = \"0.13\" }",
            "logos",
            "0.13",
        ),
    ] {
        let own = root.path().join(folder);
        write_files(&own, &[("Cargo.toml", &package(folder, "1.0.0", rest))]);
        let file = format!("use {name}::Logos;\n#[derive(Logos)] enum T {{ #[token(\"a\")] A }}");
        let note = imported(&own, &file).notes.remove(0);
        assert!(note.contains(&format!("uses logos {version}")), "{folder}: {note}");
        assert_eq!(note.contains("Cargo cannot resolve"), folder == "broken", "{note}");
    }
    let files = tools::files_under(root.path());
    assert!(!files.iter().any(|it| it.ends_with("Cargo.lock")));
}

#[test]
fn a_rule_at_which_the_old_scanner_differs_is_named_with_an_input() {
    let file = "#[derive(logos::Logos)] enum T {\n#[regex(r\"\\\\\\s*\\n\")] Join,\n#[regex(\"[a-z]+\")] Name }";
    let notes = imported_from("0.15", file).notes;
    assert!(
        notes.iter().any(|it| it.contains("main.rs:2: the tokens differ at `Join`: on \"\\\\\\n")),
        "{notes:#?}"
    );
    assert!(notes.iter().all(|it| !it.contains("`Name`")), "{notes:#?}");
    assert!(imported_from("0.16", file).notes.iter().all(|it| !it.contains("differ")));
}

#[test]
fn a_comment_after_a_skip_stays_by_its_rule_and_ascii_case_is_carried_over() {
    let file = "#[derive(logos::Logos)]\n#[logos(skip \" \")] // blanks\nenum T {\n#[token(\"Ké\", ignore(ascii_case))] A,\n#[regex(\"[a-c]+\", ignore(ascii_case))] B }";
    let Imported { text, problems, .. } = imported_from("0.14", file);
    assert!(problems.is_empty() && text.matches("blanks").count() == 1, "{problems:?}\n{text}");
    assert!(
        text.contains("_ = \" \", // blanks\n") && text.contains(r#"B = r"(?i)[a-c]+""#),
        "{text}"
    );
    let grammar = automata_compiler::Grammar::parse("a.rs", &text).unwrap();
    let is_token =
        |input: &str| grammar.lex(input.as_bytes()).all(|it| it.unwrap().error.is_none());
    assert_eq!(["ké", "KÉ", "\u{212A}é"].map(is_token), [true, false, false]);
}

/// It prints the same before and after an import.
fn check_program(version: &str, program: &str) {
    let root = tempfile::tempdir().unwrap();
    write_files(
        root.path(),
        &[("Cargo.toml", &manifest(&format!("logos = \"{version}\""))), ("src/main.rs", program)],
    );
    let (before, Imported { text, problems, .. }) =
        (run(root.path()), imported(root.path(), program));
    assert_eq!(problems, [""; 0]);
    write_files(root.path(), &[("Cargo.toml", &manifest("")), ("src/main.rs", &text)]);
    assert_eq!(run(root.path()), before, "{text}");
}

#[test]
#[ignore = "fetches and builds logos"]
fn a_program_for_0_12_needs_no_edit() {
    check_program(
        "0.12",
        r##"
        use logos::{Filter, FilterResult, Lexer, Logos};
        #[derive(Logos, Clone, Debug, PartialEq)]
        enum T<'a> {
            #[error] #[regex(" *", logos::skip)] Error,
            #[regex("[0-9]+", |lex| lex.slice().parse())] Number(u8),
            #[regex("[a-z]+", word)] Word(&'a str),
            #[token("#", rest)] Rest(usize),
            #[token("?", |_| Filter::<()>::Skip)] Never,
        }
        fn word<'a>(lex: &mut Lexer<'a, T<'a>>) -> FilterResult<&'a str> {
            match lex.slice() { "no" => FilterResult::Error, "skip" => FilterResult::Skip, word => FilterResult::Emit(word) }
        }
        fn rest<'a>(lex: &mut Lexer<'a, T<'a>>) -> usize { lex.filter(|it| *it != T::ERROR).count() }
        struct Parser<'a>(std::iter::Peekable<logos::SpannedIter<'a, T<'a>>>);
        fn main() {
            let mut lexer: Lexer<T> = T::lexer("1 300 a no skip !? # a ! b");
            println!("{:?} {:?} {}", lexer.next(), lexer.span(), lexer.slice());
            let tokens = Parser(lexer.clone().spanned().peekable()).0.map(|(token, span)| (token, span.end));
            println!("{:?} {:?}", tokens.collect::<Vec<_>>(), <T as Logos>::ERROR);
        }"##,
    );
}

#[test]
#[ignore = "fetches and builds logos"]
fn unusual_code_needs_no_edit() {
    check_program(
        "0.16",
        r##"
        use logos::Logos;
        macro_rules! count { ($t:ident, $s:expr) => { $t::lexer($s).count() } }
        macro_rules! count_any { ($t:ty, $s:expr) => { <$t as Logos>::lexer($s).count() } }
        #[derive(Logos, Debug)]
        enum Plain { #[regex("[a-z]+")] Word, #[token("→→")] Arrows, #[regex(r"'\w'")] Letter }
        mod one {
            #[derive(logos::Logos)] pub enum T { #[token("a", own)] A(usize) }
            fn own(lex: &mut logos::Lexer<T>) -> usize { lex.span().end }
        }
        mod two {
            #[derive(logos::Logos)] #[logos(extras = u8)] pub enum T { #[token("a", own)] A(u8) }
            fn own(lex: &mut logos::Lexer<T>) -> u8 { lex.next(); lex.extras }
        }
        #[derive(Logos, Debug)]
        #[logos(extras = &'s mut usize)]
        enum Lent { #[token("a", |lex| { *lex.extras += 1; lex.next().is_some() })] A, #[token("b")] B }
        #[derive(Logos, Debug)]
        #[logos(lifetime = 's, extras = &'a str)]
        enum Two<'s: 'a, 'a> { #[token("a")] Own(&'s str), #[token("b", |lex| lex.extras)] Other(&'a str) }
        #[derive(Logos, Debug)]
        #[logos(error(u8, |_| 7))]
        enum Never {}
        mod inner {
            use logos::{Lexer, Logos};
            pub mod all { use super::{Logos, super::Plain}; pub fn count() -> usize { Plain::lexer("a!!").count() } }
            pub mod one { use super::Logos; use super::Lexer; pub fn start() -> Lexer<'static, crate::Plain> { crate::Plain::lexer("a") } }
        }
        fn local() -> usize { struct Logos; let _: Logos = Logos; 1 }
        fn main() {
            println!("{} {} {}", count!(Plain, "a!!b"), count_any!(Plain, "a!!b"), local());
            println!("{} {:?}", inner::all::count(), inner::one::start().next());
            for text in ["→←", "'×", "'€", "→a"] {
                println!("{:?}", <Plain as Logos>::lexer(text).spanned().collect::<Vec<_>>());
            }
            let mut calls = 0;
            println!("{:?}", Lent::lexer_with_extras("abab", &mut calls).collect::<Vec<_>>());
            println!("{calls} {:?}", Two::lexer_with_extras("ab", "x").collect::<Vec<_>>());
            println!("{} {} {:?}", one::T::lexer("aa").count(), two::T::lexer("aaa").count(), Never::lexer("a").next());
        }"##,
    );
}

/// Each first difference from logos 0.`minor` is at a rule that a note names.
fn check_random_enums(minor: u32) {
    let (root, random) = (tempfile::tempdir().unwrap(), &mut fastrand::Rng::with_seed(1));
    write_files(root.path(), &[("Cargo.toml", &manifest(&format!("logos = \"0.{minor}\"")))]);
    let inputs = Vec::from_iter((0..3000).map(|_| automata_model::logos_input(random)));
    let (mut modules, mut checks, mut quiet) = (String::new(), Vec::new(), 0);
    for seed in 0..100 {
        let source = automata_model::old_logos_enum(seed + 1000 * u64::from(minor), minor);
        let Imported { text, notes, problems, .. } = imported_as(Some(minor), root.path(), &source);
        assert_eq!(problems, [""; 0], "{source}");
        // logos has refused it.
        if notes.iter().any(|note| note.contains("could not be fully compared")) {
            continue;
        }
        let named = Vec::from_iter(notes.iter().filter(|note| note.contains("the tokens differ")))
            .into_iter()
            .fold(String::new(), |all, it| all + it);
        let errors_differ = notes.iter().any(|note| note.contains("an error ends elsewhere"));
        quiet += usize::from(named.is_empty());
        modules += &format!("mod a{seed} {{ {source} }} mod b{seed} {{ {text} }}\n");
        checks.push(format!("check!(a{seed}, b{seed}, {named:?}, {errors_differ}, {source:?});"));
    }
    println!("0.{minor}: {} enums, {quiet} with the same tokens", checks.len());
    assert!(checks.len() > 60 && quiet > 20);
    let (view, name) = if minor == 12 {
        (".infallible()", "format!(\"{it:?}\")")
    } else {
        ("", "it.map_or(\"Error\".into(), |it| format!(\"{it:?}\"))")
    };
    let main = format!(
        "#![allow(warnings)] {modules} const INPUTS: &[&str] = &{inputs:?};
        macro_rules! check {{ ($theirs:ident, $ours:ident, $named:expr, $errors_differ:expr, $source:expr) => {{
            for input in INPUTS {{
                let mut theirs = <$theirs::T as logos::Logos>::lexer(input).spanned().map(|(it, span)| ({name}, span));
                let mut ours = $ours::T::lexer(input).bare(){view}.spanned().map(|(it, span)| ({name}, span));
                let Some((a, b)) = std::iter::from_fn(|| theirs.next().zip(ours.next())).find(|(a, b)| a != b) else {{ continue }};
                let is_named = [&a.0, &b.0].iter().any(|it| $named.contains(&format!(\"`{{it}}`\")));
                assert!(if a.0 == \"Error\" && b.0 == \"Error\" {{ $errors_differ }} else {{ is_named }}, \"{{a:?}}, but {{b:?}} on {{input:?}} with\n{{}}\", $source);
            }}
        }} }}
        fn main() {{ {} }}",
        checks.concat()
    );
    fs::write(root.path().join("src/main.rs"), main).unwrap();
    run(root.path());
}

#[test]
#[ignore = "fetches and builds logos"]
fn random_enums_differ_only_at_the_rules_that_are_named() {
    (12..16).for_each(check_random_enums);
}
