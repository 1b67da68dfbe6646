//! Cuts the line into cells under a law, so that a draw needs a search and no special function.

use super::cells::Cells;
use super::rounding::{GRAIN, Precision};
use crate::stats::law::{ACCURACY, Law, halfway};

/// The cells at the two ends are halved until they are this unlikely. Beyond, the slack hides all.
const LEAST_TAIL: f64 = 2.0 * GRAIN;

/// A cut may miss the middle of its cell by this share of the cell's probability.
const TOLERANCE: f64 = 1.0 / 64.0;

/// The cells of a law: each holds the values above one edge, up to and with the next.
#[derive(Debug, Clone)]
pub struct Edges {
    /// The greatest value of each cell. The last may be infinite.
    pub tops: Vec<f64>,
    /// For each cell, whether it holds more than one value, rounding apart.
    pub is_wide: Vec<bool>,
    /// Their probabilities.
    pub cells: Cells,
}

/// A value, and the probability of at most that value.
#[derive(Debug, Clone, Copy)]
struct Point {
    x: f64,
    below: f64,
}

impl Edges {
    /// About `count` cells of equal probability, and ever smaller ones in the tails. The error is a
    /// value at which the law's function falls or has no value.
    pub fn new(law: &Law<'_>, count: usize) -> Result<Self, f64> {
        let before = if law.is_whole { law.low - 1.0 } else { law.low.next_down() };
        let mut left = Point { x: before, below: 0.0 };
        let mut pending = vec![Point { x: law.high, below: 1.0 }];
        let (mut tops, mut is_wide, mut below) = (Vec::new(), Vec::new(), vec![0.0]);
        while let Some(&right) = pending.last() {
            let is_tail = tops.is_empty() || pending.len() == 1;
            let least = if is_tail { LEAST_TAIL } else { 1.5 / count as f64 };
            let is_small = right.below - left.below < least;
            match if is_small { None } else { cut(law, left, right)? } {
                Some(middle) => pending.push(middle),
                None => {
                    is_wide.push(is_small && !(law.is_whole && right.x - left.x == 1.0));
                    tops.push(right.x);
                    below.push(right.below);
                    left = right;
                    pending.pop();
                }
            }
        }
        let inner = tops.iter().zip(&below[1..]).map(|(&x, &below)| blur(law, Point { x, below }));
        let blurs = [[0.0; 2]].into_iter().chain(inner).collect();
        Ok(Self { tops, is_wide, cells: Cells::new(below, blurs) })
    }
}

/// A point near the middle of the probability between two others, unless that is all at one value.
fn cut(law: &Law<'_>, left: Point, right: Point) -> Result<Option<Point>, f64> {
    let point = |x: f64| {
        let below = law.at_most(x);
        let is_in_order = below >= left.below - ACCURACY && below <= right.below + ACCURACY;
        if is_in_order { Ok(Point { x, below }) } else { Err(x) }
    };
    let (target, mass) = (left.below.midpoint(right.below), right.below - left.below);
    let (mut low, mut high) = (left, right);
    // Interpolation finds most cuts at once, and halving in between makes sure of the rest.
    for interpolates in [true, false].into_iter().cycle() {
        let share = (target - low.below) / (high.below - low.below);
        let guesses = [low.x + share * (high.x - low.x), halfway(low.x, high.x), low.x + 1.0];
        let guesses = guesses.into_iter().skip(usize::from(!interpolates));
        let mut guesses = guesses.map(|x| if law.is_whole { x.floor() } else { x });
        let Some(x) = guesses.find(|&x| low.x < x && x < high.x) else { break };
        match point(x)? {
            found if (found.below - target).abs() <= TOLERANCE * mass => return Ok(Some(found)),
            found if found.below < target => low = found,
            found => high = found,
        }
    }
    // One value holds the middle. A real one is cut off from afar, so that rounding cannot cross the cut.
    let mut sides = vec![low, high];
    if !law.is_whole {
        let (from, to) = Precision::Single.around(high.x);
        let clear = [2.0 * from - high.x, 2.0 * to - high.x].into_iter();
        sides =
            clear.filter(|&x| left.x < x && x < right.x).map(point).collect::<Result<_, _>>()?;
    }
    sides.retain(|side| left.below < side.below && side.below < right.below);
    let miss = |side: &Point| (side.below - target).abs();
    Ok(sides.into_iter().min_by(|one, other| miss(one).total_cmp(&miss(other))))
}

/// The probability that rounding can move across `edge`, for each precision.
fn blur(law: &Law<'_>, edge: Point) -> [f64; 2] {
    let at = |precision: Precision| {
        if law.is_whole && precision.counts_to(edge.x) {
            return 0.0;
        }
        let (from, to) = precision.around(edge.x);
        (edge.below - law.at_most(from)).max(law.at_most(to) - edge.below).max(0.0)
    };
    let single = at(Precision::Single);
    [single, if single < GRAIN { single } else { at(Precision::Double) }]
}
