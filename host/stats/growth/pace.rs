//! The growth of a whole cost as a power, with the resolution of that figure.

use super::ladder::{Ladder, Table};
use super::series::{Series, mean_at};
use super::slice::Scale;
use super::{Part, Sweep};

/// Growth in one parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Pace {
    /// What it is a power of: `n`, `(1/epsilon)` or `(2^k)`.
    pub of: String,
    /// The power that fits best.
    pub power: f64,
    /// The half width of its 95% interval.
    pub margin: f64,
    /// The part of that which is noise, and which more runs would lessen.
    pub noise: f64,
    /// The power that fits the formula over the same sizes.
    pub allowed: f64,
}

impl Pace {
    /// Whether noise, or the meter's resolution, leaves a further factor of the square root possible.
    pub fn is_blurred(&self) -> bool {
        self.margin >= 0.25 && self.power + self.margin >= self.allowed + 0.5
    }
}

/// The pace of the cost above start-up, or of all of it if the meter shows none, in the given range.
pub(super) fn pace(ladder: &Ladder<'_>, sweep: &Sweep<'_>) -> Pace {
    let slice = ladder.plan.slice;
    let exponential = slice.term.filter(|_| slice.doubling_units().is_some());
    let name = &sweep.axes[slice.axis].name;
    let of = match (exponential, slice.scale) {
        (Some(term), _) => format!("({})", sweep.terms[term]),
        (None, Scale::Up(_)) => name.clone(),
        (None, Scale::Down) => format!("(1/{name})"),
    };
    let terms = ladder.beside_levels(|rung| rung.term);
    let (count, mut first) = (terms[0].len(), ladder.first_in_range());
    let mut costs = ladder.levels(&ladder.costs(Part::Whole));
    costs.iter_mut().flatten().zip(terms.iter().flatten()).for_each(|(level, term)| *level *= term);
    let shows = |at: &usize| costs.iter().all(|row| row[*at] > 2.0 * sweep.resolution);
    match (first..count).rev().take_while(shows).last() {
        Some(shown) if shown + 1 < count && (shown == first || sweep.step > 1.0) => first = shown,
        _ => costs = ladder.beside_levels(|rung| rung.reading.cost.max(sweep.resolution)),
    }
    let places =
        ladder.beside_levels(|it| if exponential.is_some() { it.term } else { it.size }.log2());
    let doublings = mean_at(&places, count - 1) - mean_at(&places, first);
    // Rounding to the meter's step moves a cost by up to half a step.
    let unseen = (1.0 + (sweep.step - 1.0) / 2.0 / mean_at(&costs, first)).log2() / doublings;
    let power = |values: Table| Series::new(places.clone(), values).from(first).power();
    let ((mut power, mut noise), (allowed, _)) = (power(costs), power(terms.clone()));
    // An anchor that lies before a change of slope makes the cost look steeper than its increments do.
    if slice.term.is_some() && count - first >= 3 && sweep.step == 1.0 {
        let mut costs = ladder.margins(&ladder.costs(Part::Whole), 1);
        let terms = terms.iter().flat_map(|row| &row[1..]);
        costs.iter_mut().flatten().zip(terms).for_each(|(margin, term)| *margin *= term);
        let all_rise = costs.iter().all(|row| row[first..].iter().all(|&cost| cost > 0.0));
        let by_increments = Series::new(places, costs).from(first).power();
        if all_rise && power > allowed + 0.1 && by_increments.0 + by_increments.1 < power - noise {
            (power, noise) = by_increments;
        }
    }
    Pace { of, power, margin: noise + unseen, noise, allowed }
}
