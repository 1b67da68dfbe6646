//! Exact draws from Zipf's law, in constant time and with almost no powers.
//!
//! Ranks are grouped in buckets that widen geometrically. A draw picks a bucket from an alias table
//! and a rank in it uniformly, and keeps that rank with probability (first rank / rank)^skew.

use axprof::Rng;

use crate::within;

/// A bucket is this many times narrower than its first rank, or else holds one rank.
const NARROWNESS: u64 = 32;

/// The law P(rank) ∝ rank^−skew, on the ranks from 1 to some last one.
pub struct Zipf {
    skew: f64,
    buckets: Vec<Bucket>,
}

struct Bucket {
    first: u64,
    width: u64,
    /// A number under this keeps any rank of the bucket, with no need for the power.
    surely_kept: f64,
    /// The chance that a draw which lands here stays, and where it goes otherwise.
    stays: f64,
    alias: usize,
}

impl Zipf {
    pub fn new(keys: u64, skew: f64) -> Result<Self, String> {
        within("keys", keys, 1..=1 << 53)?;
        within("skew", skew, 0.0..=100.0)?;
        let (mut buckets, mut first) = (Vec::new(), 1);
        while first <= keys {
            let width = (first / NARROWNESS).clamp(1, keys - first + 1);
            // Bernoulli's inequality: (1 + x)^−skew ≥ 1 − skew · x.
            let surely_kept = 1.0 - skew * (width - 1) as f64 / first as f64;
            let stays = width as f64 * (first as f64).powf(-skew);
            buckets.push(Bucket { first, width, surely_kept, stays, alias: buckets.len() });
            first += width;
        }
        assign_aliases(&mut buckets);
        Ok(Self { skew, buckets })
    }

    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> u64 {
        loop {
            let place = rng.real() * self.buckets.len() as f64;
            let landed = place as usize;
            let Bucket { stays, alias, .. } = self.buckets[landed];
            let chosen = if place - (landed as f64) < stays { landed } else { alias };
            let Bucket { first, width, surely_kept, .. } = self.buckets[chosen];
            let (rank, luck) = (first + rng.below(width), rng.real());
            if luck < surely_kept || luck < (first as f64 / rank as f64).powf(self.skew) {
                return rank;
            }
        }
    }
}

/// Vose's method. Each bucket's `stays` holds its weight on entry.
fn assign_aliases(buckets: &mut [Bucket]) {
    let mean = buckets.iter().map(|bucket| bucket.stays).sum::<f64>() / buckets.len() as f64;
    buckets.iter_mut().for_each(|bucket| bucket.stays /= mean);
    let (mut light, mut heavy): (Vec<_>, Vec<_>) =
        (0..buckets.len()).partition(|&at| buckets[at].stays < 1.0);
    while let (Some(short), Some(&donor)) = (light.pop(), heavy.last()) {
        buckets[short].alias = donor;
        buckets[donor].stays -= 1.0 - buckets[short].stays;
        if buckets[donor].stays < 1.0 {
            light.extend(heavy.pop());
        }
    }
}
