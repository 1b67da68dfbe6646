//! A betting test for the mean of shares.

use super::{Moments, Sensitivity, Side, residual};

/// The most of its wealth that each gambler may lose in one run. The one who bets on the claim
/// needs nearly all of it, because ruling out a rare rate is limited by this stake alone.
const STAKE_AGAINST: f64 = 0.75;
const STAKE_FOR: f64 = 0.95;

/// Independent values in [0, 1], such as each run's share of failed items, beside a bound on their mean.
///
/// This is the capital process of Waudby-Smith and Ramdas (2024), with their approximate
/// growth-optimal bets. It is exact at any sample size and assumes nothing about the distribution.
#[derive(Debug, Clone)]
pub struct BoundedMean {
    residuals: Moments,
    games: [Games; 2],
    /// The variance of one trial at the bound, which tempers the first bets on the claim.
    prior: f64,
}

/// The two gamblers on one side.
#[derive(Debug, Clone, Copy)]
struct Games {
    gap: Option<f64>,
    /// How far a residual can fall short of 0, and how far it can pass it.
    room_behind: f64,
    room_ahead: f64,
    against: f64,
    support: f64,
}

impl BoundedMean {
    /// A test at `bound`. If the bound `varies` between runs, this is its first value; it then only
    /// sets the gaps, and the test is of the mean of value minus bound.
    pub fn new(bound: f64, varies: bool, sensitivity: Sensitivity) -> Self {
        let games = Side::BOTH.map(|side| {
            let seen = side.mirror(bound);
            let (room_behind, room_ahead) = if varies { (1.0, 1.0) } else { (seen, 1.0 - seen) };
            let mut gap = sensitivity.gap(bound, side);
            if varies {
                // Later bounds may leave room on a side where the first leaves none.
                gap = gap.or(sensitivity.gap(1.0 - bound, side));
            }
            Games { gap, room_behind, room_ahead, against: 0.0, support: 0.0 }
        });
        Self { residuals: Moments::default(), games, prior: bound * (1.0 - bound) }
    }

    /// Settles the bets on one value and its bound, both within [0, 1].
    pub fn add(&mut self, value: f64, bound: f64) {
        let residual = residual(value, bound);
        for (side, games) in Side::BOTH.into_iter().zip(&mut self.games) {
            let (lean, outcome) = (side.sign() * self.residuals.mean(), side.sign() * residual);
            let scale = games.gap.unwrap_or(games.room_ahead);
            let spread = self.residuals.variance_with(scale * scale);
            games.against += gain(outcome, lean, spread, games.room_behind, STAKE_AGAINST);
            if let Some(gap) = games.gap {
                let (edge, spread) =
                    ((gap - lean).max(gap / 2.0), self.residuals.variance_with(self.prior));
                games.support +=
                    gain(gap - outcome, edge, spread, games.room_ahead - gap, STAKE_FOR);
            }
        }
        self.residuals.add(residual);
    }

    /// The log wealth won by betting that the mean is beyond the bound.
    pub fn against(&self, side: Side) -> f64 {
        self.games[side as usize].against
    }

    /// The log wealth won by betting that it is not a whole gap beyond.
    pub fn support(&self, side: Side) -> f64 {
        let games = &self.games[side as usize];
        games.gap.map_or(f64::INFINITY, |_| games.support)
    }

    /// Each value less its bound.
    pub fn residuals(&self) -> &Moments {
        &self.residuals
    }
}

/// The log gain on `outcome`, which is at least `-room`, of a bet sized for a mean of `edge` and a
/// variance of `spread`.
fn gain(outcome: f64, edge: f64, spread: f64, room: f64, stake: f64) -> f64 {
    if room <= 0.0 {
        // The hypothesis allows no positive outcome at all.
        return if outcome > 1e-12 { f64::INFINITY } else { 0.0 };
    }
    if edge <= 0.0 {
        return 0.0;
    }
    ((edge / (spread + edge * edge)).min(stake / room) * outcome).ln_1p()
}
