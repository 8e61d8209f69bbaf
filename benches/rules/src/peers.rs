//! A language's lexer for each generator, as its manual advises.

use crate::notation::Notation;
use crate::{Form, Language, Rule};

const LEX: &str =
    "#[inline(always)] pub fn lex(input: &mut Input, mut sink: impl FnMut(bench_rules::Token))";

fn lines(rules: &[Rule], line: impl Fn(&Rule) -> Option<String>) -> String {
    Vec::from_iter(rules.iter().filter_map(line)).join("\n")
}

fn lifetime(rules: &[Rule]) -> &'static str {
    if rules.iter().any(|rule| rule.has_text) { "<'src>" } else { "" }
}

fn field(rule: &Rule) -> &'static str {
    if rule.has_text { "(&'src str)" } else { "" }
}

pub fn automata(language: &Language, options: &str) -> String {
    let rules = language.parse();
    let body = lines(&rules, |rule| {
        let pattern = match rule.form {
            Form::Exact => format!("{:?}", rule.pattern),
            Form::AnyCase => format!("{:?}i", rule.pattern),
            Form::Regex => format!("r####\"{}\"####", rule.pattern),
        };
        Some(format!("{}{} = {pattern},", rule.token.map_or("_", |(name, _)| name), field(rule)))
    });
    let lifetime = lifetime(&rules);
    format!(
        "automata_runtime::lexer! {{
            {options} #[derive(Clone, Copy)] #[allow(dead_code)]
            pub enum Token{lifetime} {{\n{body}\n}}
        }}
        {LEX} {{
            for item in Token::lexer(&input.text) {{
                sink(match item {{
                    Ok((token, span)) => (token.kind() as usize, span.start, span.end),
                    Err(error) => (ERROR, error.span().start, error.span().end),
                }});
            }}
        }}"
    )
}

pub fn logos(language: &Language) -> String {
    let rules = language.parse();
    let priority = |rule: &Rule| {
        rules.len() - rules.iter().position(|other| std::ptr::eq(other, rule)).unwrap()
    };
    let skips = lines(&rules, |rule| {
        let skip = format!(
            "#[logos(skip({:?}, priority = {}, allow_greedy = true))]",
            rule.pattern,
            priority(rule)
        );
        rule.token.is_none().then_some(skip)
    });
    let variants = lines(&rules, |rule| {
        let (attribute, flag) = match rule.form {
            Form::Exact => ("token", ""),
            Form::AnyCase => ("token", ", ignore(case)"),
            Form::Regex => ("regex", ", allow_greedy = true"),
        };
        Some(format!(
            "#[{attribute}({:?}, priority = {}{flag})] {}{},",
            rule.pattern,
            priority(rule),
            rule.token?.0,
            field(rule)
        ))
    });
    let kinds = lines(&rules, |rule| {
        rule.token.map(|(name, number)| format!("Token::{name} {{ .. }} => {number},"))
    });
    let lifetime = lifetime(&rules);
    format!(
        "use ::logos::Logos;
        #[derive(Logos, Clone, Copy)] #[allow(dead_code)]\n{skips}
        pub enum Token{lifetime} {{\n{variants}\n}}
        #[inline] fn kind(token: Token) -> usize {{ match token {{ {kinds} }} }}
        {LEX} {{
            for (token, span) in Token::lexer(&input.text).spanned() {{
                sink((token.map_or(ERROR, kind), span.start, span.end));
            }}
        }}"
    )
}

pub fn lexgen(language: &Language) -> String {
    let body = lines(&language.parse(), |rule| {
        Some(format!(
            "{}{},",
            Notation::Lexgen.rule(rule),
            rule.token.map_or(String::new(), |(_, number)| format!(" = {number}"))
        ))
    });
    format!(
        "::lexgen::lexer! {{ Lexer -> usize;\n{body}\n}}
        {LEX} {{
            for item in Lexer::new(&input.text) {{
                sink(item.map_or((ERROR, 0, 0), |(start, kind, end)| (kind, start.byte_idx, end.byte_idx)));
            }}
        }}"
    )
}

/// A file for `re2c --lang rust`, which uses a sentinel with bounds checks.
pub fn re2c(language: &Language) -> String {
    let body = lines(&language.parse(), |rule| {
        let action = rule.token.map_or("continue 'token;".into(), |(_, number)| {
            format!("sink(({number}, start, cursor)); continue 'token;")
        });
        Some(format!("{} {{ {action} }}", Notation::Re2c.rule(rule)))
    });
    format!(
        r#"{LEX} {{
            let (bytes, limit) = (&input.padded[..], input.text.len());
            let (mut cursor, mut marker) = (0, 0);
            'token: loop {{
                let start = cursor;
                /*!re2c
                re2c:define:YYCTYPE = u8;
                re2c:define:YYPEEK = "*bytes.get_unchecked(cursor)";
                re2c:define:YYSKIP = "cursor += 1;";
                re2c:define:YYBACKUP = "marker = cursor;";
                re2c:define:YYRESTORE = "cursor = marker;";
                re2c:define:YYLESSTHAN = "cursor >= limit";
                re2c:yyfill:enable = 0;
                re2c:eof = 0;
                {body}
                * {{ sink((ERROR, start, cursor)); continue 'token; }}
                $ {{ return; }}
                */
            }}
        }}"#
    )
}

/// A file for flex, and the Rust that calls its scanner.
pub fn flex(language: &Language) -> (String, String) {
    let name = language.name;
    let body = lines(&language.parse(), |rule| {
        Some(format!(
            "{} {}",
            Notation::Flex.rule(rule),
            rule.token.map_or(";".into(), |(_, number)| format!("return {number} + 1;"))
        ))
    });
    let rules = format!(
        "%option noyywrap nounput noinput never-interactive prefix=\"{name}_\"\n%%\n{body}\n.|\\n return 0x10000;\n%%\n"
    );
    let binding = format!(
        r#"unsafe extern "C" {{
            static mut {name}_text: *const u8;
            static mut {name}_leng: i32;
            fn {name}_lex() -> i32;
            fn {name}__scan_buffer(bytes: *mut u8, size: usize) -> *mut u8;
            fn {name}__delete_buffer(buffer: *mut u8);
        }}
        {LEX} {{
            let bytes = input.padded.as_mut_ptr();
            // SAFETY: the buffer ends in two NULs and outlives the scan, and one thread scans.
            unsafe {{
                let buffer = {name}__scan_buffer(bytes, input.padded.len());
                while let kind @ 1.. = {name}_lex() {{
                    let start = {name}_text.offset_from(bytes) as usize;
                    sink((kind as usize - 1, start, start + {name}_leng as usize));
                }}
                {name}__delete_buffer(buffer);
            }}
        }}"#
    );
    (rules, binding)
}
