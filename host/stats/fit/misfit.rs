//! Where counts are furthest from what was claimed. This explains a failure, and decides nothing.

use std::ops::Range;

use super::cells::{Cells, Sums};
use super::evidence::weighted_log;
use super::rounding::Precision;

/// A second place is worth a mention if its surprise is this far above the most that chance gives.
const WORTH_MENTION: f64 = 3.0;

/// A narrower stretch is named in place of the most surprising one if it has this share of the surprise.
const NEARLY: f64 = 0.9;

/// A stretch of cells with too many or too few draws.
#[derive(Debug, Clone, PartialEq)]
pub struct Misfit {
    /// The stretch.
    pub cells: Range<usize>,
    /// How many draws it had.
    pub observed: f64,
    /// How many it should have had, or had in the other sample.
    pub expected: f64,
    /// The log likelihood ratio of the two.
    pub surprise: f64,
}

/// The log likelihood ratio of `observed` to `expected` successes in `trials`.
pub(super) fn surprise(observed: f64, expected: f64, trials: f64) -> f64 {
    weighted_log(observed, observed / expected)
        + weighted_log(trials - observed, (trials - observed) / (trials - expected))
}

/// The worst misfit, and the worst in the other direction if that is notable. Unless the cells
/// `are_ordered`, a stretch of several means nothing, and only single cells are named.
pub fn misfits(
    cells: &Cells,
    counts: &[u64],
    precision: Precision,
    are_ordered: bool,
) -> Vec<Misfit> {
    let sums = Sums::new(counts);
    let total = sums.of(0..cells.count());
    worst(cells, are_ordered, |part| {
        let (observed, (least, most)) =
            (sums.of(part.clone()), cells.allowed(part.clone(), precision));
        let surprise = surprise(observed, observed.clamp(least * total, most * total), total);
        Misfit { observed, expected: total * cells.mass(part.clone()), surprise, cells: part }
    })
}

/// Like [`misfits`], for the first of two samples of equal size against the second.
pub fn differences(cells: &Cells, counts: [&[u64]; 2], are_ordered: bool) -> Vec<Misfit> {
    let sums = counts.map(Sums::new);
    worst(cells, are_ordered, |part| {
        let [observed, expected] = sums.each_ref().map(|sums| sums.of(part.clone()));
        let surprise = surprise(observed, observed.midpoint(expected), observed + expected);
        Misfit { observed, expected, surprise, cells: part }
    })
}

fn worst(cells: &Cells, are_ordered: bool, rate: impl Fn(Range<usize>) -> Misfit) -> Vec<Misfit> {
    let count = cells.count();
    let ends = (1..count).flat_map(|boundary| [0..boundary, boundary..count]);
    let parts = cells.splits.iter().flat_map(|split| split.parts()).chain(ends);
    // The rest of a stretch is as surprising as the stretch, and says less.
    let is_telling =
        |part: &Range<usize>| part.len() == 1 || (are_ordered && cells.mass(part.clone()) < 0.6);
    let mut rated: Vec<_> = parts.filter(is_telling).map(rate).collect();
    rated.sort_by(|one, other| other.surprise.total_cmp(&one.surprise));
    let least = rated.first().map_or(0.0, |it| NEARLY * it.surprise);
    let mass = |it: &Misfit| cells.mass(it.cells.clone());
    let nearly_worst = rated.iter().take_while(|it| it.surprise >= least);
    let Some(first) = nearly_worst.min_by(|one, other| mass(one).total_cmp(&mass(other))) else {
        return Vec::new();
    };
    let notable = (rated.len() as f64).ln() + WORTH_MENTION;
    let is_other = |it: &&Misfit| {
        (it.observed > it.expected) != (first.observed > first.expected)
            && it.cells.len() + first.cells.len() != count
    };
    let second = rated.iter().take_while(|it| it.surprise >= notable).find(is_other);
    [first].into_iter().chain(second).cloned().collect()
}
