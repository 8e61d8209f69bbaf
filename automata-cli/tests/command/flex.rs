//! flex files in each subcommand.

use crate::common::Folder;

const SCANNER: &str = r#"/* A sample. */
%{
#include "parser.h"
%}
%option noyywrap caseless
%x STR
%s main
DIGIT   [[:digit:]]
%%
    int local;
if|then         return KEYWORD;
{DIGIT}+/".."   |
{DIGIT}+        { yylval = atoi(yytext); return NUMBER; }
[a-z]+          return(NAME);
else            return ELSE;
"+"             return '+';
[ \t]*          ;
^#.*$           count++;
\"              { BEGIN(STR); yymore(); }
<STR>{
  [^"]+         yymore();
  \"            { BEGIN INITIAL; return STRING; }
  <<EOF>>       { return UNCLOSED; }
}
"->"            { yyless(1); return '-'; }
@               { if (x) BEGIN(STR); unput('a'); }
%%
int main() {}
"#;

const GRAMMAR: &str = r##"let DIGIT = r"[0-9]";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
#[lexer(bytes)]
pub enum Token {
    mode STR {}
    mode main_2 {}
    mode main, main_2 {
        KEYWORD = "if"i | "then"i,
        // { yylval = atoi(yytext); return NUMBER; }
        #[lexer(trailing)]
        NUMBER = DIGIT+ before "..",
        NUMBER = DIGIT+,
        NAME = r"[A-Za-z]+",
        #[allow(unreachable_patterns)]
        ELSE = "else"i,
        Plus = "+",
        _ = r"[\t ]+",
        // count++;
        #[lexer(trailing)]
        Line18 = r"(?-R)^" r"\#[^\n]*" before "\n",
        #[lexer(more)]
        _ = "\"" -> goto(STR),
    }
    mode STR {
        #[lexer(more)]
        _ = r#"[^"]+"#,
        STRING = "\"" -> goto(main),
        UNCLOSED = eof,
    }
    mode main, main_2 {
        Minus = "->" => |lex| lex.keep(1),
        // { if (x) BEGIN(STR); unput('a'); }
        Line26 = "@",
    }
    mode * {
        Echo = r"(?s).",
    }
}
"##;

fn kinds(folder: &Folder, arguments: &[&str], input: &str) -> String {
    let output = folder.run(&[&["lex"], arguments].concat(), input).succeeds();
    Vec::from_iter(
        output
            .lines()
            .map(|line| Vec::from_iter(line.split_whitespace().skip(1).take(2)).join(":")),
    )
    .join(" ")
}

#[test]
fn import_prints_a_grammar_and_lists_what_is_left() {
    let folder = Folder::new(&[("s.l", SCANNER.as_bytes())]);
    let run = folder.run(&["import", "s.l"], "");
    assert_eq!((&run.output[..], run.status), (GRAMMAR, 1));
    for part in [
        "s.l:13: this C is left",
        "s.l:15: `ELSE` can never win",
        "s.l:17: this pattern can match the empty",
        "`unput` is not carried over",
        "--> s.l:26:38",
    ] {
        assert!(run.errors.contains(part), "{part}: {}", run.errors);
    }
    folder.run(&["import", "--write", "s.l"], "").fails(2, "only Rust files");
}

#[test]
fn it_lexes_the_same_however_it_is_saved() {
    let latin = [b"/* caf\xE9 */\n", SCANNER.as_bytes()].concat();
    let windows = format!("\u{FEFF}{}", SCANNER.replace('\n', "\r\n"));
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    let files: [(&str, &[u8]); 5] = [
        ("a.l", SCANNER.as_bytes()),
        ("b.ll", &latin),
        ("c.lex", windows.as_bytes()),
        ("d.lex", &wide),
        ("e.lex", GRAMMAR.as_bytes()),
    ];
    let folder = Folder::new(&files);
    for (name, _) in files {
        assert_eq!(
            kinds(&folder, &[name], "IF 1..\"a\"->é"),
            "0..2:KEYWORD 3..4:NUMBER 4..5:Echo 5..6:Echo 6..9:STRING 9..10:Minus 10..11:Echo 11..12:Echo 12..13:Echo"
        );
    }
    assert_eq!(kinds(&folder, &["a.l", "--mode", "STR"], "if"), "0..2:UNCLOSED");
    assert_eq!(
        kinds(&folder, &["a.l", "--mode", "INITIAL"], "a\r#\n#\n"),
        "0..1:NAME 1..2:Echo 2..3:Echo 3..4:Echo 4..5:Line18 5..6:Echo"
    );
    folder.run(&["lex", "a.l", "--mode", "STX"], "").fails(2, "did you mean `STR`?");
}

#[test]
fn a_grammar_of_ours_with_a_line_of_two_percent_signs_stays_ours() {
    let folder = Folder::new(&[("a.lex", b"/*\n%%\n*/ enum T { A = \"\n%%\n\" }")]);
    assert_eq!(kinds(&folder, &["a.lex"], "\n%%\n"), "0..4:A");
}

#[test]
fn check_warns_and_the_other_commands_take_it() {
    let moved = format!("\n\n{}", SCANNER.replace("[a-z]+", "[a-z][[:alpha:]]*"));
    let folder = Folder::new(&[
        ("a.l", SCANNER.as_bytes()),
        ("moved.l", moved.as_bytes()),
        ("changed.l", SCANNER.replace("count++", "count--").as_bytes()),
    ]);
    let report = folder.run(&["check", "a.l"], "").succeeds();
    assert!(
        report.contains(
            "warning: a.l:15: `ELSE` can never win: `NAME` always beats it; on the input b\""
        ) && report.contains("a.l:26: `unput`"),
        "{report}"
    );
    assert!(folder.run(&["generate", "a.l"], "").succeeds().contains("pub enum TokenMode"));
    assert!(folder.run(&["show", "a.l", "--mode", "STR"], "").succeeds().contains("STRING"));
    assert!(folder.run(&["equiv", "a.l", "moved.l"], "").succeeds().starts_with("equivalent"));
    assert!(folder.run(&["equiv", "a.l", "changed.l"], "").output.contains("Line18, with other C"));
}

#[test]
fn only_what_always_runs_becomes_a_step() {
    let folder = Folder::new(&[]);
    for (action, rule) in [
        ("{ f(); { BEGIN(X); } if (a) return A; }", "A = \"a\" -> goto(X),"),
        ("{ if (a) return A; BEGIN(X); return A; }", "A = \"a\","),
        ("{ if (a) BEGIN(X); else BEGIN(INITIAL); }", "Line3 = \"a\","),
        ("{\n#if A\nBEGIN(X);\n#endif\n}", "Line3 = \"a\","),
        (
            "{ yy_push_state(X, yyscanner); yyless(0); }",
            "_ = \"a\" -> push(X) => |lex| lex.keep(0),",
        ),
        (
            "{ yy_pop_state(); /* return B; */ puts(\"return C; }\"); return x ? A : B; }",
            "Line3 = \"a\" -> pop,",
        ),
        ("%{ return yy::parser::make_type(loc); %}", "Line3 = \"a\","),
        ("return yy::parser::make_IF(loc);", "IF = \"a\","),
        ("return token::type; // it's", "type_ = \"a\","),
        ("return '\\n';", "Newline = \"a\","),
    ] {
        folder.write("a.l", format!("%x X\n%%\na {action}\n").as_bytes());
        let output = folder.run(&["import", "a.l"], "").succeeds();
        assert!(output.contains(&format!("\n    {rule}\n")), "{action}\n{output}");
    }
}

#[test]
fn a_malformed_file_gets_a_message_with_its_line() {
    let (folder, deep) = (Folder::new(&[]), format!("%%\n\n{}a", "(".repeat(100_000)));
    let doubling = String::from_iter(
        (0..60).map(|index| format!("A{} {{A{index}}}{{A{index}}}\n", index + 1)),
    );
    for (file, message, line) in [
        ("A a\n", "has no line `%%`", 1),
        ("\n%{\nint a;\n%%\n", "`%{` is never closed", 2),
        ("%%\na {\nb ;\n", "action is never closed", 2),
        ("%%\n[a ;\n", "`[` is never closed", 2),
        ("%%\n\"a ;\n", "`\"` is never closed", 2),
        ("DIGIT [0-9]\n%%\n{DIGT} ;\n", "did you mean `DIGIT`?", 3),
        ("A {A}b\n%%\n{A} ;\n", "uses itself", 1),
        ("A {A}$\n%%\n{A} ;\n", "uses itself", 3),
        ("%x STR\n%%\n<STX>a ;\n", "did you mean `STR`?", 3),
        ("%x A\n%%\n<A>{\na ;\n", "`{` is never closed", 3),
        ("%%\na ;\n[z-a] ;\n", "runs backwards", 3),
        ("%%\na/b/c ;\n", "only one `/`", 2),
        ("%%\na{2,1} ;\n", "no count", 2),
        ("%%\na |\n", "needs a rule after it", 2),
        ("%%\na ;\n[ab]*a[ab]{30} ;\n", "the automaton", 3),
        (&deep, "levels deep", 3),
        (&format!("A0 a\n{doubling}%%\n(?i:{{A60}}) ;"), "too large", 63),
    ] {
        folder.write("a.l", file.as_bytes());
        let run = folder.run(&["check", "a.l"], "");
        assert!(
            run.status == 2
                && run.errors.contains(message)
                && run.errors.contains(&format!("--> a.l:{line}:")),
            "{message}: {}",
            run.errors
        );
    }
}

#[test]
fn an_action_below_an_eof_rule_is_read_with_a_warning() {
    let folder = Folder::new(&[("a.l", b"%%\na ;\n<<EOF>> \n  {\n  return END; }\n")]);
    let run = folder.run(&["check", "a.l"], "");
    assert!(run.status == 0 && (run.output + &run.errors).contains("a.l:4"));
    assert_eq!(kinds(&folder, &["a.l"], "a"), "1..1:END");
}

#[test]
fn a_token_before_its_context_may_be_empty() {
    let file = b"%x V\n%%\n\"=\" BEGIN(V);\n<V>[^;]*/; { BEGIN(INITIAL); return VALUE; }\n";
    let folder = Folder::new(&[("a.l", file)]);
    assert_eq!(
        kinds(&folder, &["a.l"], "a=;b=c;"),
        "0..1:Echo 2..2:VALUE 2..3:Echo 3..4:Echo 5..6:VALUE 6..7:Echo"
    );
    assert!(!folder.run(&["check", "a.l"], "").succeeds().contains("warning"));
}

#[test]
fn a_definition_with_an_anchor_only_starts_a_rule() {
    let folder = Folder::new(&[("a.l", b"HEAD ^<<\nSIG {HEAD}[a-z]+\n%%\n{SIG} ;\n")]);
    folder.run(&["check", "a.l"], "").fails(2, "move the `^` to the rule");
}

#[test]
fn lex_names_the_c_that_it_does_not_run() {
    for (file, note) in [
        ("%%\nab { yyless(yyleng-1); return A; }", "a.l:2: `yyless` is not run"),
        ("%%\nab { yymore(); return A; }", "a.l:2: `yymore` is not run"),
        ("%x S\n%%\nab { if (--depth == 0) BEGIN(S); }", "a.l:3: `BEGIN` is not run"),
        ("%x S\n%%\nab { BEGIN(S); if (x) yy_pop_state(); }", "a.l:3: `yy_pop_state` is not run"),
        ("%%\nab unput(98);", "a.l:2: `unput` is not carried over"),
        ("%x S\n%%\n  BEGIN(S);\nab ;", "a.l:3: the C before the first rule is not run"),
        (
            "%{\n#define YY_USER_INIT BEGIN(1)\n%}\n%%\nab ;",
            "a.l:2: the C of `YY_USER_INIT` is not run",
        ),
        ("%%\nab { if (x) return A; }", "this file has C, which is not run"),
        ("%%\nab { yylval = 1; return A; }", ""),
        ("%x S\n%%\n  /* c */\nab { BEGIN(S); yyless(1); return A; }", ""),
    ] {
        let run = Folder::new(&[("a.l", file.as_bytes())]).run(&["lex", "a.l"], "ab");
        assert!(
            run.errors.contains(note) && run.errors.is_empty() == note.is_empty(),
            "{file}\n{}",
            run.errors
        );
    }
}

#[test]
fn a_variable_is_no_variant() {
    for rules in [
        "a { int t = A; return t; }",
        "a { int t; read(&t); return t; }",
        "a return t;\nb t = B;",
        " int t;\na return t;",
    ] {
        let folder = Folder::new(&[("a.l", format!("%%\n{rules}\n").as_bytes())]);
        assert!(kinds(&folder, &["a.l"], "a").starts_with("0..1:Line"), "{rules}");
    }
}
