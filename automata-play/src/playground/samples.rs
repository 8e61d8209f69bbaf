//! The project's examples, for the page's menu. The first of each view is loaded at the start.

use serde_json::{Value, json};

macro_rules! example {
    ($path:literal) => {
        include_str!(concat!("../../../examples/", $path))
    };
}

const LEXERS: &[[&str; 3]] = &[
    ["calc", example!("calc/calc.lex"), "2 * (3.5e2 + 4) - 7e / 1."],
    [
        "pascal",
        example!("pascal/main.rs"),
        "program Circle; { the area }\nbegin\n  r := 6.343E4\nend.\n",
    ],
    [
        "json",
        example!("json/main.rs"),
        "{\n  \"city\": \"Torino\",\n  \"position\": [45.07, 7.69e0],\n  \"capital\": false\n}\n",
    ],
    [
        "c",
        example!("c/token.rs"),
        "int main(void) { /* greet */\n    return puts(\"hello\\n\") >= 0UL ? 0 : '?';\n}\n",
    ],
    [
        "rust",
        example!("rust/token.rs"),
        "/* a /* nested */ comment */\nfn half<'a>(text: &'a str) -> f32 {\n    for _ in 1..2 {}\n    r#\"raw\"#.len() as f32 / 2.\n}\n",
    ],
    [
        "python",
        example!("python/token.rs"),
        "def greet(name):\n    print(f\"hello {name}\")  # once\n",
    ],
    ["javascript", example!("javascript/token.rs"), "const text = `a ${`b ${ total / 2 }`}`;\n"],
    [
        "template",
        example!("template/main.rs"),
        "greeting = \"Dear ${title(\"Dr ${name}\")},\\n\"\n",
    ],
    [
        "access_log",
        example!("access_log/line.rs"),
        "203.0.113.7 - ada [10/Oct/2026:13:55:36 +0200] \"GET /index.html HTTP/1.1\" 200 2326\n",
    ],
    ["calc, for flex", example!("flex/calc.l"), "let x = 2 * (3.5 + y) /* twice */\n"],
];

/// Each has a name, a kind, a source and strings to test.
const AUTOMATA: &[[&str; 4]] = &[
    ["ends in abb", "regex", "(a|b)*abb", "abb\nbabb\nab"],
    ["ends in 01, as in a book", "textbook", "(0+1)*01", "00101\n010"],
    ["ends in 01, as an NFA", "table", example!("tables/ends_in_01.txt"), "00101\n010"],
    ["three zeros", "table", example!("tables/tre_zeri.txt"), "10001\n00100"],
    ["decimal numbers", "table", example!("tables/decimal.txt"), "5.6\n-.5\n5"],
    ["scientific notation", "table", example!("tables/scientific.txt"), "6.02e23\n1e"],
];

pub fn all() -> Value {
    let lexers = LEXERS.iter().map(|[name, file, input]| json!({ "name": name, "fields": { "view": "lexer", "grammar": grammar(file), "input": input } }));
    let automata = AUTOMATA.iter().map(|[name, kind, source, tests]| json!({ "name": name, "fields": { "view": "automaton", "kind": kind, "source": source, "tests": tests } }));
    json!({ "samples": Vec::from_iter(lexers.chain(automata)) })
}

/// Of a Rust file, the inside of its `lexer!`.
fn grammar(file: &str) -> String {
    let lines = Vec::from_iter(file.lines());
    let inside = lines
        .iter()
        .position(|line| line.ends_with("lexer! {"))
        .map(|start| lines[start + 1..].iter().take_while(|line| **line != "}"));
    inside.map_or(file.into(), |lines| {
        lines.flat_map(|line| [line.strip_prefix("    ").unwrap_or(line), "\n"]).collect()
    })
}
