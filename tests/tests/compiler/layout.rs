//! `automata fmt`, as a function.

use automata_compiler::{__private::formatted, Grammar, Selection};
use automata_model::{FIRST_CONDITIONED, FIRST_EXTENDED, FIRST_MEASURED};
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::{fs, str::FromStr};

#[track_caller]
fn becomes(name: &str, text: &str, expected: &str) {
    assert_eq!(formatted(name, text).unwrap(), expected);
    assert_eq!(formatted(name, expected).unwrap(), expected, "on the second run");
}

#[test]
fn each_form_has_one_spacing() {
    let text = r##"
let   list( p,q )=p(q p)*;include ! ( "base.lex" ) ;
#[derive(Debug)] pub(crate)  enum T < 'a >{
#[priority(1)] A ( u8 )= < n:r"\d" + >"x" { 1 , 2 }|! "y"&until"z"-"w"->push ( m ) ,

  mode m,n{_="(*"<..>nested"*)"->pop=>|lex|   lex.keep( 1 ),},mode o{}
  B{a:u8}=list( "a","b" ) not   before"c" if|lex|lex.state>1->goto(m),C= -1,D,
  _=upto"{{"|"{%",E="<"<body:..>closed by">" escaped by"\\",
}"##;
    let expected = r##"let list(p, q) = p(q p)*;
include!("base.lex");
#[derive(Debug)]
pub(crate) enum T< 'a > {
    #[priority(1)]
    A( u8 ) = <n: r"\d"+> "x"{1,2} | !"y" & until "z" - "w" -> push(m),

    mode m, n {
        _ = "(*" <..> nested "*)" -> pop => |lex|   lex.keep( 1 ),
    },
    mode o {}
    B {a:u8} = list("a", "b") not before "c" if |lex|lex.state>1 -> goto(m),
    C = -1,
    D,
    _ = upto "{{" | "{%",
    E = "<" <body: ..> closed by ">" escaped by "\\",
}
"##;
    becomes("a.lex", text, expected);
}

#[test]
fn a_long_rule_breaks_before_its_parts_and_then_its_alternatives() {
    let words = |range: std::ops::Range<u32>| {
        Vec::from_iter(range.map(|it| format!("\"keyword_{it}\""))).join(" | ")
    };
    let text = format!("enum T {{ A = {} not before \"(\" -> pop => f, }}", words(0..9));
    let (first, second) = (words(0..6), words(6..9));
    let rule = format!(
        "A = {first}\n        | {second}\n        not before \"(\"\n        -> pop\n        => f,"
    );
    becomes("a.lex", &text, &format!("enum T {{\n    {rule}\n}}\n"));
    for (length, joint) in [(82, " "), (83, "\n        ")] {
        let rule = |joint| format!("A = \"{}\"{joint}-> pop,", "é".repeat(length));
        becomes(
            "a.lex",
            &format!("enum T {{ {} }}", rule("")),
            &format!("enum T {{\n    {}\n}}\n", rule(joint)),
        );
    }
}

#[test]
fn comments_and_single_blank_lines_stay() {
    let text = "\n\n// head\n\n\nenum T { // opens\n\n  /// Doc.\n A = \"a\" /* inside */ | // or\n \"b\" // end\n , \n\n\n\
        /* before /* nested */ */ B = \"//\",   // behind\n\n // last\n\n} // tail";
    let expected = "// head\n\nenum T { // opens\n\n    /// Doc.\n    A = \"a\" /* inside */ | // or\n        \"b\", // end\n\n    \
        /* before /* nested */ */ B = \"//\", // behind\n\n    // last\n} // tail\n";
    becomes("a.lex", text, expected);
    for end in ["\r\n", "\r"] {
        becomes("a.lex", &text.replace('\n', end), &expected.replace('\n', end));
    }
    becomes("a.lex", &format!("\u{FEFF}{text}"), &format!("\u{FEFF}{expected}"));
}

#[test]
fn only_the_inside_of_the_macro_changes() {
    let around = |inside| {
        format!(
            "fn  f( ){{\r\n\tlexer!{{{inside}}} ;}}\nmacro_rules! m {{ () => {{ lexer! {{ enum  $t {{}} }} }} }}"
        )
    };
    let action = "|_| {\r\n  \"a\r\n b\" }";
    let expected = format!("\r\n\t\tenum T {{\r\n\t\t\tA = \"a\" => {action},\r\n\t\t}}\r\n\t");
    becomes("a.rs", &around(format!("\r\n\t\tenum T{{A=\"a\"=>{action},}}")), &around(expected));
}

