//! A variance as the mean of something else, so that the tests of a mean serve for it.
//!
//! Half the squared difference of two independent values has their variance as its mean, whatever
//! their law and its mean. So runs are taken in pairs. Over items, each run gives its items' variance.

use std::sync::Arc;

use super::layout::Part;
use crate::spec::{Observation, Samples, Summary};

/// For each item, the first value of a pair, while it waits for the second.
#[derive(Default)]
pub(super) struct Pairs(Vec<Option<f64>>);

impl Pairs {
    /// What `observation` of a number shows of its variance.
    pub(super) fn of(&mut self, part: &Part<'_>, observation: Observation) -> Observation {
        let runs = match &observation.samples {
            Samples::Numbers(values) => values.iter().map(|&value| summary(Some(value))).collect(),
            Samples::Summaries(runs) => runs.clone(),
            Samples::Events(_) => return observation,
        };
        self.0.resize(runs.len(), None);
        let estimate = |(run, waiting): (&Summary, &mut Option<f64>)| match run.count {
            0 => None,
            count if part.has_items() => (count > 1).then_some(run.variance),
            _ => match waiting.take() {
                Some(first) if first.is_finite() => Some((first - run.mean).powi(2) / 2.0),
                Some(_) => Some(f64::INFINITY),
                None => waiting.replace(run.mean),
            },
        };
        let samples =
            Samples::Summaries(runs.iter().zip(&mut self.0).map(estimate).map(summary).collect());
        let most = |item: usize| match &observation.ranges {
            Some([lows, highs]) => (highs[item] - lows[item]).powi(2) / 2.0,
            None => f64::INFINITY,
        };
        let ranges: [Arc<[f64]>; 2] =
            [vec![0.0; runs.len()].into(), (0..runs.len()).map(most).collect()];
        Observation { samples, ranges: Some(ranges), is_boolean: false, ..observation }
    }
}

fn summary(value: Option<f64>) -> Summary {
    Summary { count: value.is_some().into(), mean: value.unwrap_or(0.0), variance: 0.0 }
}
