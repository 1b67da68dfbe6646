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
    let sizes = ladder.beside_levels(|rung| rung.size);
    let count = sizes[0].len();
    let below = sizes[0].iter().filter(|&&size| size < 0.99 * slice.low_size()).count();
    let first = below.min(count.saturating_sub(3));
    let places = ladder.table(|it| if exponential.is_some() { it.term } else { it.size }.log2());
    let power = |values: Table| Series::new(places.clone(), values).from(first).power();

    let (terms, unit) = (ladder.beside_levels(|rung| rung.term), ladder.unit());
    let mut costs = ladder.levels(&ladder.costs(Part::Whole));
    costs.iter_mut().flatten().zip(terms.iter().flatten()).for_each(|(level, term)| *level *= term);
    let shows = |row: &Vec<f64>| row[first..].iter().all(|&cost| cost > 4.0 * sweep.resolution);
    if !costs.iter().all(shows) || unit <= 0.0 {
        costs = ladder.beside_levels(|rung| rung.reading.cost.max(sweep.resolution));
    }
    let doublings = mean_at(&places, places[0].len() - 1)
        - mean_at(&places, places[0].len() - count + first);
    let unseen = match sweep.step {
        step if step > 1.0 => (1.0 + step / mean_at(&costs, count - 1)).log2() / doublings,
        _ => 0.0,
    };
    let (power, margin, allowed) = {
        let (fitted, margin) = power(costs);
        (fitted, margin + unseen, power(terms).0)
    };
    Pace { of, power, margin, allowed }
}
