//! How much of an experiment's budget a check may use.
//!
//! The checks of an experiment share its runs, and so its budget. Each stops at a share that follows
//! from its own evidence alone.

use super::part_test::PartTest;
use super::totals::Totals;
use crate::model::Budget;
use crate::spec::{Measure, Relation};
use crate::stats::normal_quantile;
use crate::stats::sequential::Side;

/// The share for a check that leans the wrong way, is undecided, or is looking for rare values.
pub(super) const LEANING: f64 = 2.0;

/// The share for a mean that has slack but no known range, since a rare value can still break it.
const SLACK_BUT_UNBOUNDED: f64 = 0.25;

/// A true claim that is at its bound leans the wrong way with about this chance, at any one look.
const CHANCE_OF_LEANING: f64 = 0.12;

/// A claim has slack once its bound itself is ruled out at this level.
const SLACK_LEVEL: f64 = 1e-4;

/// An experiment's budget, and the work so far.
#[derive(Debug, Clone, Copy)]
pub(super) struct Purse {
    pub budget: Budget,
    pub spent: f64,
    /// How many runs a check has had.
    pub runs: u64,
}

impl Purse {
    /// Whether a `share` of the budget reaches to `runs` runs, if it counts from the work `since`.
    pub(super) fn reaches(self, runs: u64, since: f64, share: f64) -> bool {
        let spent_by_then = self.spent * runs as f64 / self.runs as f64;
        self.budget.times(share).covers(spent_by_then - since)
    }
}

/// The share that a part which has passed may use on smaller effects.
pub(super) fn share(test: &PartTest<'_>) -> f64 {
    let (part, Some(totals)) = (test.part, test.totals()) else { return 0.0 };
    let is_one_sample = test.calibrated().is_some_and(|judge| judge.across_items);
    if !part.refines || is_one_sample || part.atom.relation == Relation::Unequal {
        return 0.0;
    }
    if part.atom.measure == Measure::Always {
        return 1.0;
    }
    if test.calibrated().is_some_and(|judge| judge.pool_leans()) {
        return LEANING;
    }
    let tests = (totals.items() * part.sides().len()) as f64;
    let leaning = normal_quantile(1.0 - CHANCE_OF_LEANING / tests);
    let mut most = 0.0;
    for item in (0..totals.items()).filter(|&item| part.edge(&totals.estimate(item)).is_none()) {
        for &side in part.sides() {
            if totals.lean(item, side) > leaning || totals.items() == 1 && is_doubled(totals, side)
            {
                return LEANING;
            } else if most < 1.0 {
                most = share_of_side(totals, item, side).max(most);
            }
        }
    }
    most
}

/// Whether a rare rate has been twice its bound, as one event can make it while the spread is wide.
fn is_doubled(totals: &Totals, side: Side) -> bool {
    totals.limit(0, side).residuals.excess(side) > totals.limit(0, side.other()).room
}

fn share_of_side(totals: &Totals, item: usize, side: Side) -> f64 {
    let limit = totals.limit(item, side);
    match limit.room {
        0.0 => 0.0,
        _ if !limit.rules_out(0.0, -SLACK_LEVEL.ln()) => 1.0,
        ..f64::INFINITY => 0.0,
        // A value that has never varied shows nothing of how far its rare values go.
        _ if limit.residuals.moments().variance() == 0.0 => 1.0,
        _ => SLACK_BUT_UNBOUNDED,
    }
}
