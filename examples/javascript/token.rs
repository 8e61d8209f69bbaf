//! The tokens of JavaScript. Only a parser can always tell where a regex starts, so a guard asks it.

/// What the lexer and the parser tell each other.
#[derive(Default)]
pub struct Shared {
    /// Whether a line has ended since the last token, as semicolon insertion must know.
    pub has_break: bool,
    pub expects_operator: bool,
}

const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

automata_runtime::lexer! {
    let in_line = r"[^\n\r\u{2028}\u{2029}]";
    let escape = r"\\u[0-9a-fA-F]{4}" | r"\\u\{[0-9a-fA-F]+\}";
    let name = (r"[\p{ID_Start}$_]" | escape) (r"[\p{ID_Continue}$\u{200C}\u{200D}]" | escape)*;
    let digits = r"[0-9][0-9_]*";
    let in_class = in_line - r"[\]\\]" | "\\" in_line;
    let in_regex = in_line - r"[/\[\\]" | "\\" in_line | "[" in_class* "]";
    let in_template = r"[^`\\$]" | r"\$*\\(?s:.)" | r"\$+[^`\\${]";

    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(state = Shared)]
    pub enum Token<'src> {
        _ = r"[\t\v\f\p{Zs}\u{FEFF}]+" | "//" in_line*,
        _ = r"\A#!" in_line*,
        _ = r"[\n\r\u{2028}\u{2029}]+" => |lex| lex.state.has_break = true,
        _ = "/*" until "*/" => |lex| lex.state.has_break |= lex.text().contains(LINE_ENDS),

        Name(&'src str) = "#"? name,
        Number = (digits ("." digits?)? | "." digits) (r"[eE][-+]?" digits)? | digits "n",
        Number = r"0[xXoObB][0-9a-fA-F_]+n?",
        String = r#""([^"\\\n\r]|\\(?s:.)|\\\r\n)*""# | r"'([^'\\\n\r]|\\(?s:.)|\\\r\n)*'",

        Regex = "/" (in_regex - "*") in_regex* "/" r"\w*" if |lex| !lex.state.expects_operator,
        #[lexer(error = "this regex never ends")]
        _ = "/" if |lex| !lex.state.expects_operator,
        Slash = "/" | "/=",
        Step = "++" | "--",
        Arrow = "=>",
        Semicolon = ";",
        Dot = ".",
        Dot = "?." not before r"[0-9]",
        Operator = r"([-+*%&|^<>=!]|\*\*|<<|>>>?|&&|\|\||\?\?|[=!]=)=?" | r"[~?:,]" | "...",
        Open(char) = "(" | "[",
        Close = ")" | "]",
        // Every brace is pushed, so the one that ends a substitution returns to its template.
        Open(char) = "{" -> push(main),
        Close = "}" -> pop,
        Backtick = "`" -> push(template),

        mode template {
            Text = in_template+,
            Text = in_template* "$"+ before "`" | "${",
            Substitution = "${" -> push(main),
            Backtick = "`" -> pop,
        }
    }
}
