mod subjects;

fn main() {
    // CI takes fewer for its further passes.
    println!("cargo:rerun-if-env-changed=RANDOM_GRAMMARS");
    let count = std::env::var("RANDOM_GRAMMARS").map_or(240, |count| count.parse().unwrap());
    subjects::write(count);
    subjects::write_traps((count / 12).max(2));
}
