//! Timing on a machine whose speed drifts.

use std::time::Instant;

pub fn seconds<R>(job: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    std::hint::black_box(job());
    start.elapsed().as_secs_f64()
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The median time of each of `jobs`, which take turns so that drift hits all alike.
pub fn interleaved<R>(rounds: usize, jobs: usize, mut run: impl FnMut(usize) -> R) -> Vec<f64> {
    let mut times = vec![Vec::new(); jobs];
    for _ in 0..rounds {
        times.iter_mut().enumerate().for_each(|(job, times)| times.push(seconds(|| run(job))));
    }
    times.into_iter().map(median).collect()
}
