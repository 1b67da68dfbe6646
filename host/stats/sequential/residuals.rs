//! Bets on a mean that can be settled afterwards, from a few running sums.
//!
//! A gambler who bets λ on each residual r has the wealth Π(1 + λr), which is an e-value if no
//! residual can bankrupt them. No one stake suits every effect, so wealth is averaged over a ladder of
//! stakes. Each product is bounded from below by the inequality of Fan, Grama and Liu (2015).

use super::{Moments, Side};

/// The boldest gambler would lose this share of their wealth to the worst value allowed for. Each of
/// the others stakes half as much as the one before, down to one part in 10^12.
const TOP_STAKE: f64 = 0.95;
const RUNGS: usize = 40;

/// Each gambler starts with this share of the wealth of the one before.
const WEIGHT_RATIO: f64 = 0.8;

/// Gamblers whose log wealth cannot reach this are left out, which only lowers the average.
const NEGLIGIBLE_GAIN: f64 = 0.25;

/// Values less their bounds, in constant memory.
#[derive(Debug, Clone, Copy, Default)]
pub struct Residuals {
    moments: Moments,
    /// For each side, the sum, the sum of squares and the largest of the sizes of those on it.
    sums: [f64; 2],
    squares: [f64; 2],
    extremes: [f64; 2],
}

impl Residuals {
    /// Those of so many `hits` in so many `trials`, against the probability `bound`.
    pub fn of_events(hits: u64, trials: u64, bound: f64) -> Self {
        let (counts, sizes) = ([hits as f64, (trials - hits) as f64], [1.0 - bound, bound]);
        let each = |power| [0, 1].map(|side| counts[side] * sizes[side].powi(power));
        Self {
            moments: Moments::of_events(hits, trials, -bound),
            sums: each(1),
            squares: each(2),
            extremes: [0, 1].map(|side| if counts[side] > 0.0 { sizes[side] } else { 0.0 }),
        }
    }

    /// Takes in one residual, which may not be NaN.
    pub fn add(&mut self, residual: f64) {
        let side = if residual > 0.0 { Side::Above } else { Side::Below } as usize;
        self.sums[side] += residual.abs();
        self.squares[side] += residual * residual;
        self.extremes[side] = self.extremes[side].max(residual.abs());
        self.moments.add(residual);
    }

    /// Their count, mean and variance.
    pub fn moments(&self) -> &Moments {
        &self.moments
    }

    /// How far their mean lies on `side`.
    pub fn excess(&self, side: Side) -> f64 {
        side.sign() * self.moments.mean()
    }

    /// The size of the largest on `side`.
    pub fn extreme(&self, side: Side) -> f64 {
        self.extremes[side as usize]
    }

    /// Log evidence that the mean lies on `side`, if no residual can lie more than `worst` on the other.
    pub fn against(&self, side: Side, worst: f64) -> f64 {
        let (ahead, behind) = (side as usize, side.other() as usize);
        let (top, total) = (self.extremes[ahead], self.excess(side) * self.moments.count() as f64);
        if top.is_infinite() || top > 0.0 && worst <= 0.0 {
            return f64::INFINITY;
        }
        mix_stakes(worst, total, |bet| {
            // The chord of the logarithm is the better bound where a few large values win.
            let parabola = bet * self.sums[ahead] - bet * bet / 2.0 * self.squares[ahead];
            let won = parabola.max(self.sums[ahead] / top * (bet * top).ln_1p());
            let curvature = curvature(bet * self.extremes[behind]);
            won - bet * self.sums[behind] - curvature * bet * bet * self.squares[behind]
        })
    }

    /// Log evidence that the mean lies less than `distance` towards `side`, if no residual can lie
    /// more than `worst` beyond that distance.
    pub fn short_of(&self, side: Side, distance: f64, worst: f64) -> f64 {
        let (count, gap) = (self.moments.count() as f64, distance - self.excess(side));
        let squares = self.moments.variance() * (count - 1.0).max(0.0) + count * gap * gap;
        let seen = (self.extreme(side) - distance).clamp(0.0, worst.max(0.0));
        mix_stakes(worst, count * gap, |bet| {
            bet * count * gap - curvature(bet * seen) * bet * bet * squares
        })
    }
}

/// The log of the mean wealth over the ladder. `total` is the sum of the outcomes that are bet on.
fn mix_stakes(worst: f64, total: f64, log_wealth: impl Fn(f64) -> f64) -> f64 {
    let (mut bet, mut weight) = (TOP_STAKE / worst, 1.0 - WEIGHT_RATIO);
    let (mut top, mut scaled) = (f64::NEG_INFINITY, 0.0);
    for _ in 0..RUNGS {
        if (bet * total).is_nan() || bet * total < NEGLIGIBLE_GAIN {
            break;
        }
        let term = log_wealth(bet);
        if term > top {
            (top, scaled) = (term, scaled * (top - term).exp() + weight);
        } else if term.is_finite() {
            scaled += weight * (term - top).exp();
        }
        (bet, weight) = (bet / 2.0, weight * WEIGHT_RATIO);
    }
    top + scaled.ln()
}

/// The least ψ for which ln(1 + x) ≥ x − ψx² wherever x ≥ −`loss`.
fn curvature(loss: f64) -> f64 {
    if loss < 1e-4 { 0.5 + loss } else { (-(-loss).ln_1p() - loss) / (loss * loss) }
}
