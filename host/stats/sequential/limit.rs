//! How far from its bound a mean can still be: one end of a confidence sequence.
//!
//! A distance is ruled out once bets that the mean falls short of it have won enough. That holds at
//! whatever time the runs stop, by Ville's inequality.

use super::mean::{USUAL_RARITY, allow_for};
use super::{Residuals, Side};

/// Enough halvings for four digits of a distance that is 10^-12 of the range.
const HALVINGS: usize = 56;

/// One side of one mean.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    /// The values less their bound.
    pub residuals: Residuals,
    /// The direction in which distances are measured.
    pub side: Side,
    /// How far a residual can lie that way; infinite if that is unknown.
    pub room: f64,
}

impl Limit {
    /// Whether there is this much log `evidence` that the mean falls short of `distance`.
    pub fn rules_out(&self, distance: f64, evidence: f64) -> bool {
        let Self { residuals, side, room } = self;
        let (seen, edge) =
            (residuals.extreme(*side) - distance, distance - residuals.excess(*side));
        let worst = allow_for(room - distance, seen, edge, USUAL_RARITY);
        distance > *room || worst > 0.0 && residuals.short_of(*side, distance, worst) >= evidence
    }

    /// The least distance that is ruled out. It is the room if none is.
    pub fn least(&self, evidence: f64) -> f64 {
        let (mut low, moments) = (self.residuals.excess(self.side), self.residuals.moments());
        let mut high = self.room;
        if high.is_infinite() {
            let deviation = moments.variance().sqrt();
            let mut farther =
                (0..8).map(|doublings| low + deviation * f64::from(1 << doublings) / 4.0);
            let Some(found) = farther.find(|&it| self.rules_out(it, evidence)) else { return high };
            high = found;
        }
        for _ in 0..HALVINGS {
            let middle = low + (high - low) / 2.0;
            if self.rules_out(middle, evidence) { high = middle } else { low = middle }
        }
        high
    }
}
