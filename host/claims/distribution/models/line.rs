//! Cells on the line of numbers: their names, the Kolmogorov distance, and their plots.

use std::ops::Range;

use super::interface::{Counts, Distance, View, expected_shares, shares};
use crate::model::{Bin, Distribution, phrase};
use crate::value::Number;

/// A histogram has about this many bars.
const BARS: f64 = 48.0;

/// A histogram leaves out this share at each end, and whatever lies this many times the distance
/// between the quartiles beyond them.
const TAIL_LEFT_OUT: f64 = 1e-4;
const FURTHEST_SHOWN: f64 = 5.0;

/// A Q-Q plot has this many points on each side of the median, and ends where this many draws are left.
const QUANTILES: i32 = 24;
const DRAWS_BEYOND: f64 = 5.0;

pub(super) struct Line {
    /// The greatest value of each cell, less `origin`. The last may be infinite.
    pub tops: Vec<f64>,
    /// The least value of the first cell, likewise.
    pub bottom: f64,
    /// For each cell, whether it holds more than one value.
    pub is_wide: Vec<bool>,
    pub is_whole: bool,
    /// Whole numbers are counted from here, so that floats can tell apart those beyond 2^53.
    pub origin: i128,
}

impl Line {
    /// The cell that holds `x`, which is less `origin` already.
    #[inline]
    pub(super) fn cell(&self, x: f64) -> u32 {
        self.tops[..self.tops.len() - 1].partition_point(|&top| top < x) as u32
    }

    pub(super) fn event(&self, cells: Range<usize>) -> String {
        let (top, before) = (self.tops[cells.end - 1], cells.start.checked_sub(1));
        let Some(before) = before.map(|cell| self.tops[cell]) else {
            let is_one = cells.len() == 1 && !self.is_wide[0];
            return format!("{} {}", if is_one { "at" } else { "up to" }, self.name(top));
        };
        if cells.len() == 1 && !self.is_wide[cells.start] && top.is_finite() {
            format!("at {}", self.name(top))
        } else if cells.end == self.tops.len() {
            format!("above {}", self.name(before))
        } else if self.is_whole && before.floor() == top.floor() {
            format!("between {} and {}", self.name(top), self.name(top.ceil()))
        } else if self.is_whole {
            format!("from {} to {}", self.name(before.floor() + 1.0), self.name(top))
        } else {
            let (from, to) = match (self.name(before), self.name(top)) {
                (from, to) if from == to => phrase::distinct(before, top),
                names => names,
            };
            format!("from {from} to {to}")
        }
    }

    /// `x` with the digits that it takes to tell its place within the law.
    fn name(&self, x: f64) -> String {
        if self.is_whole && x.abs() < 1e30 {
            return Number::from_whole(self.origin + x.floor() as i128).to_string();
        }
        let spread = self.tops[(self.tops.len() - 1) * 3 / 4] - self.tops[self.tops.len() / 4];
        match (3.0 - spread.log10()).clamp(0.0, 20.0) {
            decimals if x.abs() > 10.0 * spread && (1e-3..1e15).contains(&x.abs()) => {
                format!("{x:.*}", decimals as usize)
            }
            _ => phrase::number(x),
        }
    }

    /// The Kolmogorov distance. Within a wide cell both functions may be anywhere between their
    /// values at its ends, so the bound takes the worst.
    pub(super) fn distance(
        &self,
        view: &View,
        (counts, other): (&Counts, Option<&Counts>),
        beta: f64,
    ) -> Distance {
        let (observed, expected) = (shares(view, counts), expected_shares(view, other));
        let slack = |boundary| match other {
            Some(_) => 0.0,
            None => view.cells.slack(boundary, counts.precision),
        };
        let (mut distance, mut seen, mut due) = (Distance::default(), 0.0, 0.0);
        let draws = counts.draws as f64;
        for (cell, &is_wide) in self.is_wide.iter().enumerate() {
            let (seen_before, due_before) = (seen, due);
            (seen, due) = (seen + observed[cell], due + expected[cell]);
            let rounding = slack(cell).max(slack(cell + 1));
            let errors = match is_wide {
                true => [(seen - due_before, seen), (due - seen_before, seen_before)],
                false => [(seen - due, seen), (due - seen, seen)],
            };
            for (error, share) in errors {
                // An error within the least slack is counted in full, so that it is not rounded away.
                let error = if rounding < 1e-5 { error } else { (error - rounding).max(0.0) };
                distance.include(error, other.is_none().then_some(share), draws, beta);
            }
            distance.observed = distance.observed.max((seen - due).abs());
            distance.rounding = distance.rounding.max(rounding);
        }
        // Where floats are too coarse for the law, a constant would pass for it.
        if distance.rounding > 0.25 && observed.contains(&1.0) {
            distance.most = 1.0;
        }
        distance
    }

