//! What testing a part will take, and what a pass will rule out.

use super::edge::{Edge, edge};
use super::layout::Part;
use super::totals::clamped;
use crate::model::{Method, phrase};
use crate::spec::{Measure, Quantifier, Relation};
use crate::stats::sequential::{Bernoulli, Sensitivity, Side, next_look, typical_runs};

impl Part<'_> {
    /// What a pass rules out, at `bound` if that is one known number.
    pub(super) fn rules_out(&self, bound: Option<f64>) -> String {
        let effect = phrase::number(self.effect);
        let direction = match self.sides() {
            [Side::Above] => "too high",
            [Side::Below] => "too low",
            _ => "off",
        };
        let whose = if self.quantifier.is_some() { "any item's" } else { "a" };
        match (self.atom.measure, bound.filter(|_| self.quantifier.is_none())) {
            _ if self.method == Method::Paper => {
                "nothing for sure: the paper's tests bound only their own false alarms".into()
            }
            (Measure::Always, _) => {
                let rate = self.sensitivity.gap(1.0, Side::Below).unwrap_or(1.0);
                format!("breaking in 1 run of {:.0} or more often", (1.0 / rate).floor())
            }
            _ if self.atom.relation == Relation::Unequal => "equality".into(),
            (Measure::Expectation(_), _) => {
                format!("{whose} mean {direction} by {effect} standard deviations")
            }
            (Measure::Variance(_), _) => {
                format!(
                    "{whose} variance {direction} by {effect} standard deviations of its estimate from two runs"
                )
            }
            (Measure::Probability(_), Some(bound)) => self.probabilities_ruled_out(bound),
            (Measure::Probability(_), None) => {
                let least = phrase::number(Sensitivity::least_gap(self.effect));
                format!(
                    "{whose} probability {direction} by {effect} standard deviations and at least {least}"
                )
            }
        }
    }

    fn probabilities_ruled_out(&self, bound: f64) -> String {
        match edge(self.atom.relation, bound) {
            Some(Edge::Settled(_)) => return "nothing: the bound alone settles the claim".into(),
            Some(Edge::NeedsOneRun { contrary_share }) => {
                return format!("a probability of {contrary_share}");
            }
            None => {}
        }
        let limit = |&side: &Side| {
            let limit =
                phrase::number(bound + side.sign() * self.sensitivity.gap(clamped(bound), side)?);
            Some(if side == Side::Above {
                format!("{limit} or more")
            } else {
                format!("{limit} or less")
            })
        };
        match self.sides().iter().rev().filter_map(limit).collect::<Vec<_>>() {
            limits if limits.is_empty() => {
                "nothing: the bound is too near 0 or 1 to be broken noticeably".into()
            }
            limits => format!("a probability of {}", limits.join(", or ")),
        }
    }

    /// About how many runs a plugin exactly at its `bounds` takes to pass; one with slack takes fewer.
    pub(super) fn expected_runs(&self, bounds: &[f64]) -> u64 {
        if self.method == Method::Paper {
            return self.paper_runs;
        }
        let normal = self.effect * self.effect / 2.0;
        let rate = |bound: f64, side: Side| match self.atom.measure {
            Measure::Expectation(_) => normal,
            Measure::Variance(_) => normal / 2.0,
            _ => Bernoulli::support_rate(clamped(bound), side, self.sensitivity),
        };
        let rates = bounds
            .iter()
            .flat_map(|&bound| self.sides().iter().map(move |&side| rate(bound, side)));
        let rates: Vec<_> = rates.filter(|rate| rate.is_finite()).collect();
        let slowest = rates.iter().copied().reduce(f64::min).unwrap_or(if bounds.is_empty() {
            normal
        } else {
            f64::MAX
        });
        let runs = match self.atom.measure {
            Measure::Always => -self.risks.beta.ln() / slowest,
            _ if self.quantifier == Some(Quantifier::Any) => {
                typical_runs(slowest, 1.0, self.risks.beta)
            }
            _ => {
                let contenders = rates.iter().filter(|&&rate| rate < 1.5 * slowest).count();
                typical_runs(slowest, contenders.max(1) as f64, self.risks.beta)
            }
        };
        next_look((runs as u64).min(u32::MAX.into()))
    }
}
