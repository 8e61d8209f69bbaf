//! Noticing a plain string that was surely meant as a regex.
//!
//! A false alarm would reject a good grammar, so each sign here is one that no
//! operator or keyword of a real language shows.

use regex_syntax::ast::{self, Ast, ClassSetItem};

pub fn is_surely_regex(text: &str) -> bool {
    if !text.contains(['[', '\\', '|', '*', '+', '?']) {
        return false;
    }
    let is_line_comment =
        text.strip_suffix(".*").is_some_and(|start| ["//", "#", "--", ";"].contains(&start));
    let is_word = |part: &str| {
        part.len() > 1 && part.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    let is_word_list = text.contains('|') && text.split('|').all(is_word);
    let has_telltale = || {
        ast::parse::Parser::new()
            .parse(text)
            .is_ok_and(|ast| ast::visit(&ast, Telltale(text)).is_err())
    };
    is_line_comment || is_word_list || has_telltale()
}

/// Stops at the first piece of syntax that only a regex has.
struct Telltale<'a>(&'a str);

impl ast::Visitor for Telltale<'_> {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        let is_telltale = match ast {
            Ast::ClassUnicode(class) => !matches!(class.kind, ast::ClassUnicodeKind::OneLetter(_)),
            Ast::Repetition(repetition) => match &*repetition.ast {
                Ast::ClassPerl(_) => true,
                Ast::Literal(literal) => {
                    literal.c.is_control() || (literal.c == ' ' && self.0.len() == 2)
                }
                Ast::ClassBracketed(class) => {
                    class.negated || class.span.end.offset - class.span.start.offset > 3
                }
                _ => false,
            },
            _ => false,
        };
        if is_telltale { Err(()) } else { Ok(()) }
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        match item {
            ClassSetItem::Range(range)
                if range.start.c.is_alphanumeric() && range.end.c.is_alphanumeric() =>
            {
                Err(())
            }
            ClassSetItem::Literal(literal) if literal.c.is_control() => Err(()),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::is_surely_regex;

    #[test]
    fn regexes_are_noticed() {
        for text in [
            "[a-z]+",
            "[0-9]",
            " +",
            "\r?\n",
            "[ \t]",
            r"\d+",
            r"\s*",
            "[ \t]+",
            "[^\"]*",
            r"\p{L}",
            "true|false",
            "//.*",
            "0x[0-9a-f]+",
        ] {
            assert!(is_surely_regex(text), "{text}");
        }
    }

    #[test]
    fn operators_and_keywords_are_not() {
        let texts = [
            "[]",
            "++",
            "(*",
            "*)",
            "**",
            ".*",
            "->*",
            "||",
            "|>",
            "[|",
            "|]",
            "[[",
            "]]",
            "[*]",
            "[+]",
            "[]?",
            "[:]",
            "?.",
            "...",
            "<![CDATA[",
            "[x]",
            r"\",
            r"\\",
            r"\d",
            r"\n",
            r"\section",
            r"\pi",
            "#[",
            "a*",
            "c++",
            " + ",
            "[ ]",
            "a|b",
            "let*",
            "[..]",
            "[]*",
            "/\\",
        ];
        for text in texts {
            assert!(!is_surely_regex(text), "{text}");
        }
    }
}
