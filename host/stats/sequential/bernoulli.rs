//! Wald's sequential probability ratio test for a probability.

use super::{Side, log_mixture};

/// The alternatives of a test, each with its weight and its distance in gaps.
const GROSS: [(f64, f64); 3] = [(0.6, 1.0), (0.25, 2.0), (0.15, 4.0)];

/// A fine test adds so many more, each half as far as the one before and with this share of its weight.
const FINE_GAPS: i32 = 24;
const FINE_WEIGHT_RATIO: f64 = 0.8;

/// How far from its bound a probability must be for a test to be sure of noticing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sensitivity {
    /// One claim: this many standard deviations, or twice a rare rate if that is less.
    Single(f64),
    /// One item of many: this many standard deviations.
    Item(f64),
    /// This difference, whatever the bound.
    Fixed(f64),
}

impl Sensitivity {
    /// The least gap at `effect`: 0.005 at the default. Ruling out a gap g takes some 3/g runs.
    pub fn least_gap(effect: f64) -> f64 {
        (effect / 40.0).min(0.005)
    }

    /// The gap on `side` of `bound`, or `None` if there is too little room there to be off by one.
    pub fn gap(self, bound: f64, side: Side) -> Option<f64> {
        let deviation = (bound * (1.0 - bound)).sqrt();
        let (gap, least_room) = match self {
            Self::Single(effect) => {
                let least = Self::least_gap(effect);
                ((effect * deviation).min(bound.min(1.0 - bound)).max(least), least / 5.0)
            }
            Self::Item(effect) => {
                let least = Self::least_gap(effect);
                ((effect * deviation).max(least), least)
            }
            Self::Fixed(gap) => (gap, gap),
        };
        let room = 1.0 - side.mirror(bound);
        (room >= least_room * (1.0 - 1e-9)).then_some(gap.min(room))
    }
}

/// The outcomes of independent trials, beside the probability claimed for them.
#[derive(Debug, Clone, Copy)]
pub struct Bernoulli {
    /// Trials in which the event happened.
    pub hits: u64,
    /// All trials.
    pub trials: u64,
    /// The claimed probability, within [0, 1].
    pub bound: f64,
}

impl Bernoulli {
    /// Whether the log likelihood ratio of probabilities beyond the bound to the bound has reached
    /// `evidence`. It mixes one, two and four gaps, so that a gross fault is found sooner. If the test
    /// is to be `fine`, half of the weight goes to ever smaller parts of a gap.
    pub fn refutes(self, side: Side, sensitivity: Sensitivity, fine: bool, evidence: f64) -> bool {
        let (bound, hits, misses) = self.seen_from(side);
        // Pearson's statistic bounds every likelihood ratio, and saves the logarithms for most items.
        let excess = hits - bound * (hits + misses);
        if excess <= 0.0 || excess * excess < evidence * (hits + misses) * bound * (1.0 - bound) {
            return false;
        }
        let gap = sensitivity.gap(self.bound, side).unwrap_or(1.0 - bound);
        let ratio = |gaps: f64| log_ratio(hits, misses, (bound + gaps * gap).min(1.0), bound);
        let share = if fine { 0.5 } else { 1.0 };
        let mut parts = Vec::from(GROSS.map(|(weight, gaps)| (share * weight, ratio(gaps))));
        parts.extend((0..if fine { FINE_GAPS } else { 0 }).map(|step| {
            let weight = (1.0 - share) * (1.0 - FINE_WEIGHT_RATIO) * FINE_WEIGHT_RATIO.powi(step);
            (weight, ratio(0.5f64.powi(step + 1)))
        }));
        log_mixture(&parts) >= evidence
    }

    /// The log likelihood ratio of the bound to a probability one gap beyond it; infinite when there
    /// is no room for such a probability.
    pub fn support(self, side: Side, sensitivity: Sensitivity) -> f64 {
        let (bound, hits, misses) = self.seen_from(side);
        let ratio = |gap: f64| log_ratio(hits, misses, bound, (bound + gap).min(1.0));
        sensitivity.gap(self.bound, side).map_or(f64::INFINITY, ratio)
    }

    /// The support that one trial brings on average when the probability is exactly `bound`.
    /// Where a single miss settles it, this is the rate at which misses come.
    pub fn support_rate(bound: f64, side: Side, sensitivity: Sensitivity) -> f64 {
        let Some(gap) = sensitivity.gap(bound, side) else { return f64::INFINITY };
        let bound = side.mirror(bound);
        let rate = log_ratio(bound, 1.0 - bound, bound, (bound + gap).min(1.0));
        if rate.is_finite() { rate } else { 3.0 * (1.0 - bound) }
    }

    fn seen_from(self, side: Side) -> (f64, f64, f64) {
        let (hits, misses) = (self.hits as f64, (self.trials - self.hits) as f64);
        match side {
            Side::Above => (self.bound, hits, misses),
            Side::Below => (1.0 - self.bound, misses, hits),
        }
    }
}

fn log_ratio(hits: f64, misses: f64, over: f64, under: f64) -> f64 {
    let part = |count: f64, over: f64, under: f64| {
        if count == 0.0 { 0.0 } else { count * (over / under).ln() }
    };
    part(hits, over, under) + part(misses, 1.0 - over, 1.0 - under)
}
