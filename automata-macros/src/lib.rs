//! The procedural macro of the automata lexer generator.
//!
//! Depend on `automata-runtime`, which exports and documents it.

use proc_macro::TokenStream;

/// Defines a token enum and its scanner. See `automata_runtime::lexer!`.
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    automata_codegen::expand(input)
}
