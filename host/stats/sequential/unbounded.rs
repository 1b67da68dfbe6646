//! A test for the mean of values with no known range.

use super::{Moments, Side, log_mixture, residual};

/// Values that matter to the mean are assumed to come at least once in this many runs.
const RAREST: f64 = 20.0;

/// The shares of wealth that the mixed gamblers stake against the worst value allowed for.
const STAKES: [f64; 4] = [0.95, 0.6, 0.3, 0.12];

/// Independent real values, beside a bound on their mean.
///
/// No exact test exists for such a mean (Bahadur and Savage, 1956): a value rare enough to be
/// missed can move it anywhere. This one assumes that what matters comes at least once in 20 runs,
/// and that a quantity with a positive bound that has never been negative cannot be.
#[derive(Debug, Clone, Default)]
pub struct UnboundedMean {
    residuals: Moments,
    /// For each side, the sum of squares and the largest of the residuals that lie on it.
    squares: [f64; 2],
    extremes: [f64; 2],
    greatest_bound: f64,
    signed: bool,
}

impl UnboundedMean {
    /// Takes in one value and its bound. Neither may be NaN.
    pub fn add(&mut self, value: f64, bound: f64) {
        let residual = residual(value, bound);
        let side = if residual > 0.0 { Side::Above } else { Side::Below } as usize;
        self.squares[side] += residual * residual;
        self.extremes[side] = self.extremes[side].max(residual.abs());
        self.greatest_bound = self.greatest_bound.max(bound);
        self.signed |= value < 0.0 || bound <= 0.0;
        self.residuals.add(residual);
    }

    /// A lower bound on the log wealth of constant bets that the mean is beyond the bound, from the
    /// inequality of Fan, Grama and Liu (2015). Bets are sized to survive the worst contrary value
    /// seen, and also an unseen one that would cancel the excess if it came once in 20 runs.
    pub fn against(&self, side: Side) -> f64 {
        let (ahead, behind) = (side as usize, 1 - side as usize);
        let excess = side.sign() * self.residuals.mean();
        if self.extremes[ahead].is_infinite() {
            return f64::INFINITY;
        }
        if excess <= 0.0 {
            return 0.0;
        }
        let mut worst = self.extremes[behind].max((RAREST - 1.0) * excess);
        if side == Side::Above && !self.signed {
            worst = worst.min(self.greatest_bound.max(2.0 * excess));
        }
        let sum = excess * self.residuals.count() as f64;
        log_mixture(STAKES.map(|stake| {
            let bet = stake / worst;
            let on_losses = (-(-stake).ln_1p() - stake) / (worst * worst);
            let cost = bet * bet / 2.0 * self.squares[ahead] + on_losses * self.squares[behind];
            (1.0 / STAKES.len() as f64, bet * sum - cost)
        }))
    }

    /// Wald's log likelihood ratio of the bound to a mean `effect` standard deviations beyond it,
    /// for normal values with the variance seen. It is held to [`Self::coverage`].
    pub fn support(&self, side: Side, effect: f64) -> f64 {
        if self.extremes[side as usize] == 0.0 || self.extremes[1 - side as usize].is_infinite() {
            return self.coverage();
        }
        let count = self.residuals.count() as f64;
        let deviations = side.sign() * self.residuals.t() / count.sqrt();
        let ratio = count * effect * (effect / 2.0 - deviations);
        if ratio.is_nan() { 0.0 } else { ratio.min(self.coverage()) }
    }

    /// Minus the log of the chance that a value which comes once in 20 runs has not yet come.
    pub fn coverage(&self) -> f64 {
        -(self.residuals.count() as f64) * (-1.0 / RAREST).ln_1p()
    }

    /// Whether every value so far was its bound, to within rounding.
    pub fn always_at_bound(&self) -> bool {
        self.extremes == [0.0; 2]
    }

    /// Each value less its bound.
    pub fn residuals(&self) -> &Moments {
        &self.residuals
    }
}
