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

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// How many times faster job 1 is than job 0, and the time of job 0: the medians of three runs.
pub fn ratio<R>(rounds: usize, mut run: impl FnMut(usize) -> R) -> (f64, f64) {
    let runs = (0..3).map(|_| interleaved(rounds, 2, &mut run));
    let (ratios, times) = runs.map(|times| (times[0] / times[1], times[0])).unzip();
    (median(ratios), median(times))
}

/// The median time of each of `jobs`, which take turns so that drift hits all alike.
pub fn interleaved<R>(rounds: usize, jobs: usize, mut run: impl FnMut(usize) -> R) -> Vec<f64> {
    let mut times = vec![Vec::new(); jobs];
    for _ in 0..rounds {
        times.iter_mut().enumerate().for_each(|(job, times)| times.push(seconds(|| run(job))));
    }
    times.into_iter().map(median).collect()
}
