#[path = "../tests/random/subjects.rs"]
mod subjects;

fn main() {
    subjects::write(16, 24);
}
