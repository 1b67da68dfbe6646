//! Cells of values that have no order: the distance between their shares, and their histogram.

use super::interface::{Counts, Distance, View, expected_shares, shares};
use crate::model::{Bin, Distribution};

/// A histogram has at most this many bars.
const BARS: usize = 48;

/// The largest error in the probability of one value. In a cell that `is_wide`, one value may have all
/// of its share and none of what it should have, or the reverse.
pub(super) fn distance(
    view: &View,
    is_wide: impl Fn(usize) -> bool,
    (counts, other): (&Counts, Option<&Counts>),
    beta: f64,
) -> Distance {
    let mut distance = Distance::default();
    let both = shares(view, counts).into_iter().zip(expected_shares(view, other));
    for (cell, (seen, due)) in both.enumerate() {
        let error = if is_wide(cell) { seen.max(due) } else { (seen - due).abs() };
        distance.observed = distance.observed.max((seen - due).abs());
        distance.include(error, other.is_none().then_some(seen), counts.draws as f64, beta);
    }
    distance
}

pub(super) fn measure(size: &str) -> String {
    format!("an error of {size} in the probability of any one value")
}

/// A bar for each cell, or for each stretch of them if they are many.
pub(super) fn picture(
    view: &View,
    event: impl Fn(std::ops::Range<usize>) -> String,
    (counts, other): (&Counts, Option<&Counts>),
) -> Distribution {
    let (expected, cells) = (expected_shares(view, other), view.cells.count());
    let bin = |start: usize| {
        let cells = start..cells.min(start + cells.div_ceil(BARS));
        Bin {
            label: event(cells.clone()),
            ends: None,
            observed: counts.of(view)[cells.clone()].iter().sum(),
            expected: counts.draws as f64 * expected[cells].iter().sum::<f64>(),
        }
    };
    let mut bins: Vec<_> = (0..cells).step_by(cells.div_ceil(BARS)).map(bin).collect();
    bins.retain(|bin| bin.observed > 0 || bin.expected > 0.0);
    Distribution { bins, ..Distribution::default() }
}
