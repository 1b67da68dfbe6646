//! Telescoping sampling (Algorithm 1) and reconciliation (Algorithm 2), for one key.

use axprof::Rng;

use crate::estimate::{Noise, Summary};
use crate::job::Measured;

/// What a mapper emitted for a key.
#[derive(Debug, Clone)]
pub struct Tuple<V> {
    /// How many tuples, of any key, the job emits before this one.
    pub position: u32,
    /// The value.
    pub value: V,
}

/// The two steps on which the sample's uniformity rests. A faulty variant replaces one.
pub trait Thinning: Sized {
    /// Removes a random half. A coin rounds an odd number, so each tuple stays with chance ½.
    fn remove_half<T>(tuples: &mut Vec<T>, rng: &mut Rng) {
        let removed = (tuples.len() + rng.index(2)) / 2;
        for _ in 0..removed {
            tuples.swap_remove(rng.index(tuples.len()));
        }
    }

    /// Brings a reservoir down to `rate`, before it is merged with another.
    fn align<V: Measured>(reservoir: &mut Reservoir<V>, rate: f64, rng: &mut Rng) {
        while reservoir.rate > rate {
            reservoir.halve::<Self>(rng);
        }
    }
}

/// Thinning as the paper describes it.
pub struct Fair;

impl Thinning for Fair {}

/// A sample of one key's tuples, all taken at one rate.
#[derive(Debug, Clone)]
pub struct Reservoir<V> {
    /// The sample.
    pub tuples: Vec<Tuple<V>>,
    /// The paper's p.
    pub rate: f64,
    pub(crate) noise: Noise,
}

impl<V: Measured> Reservoir<V> {
    pub(crate) fn new(rate: f64) -> Self {
        Self { tuples: Vec::new(), rate, noise: Noise::default() }
    }

    /// Algorithm 1, where `full` is 2n. `tuple` is called only if it is taken.
    #[inline]
    pub(crate) fn offer<T: Thinning>(
        &mut self,
        tuple: impl FnOnce() -> Tuple<V>,
        full: usize,
        rng: &mut Rng,
    ) {
        if self.rate == 1.0 {
            self.tuples.push(tuple());
        } else if rng.chance(self.rate) {
            let tuple = tuple();
            self.noise.add(Noise::of_coin(self.rate, tuple.value.measure()));
            self.tuples.push(tuple);
        }
        self.telescope::<T>(full, rng);
    }

    /// Algorithm 2, for two reservoirs. The shuffle applies it to each one that arrives.
    pub(crate) fn reconcile<T: Thinning>(&mut self, mut other: Self, full: usize, rng: &mut Rng) {
        let rate = self.rate.min(other.rate);
        T::align(self, rate, rng);
        T::align(&mut other, rate, rng);
        self.tuples.append(&mut other.tuples);
        self.noise.add(other.noise);
        self.telescope::<T>(full, rng);
    }

    #[inline]
    fn telescope<T: Thinning>(&mut self, full: usize, rng: &mut Rng) {
        while self.tuples.len() >= full {
            self.halve::<T>(rng);
        }
    }

    fn halve<T: Thinning>(&mut self, rng: &mut Rng) {
        self.noise.add(Noise::of_halving(self.rate, self.summary()));
        T::remove_half(&mut self.tuples, rng);
        self.rate /= 2.0;
    }

    pub(crate) fn summary(&self) -> Summary {
        Summary::of(self.tuples.iter().map(|tuple| tuple.value.measure()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(positions: std::ops::Range<u32>, rate: f64) -> Reservoir<()> {
        let tuples = positions.map(|position| Tuple { position, value: () }).collect();
        Reservoir { tuples, ..Reservoir::new(rate) }
    }

    #[test]
    fn the_tuple_that_fills_a_reservoir_halves_it() {
        let (mut reservoir, mut rng) = (holding(0..6, 1.0), Rng::new(1));
        let tuple = || Tuple { position: 6, value: () };
        reservoir.offer::<Fair>(tuple, 8, &mut rng);
        assert_eq!((reservoir.tuples.len(), reservoir.rate), (7, 1.0));
        reservoir.offer::<Fair>(tuple, 8, &mut rng);
        assert_eq!((reservoir.tuples.len(), reservoir.rate), (4, 0.5));
    }

    #[test]
    fn each_tuple_of_an_odd_reservoir_survives_half_of_the_time() {
        for size in [1, 3, 5] {
            let (mut rng, mut survivals) = (Rng::new(1), vec![0_u32; size]);
            for _ in 0..40_000 {
                let mut tuples: Vec<_> = (0..size).collect();
                Fair::remove_half(&mut tuples, &mut rng);
                assert!((2 * tuples.len()).abs_diff(size) == 1);
                tuples.into_iter().for_each(|tuple| survivals[tuple] += 1);
            }
            assert!(survivals.iter().all(|times| times.abs_diff(20_000) < 400), "{survivals:?}");
        }
    }

    #[test]
    fn reconciling_lowers_the_higher_rate_and_then_halves_a_full_result() {
        // Four tuples at 1 are one at ¼. With five more they are six, which is full at n = 3.
        for (full, expected) in [(8, (6, 0.25)), (6, (3, 0.125))] {
            let mut reservoir = holding(0..4, 1.0);
            reservoir.reconcile::<Fair>(holding(4..9, 0.25), full, &mut Rng::new(1));
            assert_eq!((reservoir.tuples.len(), reservoir.rate), expected);
        }
    }
}
