//! Prints the listing.

fn main() {
    print!("{}", automata_wasm_tests::listing());
}
