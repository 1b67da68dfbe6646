//! What the runs so far have shown of each item of one part, in memory that does not grow with them.

use std::sync::Arc;

use super::layout::Part;
use crate::model::Method;
use crate::spec::{Observation, Samples, Summary};
use crate::stats::sequential::{Bernoulli, Limit, MeanTest, Moments, Residuals, Side};

const UNIT: [f64; 2] = [0.0, 1.0];
const UNKNOWN: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub(super) enum Totals {
    /// Events against a fixed bound. A run costs time in proportion to its hits, not to the items.
    Counts { runs: u64, hits: Vec<u32>, bounds: Arc<[f64]> },
    /// A number or a share in each run, or an event against a bound that varies.
    Means { cells: Vec<Cell>, of: Values },
}

/// What the values of a mean are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    /// Those of a probability.
    Shares,
    /// Those of an expectation, which have been true or false so far.
    Booleans,
    Numbers,
}

pub(super) struct Cell {
    pub test: MeanTest,
    range: [f64; 2],
    values: Moments,
    bounds: Moments,
    /// The items of the latest run, for a claim over items.
    latest: Summary,
}

/// One item's sample.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub count: u64,
    pub mean: f64,
    pub variance: f64,
    pub bound: f64,
    /// The mean and variance of value minus bound.
    pub excess: f64,
    pub excess_variance: f64,
    /// The least and the greatest value possible, which may be infinite.
    pub range: [f64; 2],
}

const NO_ITEMS: Summary = Summary { count: 0, mean: 0.0, variance: 0.0 };

/// A probability's bound as the tests take it.
pub(super) fn clamped(bound: f64) -> f64 {
    const ROUNDING: f64 = 1e-12;
    match bound {
        _ if bound < ROUNDING => 0.0,
        _ if bound > 1.0 - ROUNDING => 1.0,
        _ => bound,
    }
}

impl Totals {
    /// Empty totals for observations like `first`.
    pub(super) fn new(part: &Part<'_>, first: &Observation) -> Self {
        let (bounds, varies) = (&first.bounds, part.bound_varies());
        let of = match &first.samples {
            Samples::Events(_) if !varies => {
                return Self::Counts {
                    runs: 0,
                    hits: vec![0; bounds.len()],
                    bounds: bounds.clone(),
                };
            }
            _ if !part.atom.measure.is_of_number() => Values::Shares,
            _ if first.is_boolean && part.method != Method::Paper => Values::Booleans,
            _ => Values::Numbers,
        };
        let cell = |(item, &bound): (usize, &f64)| {
            let range = match (of, &first.ranges) {
                (Values::Shares | Values::Booleans, _) => UNIT,
                (Values::Numbers, Some([lows, highs])) => [lows[item], highs[item]],
                (Values::Numbers, None) => UNKNOWN,
            };
            let test = MeanTest::new(range, of.tested(bound), varies, part.sensitivity);
            let (values, bounds) = Default::default();
            Cell { test, range, values, bounds, latest: NO_ITEMS }
        };
        Self::Means { cells: bounds.iter().enumerate().map(cell).collect(), of }
    }

    pub(super) fn items(&self) -> usize {
        match self {
            Self::Counts { hits, .. } => hits.len(),
            Self::Means { cells, .. } => cells.len(),
        }
    }

    /// The item's test, unless it is of counted events.
    pub(super) fn mean_test(&self, item: usize) -> Option<&MeanTest> {
        match self {
            Self::Counts { .. } => None,
            Self::Means { cells, .. } => Some(&cells[item].test),
        }
    }

    /// The item's events, if that is what is counted.
    pub(super) fn events(&self, item: usize) -> Option<Bernoulli> {
        let Self::Counts { runs, hits, bounds } = self else { return None };
        Some(Bernoulli { hits: hits[item].into(), trials: *runs, bound: clamped(bounds[item]) })
    }

    /// Whether `observation` declares the ranges that the first run did.
    pub(super) fn has_ranges_of(&self, observation: &Observation) -> bool {
        let (Self::Means { cells, .. }, Some([lows, highs])) = (self, &observation.ranges) else {
            return true;
        };
        cells.iter().enumerate().all(|(item, cell)| cell.range == [lows[item], highs[item]])
    }

    /// Takes in one run, which must have as many items as the totals.
    pub(super) fn add(&mut self, observation: &Observation) {
        match self {
            Self::Counts { runs, hits, .. } => {
                *runs += 1;
                if let Samples::Events(events) = &observation.samples {
                    events.iter().for_each(|&item| hits[item as usize] += 1);
                }
            }
            Self::Means { cells, of } => {
                if *of == Values::Booleans && !observation.is_boolean {
                    *of = Values::Numbers;
                    for cell in cells.iter_mut() {
                        cell.range = UNKNOWN;
                        cell.test.forget_range();
                    }
                }
                add_each(cells, observation, *of);
            }
        }
    }

