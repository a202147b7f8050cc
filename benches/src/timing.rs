//! Times two contestants side by side, so that the machine's moods touch both alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const MAX_ROUNDS: usize = 101;
const MIN_ROUNDS: usize = 5;
const PATIENCE: Duration = Duration::from_secs(1);
const BATCH: Duration = Duration::from_millis(2);

pub struct Comparison {
    /// The median over the rounds of our time divided by theirs.
    pub ratio: f64,
    pub ours: Duration,
}

pub fn compare<A, B>(mut ours: impl FnMut() -> A, mut theirs: impl FnMut() -> B) -> Comparison {
    let (our_calls, their_calls) = (calls_per_batch(&mut ours), calls_per_batch(&mut theirs));
    let start = Instant::now();
    let mut rounds: Vec<(Duration, f64)> = (0..MAX_ROUNDS)
        .take_while(|round| *round < MIN_ROUNDS || start.elapsed() < PATIENCE)
        .map(|_| {
            let (own, other) = (
                seconds_per_call(&mut ours, our_calls),
                seconds_per_call(&mut theirs, their_calls),
            );
            (Duration::from_secs_f64(own), own / other)
        })
        .collect();
    rounds.sort_by(|one, other| one.1.total_cmp(&other.1));
    let (ours, ratio) = rounds[rounds.len() / 2];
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
