let blank = r"[ \t\f]";
let newline = r"\r?\n";
let code = r"[^ \t\f#\r\n]";

let digits = r"[0-9](_?[0-9])*";
let exponent = "e"i r"[+-]?" digits;
let float = (digits "." digits? | "." digits) exponent? | digits exponent;
let integer = r"(?i-u)0x(_?[0-9a-f])+|0b(_?[01])+|0o(_?[0-7])+|0(_?0)*|[1-9](_?[0-9])*";

let prefix = "r"i | "u"i | "b"i | "f"i | "br"i | "rb"i | "fr"i | "rf"i;
let escape = r"\\(\r\n|(?s:.))";
let single = "'" (r"[^'\\\n]" | escape)* "'";
let double = '"' (r#"[^"\\\n]"# | escape)* '"';
let triple_single = "'''" ("'"{0,2} (r"[^'\\]" | escape))* "'''";
let triple_double = '"'{3} ('"'{0,2} (r#"[^"\\]"# | escape))* '"'{3};

#[derive(Clone, Copy, Debug, PartialEq)]
#[lexer(state = Layout, error = BadDedent)]
pub enum Token {
    /// The end of a statement.
    Newline,
    /// A line break that ends none: after a blank line, or inside brackets.
    Nl,
    Indent,
    Dedent,

    // Indentation counts only before code. It may be empty, so it goes with the line break.
    _ = newline blank* before code => |lex| {
        end_line(lex);
        indent(lex)?
    },
    _ = r"\A" blank+ before code => indent,
    _ = newline => end_line,
    _ = "\\" newline,
    _ = blank+ | r"\A\u{FEFF}" => pass_blank,
    Comment = r"#.*" => |lex| {
        pass_blank(lex);
        lex.state.comment_end = Some(lex.span().end);
    },
    EndMarker = eof => end_input,

    Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
    Number = integer | float | (float | digits) "j"i,
    String = prefix? (single | double | triple_single | triple_double),

    Op = r"[(\[{]" => |lex| lex.state.brackets += 1,
    Op = r"[)\]}]" => |lex| lex.state.brackets = lex.state.brackets.saturating_sub(1),
    Op = (r"[-+*/%@&|^<>=:]" | "**" | "//" | "<<" | ">>") "="? | r"[~,;.]" | "!=" | "->"
        | "...",
}
