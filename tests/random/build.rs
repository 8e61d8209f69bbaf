mod subjects;

fn main() {
    subjects::write(240);
}
