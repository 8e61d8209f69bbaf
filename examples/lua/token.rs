//! The tokens of Lua 5.4. A second lexer reads the inside of a string.

automata_runtime::lexer! {
    let hex = r"[0-9a-fA-F]";
    let real(digit, mark) = (digit+ ("." digit*)? | "." digit+) (mark r"[-+]?[0-9]+")?;
    let long = "[" <level: "="*> "[";
    let text(quote) = quote <body: (r"[^\\\r\n]" - quote | r"\\((?s:.)|\r\n|\n\r|z\s*)")*>;

    #[derive(Clone, Debug, PartialEq)]
    #[lexer(bytes, total, error = &'static str)]
    pub enum Token<'src> {
        #[lexer(commit, unclosed = "this comment never ends")]
        _ = "--" long closed by "]" level "]",
        _ = r"\s+|--.*" | r"\A(\xEF\xBB\xBF)?#[^\n]*|\A\xEF\xBB\xBF",
        Keyword(&'src str) = r"and|break|do|else(if)?|end|false|for|function|goto|if|in|local"
            | r"nil|not|or|repeat|return|then|true|until|while",
        Name(&'src str) = r"[a-zA-Z_]\w*",
        Sign(&'src str) = r"[-+*/%^#&~|<>=(){}\[\];:,]|//|<<|>>|[=~<>]=|::|\.{1,3}",
        // A decimal integer that is too large is a float, and a hexadecimal one wraps around.
        Integer(i64) = r"0[xX]" <hex+> => |_, digits| wrapped(digits),
        Float(f64) = r"0[xX]" <real(hex, r"[pP]")> => |_, digits: &str| hexadecimal(digits),
        _ = <real(r"[0-9]", r"[eE]")> => |_, digits: &str| decimal(digits),
        #[lexer(error = "this number is malformed")]
        _ = r"(\.?[0-9]([0-9a-fA-F.]|[eE][-+])*|0[xX]([0-9a-fA-F.]|[pP][-+]?)*)[a-zA-Z_]?",
        Str(Vec<u8>) = text('"') '"' | text("'") "'" => |lex, body| unescape(lex, body),
        #[lexer(error = "this string never ends")]
        Str(Vec<u8>) = text('"') | text("'") => |lex, body| unescape(lex, body),
        #[lexer(unclosed = "this long string never ends")]
        Str(Vec<u8>) = long r"\r\n?|\n\r?|" <..> closed by "]" level "]" => |_, body| lines(body),
        #[lexer(error = "Lua has no such symbol")]
        _ = r"\[=+|[\xC0-\xFF][\x80-\xBF]*|(?s:.)",
    }
}

automata_runtime::lexer! {
    #[lexer(bytes)]
    enum Piece {
        Byte(u8) = r"\\?(\r\n?|\n\r?)" => |_| b'\n',
        Byte(u8) = "\\" <r"[abtnvfr]"> => |_, letter: char| Some(7 + "abtnvfr".find(letter)? as u8),
        Byte(u8) = "\\" <r"[0-9]{1,3}">,
        Byte(u8) = "\\x" <r"[0-9a-fA-F]{2}"> => |_, digits| wrapped(digits) as u8,
        Byte(u8) = r#"[^\\]|\\[\\"']"# => |lex| lex.text()[lex.text().len() - 1],
        Code(u32) = "\\u{" <r"0*[0-7]?[0-9a-fA-F]{1,7}"> "}" => |_, digits| wrapped(digits) as u32,
        _ = r"\\z\s*",
        Bad = r"\\(x[0-9a-fA-F]?|u(\{[0-9a-fA-F]*\}?)?|[\xC0-\xFF][\x80-\xBF]*|(?s:.))",
    }
}

fn unescape<'src>(lex: &mut automata_runtime::Lexeme<'src, Token<'src>>, body: &[u8]) -> Vec<u8> {
    let (mut bytes, start, mut pieces) = (Vec::new(), lex.span().start + 1, Piece::lexer(body));
    while let Some(piece) = pieces.next() {
        match piece {
            Ok((Piece::Byte(byte), _)) => bytes.push(byte),
            Ok((Piece::Code(code @ ..0x80), _)) => bytes.push(code as u8),
            Ok((Piece::Code(code), _)) => {
                let more = (code.ilog2() - 1) / 5;
                bytes.push(!(0x7F >> more) | (code >> (6 * more)) as u8);
                bytes.extend((0..more).rev().map(|it| 0x80 | (code >> (6 * it)) as u8 & 0x3F));
            }
            _ => lex.report(start + pieces.span().start..start + pieces.offset(), "a bad escape"),
        }
    }
    bytes
}

/// Each line end becomes LF. The pieces between backslashes have no escapes.
fn lines(body: &[u8]) -> Vec<u8> {
    let byte = |(piece, _)| if let Piece::Byte(byte) = piece { Some(byte) } else { None };
    let decode = |part| Vec::from_iter(Piece::lexer(part).flatten().filter_map(byte));
    Vec::from_iter(body.split(|&byte| byte == b'\\').map(decode)).join(&b'\\')
}

fn wrapped(digits: &[u8]) -> i64 {
    digits.iter().flat_map(|&it| char::from(it).to_digit(16)).fold(0, |a, b| a << 4 | b as i64)
}

fn decimal(digits: &str) -> Option<Token<'static>> {
    digits.parse().map(Token::Integer).or(digits.parse().map(Token::Float)).ok()
}

fn hexadecimal(text: &str) -> f64 {
    let (digits, power) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (all, places) = (digits.replace('.', ""), digits.split('.').nth(1).map_or(0, str::len));
    let kept = all.len() - all.trim_start_matches('0').len().saturating_sub(32);
    let power = power.parse().unwrap_or(0.) + 4. * ((all.len() - kept) as f64 - places as f64);
    let (value, half) = (u128::from_str_radix(&all[..kept], 16), power.clamp(-2046., 2046.) / 2.);
    value.unwrap_or(0) as f64 * half.floor().exp2() * half.ceil().exp2()
}
