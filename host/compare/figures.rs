//! The figures of a report that can be compared, each with what is known of its noise.

use indexmap::IndexMap;

use crate::model::{Check, Costs, Kind, MemorySource, ParamsKey, Report, Spread, Statistic};
use crate::stats::{two_shares_test, welch_test};
use crate::value::Params;

/// Beyond this many runs the exact test for shares is slow, and no better than Welch's.
const EXACT_RUNS: u64 = 100_000;

/// Means that differ by less than this share of their size differ only in how they were summed.
const ROUNDING: f64 = 1e-12;

/// A report's figures, by subject, configuration and input.
pub(super) struct Figures(pub IndexMap<(String, ParamsKey, Option<u64>), Figure>);

pub(super) struct Figure {
    pub subject: String,
    pub kind: Kind,
    pub params: Params,
    pub input: Option<u64>,
    pub spread: Spread,
    /// For memory, how it was measured.
    pub meter: Option<MemorySource>,
    goal: Goal,
}

#[derive(Clone, Copy)]
enum Goal {
    Low,
    High,
    Near(f64),
    None,
}

impl Figures {
    pub(super) fn of(report: &Report) -> Self {
        let mut figures = Vec::new();
        for check in report.checks.iter().filter(|check| check.failed_run.is_none()) {
            figures
                .extend(check.statistics.iter().filter_map(|part| accuracy(report, check, part)));
        }
        for measured in &report.measurements {
            let phases = measured.phases.iter().map(|(name, costs)| (format!(" in {name}"), costs));
            let parts: Vec<(_, &Costs)> =
                [(String::new(), &measured.total)].into_iter().chain(phases).collect();
            for kind in [Kind::Time, Kind::Space] {
                figures.extend(parts.iter().map(|(phase, costs)| Figure {
                    subject: format!("{}{phase}", kind.resource()),
                    kind,
                    params: report.chosen(&measured.params),
                    input: None,
                    spread: costs.of(kind),
                    meter: (kind == Kind::Space).then_some(measured.memory_source),
                    goal: Goal::Low,
                }));
            }
        }
        for check in &report.checks {
            let Some(growth) = &check.growth else { continue };
            figures.extend(growth.points.iter().map(|point| {
                let params = point.params.clone().into_iter().chain(check.params.clone()).collect();
                Figure {
                    subject: check.statement(),
                    kind: check.kind,
                    params: report.chosen(&params),
                    input: None,
                    spread: Spread {
                        mean: point.cost,
                        deviation: point.deviation,
                        runs: point.runs,
                    },
                    meter: growth.memory_source,
                    goal: Goal::Low,
                }
            }));
        }
        let keyed = |it: Figure| ((it.subject.clone(), ParamsKey::of(&it.params), it.input), it);
        Self(figures.into_iter().map(keyed).collect())
    }
}

/// A `forall` has no figure: its estimate is that of its worst item, which chance selects.
fn accuracy(report: &Report, check: &Check, part: &Statistic) -> Option<Figure> {
    if part.items.is_some() || part.measure == "always" {
        return None;
    }
    let which = if check.statistics.len() > 1 { format!(": {}", part.text) } else { String::new() };
    Some(Figure {
        subject: check.statement() + &which,
        kind: Kind::Accuracy,
        params: report.chosen(&check.params),
        input: check.input,
        spread: Spread { mean: part.estimate?, deviation: part.deviation?, runs: part.samples },
        meter: None,
        goal: match (part.relation.as_str(), part.bound) {
            ("<" | "<=", _) => Goal::Low,
            (">" | ">=", _) => Goal::High,
            ("==" | ".==", Some(bound)) => Goal::Near(bound),
            _ => Goal::None,
        },
    })
}

impl Figure {
    /// A number that is higher where the figure is worse.
    pub(super) fn harm(&self) -> Option<f64> {
        match self.goal {
            Goal::Low => Some(self.spread.mean),
            Goal::High => Some(-self.spread.mean),
            Goal::Near(bound) => Some((self.spread.mean - bound).abs()),
            Goal::None => None,
        }
    }

    /// The largest change that rounding, or a meter that moves in steps, could make up.
    pub(super) fn blur(&self) -> f64 {
        let step = self.meter.map(MemorySource::resolution).filter(|&step| step > 1).unwrap_or(0);
        (step as f64).max(ROUNDING * self.spread.mean.abs())
    }

    /// The p-value of the two figures having one true value, if each has more than one run.
    pub(super) fn p_value(&self, other: &Self) -> Option<f64> {
        let sample = |it: &Spread| (it.runs, it.mean, it.deviation * it.deviation);
        match self.successes().zip(other.successes()) {
            Some((ours, theirs)) => Some(two_shares_test(ours, theirs)),
            None if self.spread.runs.min(other.spread.runs) < 2 => None,
            None => Some(welch_test(sample(&self.spread), sample(&other.spread))),
        }
    }

    /// Successes and trials, if every run gave 0 or 1. Of samples within those two values, only
    /// such a one has the variance p(1 − p).
    fn successes(&self) -> Option<(u64, u64)> {
        let Spread { mean, deviation, runs } = self.spread;
        let variance = deviation * deviation * (runs as f64 - 1.0) / runs as f64;
        let is_share = self.kind == Kind::Accuracy && (variance - mean * (1.0 - mean)).abs() < 1e-9;
        let successes = (mean * runs as f64).round() as u64;
        (is_share && runs <= EXACT_RUNS && successes <= runs).then_some((successes, runs))
    }
}
