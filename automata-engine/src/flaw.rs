//! Why the standard library has refused to parse a field, in a byte.

use core::char::ParseCharError;
use core::fmt;
use core::net::AddrParseError;
use core::num::{IntErrorKind, ParseFloatError, ParseIntError};
use core::str::ParseBoolError;

/// What is wrong with the text of a field. Each is what its message says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Flaw {
    TooLarge,
    TooSmall,
    Zero,
    Empty,
    NotAnInteger,
    NotANumber,
    NotABool,
    NotOneCharacter,
    NotAnAddress,
    NotUtf8,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Flaw::TooLarge => "the number is too large",
            Flaw::TooSmall => "the number is too small",
            Flaw::Zero => "the number must not be zero",
            Flaw::Empty => "the text is empty",
            Flaw::NotAnInteger => "the text has a character that is not a decimal digit",
            Flaw::NotANumber => "the text is not a number",
            Flaw::NotABool => "the text is neither `true` nor `false`",
            Flaw::NotOneCharacter => "the text is not one character",
            Flaw::NotAnAddress => "the text is not an address",
            Flaw::NotUtf8 => "the bytes are not UTF-8",
        })
    }
}

impl From<ParseIntError> for Flaw {
    fn from(error: ParseIntError) -> Flaw {
        match error.kind() {
            IntErrorKind::PosOverflow => Flaw::TooLarge,
            IntErrorKind::NegOverflow => Flaw::TooSmall,
            IntErrorKind::Zero => Flaw::Zero,
            IntErrorKind::Empty => Flaw::Empty,
            _ => Flaw::NotAnInteger,
        }
    }
}

macro_rules! with_one_cause {
    ($($error:ty => $flaw:ident,)*) => {$(
        impl From<$error> for Flaw {
            fn from(_: $error) -> Flaw {
                Flaw::$flaw
            }
        }
    )*};
}

with_one_cause! {
    ParseFloatError => NotANumber,
    ParseBoolError => NotABool,
    ParseCharError => NotOneCharacter,
    AddrParseError => NotAnAddress,
}
