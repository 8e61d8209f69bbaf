mod covering;
mod subjects;

fn main() {
    // CI takes more.
    println!("cargo:rerun-if-env-changed=RANDOM_GRAMMARS");
    let count = std::env::var("RANDOM_GRAMMARS").map_or(12, |count| count.parse().unwrap());
    let seeds = subjects::write(count, (count / 6).max(2));
    // These inputs are read only when the tests run.
    for seed in seeds.into_iter().filter(|_| !cfg!(clippy)) {
        let lines = covering::lines(&automata_model::Grammar::random(seed));
        subjects::save(&format!("covering{seed}.txt"), &lines);
    }
    subjects::write_captures((count / 5).max(2));
    subjects::write_traps((count / 10).max(2));
}
