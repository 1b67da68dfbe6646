//! Tests that stay valid however often they are looked at.
//!
//! Each tests one side of a bound on a mean, and gives two log likelihood ratios, or log e-values.
//! `against` is evidence that the mean is beyond the bound: for a true claim it ever reaches
//! ln(1/α) with chance at most α (Ville's inequality). `support` is evidence that the mean is not
//! beyond it by a gap: for a claim that is off by so much it ever reaches ln(1/β) with chance at most β.

mod bernoulli;
mod gambler;
mod limit;
mod mean;
mod moments;
mod pooled;
mod residuals;

pub use bernoulli::{Bernoulli, Sensitivity};
pub use limit::Limit;
pub use mean::{MeanTest, USUAL_RARITY};
pub use moments::Moments;
pub use pooled::Pooled;
pub use residuals::Residuals;

/// The side of a bound on which a mean would break a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The mean is too high.
    Above,
    /// The mean is too low.
    Below,
}

impl Side {
    /// Both sides, in the order of their `as usize`.
    pub const BOTH: [Self; 2] = [Self::Above, Self::Below];

    /// 1 or -1: multiplied by it, a residual on this side is positive.
    pub fn sign(self) -> f64 {
        match self {
            Self::Above => 1.0,
            Self::Below => -1.0,
        }
    }

    /// The opposite side.
    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// `share` as seen from this side, so that breaking the claim always means being too high.
    pub fn mirror(self, share: f64) -> f64 {
        match self {
            Self::Above => share,
            Self::Below => 1.0 - share,
        }
    }
}

/// The run count of the look that follows `runs`: every 16 runs at first, then every eighth more.
pub fn next_look(runs: u64) -> u64 {
    let mut look = 16;
    while look <= runs {
        look = look.saturating_add((look / 8 / 16).max(1) * 16);
    }
    look
}

/// About how many runs it takes for all of `tests` to gather support of ln(1/`beta`), when each
/// gathers `rate` a run on average. It treats each log ratio as a Brownian motion of variance
/// 2·`rate`, and takes the expected least of them from Blom's approximation.
pub fn typical_runs(rate: f64, tests: f64, beta: f64) -> f64 {
    let slowest = super::normal_quantile((tests - 0.375) / (tests + 0.25));
    let root = (slowest + (slowest * slowest - 2.0 * beta.ln()).sqrt()) / 2f64.sqrt();
    root * root / rate
}

/// ln Σ weight·exp(term), without overflow. A mixture of e-values is an e-value.
fn log_mixture(parts: &[(f64, f64)]) -> f64 {
    let top = parts.iter().fold(f64::NEG_INFINITY, |top, &(_, term)| top.max(term));
    if top.is_infinite() {
        return top;
    }
    top + parts.iter().map(|(weight, term)| weight * (term - top).exp()).sum::<f64>().ln()
}

/// `value - bound`, with a difference that rounding could explain taken as none: one part in 10^9
/// of the bound, or 10^-14 when the bound is 0.
pub fn residual(value: f64, bound: f64) -> f64 {
    let rounding = if bound == 0.0 { 1e-14 } else { 1e-9 * bound.abs() };
    let difference = value - bound;
    if value == bound || difference.abs() < rounding { 0.0 } else { difference }
}

#[cfg(test)]
mod tests;