#[test]
fn a_file_to_include_needs_no_enum() {
    becomes("a.lex", "let d=\"0\";A=d+,", "let d = \"0\";\nA = d+,\n");
    becomes("a.lex", " \n", "");
    assert!(formatted("a.lex", "A = ,").unwrap_err().to_string().contains("a.lex:1:5"));
}

/// Formats `text`, and checks that only blanks and commas differ and that a second run changes nothing.
fn checked(name: &str, text: &str) -> Option<String> {
    let once = formatted(name, text).ok()?;
    assert_eq!(formatted(name, &once).unwrap(), once, "{name}, from\n{text}");
    // A comma may move past a comment.
    let bare = |text: &str| text.replace(|it: char| it.is_whitespace() || ",;".contains(it), "");
    assert_eq!(bare(&once), bare(text), "{name}");
    Some(once)
}

/// Puts blanks and comments between the tokens of a grammar that has been formatted.
fn scrambled(text: &str, random: &mut Rng) -> String {
    let tokens = proc_macro2::TokenStream::from_str(text).unwrap();
    let Some(proc_macro2::TokenTree::Group(body)) = tokens.into_iter().last() else {
        unreachable!()
    };
    let (mut result, mut copied) = (String::new(), 0);
    for tree in
        body.stream().into_iter().filter(|it| matches!(it, proc_macro2::TokenTree::Literal(_)))
    {
        for offset in [tree.span().byte_range().start, tree.span().byte_range().end] {
            let gaps = [
                "",
                "",
                "",
                " ",
                "\n",
                "\n\n\n",
                " // a, b\n",
                "/* c */",
                "\n/* d\n*/ ",
                "\n// e\n\n",
            ];
            result.extend([&text[copied..offset], random.choice(gaps).unwrap()]);
            copied = offset;
        }
    }
    result + &text[copied..]
}

#[test]
fn random_grammars_keep_their_code_and_their_comments() {
    let code = |text: &str| Grammar::parse("a.lex", text).and_then(|it| it.to_plain_rust()).ok();
    let (firsts, mut compared) = ([0, FIRST_EXTENDED, FIRST_MEASURED, FIRST_CONDITIONED], 0);
    for seed in firsts.into_iter().flat_map(|first| first..first + 150) {
        let text = automata_model::Grammar::random(seed).source("");
        let Some(once) = checked("a.lex", &text) else { continue };
        let again = checked("a.lex", &scrambled(&once, &mut Rng::with_seed(seed))).unwrap();
        if let Some(expected) = (seed % 4 == 0).then(|| code(&text)).flatten() {
            assert!(code(&again) == Some(expected), "{text}\n{again}");
            compared += 1;
        }
    }
    assert!(compared > 50);
}

fn add_grammar_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        match path.extension().and_then(|it| it.to_str()) {
            Some("rs" | "lex") => files.push(path),
            None if path.is_dir() && !path.ends_with("target") => add_grammar_files(&path, files),
            _ => {}
        }
    }
}

#[test]
fn the_grammars_of_this_project_keep_theirs() {
    let (root, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), Vec::new());
    for folder in ["tests", "examples", "docs", "benches/src", "automata-play/samples"] {
        add_grammar_files(&root.join(folder), &mut files);
    }
    let (scratch, mut compared) = (tempfile::tempdir().unwrap(), 0);
    fs::create_dir(scratch.path().join("shared")).unwrap();
    for path in files.iter().filter(|path| path.parent().unwrap().ends_with("shared")) {
        let once = checked("a.lex", &fs::read_to_string(path).unwrap()).unwrap();
        fs::write(scratch.path().join("shared").join(path.file_name().unwrap()), once).unwrap();
    }
    for path in &files {
        let (name, text) = (path.display().to_string(), fs::read_to_string(path).unwrap());
        let Some(once) = checked(&name, &text) else {
            assert!(path.parent().unwrap().ends_with("ui"), "{name} has no mistake");
            continue;
        };
        if once == text {
            continue;
        }
        let is_shared = path.parent().unwrap().ends_with("shared");
        let copy = scratch.path().join(if is_shared { "shared" } else { "" });
        let copy = copy.join(path.file_name().unwrap());
        fs::write(&copy, once).unwrap();
        let [old, new] = [path, &copy].map(|path| Grammar::read_all(path, Selection::default()));
        for (old, new) in old.into_iter().zip(new).filter(|(old, _)| old.is_ok()) {
            let [old, new] = [old, new].map(|grammar| grammar.unwrap().to_plain_rust().ok());
            assert!(old == new, "{name}");
            compared += 1;
        }
    }
    assert!(compared > 100);
}
