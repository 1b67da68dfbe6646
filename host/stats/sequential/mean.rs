//! A test for the mean of independent values, which is exact as far as their range is known.
//!
//! With no known range no exact test exists (Bahadur and Savage, 1956): a value rare enough to be
//! missed can move the mean anywhere. Evidence then comes with a *rarity*: it holds if values that
//! matter to the mean come at least once in so many runs.

use super::gambler::Gambler;
use super::{Residuals, Sensitivity, Side, residual};
use crate::stats::bisect;

/// The rarity that a test allows for at the least.
pub const USUAL_RARITY: f64 = 20.0;

/// Independent real values, beside a bound on their mean.
#[derive(Debug, Clone)]
pub struct MeanTest {
    residuals: Residuals,
    /// For each side, how far a residual can lie on it; infinite where that is unknown.
    rooms: [f64; 2],
    /// Set if both ends of the range are known, with the range's width.
    gambler: Option<(Gambler, f64)>,
    greatest_bound: f64,
    /// Whether a value has been negative, or a bound not positive.
    signed: bool,
}

impl MeanTest {
    /// A test of values from `low` to `high`, either of which may be infinite. `bound` is the first
    /// of the bounds, which may differ between runs if it `varies`.
    pub fn new([low, high]: [f64; 2], bound: f64, varies: bool, sensitivity: Sensitivity) -> Self {
        let width = high - low;
        let room = |room: f64| {
            if varies {
                width
            } else if room.is_nan() {
                f64::INFINITY
            } else {
                room.max(0.0)
            }
        };
        let gambler =
            || (Gambler::new(((bound - low) / width).clamp(0.0, 1.0), varies, sensitivity), width);
        Self {
            residuals: Residuals::default(),
            rooms: [room(high - bound), room(bound - low)],
            gambler: width.is_finite().then(gambler),
            greatest_bound: 0.0,
            signed: false,
        }
    }

    /// Goes on as if the range had never been known.
    pub fn forget_range(&mut self) {
        (self.rooms, self.gambler) = ([f64::INFINITY; 2], None);
    }

    /// Takes in one value and its bound. Neither may be NaN.
    pub fn add(&mut self, value: f64, bound: f64) {
        let residual = residual(value, bound);
        self.residuals.add(residual);
        // Only a bound that varies, and leaves the range, can put a residual beyond its room.
        let side = if residual > 0.0 { Side::Above } else { Side::Below };
        self.rooms[side as usize] = self.room(side).max(residual.abs());
        if let Some((gambler, width)) = &mut self.gambler {
            gambler.add((residual / *width).clamp(-1.0, 1.0));
        }
        self.greatest_bound = self.greatest_bound.max(bound);
        self.signed |= value < 0.0 || bound <= 0.0;
    }

    /// Each value less its bound.
    pub fn residuals(&self) -> &Residuals {
        &self.residuals
    }

    /// How far a residual can lie on `side`; infinite if that is unknown.
    pub fn room(&self, side: Side) -> f64 {
        self.rooms[side as usize]
    }

    /// Whether both ends of the range are known.
    pub fn is_bounded(&self) -> bool {
        self.gambler.is_some()
    }

    /// Log evidence that the mean is beyond the bound on `side`. Where the range leaves it open, bets
    /// are sized to survive the worst contrary value seen, and also an unseen one that would cancel
    /// the excess if it came once in `rarity` runs.
    pub fn against(&self, side: Side, rarity: f64) -> f64 {
        let (contrary, excess) = (side.other(), self.residuals.excess(side));
        let worst =
            allow_for(self.room(contrary), self.residuals.extreme(contrary), excess, rarity);
        self.residuals.against(side, worst)
    }

    /// The same at the usual rarity. It also assumes that a quantity with a positive bound that has
    /// never been negative cannot be.
    pub fn suspicion(&self, side: Side) -> f64 {
        let usual = self.against(side, USUAL_RARITY);
        if side == Side::Below || self.signed || self.room(Side::Below).is_finite() {
            return usual;
        }
        let worst = self.greatest_bound.max(2.0 * self.residuals.excess(side));
        let assumed = (USUAL_RARITY - 1.0) * self.residuals.excess(side);
        if worst < assumed { self.residuals.against(side, worst) } else { usual }
    }

    /// The greatest rarity at which there is this much `evidence` against the bound on `side`, unless
    /// not even the usual one will do.
    pub fn rarity_allowed(&self, side: Side, evidence: f64) -> Option<f64> {
        let falls_short = |rarity| self.against(side, rarity) < evidence;
        let runs = self.residuals.moments().count() as f64;
        (!falls_short(USUAL_RARITY))
            .then(|| bisect(USUAL_RARITY, runs.max(USUAL_RARITY), falls_short))
    }

    /// Log evidence that the mean is not beyond the bound by the gap. With no known range, this is
    /// Wald's ratio for normal values with the variance seen and a gap of `effect` deviations, held
    /// to [`Self::coverage`].
    pub fn support(&self, side: Side, effect: f64) -> f64 {
        if let Some((gambler, _)) = &self.gambler {
            return gambler.support(side);
        }
        let (residuals, coverage) = (&self.residuals, self.coverage(USUAL_RARITY));
        if residuals.extreme(side) == 0.0 || residuals.extreme(side.other()).is_infinite() {
            return coverage;
        }
        let count = residuals.moments().count() as f64;
        let deviations = side.sign() * residuals.moments().t() / count.sqrt();
        let ratio = count * effect * (effect / 2.0 - deviations);
        if ratio.is_nan() { 0.0 } else { ratio.min(coverage) }
    }

    /// The gap that [`Self::support`] is about, unless there is no room for one.
    pub fn gap(&self, side: Side, effect: f64) -> Option<f64> {
        match &self.gambler {
            Some((gambler, width)) => Some(gambler.gap(side)? * width),
            None => Some(effect * self.residuals.moments().variance().sqrt()),
        }
    }

    /// Minus the log of the chance that a value which comes once in `rarity` runs has not yet come.
    pub fn coverage(&self, rarity: f64) -> f64 {
        -(self.residuals.moments().count() as f64) * (-1.0 / rarity).ln_1p()
    }

    /// Whether every value so far was its bound, to within rounding.
    pub fn always_at_bound(&self) -> bool {
        Side::BOTH.iter().all(|&side| self.residuals.extreme(side) == 0.0)
    }
}

/// The worst contrary value that a bet on this `edge` must survive: all the `room` if that is known.
pub(super) fn allow_for(room: f64, seen: f64, edge: f64, rarity: f64) -> f64 {
    if room.is_finite() { room } else { seen.max((rarity - 1.0) * edge) }
}
