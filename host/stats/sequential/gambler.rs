//! A betting test that the mean of shares is not beyond its bound by a gap.

use super::{Moments, Sensitivity, Side};

/// The most of its wealth that the gambler may lose in one run. It needs nearly all of it, because
/// ruling out a rare rate is limited by this stake alone.
const STAKE: f64 = 0.95;

/// Bets, on each side, that independent values in [0, 1] have a mean short of the gap.
///
/// This is the capital process of Waudby-Smith and Ramdas (2024), with their approximate
/// growth-optimal bets. It is exact at any sample size and assumes nothing about the distribution.
#[derive(Debug, Clone)]
pub(super) struct Gambler {
    residuals: Moments,
    games: [Game; 2],
    /// The variance of one trial at the bound, which tempers the first bets.
    prior: f64,
}

#[derive(Debug, Clone, Copy)]
struct Game {
    gap: Option<f64>,
    /// How far a residual can lie on this side.
    room: f64,
    log_wealth: f64,
}

impl Gambler {
    /// A test at `bound`. If the bound `varies` between runs, this is its first value; it then only
    /// sets the gaps, and the test is of the mean of value minus bound.
    pub(super) fn new(bound: f64, varies: bool, sensitivity: Sensitivity) -> Self {
        let games = Side::BOTH.map(|side| {
            let mut gap = sensitivity.gap(bound, side);
            if varies {
                // Later bounds may leave room on a side where the first leaves none.
                gap = gap.or(sensitivity.gap(1.0 - bound, side));
            }
            Game { gap, room: if varies { 1.0 } else { 1.0 - side.mirror(bound) }, log_wealth: 0.0 }
        });
        Self { residuals: Moments::default(), games, prior: bound * (1.0 - bound) }
    }

    /// Settles the bets on one value less its bound.
    pub(super) fn add(&mut self, residual: f64) {
        let spread = self.residuals.variance_with(self.prior);
        for (side, game) in Side::BOTH.into_iter().zip(&mut self.games) {
            let Some(gap) = game.gap else { continue };
            let edge = (gap - side.sign() * self.residuals.mean()).max(gap / 2.0);
            game.log_wealth += gain(gap - side.sign() * residual, edge, spread, game.room - gap);
        }
        self.residuals.add(residual);
    }

    /// The gap on `side`, unless there is too little room for one.
    pub(super) fn gap(&self, side: Side) -> Option<f64> {
        self.games[side as usize].gap
    }

    /// The log wealth won by betting that the mean is not a whole gap beyond the bound.
    pub(super) fn support(&self, side: Side) -> f64 {
        let game = &self.games[side as usize];
        game.gap.map_or(f64::INFINITY, |_| game.log_wealth)
    }
}

/// The log gain on `outcome`, which is at least `-room`, of a bet sized for a mean of `edge` and a
/// variance of `spread`.
fn gain(outcome: f64, edge: f64, spread: f64, room: f64) -> f64 {
    if room <= 0.0 {
        // The hypothesis allows no positive outcome at all.
        return if outcome > 1e-12 { f64::INFINITY } else { 0.0 };
    }
    ((edge / (spread + edge * edge)).min(STAKE / room) * outcome).ln_1p()
}