    pub(super) fn estimate(&self, item: usize) -> Estimate {
        match self {
            Self::Counts { runs, hits, bounds } => {
                let (count, bound) = (*runs as f64, bounds[item]);
                let mean = f64::from(hits[item]) / count.max(1.0);
                let variance = mean * (1.0 - mean) * count / (count - 1.0).max(1.0);
                Estimate {
                    count: *runs,
                    mean,
                    variance,
                    bound,
                    excess: mean - bound,
                    excess_variance: variance,
                    range: UNIT,
                }
            }
            Self::Means { cells, .. } => {
                let Cell { test, range, values, bounds, .. } = &cells[item];
                let residuals = test.residuals().moments();
                Estimate {
                    count: values.count(),
                    mean: values.mean(),
                    variance: values.variance(),
                    bound: bounds.mean(),
                    excess: residuals.mean(),
                    excess_variance: residuals.variance(),
                    range: *range,
                }
            }
        }
    }

    /// How far the item's mean lies beyond its bound on `side`, in standard errors.
    pub(super) fn lean(&self, item: usize, side: Side) -> f64 {
        let mut estimate = self.estimate(item);
        if let Some(Bernoulli { bound, .. }) = self.events(item) {
            // The promised variance, since an item that never varies would have none of its own.
            estimate.excess = estimate.mean - bound;
            // The floor keeps items that are promised never to occur in the order of how often they do.
            estimate.excess_variance = (bound * (1.0 - bound)).max(f64::MIN_POSITIVE.sqrt());
        }
        let error = (estimate.excess_variance / estimate.count as f64).sqrt();
        if estimate.excess == 0.0 { 0.0 } else { side.sign() * estimate.excess / error }
    }

    /// What tells how far beyond its bound the item's mean can be, on `side`.
    pub(super) fn limit(&self, item: usize, side: Side) -> Limit {
        match self {
            Self::Counts { runs, hits, bounds } => {
                let bound = clamped(bounds[item]);
                let residuals = Residuals::of_events(hits[item].into(), *runs, bound);
                Limit { residuals, side, room: 1.0 - side.mirror(bound) }
            }
            Self::Means { cells, .. } => {
                let test = &cells[item].test;
                Limit { residuals: *test.residuals(), side, room: test.room(side) }
            }
        }
    }

    /// The items of the latest run, for a claim over items.
    pub(super) fn latest(&self, item: usize) -> Summary {
        match self {
            Self::Counts { .. } => NO_ITEMS,
            Self::Means { cells, .. } => cells[item].latest,
        }
    }

    /// Log evidence that the item's mean is not beyond its bound by the gap.
    pub(super) fn support(&self, part: &Part<'_>, item: usize, side: Side) -> f64 {
        let of_events = || self.events(item).map(|it| it.support(side, part.sensitivity));
        self.mean_test(item)
            .map(|it| it.support(side, part.effect))
            .or_else(of_events)
            .unwrap_or(0.0)
    }

    /// That gap, unless there is no room for one.
    pub(super) fn gap(&self, part: &Part<'_>, item: usize, side: Side) -> Option<f64> {
        match self.mean_test(item) {
            Some(test) => test.gap(side, part.effect),
            None => part.sensitivity.gap(self.events(item)?.bound, side),
        }
    }
}

impl Values {
    /// `bound` as the test takes it.
    fn tested(self, bound: f64) -> f64 {
        if self == Self::Shares { clamped(bound) } else { bound }
    }
}

fn add_each(cells: &mut [Cell], observation: &Observation, of: Values) {
    let one = |mean| Summary { count: 1, mean, variance: 0.0 };
    match &observation.samples {
        Samples::Events(events) => {
            cells.iter_mut().for_each(|cell| cell.latest = one(0.0));
            events.iter().for_each(|&item| cells[item as usize].latest = one(1.0));
        }
        Samples::Numbers(values) => {
            cells.iter_mut().zip(values).for_each(|(cell, &x)| cell.latest = one(x))
        }
        Samples::Summaries(runs) => {
            cells.iter_mut().zip(runs).for_each(|(cell, &run)| cell.latest = run)
        }
    }
    // A run whose range was empty says nothing.
    for (cell, &bound) in
        cells.iter_mut().zip(&*observation.bounds).filter(|(cell, _)| cell.latest.count > 0)
    {
        cell.test.add(cell.latest.mean, of.tested(bound));
        cell.values.add(cell.latest.mean);
        cell.bounds.add(bound);
    }
}
