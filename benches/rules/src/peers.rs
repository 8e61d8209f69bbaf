//! A language's lexer for each generator, as its manual advises.

use crate::notation::Notation;
use crate::{Form, Language, Rule, Twist};

const LEX: &str =
    "#[inline(always)] pub fn lex(input: &mut Input, mut sink: impl FnMut(bench_rules::Token))";

fn lines(rules: &[Rule], line: impl Fn(&Rule) -> Option<String>) -> String {
    Vec::from_iter(rules.iter().filter_map(line)).join("\n")
}

/// A token enum and its rules.
pub struct Definition {
    pub code: String,
    /// The arguments of [`ways!`](crate::ways) after the token's type.
    uses: &'static str,
    lexer: &'static str,
    lifetime: &'static str,
}

impl Definition {
    /// With `fn lex(input, sink)`.
    pub fn in_a_loop(&self) -> String {
        let Definition { code, uses, .. } = self;
        format!(
            "{code}
            macro_rules! lex {{ (|$text:ident| $start:expr, |$it:ident| $next:expr, $kind:expr $(, $buffer:expr)?) => {{
                {LEX} {{
                    let $text = &input.text;
                    let mut lexer = $start;
                    while let Some((token, span)) = {{ let $it = &mut lexer; $next }} {{
                        sink((token.as_ref().map_or(ERROR, $kind), span.start, span.end));
                    }}
                }}
            }} }}
            lex!({uses});"
        )
    }

    /// With `LEXER`.
    pub fn in_every_way(&self) -> String {
        let Definition { code, uses, lexer, lifetime } = self;
        let token = format!("Token{lifetime}");
        format!("{code}\nbench_rules::ways!(<'src> {lexer}<'src, {token}>, {token}, {uses});")
    }
}

impl Language {
    fn field(&self, rule: &Rule) -> &'static str {
        match self.twist {
            Twist::Strings if rule.is_name => "(String)",
            _ if rule.has_text => "(&'src str)",
            _ => "",
        }
    }

    fn lifetime(&self, rules: &[Rule]) -> &'static str {
        if rules.iter().any(|rule| self.field(rule).contains("'src")) { "<'src>" } else { "" }
    }

    /// The action of `rule`. `text` is the method that gives the match.
    fn action(&self, rule: &Rule, text: &str) -> Option<String> {
        let value = if rule.has_text { format!("lex.{text}()") } else { String::new() };
        match self.twist {
            Twist::Strings if rule.is_name => Some(format!("|lex| lex.{text}().to_owned()")),
            Twist::Actions if rule.is_name => Some(format!(
                "|lex| {{ if lex.remainder().starts_with('`') {{ lex.bump(1); }} {value} }}"
            )),
            _ => None,
        }
    }
}

pub fn automata(language: &Language, options: &str) -> Definition {
    let rules = language.parse();
    let body = lines(&rules, |rule| {
        let pattern = match rule.form {
            Form::Exact => format!("{:?}", rule.pattern),
            Form::AnyCase => format!("{:?}i", rule.pattern),
            Form::Regex => format!("r####\"{}\"####", rule.pattern),
        };
        let (name, field) = (rule.token.map_or("_", |(name, _)| name), language.field(rule));
        let action = language.action(rule, "text").map_or(String::new(), |it| format!(" => {it}"));
        Some(format!("{name}{field} = {pattern}{action},"))
    });
    let lifetime = language.lifetime(&rules);
    Definition {
        code: format!(
            "automata_runtime::lexer! {{
                {options} #[allow(dead_code)]
                pub enum Token{lifetime} {{\n{body}\n}}
            }}"
        ),
        uses: "|text| Token::lexer(text),
            |lexer| lexer.next().map(|item| match item {
                Ok((token, span)) => (Some(token), span),
                Err(error) => (None, error.span()),
            }),
            |token| token.kind() as usize,
            Token::lexer(text).buffer()",
        lexer: "automata_runtime::Lexer",
        lifetime,
    }
}

pub fn logos(language: &Language) -> Definition {
    let rules = language.parse();
    let priority = |rule: &Rule| {
        rules.len() - rules.iter().position(|other| std::ptr::eq(other, rule)).unwrap()
    };
    let skips = lines(&rules, |rule| {
        let (pattern, priority) = (rule.pattern, priority(rule));
        let skip =
            format!("#[logos(skip({pattern:?}, priority = {priority}, allow_greedy = true))]");
        rule.token.is_none().then_some(skip)
    });
    let variants = lines(&rules, |rule| {
        let (attribute, flag) = match rule.form {
            Form::Exact => ("token", ""),
            Form::AnyCase => ("token", ", ignore(case)"),
            Form::Regex => ("regex", ", allow_greedy = true"),
        };
        let action = language.action(rule, "slice").map_or(String::new(), |it| format!(", {it}"));
        let (pattern, priority, field) = (rule.pattern, priority(rule), language.field(rule));
        Some(format!(
            "#[{attribute}({pattern:?}{action}, priority = {priority}{flag})] {}{field},",
            rule.token?.0
        ))
    });
    let kinds = lines(&rules, |rule| {
        rule.token.map(|(name, number)| format!("Token::{name} {{ .. }} => {number},"))
    });
    let lifetime = language.lifetime(&rules);
    Definition {
        code: format!(
            "use ::logos::Logos;
            #[derive(Logos)] #[allow(dead_code)]\n{skips}
            pub enum Token{lifetime} {{\n{variants}\n}}
            #[inline] fn kind(token: &Token) -> usize {{ match token {{ {kinds} }} }}"
        ),
        uses: "|text| Token::lexer(text), |lexer| lexer.next().map(|token| (token.ok(), lexer.span())), kind",
        lexer: "::logos::Lexer",
        lifetime,
    }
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
