//! The tokens of C11 (section 6.4).

automata_runtime::lexer! {
    let digit = r"[0-9]";
    let hex = r"[0-9a-fA-F]";
    let universal = "\\u" hex{4} | "\\U" hex{8};
    let nondigit = r"[A-Za-z_]" | universal;

    let long = "l"i | "ll" | "LL";
    let integer_suffix = "u"i long? | long "u"i?;
    let exponent = "e"i r"[+-]?" digit+;
    let decimal_float = (digit* "." digit+ | digit+ ".") exponent? | digit+ exponent;
    let hex_float = "0x"i (hex* "." hex+ | hex+ "."?) "p"i r"[+-]?" digit+;

    // A backslash at the end of a line joins it to the next.
    let splice = r"\\(\r\n?|\n)";
    let escape = r#"\\(['"?\\abfnrtv0-7]|x[0-9a-fA-F])"# | universal | splice;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        _ = r"[ \t\n\v\f\r]+" | splice,
        _ = "/*" until "*/",
        _ = "//" (r"." | splice)*,

        Auto = "auto",
        Break = "break",
        Case = "case",
        Char = "char",
        Const = "const",
        Continue = "continue",
        Default = "default",
        Do = "do",
        Double = "double",
        Else = "else",
        Enum = "enum",
        Extern = "extern",
        Float = "float",
        For = "for",
        Goto = "goto",
        If = "if",
        Inline = "inline",
        Int = "int",
        Long = "long",
        Register = "register",
        Restrict = "restrict",
        Return = "return",
        Short = "short",
        Signed = "signed",
        Sizeof = "sizeof",
        Static = "static",
        Struct = "struct",
        Switch = "switch",
        Typedef = "typedef",
        Union = "union",
        Unsigned = "unsigned",
        Void = "void",
        Volatile = "volatile",
        While = "while",
        Alignas = "_Alignas",
        Alignof = "_Alignof",
        Atomic = "_Atomic",
        Bool = "_Bool",
        Complex = "_Complex",
        Generic = "_Generic",
        Imaginary = "_Imaginary",
        Noreturn = "_Noreturn",
        StaticAssert = "_Static_assert",
        ThreadLocal = "_Thread_local",

        Identifier = nondigit (nondigit | digit)*,
        IntegerConstant = (r"[1-9][0-9]*" | r"0[0-7]*" | "0x"i hex+) integer_suffix?,
        FloatingConstant = (decimal_float | hex_float) r"[fFlL]?",
        CharacterConstant = r"[LuU]?" "'" (r"[^'\\\r\n]" | escape)+ "'",
        StringLiteral = r"(u8|[LuU])?" '"' (r#"[^"\\\r\n]"# | escape)* '"',

        OpenBracket = "[" | "<:",
        CloseBracket = "]" | ":>",
        OpenParen = "(",
        CloseParen = ")",
        OpenBrace = "{" | "<%",
        CloseBrace = "}" | "%>",
        Dot = ".",
        Arrow = "->",
        PlusPlus = "++",
        MinusMinus = "--",
        Amp = "&",
        Star = "*",
        Plus = "+",
        Minus = "-",
        Tilde = "~",
        Bang = "!",
        Slash = "/",
        Percent = "%",
        Shl = "<<",
        Shr = ">>",
        Lt = "<",
        Gt = ">",
        Le = "<=",
        Ge = ">=",
        EqEq = "==",
        Ne = "!=",
        Caret = "^",
        Pipe = "|",
        AmpAmp = "&&",
        PipePipe = "||",
        Question = "?",
        Colon = ":",
        Semicolon = ";",
        Ellipsis = "...",
        Eq = "=",
        StarEq = "*=",
        SlashEq = "/=",
        PercentEq = "%=",
        PlusEq = "+=",
        MinusEq = "-=",
        ShlEq = "<<=",
        ShrEq = ">>=",
        AmpEq = "&=",
        CaretEq = "^=",
        PipeEq = "|=",
        Comma = ",",
        Hash = "#" | "%:",
        HashHash = "##" | "%:%:",
    }
}
