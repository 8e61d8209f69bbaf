//! The tokens of Rust, cut as rustc's own lexer cuts them: an operator such as
//! `<<=` is three tokens, which the parser joins.

use automata_runtime::{Lexeme, lexer};
use std::fmt;

lexer! {
    let name_start = r"[\p{XID_Start}_]";
    let name = name_start r"\p{XID_Continue}*";
    let suffix = name?;

    let decimal = r"[0-9][0-9_]*";
    let exponent = r"[eE][+-]?[0-9_]*";

    let character = "'" (r"[^\\]" | r"\\.[^'\n]*") "'";
    let string = '"' r#"(?s)([^"\\]|\\.)*"# '"';
    let raw_opener = "r" "#"* '"';

    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(error = UnclosedRawString)]
    pub enum Token {
        _ = r"\p{Pattern_White_Space}+",
        // `#![…]` is an attribute.
        Shebang = r"\A#![^\n]*" - r"(?s)#!\s*(\[.*)?",
        LineComment = r"//[^\n]*",
        BlockComment = "/*" nested "*/",

        // Later editions may give such a name a meaning, as `b"…"` has.
        ReservedPrefix = name before r##"[#"']"##,
        ReservedPrefix = "##" | "#\"",
        Name = name,
        RawName = "r#" name,
        // In `'a'` the character is the longer match.
        Lifetime = "'" "r#"? name,

        Float = decimal ("." decimal exponent? | exponent) suffix,
        // Not in `1..2` or `1.max(2)`.
        Float = decimal "." not before "." | name_start,
        Integer = (decimal | r"0x[0-9a-fA-F_]*") suffix,

        Char = character suffix,
        Byte = "b" character suffix,
        Str = string suffix,
        ByteStr = "b" string suffix,
        CStr = "c" string suffix,
        RawStr = raw_opener => close_raw_string,
        RawByteStr = "b" raw_opener => close_raw_string,
        RawCStr = "c" raw_opener => close_raw_string,

        Punctuation(char) = r"[;,.(){}\[\]@#~?:$=!<>\-&|+*/^%]",
    }
}

/// The closer has as many `#` as the opener, and no finite automaton can count them.
fn close_raw_string(lex: &mut Lexeme<'_, Token>) -> Result<(), UnclosedRawString> {
    let closer = format!("\"{}", lex.text().trim_matches(|it| it != '#'));
    let Some(end) = lex.remainder().find(&closer) else {
        lex.bump(lex.remainder().len());
        return Err(UnclosedRawString);
    };
    lex.bump(end + closer.len());

    let rest = lex.remainder();
    if !rest.starts_with(char::is_numeric) {
        let after_suffix = rest.trim_start_matches(|it: char| it == '_' || it.is_alphanumeric());
        lex.bump(rest.len() - after_suffix.len());
    }
    Ok(())
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnclosedRawString;

impl fmt::Display for UnclosedRawString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("unclosed raw string")
    }
}
