//! One test for a small bias that is spread over many items.

use super::{Side, log_mixture};

/// The shares of wealth that the mixed gamblers stake: high when items are independent, low when
/// they move together.
const STAKES: [f64; 3] = [0.9, 0.3, 0.08];

/// Bets, run by run, that each item will lean the way it has leaned in earlier runs.
///
/// A run's outcome is Σ wᵢ·(xᵢ − pᵢ), with xᵢ = 1 if item i's event happened and the weights wᵢ
/// fixed beforehand. If every claim is true its mean is at most 0, under any dependence between
/// the items, and it is bounded below; so wealth is an exact test.
#[derive(Debug, Clone, Default)]
pub struct Pooled {
    weights: Vec<f64>,
    /// Σ wᵢ·pᵢ.
    expected: f64,
    /// The most that one run's outcome can fall below 0.
    worst: f64,
    wealth: [f64; STAKES.len()],
}

impl Pooled {
    /// Weighs each item by how far its share so far lies beyond its bound, on the given `sides`.
    pub fn reweigh(&mut self, shares_and_bounds: impl Iterator<Item = (f64, f64)>, sides: &[Side]) {
        self.weights.clear();
        (self.expected, self.worst) = (0.0, 0.0);
        for (share, bound) in shares_and_bounds {
            let lean = share - bound;
            let side = if lean > 0.0 { Side::Above } else { Side::Below };
            let weight = if sides.contains(&side) { lean } else { 0.0 };
            self.weights.push(weight);
            self.expected += weight * bound;
            self.worst += weight.abs() * side.mirror(bound);
        }
    }

    /// Settles the bets on a run in which the events of the items `hits` happened.
    pub fn add(&mut self, hits: &[u32]) {
        if self.worst > 0.0 {
            let sum: f64 = hits.iter().map(|&item| self.weights[item as usize]).sum();
            let outcome = (sum - self.expected) / self.worst;
            for (wealth, stake) in self.wealth.iter_mut().zip(STAKES) {
                *wealth += (stake * outcome).ln_1p();
            }
        }
    }

    /// The log wealth so far.
    pub fn against(&self) -> f64 {
        log_mixture(&self.wealth.map(|wealth| (1.0 / STAKES.len() as f64, wealth)))
    }
}
