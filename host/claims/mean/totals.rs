//! What the runs so far have shown of each item of one part, in memory that does not grow with them.

use std::sync::Arc;

use super::layout::Part;
use crate::spec::{Measure, Observation, Samples, Summary};
use crate::stats::sequential::{Bernoulli, BoundedMean, Moments, Side, UnboundedMean};

pub(super) enum Totals {
    /// Events against a fixed bound. A run costs time in proportion to its hits, not to the items.
    Counts { runs: u64, hits: Vec<u32>, bounds: Arc<[f64]> },
    /// A share in each run, or an event against a bound that varies.
    Shares(Vec<Cell<BoundedMean>>),
    /// A real number in each run.
    Means(Vec<Cell<UnboundedMean>>),
}

pub(super) struct Cell<T> {
    pub test: T,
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
        match (part.atom.measure, &first.samples) {
            (Measure::Expectation(_), _) => {
                Self::Means(bounds.iter().map(|_| Cell::new(Default::default())).collect())
            }
            (_, Samples::Events(_)) if !varies => {
                Self::Counts { runs: 0, hits: vec![0; bounds.len()], bounds: bounds.clone() }
            }
            _ => {
                let cell =
                    |&bound| Cell::new(BoundedMean::new(clamped(bound), varies, part.sensitivity));
                Self::Shares(bounds.iter().map(cell).collect())
            }
        }
    }

    pub(super) fn items(&self) -> usize {
        match self {
            Self::Counts { hits, .. } => hits.len(),
            Self::Shares(cells) => cells.len(),
            Self::Means(cells) => cells.len(),
        }
    }

    /// Takes in one run, which must have as many items as the totals.
    pub(super) fn add(&mut self, observation: &Observation) {
        match (self, &observation.samples) {
            (Self::Counts { runs, hits, .. }, samples) => {
                *runs += 1;
                if let Samples::Events(events) = samples {
                    events.iter().for_each(|&item| hits[item as usize] += 1);
                }
            }
            (Self::Shares(cells), _) => {
                add_each(cells, observation, |test, x, bound| test.add(x, clamped(bound)))
            }
            (Self::Means(cells), _) => add_each(cells, observation, UnboundedMean::add),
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
                }
            }
            Self::Shares(cells) => cells[item].estimate(cells[item].test.residuals()),
            Self::Means(cells) => cells[item].estimate(cells[item].test.residuals()),
        }
    }

    /// The items of the latest run, for a claim over items.
    pub(super) fn latest(&self, item: usize) -> Summary {
        match self {
            Self::Counts { .. } => NO_ITEMS,
            Self::Shares(cells) => cells[item].latest,
            Self::Means(cells) => cells[item].latest,
        }
    }

    /// Log evidence that the item's mean is beyond its bound on `side`.
    pub(super) fn against(&self, part: &Part<'_>, item: usize, side: Side) -> f64 {
        match self {
            Self::Counts { runs, hits, bounds } => {
                trials(*runs, hits[item], bounds[item]).against(side, part.sensitivity)
            }
            Self::Shares(cells) => cells[item].test.against(side),
            Self::Means(cells) => cells[item].test.against(side),
        }
    }

    /// Log evidence that it is not beyond it by the part's effect.
    pub(super) fn support(&self, part: &Part<'_>, item: usize, side: Side) -> f64 {
        match self {
            Self::Counts { runs, hits, bounds } => {
                trials(*runs, hits[item], bounds[item]).support(side, part.sensitivity)
            }
            Self::Shares(cells) => cells[item].test.support(side),
            Self::Means(cells) => cells[item].test.support(side, part.effect),
        }
    }
}

fn trials(runs: u64, hits: u32, bound: f64) -> Bernoulli {
    Bernoulli { hits: hits.into(), trials: runs, bound: clamped(bound) }
}

fn add_each<T>(cells: &mut [Cell<T>], observation: &Observation, add: impl Fn(&mut T, f64, f64)) {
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
        add(&mut cell.test, cell.latest.mean, bound);
        cell.values.add(cell.latest.mean);
        cell.bounds.add(bound);
    }
}

impl<T> Cell<T> {
    fn new(test: T) -> Self {
        Self { test, values: Moments::default(), bounds: Moments::default(), latest: NO_ITEMS }
    }

    fn estimate(&self, residuals: &Moments) -> Estimate {
        Estimate {
            count: self.values.count(),
            mean: self.values.mean(),
            variance: self.values.variance(),
            bound: self.bounds.mean(),
            excess: residuals.mean(),
            excess_variance: residuals.variance(),
        }
    }
}

impl Estimate {
    /// How far the mean lies beyond the bound on `side`, in standard errors.
    pub(super) fn lean(&self, side: Side) -> f64 {
        let error = (self.excess_variance / self.count as f64).sqrt();
        if self.excess == 0.0 { 0.0 } else { side.sign() * self.excess / error }
    }
}
