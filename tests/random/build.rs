mod subjects;

fn main() {
    // CI takes fewer for its further passes.
    println!("cargo:rerun-if-env-changed=RANDOM_GRAMMARS");
    subjects::write(std::env::var("RANDOM_GRAMMARS").map_or(240, |count| count.parse().unwrap()));
}
