//! Exact draws from Zipf's law, in constant time and with almost no powers.
//!
//! Ranks are grouped in buckets that widen geometrically. A draw picks a bucket from an alias table
//! and a rank in it uniformly, and keeps that rank with probability (first rank / rank)^skew.

use std::hint::select_unpredictable;

use axprof::Rng;

use crate::within;

/// A bucket is this many times narrower than its first rank, or else holds one rank.
const NARROWNESS: u64 = 32;

/// The law P(rank) ∝ rank^−skew, on the ranks from 1 to some last one.
pub struct Zipf {
    skew: f64,
    buckets: Vec<Bucket>,
    choice: AliasTable,
}

#[derive(Clone, Copy)]
struct Bucket {
    first: u64,
    width: u64,
    /// Random bits under this keep any rank of the bucket, with no need for the power.
    surely_kept: u64,
}

impl Zipf {
    /// The law on the ranks from 1 to `keys`.
    pub fn new(keys: u64, skew: f64) -> Result<Self, String> {
        within("keys", keys, 1..=1 << 53)?;
        within("skew", skew, 0.0..=100.0)?;
        let (mut buckets, mut weights, mut first) = (Vec::new(), Vec::new(), 1);
        while first <= keys {
            let width = (first / NARROWNESS).clamp(1, keys - first + 1);
            // Bernoulli's inequality: (1 + x)^−skew ≥ 1 − skew · x.
            let surely_kept = threshold(1.0 - skew * (width - 1) as f64 / first as f64);
            buckets.push(Bucket { first, width, surely_kept });
            weights.push(width as f64 * (first as f64).powf(-skew));
            first += width;
        }
        Ok(Self { skew, buckets, choice: AliasTable::new(weights) })
    }

    /// A random rank.
    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> u64 {
        loop {
            let Bucket { first, width, surely_kept } = self.buckets[self.choice.draw(rng)];
            let (rank, luck) = (first + rng.below(width), rng.bits());
            if luck < surely_kept || luck < threshold((first as f64 / rank as f64).powf(self.skew))
            {
                return rank;
            }
        }
    }
}

/// The number that 64 random bits fall under with this probability.
fn threshold(probability: f64) -> u64 {
    (probability * u64::MAX as f64) as u64
}

/// Draws a position with probability in proportion to its weight, by Vose's method.
struct AliasTable {
    /// For each of a power of two of slots: the threshold for staying, and where to go otherwise.
    slots: Vec<(u64, usize)>,
}

impl AliasTable {
    fn new(mut weights: Vec<f64>) -> Self {
        weights.resize(weights.len().next_power_of_two(), 0.0);
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        let mut slots: Vec<_> = (0..weights.len()).map(|at| (0, at)).collect();
        let (mut light, mut heavy): (Vec<_>, Vec<_>) =
            (0..weights.len()).partition(|&at| weights[at] < mean);
        while let (Some(short), Some(&donor)) = (light.pop(), heavy.last()) {
            slots[short] = (threshold(weights[short] / mean), donor);
            weights[donor] -= mean - weights[short];
            if weights[donor] < mean {
                light.extend(heavy.pop());
            }
        }
        Self { slots }
    }

    /// The low bits pick the slot, and barely count in the comparison.
    #[inline]
    fn draw(&self, rng: &mut Rng) -> usize {
        let bits = rng.bits();
        let slot = bits as usize & (self.slots.len() - 1);
        let (stays, alias) = self.slots[slot];
        select_unpredictable(bits < stays, slot, alias)
    }
}
