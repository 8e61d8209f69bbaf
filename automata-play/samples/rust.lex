let name_start = r"[\p{XID_Start}_]";
let name = name_start r"\p{XID_Continue}*";
let suffix = name?;

let decimal = r"[0-9][0-9_]*";
let exponent = r"[eE][+-]?[0-9_]*";

let character = "'" (r"[^\\]" | r"\\.[^'\n]*") "'";
let string = '"' r#"(?s)([^"\\]|\\.)*"# '"';
let raw(prefix) = prefix <hashes: "#"*> '"';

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
    RawStr = raw("r") closed by '"' hashes suffix,
    RawByteStr = raw("br") closed by '"' hashes suffix,
    RawCStr = raw("cr") closed by '"' hashes suffix,

    Punctuation(char) = r"[;,.(){}\[\]@#~?:$=!<>\-&|+*/^%]",
}
