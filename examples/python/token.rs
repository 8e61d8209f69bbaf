//! The tokens of Python 3.11, as its `tokenize` module gives them.

use automata_runtime::{Lexeme, lexer};
use std::fmt;

lexer! {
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
}

/// What the line structure depends on.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    /// The columns of the open blocks.
    indents: Vec<usize>,
    brackets: usize,
    /// The current line has no code before this offset.
    blank_end: usize,
    comment_end: Option<usize>,
}

type Lex<'src> = Lexeme<'src, Token, Layout>;

fn pass_blank(lex: &mut Lex<'_>) {
    if lex.state.blank_end == lex.span().start {
        lex.state.blank_end = lex.span().end;
    }
}

/// The offset after the line break that starts the match, if one does.
fn line_start(lex: &Lex<'_>) -> usize {
    lex.span().start + lex.text().find('\n').map_or(0, |newline| newline + 1)
}

fn end_line(lex: &mut Lex<'_>) {
    let span = lex.span().start..line_start(lex);
    let ends_statement = lex.state.brackets == 0 && lex.state.blank_end != span.start;
    lex.emit_at(if ends_statement { Token::Newline } else { Token::Nl }, span);
    lex.state.blank_end = lex.span().end;
}

fn indent(lex: &mut Lex<'_>) -> Result<(), BadDedent> {
    if lex.state.brackets > 0 {
        return Ok(());
    }
    let column = lex.text().bytes().fold(0, |column, byte| match byte {
        b' ' => column + 1,
        b'\t' => column / 8 * 8 + 8,
        _ => 0,
    });
    let (end, innermost) =
        (lex.span().end, |lex: &Lex<'_>| lex.state.indents.last().map_or(0, |&it| it));
    if column > innermost(lex) {
        lex.state.indents.push(column);
        lex.emit_at(Token::Indent, line_start(lex)..end);
    }
    while column < innermost(lex) {
        lex.state.indents.pop();
        lex.emit_at(Token::Dedent, end..end);
    }
    if column == innermost(lex) { Ok(()) } else { Err(BadDedent) }
}

fn end_input(lex: &mut Lex<'_>) {
    let end = lex.span().end;
    if lex.state.blank_end != end {
        lex.emit(Token::Newline);
    } else if lex.state.comment_end == Some(end) {
        lex.emit(Token::Nl);
    }
    while lex.state.indents.pop().is_some() {
        lex.emit(Token::Dedent);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct BadDedent;

impl fmt::Display for BadDedent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the next line's indentation matches no outer block")
    }
}
