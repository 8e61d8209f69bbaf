let digits = r"[0-9]+";

/// The tokens of an arithmetic expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    _ = r"\s+",
    Number(f64) = digits ("." digits)? ("e"i r"[+-]?" digits)?,
    Plus = "+",
    Minus = "-",
    Times = "*",
    Divide = "/",
    Open = "(",
    Close = ")",
}
