//! The tokens that two of the examples find in some of the project's files.

#[path = "../../examples/c/token.rs"]
mod c;
#[path = "../../examples/rust/token.rs"]
mod rust;

/// Code, and prose that is full of errors and not ASCII.
const TEXTS: [&str; 3] = [
    include_str!("../lexers/cases.rs"),
    include_str!("../../examples/python/token.rs"),
    include_str!("../../docs/toolkit.md"),
];

/// A line for each item.
pub fn listing() -> String {
    let lines = TEXTS.into_iter().flat_map(|text| {
        let c = c::Token::lexer(text).map(|item| format!("{item:?}\n"));
        c.chain(rust::Token::lexer(text).map(|item| format!("{item:?}\n")))
    });
    lines.collect()
}

/// The address of the listing in the upper half, and its length in the lower.
#[cfg(target_arch = "wasm32")]
#[allow(unsafe_code, reason = "the lint counts naming an export")]
#[unsafe(no_mangle)]
extern "C" fn place_of_listing() -> u64 {
    let listing = listing().leak();
    (listing.as_ptr() as u64) << 32 | listing.len() as u64
}
