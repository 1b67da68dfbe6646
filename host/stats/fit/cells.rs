//! Cells of known probability, and the tree that halves them again and again.

use std::ops::Range;

use super::rounding::{GRAIN, Precision};

/// Cells in a row. Boundary i lies before cell i.
#[derive(Debug, Clone)]
pub struct Cells {
    /// The probability below each boundary, from 0 to 1.
    below: Vec<f64>,
    /// The probability that rounding can move across each boundary, by [`Precision`]. Empty for none.
    blur: Vec<[f64; 2]>,
    /// The likeliest first, so that the first few make a coarse partition.
    pub(super) splits: Vec<Split>,
    /// The splits at the two ends, in the same order.
    pub(super) tails: Vec<Split>,
}

/// The cells `start..end`, in two parts of about the same probability.
#[derive(Debug, Clone, Copy)]
pub(super) struct Split {
    pub start: usize,
    pub middle: usize,
    pub end: usize,
}

impl Split {
    pub(super) fn parts(self) -> [Range<usize>; 2] {
        [self.start..self.middle, self.middle..self.end]
    }
}

impl Cells {
    /// At least one cell, with probabilities in proportion to `weights`.
    pub fn weighted(weights: impl IntoIterator<Item = f64>) -> Self {
        let mut below = vec![0.0];
        weights.into_iter().for_each(|weight| below.push(below[below.len() - 1] + weight));
        let total = below[below.len() - 1];
        Self::new(below.into_iter().map(|sum| sum / total).collect(), Vec::new())
    }

    /// So many cells, all as likely.
    pub fn even(count: usize) -> Self {
        Self::weighted(std::iter::repeat_n(1.0, count))
    }

    /// The same cells, of which nothing is claimed while all draws are 32-bit floats.
    pub fn only_for_doubles(self) -> Self {
        Self { blur: vec![[1.0, 0.0]; self.count()], ..self }
    }

    pub(super) fn new(below: Vec<f64>, blur: Vec<[f64; 2]>) -> Self {
        let count = below.len() - 1;
        let (mut splits, mut pending) = (Vec::new(), vec![(0, count)]);
        while let Some((start, end)) = pending.pop() {
            if end - start > 1 {
                let half = below[start].midpoint(below[end]);
                let after = start + 1 + below[start + 1..end - 1].partition_point(|&it| it < half);
                let is_too_far = after > start + 1 && half - below[after - 1] < below[after] - half;
                let middle = after - usize::from(is_too_far);
                splits.push(Split { start, middle, end });
                pending.extend([(start, middle), (middle, end)]);
            }
        }
        let mass = |split: &Split| below[split.end] - below[split.start];
        splits.sort_by(|left, right| mass(right).total_cmp(&mass(left)));
        let tails = splits.iter().filter(|it| it.start == 0 || it.end == count).copied().collect();
        Self { below, blur, splits, tails }
    }

    /// How many cells there are.
    pub fn count(&self) -> usize {
        self.below.len() - 1
    }

    /// The probability of these cells together.
    pub fn mass(&self, cells: Range<usize>) -> f64 {
        self.below[cells.end] - self.below[cells.start]
    }

    /// The most by which a correct sampler may miss the probability below `boundary`.
    pub fn slack(&self, boundary: usize, precision: Precision) -> f64 {
        if boundary == 0 || boundary == self.count() {
            return 0.0;
        }
        GRAIN + self.blur.get(boundary).map_or(0.0, |blur| blur[precision as usize])
    }

    /// The least and the most probability that a correct sampler gives these cells.
    pub(super) fn allowed(&self, cells: Range<usize>, precision: Precision) -> (f64, f64) {
        let slack = self.slack(cells.start, precision) + self.slack(cells.end, precision);
        let mass = self.mass(cells);
        ((mass - slack).max(0.0), (mass + slack).min(1.0))
    }

    /// At most `parts` stretches of cells, in order, that cover all and are about as likely.
    pub fn coarsened(&self, parts: usize) -> Vec<Range<usize>> {
        self.cut(&self.splits[..self.splits.len().min(parts - 1)])
    }

    /// The stretches of cells that `splits` leave.
    pub(super) fn cut(&self, splits: &[Split]) -> Vec<Range<usize>> {
        let mut boundaries: Vec<_> =
            splits.iter().map(|it| it.middle).chain([0, self.count()]).collect();
        boundaries.sort_unstable();
        boundaries.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }
}

/// Counts of cells, summed so that any stretch takes one subtraction.
pub(super) struct Sums(Vec<f64>);

impl Sums {
    pub(super) fn new(counts: &[u64]) -> Self {
        let (mut sums, mut sum) = (Vec::with_capacity(counts.len() + 1), 0);
        sums.push(0.0);
        for count in counts {
            sum += count;
            sums.push(sum as f64);
        }
        Self(sums)
    }

    pub(super) fn of(&self, cells: Range<usize>) -> f64 {
        self.0[cells.end] - self.0[cells.start]
    }
}
