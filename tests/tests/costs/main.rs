//! What lexing costs, in steps and in heap. Each test holds the `Meter`, since the counts are those of the process.

mod guarantees;
mod guards;
mod redis;
mod resources;
mod seams;

#[global_allocator]
static ALLOCATOR: automata_tests::cost::Gauge = automata_tests::cost::Gauge;
