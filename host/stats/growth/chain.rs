//! The sizes at which a slice is measured. A *chain* is a series of sizes that double. A table that
//! doubles, padding to a power of two and the cutoff of a recursion then look alike at each of them.

use std::f64::consts::GOLDEN_RATIO;

use super::constants::{ANCHOR_RATIO, DOUBLINGS};
use super::slice::{Scale, Slice};

/// From this size on, rounding once and doubling exactly loses little of the range.
const EXACT_FROM: f64 = 8.0;

/// The ways to choose sizes, from the best to the one that no subject can refuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each chain ends at another size.
    Offsets,
    /// All chains end at the top of the range, for a subject that takes only powers of two.
    Aligned,
    /// The values of the spec, in ordinary runs.
    Given,
}

/// How one size of a chain follows from the one before it.
#[derive(Clone, Copy)]
enum Stride {
    Doubling,
    /// So many units, where that doubles the term, as for `2^k`.
    Units(f64),
}

/// Gives the sizes of the chains of one slice.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub slice: &'a Slice,
    pub layout: Layout,
    stride: Stride,
    steps: u32,
}

impl<'a> Plan<'a> {
    /// It is `None` if the sizes are too small to double twice.
    pub fn new(slice: &'a Slice, layout: Layout) -> Option<Self> {
        let stride = slice.doubling_units().map_or(Stride::Doubling, Stride::Units);
        let steps_down_to = |size: f64| match stride {
            Stride::Doubling => (slice.top_size() / size).log2() as u32,
            Stride::Units(units) => ((slice.top_size() - size) / units) as u32,
        };
        let fewest = DOUBLINGS.0 + u32::from(slice.has_logarithm);
        let mut steps = steps_down_to(slice.low_size()).clamp(fewest, DOUBLINGS.1);
        if slice.whole {
            steps = steps.min(steps_down_to(least_size(slice) + f64::from(slice.term.is_some())));
        }
        let is_shifted = matches!(slice.scale, Scale::Up(shift) if shift != 0.0);
        let is_possible = layout == Layout::Given || (steps >= 2 && !is_shifted);
        is_possible.then_some(Self { slice, layout, stride, steps })
    }

    /// The sizes of chain `number`, in ascending order. If the slice has a term, the first is the
    /// *anchor*, at which the start-up cost is read.
    pub fn sizes(&self, number: usize) -> Vec<f64> {
        let slice = self.slice;
        if self.layout == Layout::Given {
            let every = slice.points.len().div_ceil(DOUBLINGS.1 as usize + 2);
            let spread = slice.points.iter().rev().step_by(every).rev();
            return spread.map(|point| slice.size(point)).collect();
        }
        let mut sizes = self.rungs(number);
        let anchor = match self.stride {
            Stride::Units(units) => (sizes[0] - units * ANCHOR_RATIO.log2()).max(least_size(slice)),
            _ if slice.whole => (sizes[0] / ANCHOR_RATIO).floor().max(least_size(slice)),
            // A real parameter is often a chance, which has little room.
            Stride::Doubling => sizes[0] / 2.0,
        };
        sizes.splice(..0, slice.term.map(|_| anchor));
        sizes
    }

    fn rungs(&self, number: usize) -> Vec<f64> {
        let (slice, below) = (self.slice, (0..=self.steps).rev().map(f64::from));
        if let Stride::Units(units) = self.stride {
            return below.map(|steps| slice.top_size() - steps * units).collect();
        }
        // Multiples of the golden ratio spread evenly over one doubling, however many they are.
        let room = ((slice.top_size() / slice.low_size()).log2() / 2.0).min(1.0);
        let offset = (number as f64 * GOLDEN_RATIO).fract() * room;
        let offset = if self.layout == Layout::Offsets { offset } else { 0.0 };
        let (top, span) = (slice.top_size() / offset.exp2(), f64::from(self.steps).exp2());
        if !slice.whole {
            return below.map(|steps| top / steps.exp2()).collect();
        }
        let top = if top / span >= EXACT_FROM { (top / span).floor() * span } else { top };
        let least = least_size(slice) + f64::from(slice.term.is_some());
        let rung =
            |(place, steps): (u32, f64)| (top / steps.exp2()).round().max(least + f64::from(place));
        (0..).zip(below).map(rung).collect()
    }

    /// The size that follows `size` beyond the range.
    pub fn after(&self, size: f64) -> Option<f64> {
        (self.layout != Layout::Given).then_some(match self.stride {
            Stride::Doubling => 2.0 * size,
            Stride::Units(units) => size + units,
        })
    }

    /// The place of `size` on a scale that rises by 1 from each size of a chain to the next.
    pub fn place(&self, size: f64) -> f64 {
        match self.stride {
            Stride::Doubling => size.log2(),
            Stride::Units(units) => size / units,
        }
    }
}

/// The logarithm of 1 is 0, which nothing can be divided by.
fn least_size(slice: &Slice) -> f64 {
    if slice.has_logarithm { 2.0 } else { 1.0 }
}
