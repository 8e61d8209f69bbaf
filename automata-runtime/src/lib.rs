//! A lexer generator: patterns with priorities become a minimal DFA and a
//! longest-match scanner, at compile time.
//!
//! ```
//! automata_runtime::lexer! {
//!     #[derive(Debug, PartialEq)]
//!     pub enum Token<'src> {
//!         _ = r"\s+",
//!         If = "if",
//!         Name(&'src str) = r"[a-z]+",
//!         Number(u32) = r"[0-9]+",
//!     }
//! }
//!
//! let mut lexer = Token::lexer("if x 42");
//! assert_eq!(lexer.next(), Some(Ok((Token::If, 0..2))));
//! assert_eq!(lexer.next(), Some(Ok((Token::Name("x"), 3..4))));
//! assert_eq!(lexer.next(), Some(Ok((Token::Number(42), 5..7))));
//! assert_eq!(lexer.next(), None);
//! ```
//!
//! [`lexer!`] defines the enum, [`Lexer`] iterates over its tokens, and actions
//! see the current match as a [`Lexeme`]. The [manual] starts with a [tutorial](manual::tutorial).
//!
//! # Features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `macros` | yes | [`lexer!`] |
//! | `std` | yes | `alloc`, and streams over `io::Read` |
//! | `alloc` | yes | `TokenBuffer`, `LineIndex`, `TokenList`, and mode stacks and token queues past their inline size |
//! | `rayon` | no | `Lexer::par_buffer` and `Lexer::parallel` |
//! | `portable` | no | No vector instructions, even where the processor has them |

#![no_std]

#[doc(inline)]
pub use automata_lexer::*;
#[cfg(doc)]
#[doc(inline)]
pub use automata_manual as manual;

#[doc(hidden)]
pub mod __private {
    pub use automata_lexer::__private::*;
    #[cfg(feature = "macros")]
    pub use automata_macros::lexer;
}

/// Defines a token enum and its scanner.
///
/// The input is any number of `let name = pattern;` definitions, then an enum
/// whose body lists rules:
///
/// ```text
/// attributes  (Variant [fields] | _)  = pattern  [lookahead]  [-> step]  [=> action],
/// ```
///
/// | Pattern, tightest first | Matches |
/// |---|---|
/// | `"text"`, `'c'`, `b"\xFF"`, `"text"i` | That text; `i` ignores case |
/// | `r"regex"` | A regular expression |
/// | `name`, `( p )` | A definition; a group |
/// | `<p>`, `<name: p>` | `p`, as a capture for a field or an action |
/// | `p*` `p+` `p?` `p{n}` `p{n,}` `p{n,m}` | Repetition |
/// | `!p`, `until p` | What `p` does not match; the shortest text that ends in `p` |
/// | `p q` | `p`, then `q` |
/// | `p & q`, `p - q` | Both; `p` but not `q` |
/// | `p \| q` | Either |
/// | `p before q`, `p not before q` | `p`, depending on what follows |
/// | `"/*" nested "*/"` | From the opener to its balancing closer |
/// | `p closed by q` | From `p` to the first `q`, which may repeat its captures |
/// | `p <..> closed by q` | The same, with a capture of the text between the two |
/// | `p counted by n` | `p`, and then as many bytes as its capture `n` says |
/// | `upto "{{"` | The text before that literal |
/// | `eof`, `else` | The end of input; nothing, where no other rule matches |
///
/// The longest match wins, then the highest `#[priority(n)]`, then the rule
/// written first. [The rule language](manual::rules) is the full reference.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! lexer {
    // `$crate` finds the runtime even when it is renamed or re-exported.
    ($($grammar:tt)*) => {
        $crate::__private::lexer! { [$crate] $($grammar)* }
    };
}
