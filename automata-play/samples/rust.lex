let name_start = r"[\p{XID_Start}_]";
let name = name_start r"\p{XID_Continue}*";
let suffix = name?;

let decimal = r"[0-9][0-9_]*";
let exponent = r"[eE][+-]?[0-9_]*";

let character = "'" (r"[^\\]" | r"\\.[^'\n]*") "'";
let string = '"' r#"(?s)([^"\\]|\\.)*"# '"';
let raw_opener = "r" <hashes: "#"*> '"';

#[derive(Clone, Copy, Debug, PartialEq)]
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
    // A closer ends its rule, so the suffix is a second match that the first is joined to.
    #[lexer(more)] _ = raw_opener closed by '"' hashes -> goto(raw_str),
    #[lexer(more)] _ = "b" raw_opener closed by '"' hashes -> goto(raw_byte_str),
    #[lexer(more)] _ = "c" raw_opener closed by '"' hashes -> goto(raw_c_str),

    mode raw_str { RawStr = name -> goto(main), RawStr = else -> goto(main) }
    mode raw_byte_str { RawByteStr = name -> goto(main), RawByteStr = else -> goto(main) }
    mode raw_c_str { RawCStr = name -> goto(main), RawCStr = else -> goto(main) }

    Punctuation(char) = r"[;,.(){}\[\]@#~?:$=!<>\-&|+*/^%]",
}
