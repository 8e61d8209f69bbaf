//! The project's examples, for the page's menu. The first of each view is loaded at the start.
//!
//! A package has only its own folder, so these are copies. A test of the command keeps them true.

use serde_json::{Value, json};

macro_rules! sample {
    ($path:literal) => {
        include_str!(concat!("../../samples/", $path))
    };
}

const LEXERS: &[[&str; 3]] = &[
    ["calc", sample!("calc.lex"), "2 * (3.5e2 + 4) - 7e / 1."],
    [
        "pascal",
        sample!("pascal.lex"),
        "program Circle; { the area }\nbegin\n  r := 6.343E4\nend.\n",
    ],
    [
        "json",
        sample!("json.lex"),
        "{\n  \"city\": \"Torino\",\n  \"position\": [45.07, 7.69e0],\n  \"capital\": false\n}\n",
    ],
    [
        "c",
        sample!("c.lex"),
        "int main(void) { /* greet */\n    return puts(\"hello\\n\") >= 0UL ? 0 : '?';\n}\n",
    ],
    [
        "rust",
        sample!("rust.lex"),
        "/* a /* nested */ comment */\nfn half<'a>(text: &'a str) -> f32 {\n    for _ in 1..2 {}\n    r#\"raw\"#.len() as f32 / 2.\n}\n",
    ],
    ["python", sample!("python.lex"), "def greet(name):\n    print(f\"hello {name}\")  # once\n"],
    ["javascript", sample!("javascript.lex"), "const text = `a ${`b ${ total / 2 }`}`;\n"],
    ["template", sample!("template.lex"), "greeting = \"Dear ${title(\"Dr ${name}\")},\\n\"\n"],
    [
        "access_log",
        sample!("access_log.lex"),
        "203.0.113.7 - ada [10/Oct/2026:13:55:36 +0200] \"GET /index.html HTTP/1.1\" 200 2326\n",
    ],
    ["calc, for flex", sample!("calc.l"), "let x = 2 * (3.5 + y) /* twice */\n"],
];

/// Each has a name, a notation, a source and strings to test.
const AUTOMATA: &[[&str; 4]] = &[
    ["ends in abb", "rust", "(a|b)*abb", "abb\nbabb\nab"],
    ["ends in 01, as in a book", "textbook", "(0+1)*01", "00101\n010"],
    ["ends in 01, as an NFA", "textbook", sample!("ends_in_01.txt"), "00101\n010"],
    ["three zeros", "textbook", sample!("tre_zeri.txt"), "10001\n00100"],
    ["decimal numbers", "textbook", sample!("decimal.txt"), "5.6\n-.5\n5"],
    ["scientific notation", "textbook", sample!("scientific.txt"), "6.02e23\n1e"],
];

pub fn all() -> Value {
    let lexers = LEXERS.iter().map(|[name, file, input]| json!({ "name": name, "fields": { "view": "lexer", "grammar": file, "input": input } }));
    let automata = AUTOMATA.iter().map(|[name, notation, source, tests]| json!({ "name": name, "fields": { "view": "automaton", "notation": notation, "source": source, "tests": tests } }));
    json!({ "samples": Vec::from_iter(lexers.chain(automata)) })
}
