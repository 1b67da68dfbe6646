//! The laws that a claim can name, each as its distribution function.
//!
//! A function here is within [`ACCURACY`] of the truth at every point, and parameters for which that
//! is not known are refused. The tests of fit allow far more than that, so an error of the reference
//! cannot fail a sampler.

pub mod arrangements;
mod counts;
mod families;
mod formula;
mod special;

pub use counts::hypergeometric;
pub use families::{FAMILIES, Family};

/// The most by which a distribution function may be off.
pub const ACCURACY: f64 = 1e-8;

/// The law of a number.
pub struct Law<'a> {
    /// Called only from `low` up to `high`, and for a whole-valued law only at whole numbers.
    cdf: Box<dyn Fn(f64) -> f64 + Send + Sync + 'a>,
    /// The least possible value, which may be infinite.
    pub low: f64,
    /// The greatest possible value, which may be infinite.
    pub high: f64,
    /// Whether only whole numbers are possible.
    pub is_whole: bool,
    /// The whole numbers between `low` and `high` that are impossible, in order.
    pub gaps: Vec<f64>,
}

impl<'a> Law<'a> {
    fn real(low: f64, high: f64, cdf: impl Fn(f64) -> f64 + Send + Sync + 'a) -> Self {
        Self { cdf: Box::new(cdf), low, high, is_whole: false, gaps: Vec::new() }
    }

    fn whole(low: f64, high: f64, cdf: impl Fn(f64) -> f64 + Send + Sync + 'a) -> Self {
        Self { is_whole: true, ..Self::real(low, high, cdf) }
    }

    /// Each of the whole numbers from 0 to `last` is as likely as another.
    pub fn up_to(last: f64) -> Self {
        Self::whole(0.0, last, move |k| (k + 1.0) / (last + 1.0))
    }

    /// The whole numbers from `first` on, in proportion to `weights`. These must be finite and not
    /// negative, with a sum above 0.
    pub fn weighted(first: f64, weights: &[f64]) -> Self {
        let impossible = weights.iter().enumerate().filter(|(_, weight)| **weight == 0.0);
        let gaps = impossible.map(|(at, _)| first + at as f64).collect();
        let last = first + (weights.len() - 1) as f64;
        Self { gaps, ..Self::whole(first, last, counts::tabulated(first, weights)) }
    }

    /// The probability of a value of at most `x`.
    pub fn at_most(&self, x: f64) -> f64 {
        let x = if self.is_whole { x.floor() } else { x };
        match x {
            _ if x >= self.high => 1.0,
            _ if x < self.low || x == f64::NEG_INFINITY => 0.0,
            _ => (self.cdf)(x).clamp(0.0, 1.0),
        }
    }
}

/// The place of `x` among all floats, in their order.
pub fn ordinal(x: f64) -> i64 {
    let bits = x.to_bits() as i64;
    if bits < 0 { -(bits & i64::MAX) } else { bits }
}

/// The float with as many others between it and `low` as between it and `high`. Halving in this way
/// finds a point of any size in 64 steps.
pub(super) fn halfway(low: f64, high: f64) -> f64 {
    let middle = ordinal(low).midpoint(ordinal(high));
    f64::from_bits(middle.unsigned_abs()).copysign(middle as f64)
}

#[cfg(test)]
mod tests;
