//! A subject, what is claimed of it, and the rates that the default method must reach.

use std::fmt;

use axprof_host::internal::{Alternative, binomial_test};
use axprof_host::profile::Plugin;
use axprof_host::value::Value;

use crate::trial::Rates;

/// A rate misses its target when an exact one-sided binomial test says so at this level.
const SAMPLING_LEVEL: f64 = 0.01;

pub struct Row {
    pub name: &'static str,
    pub subject: Plugin,
    pub spec: &'static str,
    pub target: Target,
    /// The value of `--budget`.
    pub budget: f64,
    /// The input for a seed.
    pub input: Option<fn(u64) -> Value>,
    /// The item that a failure must name as the worst.
    pub faulty_item: Option<&'static str>,
    /// How many seeds are enough to show a rate of 95%, if the row is slow.
    pub most_seeds: u64,
    /// How many seeds the test suite can afford.
    #[cfg_attr(not(test), expect(dead_code))]
    pub quick_seeds: u64,
}

impl Row {
    /// A row that ends at its first verdicts.
    pub fn first_verdict(
        name: &'static str,
        subject: Plugin,
        spec: &'static str,
        target: Target,
    ) -> Self {
        Self {
            name,
            subject,
            spec,
            target,
            budget: 0.0,
            input: None,
            faulty_item: None,
            most_seeds: u64::MAX,
            quick_seeds: 200,
        }
    }

    /// A row with the default budget.
    pub fn budgeted(
        name: &'static str,
        subject: Plugin,
        spec: &'static str,
        target: Target,
    ) -> Self {
        let most_seeds = if target.caught.is_some() { 200 } else { u64::MAX };
        Self {
            budget: 1.0,
            most_seeds,
            quick_seeds: 8,
            ..Self::first_verdict(name, subject, spec, target)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Target {
    /// The least share of seeds that must fail; `None` for a correct subject, which must fail on
    /// at most 1% and pass on at least 98%.
    caught: Option<f64>,
    most_median_runs: Option<u64>,
}

pub const CORRECT: Target = Target { caught: None, most_median_runs: None };
pub const FAULTY: Target = Target { caught: Some(0.95), most_median_runs: None };
pub const PLAINLY_FAULTY: Target = Target { caught: Some(0.99), most_median_runs: None };

impl Target {
    pub const fn within(self, runs: u64) -> Self {
        Self { most_median_runs: Some(runs), ..self }
    }

    pub fn is_met(self, rates: &Rates) -> bool {
        let at_least = |count, share| {
            binomial_test(count, rates.seeds, share, Alternative::Less) > SAMPLING_LEVEL
        };
        let right = match self.caught {
            Some(share) => at_least(rates.failed, share),
            None => at_least(rates.seeds - rates.failed, 0.99) && at_least(rates.passed, 0.98),
        };
        right && self.most_median_runs.is_none_or(|most| rates.median_runs <= most)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.caught {
            Some(share) => write!(f, "fails ≥ {:.0}%", 100.0 * share)?,
            None => write!(f, "fails ≤ 1%, passes ≥ 98%")?,
        }
        self.most_median_runs.map_or(Ok(()), |runs| write!(f, ", ≤ {runs} runs"))
    }
}
