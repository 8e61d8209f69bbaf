//! The strings of 0 and 1 with three zeros in a row: a generated recognizer
//! beside one written by hand from the diagram.
//!
//! `cargo run --example tre_zeri [STRING…]`
//! `cargo expand -p automata-examples --example tre_zeri`

automata_runtime::lexer! {
    #[lexer(plain)]
    enum TreZeri {
        Accepted = r"[01]*000[01]*",
    }
}

fn generated(text: &str) -> bool {
    matches!(TreZeri::lexer(text).next(), Some(Ok((_, span))) if span == (0..text.len()))
}

fn by_hand(text: &str) -> bool {
    let mut state = 0;
    for symbol in text.chars() {
        state = match (state, symbol) {
            (0, '0') => 1,
            (1, '0') => 2,
            (2, '0') => 3,
            (0..=2, '1') => 0,
            (3, '0' | '1') => 3,
            _ => return false,
        };
    }
    state == 3
}

fn main() {
    let mut texts = Vec::from_iter(std::env::args().skip(1));
    if texts.is_empty() {
        texts = ["1100011001", "010101", "10214"].map(String::from).into();
    }
    for text in texts {
        println!("{text}: generated {}, by hand {}", generated(&text), by_hand(&text));
    }
}

#[test]
fn both_give_the_known_answers() {
    for recognize in [generated, by_hand] {
        assert_eq!(["1100011001", "010101", "10214"].map(recognize), [true, false, false]);
    }
}

#[test]
fn both_agree_on_every_short_string() {
    let mut texts = vec![String::new()];
    for _ in 0..=8 {
        texts.iter().for_each(|text| assert_eq!(generated(text), by_hand(text), "{text}"));
        texts = texts
            .iter()
            .flat_map(|text| ['0', '1', '2'].map(|symbol| format!("{text}{symbol}")))
            .collect();
    }
}
