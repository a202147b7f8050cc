//! Times two contestants side by side, so that the machine's moods touch both alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 101;
const BATCH: Duration = Duration::from_millis(2);

pub struct Comparison {
    /// The median over the rounds of our time divided by theirs.
    pub ratio: f64,
    pub ours: Duration,
}

pub fn compare<A, B>(mut ours: impl FnMut() -> A, mut theirs: impl FnMut() -> B) -> Comparison {
    let (our_calls, their_calls) = (calls_per_batch(&mut ours), calls_per_batch(&mut theirs));
    let mut rounds: Vec<(Duration, f64)> = (0..ROUNDS)
        .map(|_| {
            let (own, other) = (
                seconds_per_call(&mut ours, our_calls),
                seconds_per_call(&mut theirs, their_calls),
            );
            (Duration::from_secs_f64(own), own / other)
        })
        .collect();
    rounds.sort_by(|one, other| one.1.total_cmp(&other.1));
    let (ours, ratio) = rounds[ROUNDS / 2];
    Comparison { ratio, ours }
}

fn calls_per_batch<T>(call: &mut impl FnMut() -> T) -> u32 {
    let (start, mut calls) = (Instant::now(), 0);
    while start.elapsed() < BATCH || calls < 2 {
        black_box(call());
        calls += 1;
    }
    calls
}

fn seconds_per_call<T>(call: &mut impl FnMut() -> T, calls: u32) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| drop(black_box(call())));
    start.elapsed().as_secs_f64() / f64::from(calls)
}
