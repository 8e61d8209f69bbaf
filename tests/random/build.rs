mod subjects;

fn main() {
    // CI's second pass, with other settings, takes fewer.
    println!("cargo:rerun-if-env-changed=RANDOM_GRAMMARS");
    subjects::write(std::env::var("RANDOM_GRAMMARS").map_or(240, |count| count.parse().unwrap()));
}
