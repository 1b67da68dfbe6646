//! The method of the AxProf paper, section IV: fixed samples, p-values and Fisher's method.

use super::layout::Part;
use super::totals::{Totals, clamped};
use crate::spec::{Measure, Relation, Summary};
use crate::stats::{Alternative, binomial_test, fisher_combine, t_test};

/// The p-values of one part.
#[derive(Default)]
pub(super) struct Paper {
    /// One per item. Over items each run is tested by itself, and these are the worst run's.
    pub p_values: Vec<f64>,
    /// Whether the part has had all of its runs.
    pub complete: bool,
}

impl Paper {
    /// Takes account of the run that `totals` has just taken in.
    pub(super) fn add(&mut self, part: &Part<'_>, totals: &Totals, bounds: &[f64]) {
        if part.is_over_items() {
            let test = |(item, &bound)| items_p_value(part, totals.latest(item), bound);
            let latest: Vec<_> = bounds.iter().enumerate().map(test).collect();
            if self.p_values.is_empty() || combine(&latest) < combine(&self.p_values) {
                self.p_values = latest;
            }
        }
    }

    /// Makes the tests that need all of the runs.
    pub(super) fn finish(&mut self, part: &Part<'_>, totals: &Totals) {
        if !self.complete && !part.is_over_items() {
            self.p_values =
                (0..totals.items()).map(|item| runs_p_value(part, totals, item)).collect();
        }
        self.complete = true;
    }

    /// The item's p-value for the claim. That for `!=` is 1 if equality is rejected, and else 0.
    pub(super) fn p_value(&self, part: &Part<'_>, item: usize) -> f64 {
        match self.p_values[item] {
            p if part.atom.relation == Relation::Unequal => f64::from(p < part.risks.alpha),
            p => p,
        }
    }
}

pub(super) fn combine(p_values: &[f64]) -> f64 {
    match p_values {
        [only] => *only,
        _ => fisher_combine(p_values.iter().copied()),
    }
}

fn runs_p_value(part: &Part<'_>, totals: &Totals, item: usize) -> f64 {
    let it = totals.estimate(item);
    match part.atom.measure {
        Measure::Expectation(_) | Measure::Variance(_) => items_p_value(
            part,
            Summary { count: it.count, mean: it.excess, variance: it.excess_variance },
            0.0,
        ),
        _ => items_p_value(
            part,
            Summary { count: it.count, mean: it.mean, variance: it.variance },
            it.bound,
        ),
    }
}

/// The binomial test or the t-test of a sample whose members are taken to be independent.
pub(super) fn items_p_value(part: &Part<'_>, sample: Summary, bound: f64) -> f64 {
    let Summary { count, mean, variance } = sample;
    let alternative = match part.atom.relation {
        Relation::Less | Relation::AtMost => Alternative::Greater,
        Relation::Greater | Relation::AtLeast => Alternative::Less,
        Relation::Equal | Relation::Unequal => Alternative::TwoSided,
    };
    match part.atom.measure {
        _ if count == 0 => 1.0,
        // One value has no variance to test against, and an infinite mean has no doubt.
        measure if measure.is_of_number() && count == 1 => 1.0,
        measure if measure.is_of_number() && !mean.is_finite() => {
            t_test(count, mean.signum(), 0.0, 0.0, alternative)
        }
        measure if measure.is_of_number() => t_test(count, mean, variance, bound, alternative),
        _ => {
            binomial_test((mean * count as f64).round() as u64, count, clamped(bound), alternative)
        }
    }
}
