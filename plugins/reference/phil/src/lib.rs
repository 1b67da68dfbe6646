//! Phil and PPhil: fill estimation for sparse tensors (Ahrens 2019). See docs/papers/phil.md.

mod hashed;
mod parallel;
mod reach;
mod rows;
#[cfg(test)]
mod tests;

use std::ops::Range;

use axprof::{Matrix, Rng};
use sparse::{Base, Csr, Pattern};

use hashed::HashedBlocks;
use parallel::Share;

const MOST_PROCESSORS: usize = 1024;

/// Estimates the fill of a sparse matrix or tensor for every block size, from a sample of nonzeros.
#[axprof::plugin(spec = "../../../specs/phil.axspec")]
pub fn phil(
    input: &Pattern,
    /// The longest side of a block, in multiples of `base`.
    #[name("B")]
    #[default(12)]
    max: usize,
    /// The relative error that is guaranteed. The usual error is far smaller.
    #[default(3.0)]
    epsilon: f64,
    /// The chance that some estimate misses that guarantee.
    #[default(0.01)]
    delta: f64,
    /// The block size whose multiples are considered, such as 8 or "8x4".
    #[default("1")]
    base: &Base,
    /// How many processors share the sample (PPhil). In the sandbox they take turns.
    #[default(1)]
    processors: usize,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    let uniform = |_: &Pattern, own: Range<usize>, rng: &mut Rng| own.start + rng.index(own.len());
    Settings { max, epsilon, delta, base, processors }.estimate(input, uniform, rng)
}

/// The parameters of [`phil`].
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct Settings<'a> {
    pub max: usize,
    pub epsilon: f64,
    pub delta: f64,
    pub base: &'a Base,
    pub processors: usize,
}

impl Settings<'_> {
    /// The number of samples in Theorem 3.1, for a tensor of this `order`.
    pub fn samples(&self, order: usize) -> f64 {
        let sizes = (self.max as f64).powi(order as i32);
        ((sizes / self.epsilon).powi(2) / 2.0 * (2.0 * sizes / self.delta).ln()).ceil().max(1.0)
    }

    /// Algorithm 3.1. `draw` picks the position of one nonzero, from those that a processor owns.
    pub fn estimate(
        &self,
        pattern: &Pattern,
        draw: impl Fn(&Pattern, Range<usize>, &mut Rng) -> usize + Sync,
        rng: &mut Rng,
    ) -> Result<Matrix, String> {
        self.validate()?;
        sparse::fills(pattern, self.max, self.base, |pattern| {
            let (nonzeros, index) = (pattern.nonzeros(), Index::new(pattern, self.max));
            let samples = (self.samples(pattern.order()) as usize).min(nonzeros);
            let is_exact = samples == nonzeros;
            let shares = parallel::split(nonzeros, samples, self.processors, rng);
            let sums = parallel::sum(shares, |Share { own, samples, mut rng }| {
                let mut positions: Vec<_> = match is_exact {
                    true => own.collect(),
                    false => (0..samples).map(|_| draw(pattern, own.clone(), &mut rng)).collect(),
                };
                positions.sort_unstable();
                index.reciprocal_sums(&positions)
            });
            // Over all nonzeros, the reciprocals of each block add up to 1.
            let blocks = |sum: f64| match is_exact {
                true => sum.round(),
                false => sum * nonzeros as f64 / samples as f64,
            };
            Ok(sums.into_iter().map(blocks).collect())
        })
    }

    fn validate(&self) -> Result<(), String> {
        let Self { epsilon, delta, processors, .. } = *self;
        if epsilon.is_nan() || epsilon < 0.0 {
            Err(format!("`epsilon` is {epsilon}, but must be at least 0"))
        } else if !(0.0..=1.0).contains(&delta) {
            Err(format!("`delta` is {delta}, but must be from 0 to 1"))
        } else if !(1..=MOST_PROCESSORS).contains(&processors) {
            Err(format!("`processors` is {processors}, but must be from 1 to {MOST_PROCESSORS}"))
        } else {
            Ok(())
        }
    }
}

/// A way to find the nonzeros near one (section 3.3).
enum Index<'a> {
    Rows(&'a Csr, usize),
    Hashed(HashedBlocks),
}

impl<'a> Index<'a> {
    fn new(pattern: &'a Pattern, max: usize) -> Self {
        match pattern {
            Pattern::Matrix(matrix) if max <= rows::WIDEST => Self::Rows(matrix, max),
            _ => Self::Hashed(HashedBlocks::new(pattern.to_coordinates(), max)),
        }
    }

    /// For each block size, the sum over `positions` of 1 / (the nonzeros in that nonzero's block).
    fn reciprocal_sums(&self, positions: &[usize]) -> Vec<f64> {
        match self {
            Self::Rows(matrix, max) => rows::reciprocal_sums(matrix, *max, positions),
            Self::Hashed(blocks) => blocks.reciprocal_sums(positions),
        }
    }
}

/// Each of the sorted `positions` once, with the number of times that it was drawn.
fn tally(positions: &[usize]) -> impl Iterator<Item = (usize, f64)> {
    positions.chunk_by(usize::eq).map(|same| (same[0], same.len() as f64))
}
