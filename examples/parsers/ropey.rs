//! A `TokenList` that is kept in step with a rope.
//!
//! `cargo run -p automata-parsers --example with_ropey ['2 * (3 + 4)']`

use automata_parsers::Token;
use automata_runtime::{Change, TokenList};
use ropey::Rope;
use std::ops::Range;

struct Document {
    rope: Rope,
    tokens: TokenList<Token>,
}

/// The text from `offset` to the end of its chunk.
fn read(rope: &Rope, offset: usize) -> &str {
    let (chunk, start, _, _) = rope.chunk_at_byte(offset);
    &chunk[offset - start..]
}

impl Document {
    fn new(text: &str) -> Document {
        let rope = Rope::from_str(text);
        Document { tokens: TokenList::from_chunks(|offset| read(&rope, offset)), rope }
    }

    /// Puts `text` in the place of `bytes`.
    fn replace(&mut self, bytes: Range<usize>, text: &str) -> Change {
        let Document { rope, tokens } = self;
        let chars = rope.byte_to_char(bytes.start)..rope.byte_to_char(bytes.end);
        rope.remove(chars.clone());
        rope.insert(chars.start, text);
        tokens
            .edit_chunks(|offset| read(rope, offset), bytes, text.len())
            .expect("the rope has had this edit")
    }
}

fn main() {
    let mut document = Document::new(&automata_parsers::input("2 * (3 + 4)"));
    for typed in ["1", "+", "/*", "*/"] {
        let end = document.rope.len_bytes();
        let Change { removed, inserted, .. } = document.replace(end..end, typed);
        let items = Vec::from_iter(document.tokens.iter_from(inserted.start).take(inserted.len()));
        println!("{}\n  items {removed:?} are now {items:?}", document.rope);
    }
}

#[test]
fn the_list_is_that_of_the_joined_text() {
    let mut document = Document::new(&"12 * (3 /* é */ + 45)\n".repeat(500));
    assert!(document.rope.chunks().count() > 5);
    for (bytes, text) in [(5..5, "6"), (23..25, "/*"), (0..2300, ""), (0..0, "/* /* €")] {
        document.replace(bytes, text);
        assert!(
            document.tokens.iter().eq(TokenList::<Token>::new(&document.rope.to_string()).iter())
        );
    }
}