    pub(super) fn picture(
        &self,
        view: &View,
        counts: &Counts,
        other: Option<&Counts>,
    ) -> Distribution {
        let (observed, expected) = (shares(view, counts), expected_shares(view, other));
        let draws = counts.draws as f64;
        let least_share = (DRAWS_BEYOND / draws).clamp(1e-6, 0.25);
        let pair = |step: i32| {
            let odds = least_share.powf(-f64::from(step) / f64::from(QUANTILES));
            let share = odds / (1.0 + odds);
            [&expected, &observed].map(|shares| self.quantile(shares, share) + self.origin as f64)
        };
        let mut quantiles: Vec<_> = (-QUANTILES..=QUANTILES).map(pair).collect();
        quantiles.retain(|pair| pair.iter().all(|it| it.is_finite()));
        quantiles.dedup();
        let bin = |cells: Range<usize>| {
            let ends = [self.border(cells.start), self.border(cells.end)];
            Bin {
                label: self.event(cells.clone()),
                ends: Some(ends.map(|end| end + self.origin as f64)),
                observed: counts.of(view)[cells.clone()].iter().sum(),
                expected: draws * expected[cells].iter().sum::<f64>(),
            }
        };
        let bins = self.bars(&expected).into_iter().map(bin).collect();
        Distribution { bins, quantiles, ..Distribution::default() }
    }

    /// Where a plot draws the boundary before `cell`.
    fn border(&self, cell: usize) -> f64 {
        match (cell.checked_sub(1), self.is_whole) {
            (Some(before), true) => self.tops[before].floor() + 0.5,
            (Some(before), false) => self.tops[before],
            (None, true) => self.bottom - 0.5,
            (None, false) => self.bottom,
        }
    }

    /// The value below which `share` of the probability lies, taking it to be even within a cell.
    fn quantile(&self, shares: &[f64], mut share: f64) -> f64 {
        let holds = |&cell: &usize| {
            share -= shares[cell];
            share <= 0.0
        };
        let cell = (0..self.tops.len()).find(holds).unwrap_or(self.tops.len() - 1);
        match (self.border(cell), self.tops[cell]) {
            (from, to) if to.is_infinite() => from,
            (from, to) if from.is_infinite() || !self.is_wide[cell] => to,
            (from, to) => to + (to - from) * share / shares[cell],
        }
    }

    /// Stretches of cells that are about equally wide.
    fn bars(&self, expected: &[f64]) -> Vec<Range<usize>> {
        let [least, lower, upper, most] =
            [TAIL_LEFT_OUT, 0.25, 0.75, 1.0 - TAIL_LEFT_OUT].map(|it| self.quantile(expected, it));
        let reach = if upper > lower { FURTHEST_SHOWN * (upper - lower) } else { f64::INFINITY };
        let (least, most) = (least.max(lower - reach), most.min(upper + reach));
        let is_shown = |&cell: &usize| {
            let (from, to) = (self.border(cell), self.border(cell + 1));
            to >= least && from <= most && (to - from).is_finite()
        };
        let mut bars: Vec<Range<usize>> = Vec::new();
        let width = |bar: &Range<usize>| self.border(bar.end) - self.border(bar.start);
        for cell in (0..self.tops.len()).filter(is_shown) {
            match bars.last_mut() {
                Some(bar) if width(bar) < (most - least) / BARS => bar.end = cell + 1,
                _ => bars.push(cell..cell + 1),
            }
        }
        bars.retain(|bar| width(bar) > 0.0);
        bars
    }
}
