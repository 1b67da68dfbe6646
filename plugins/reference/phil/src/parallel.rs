//! PPhil (section 5.1): each processor owns a range of the nonzeros, and samples within it.

use std::ops::Range;
use std::{panic, thread};

use axprof::Rng;
use rand_distr::{Binomial, Distribution};

/// One processor's work.
pub struct Share {
    /// The positions of its nonzeros.
    pub own: Range<usize>,
    /// How many of them it draws.
    pub samples: usize,
    pub rng: Rng,
}

/// Deals `samples` to equal ranges of the nonzeros, as one uniform sample would fall among them.
pub fn split(nonzeros: usize, mut samples: usize, processors: usize, rng: &mut Rng) -> Vec<Share> {
    let mut start = 0;
    let share = |processors_left: usize| {
        let own = start..start + (nonzeros - start) / processors_left;
        let chance = own.len() as f64 / (nonzeros - start) as f64;
        let binomial = Binomial::new(samples as u64, chance).expect("a share is at most the rest");
        let drawn = binomial.sample(rng) as usize;
        (start, samples) = (own.end, samples - drawn);
        Share { own, samples: drawn, rng: Rng::new(rng.bits()) }
    };
    (1..=processors.min(nonzeros)).rev().map(share).collect()
}

/// Adds up the results of `work`, cell by cell. Natively each share has a thread. The sum is taken
/// in the order of the shares, so it is the same with threads as without.
pub fn sum(shares: Vec<Share>, work: impl Fn(Share) -> Vec<f64> + Sync) -> Vec<f64> {
    let add = |mut total: Vec<f64>, part: Vec<f64>| {
        total.iter_mut().zip(part).for_each(|(total, part)| *total += part);
        total
    };
    let mut shares = shares.into_iter();
    let Some(first) = shares.next() else { return Vec::new() };
    if cfg!(target_family = "wasm") {
        return shares.map(&work).fold(work(first), add);
    }
    thread::scope(|scope| {
        let others: Vec<_> = shares.map(|share| scope.spawn(|| work(share))).collect();
        let joined = others.into_iter().map(|other| other.join());
        joined
            .map(|part| part.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .fold(work(first), add)
    })
}
