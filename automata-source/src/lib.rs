//! Text files as people save them, and reports that point into them.
//!
//! It has no stable interface, except for what `automata-compiler` exports.

mod decode;
mod error;
mod excerpt;
mod included;
mod printable;
mod source;

pub use decode::decode;
pub use error::Error;
pub use excerpt::Excerpt;
pub use included::{IncludedFiles, with_own_tokens};
pub use printable::{is_visible, printable};
pub use source::{SourceFile, isolated};
