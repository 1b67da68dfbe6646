//! One part of one check, as its runs come in.

use super::calibrated::Calibrated;
use super::layout::Part;
use super::paper::Paper;
use super::totals::Totals;
use super::variance::Pairs;
use crate::model::{Method, RunId, Verdict};
use crate::spec::{Measure, Observation, Samples};
use crate::stats::sequential::Side;

/// How many runs are shown as examples of a failure.
pub(super) const EXAMPLES: usize = 3;

/// What one event, and one value of a mean, take from the budget.
const EVENT_WORK: f64 = 20.0;
const VALUE_WORK: f64 = 200.0;

/// A quantile is estimated from this many of the first values. Its test counts them all.
const QUANTILE_VALUES: usize = 1 << 16;

pub(super) struct PartTest<'a> {
    pub part: &'a Part<'a>,
    pub runs: u64,
    /// `None` until a run has had any item.
    pub judged: Option<(Totals, Judge)>,
    /// The first run in which a plain condition was false, and why it was.
    pub breach: Option<(RunId, String)>,
    /// For a probability with no `forall`, the first runs on each side of the bound.
    pub examples: [Vec<RunId>; 2],
    /// For a quantile with no `forall`, its first values, and its threshold if that never varied.
    pub quantile: (Vec<f64>, Option<f64>),
    pairs: Pairs,
}

/// How a run differs from the first, where it must not.
pub(super) enum Unlike {
    /// It has this many items.
    Items(usize),
    Range,
}

pub(super) enum Judge {
    Calibrated(Calibrated),
    Paper(Paper),
}

/// What one run showed of one part.
pub(super) struct Seen {
    pub observation: Observation,
    /// Why a plain condition is false, if it is and that is not yet known.
    pub breach: Option<String>,
}

impl Seen {
    /// The work of taking it in, and of looking at its items now and then.
    pub(super) fn work(&self) -> f64 {
        match &self.observation.samples {
            Samples::Events(hits) => EVENT_WORK * hits.len() as f64,
            Samples::Numbers(_) | Samples::Summaries(_) => {
                VALUE_WORK * self.observation.bounds.len() as f64
            }
        }
    }
}

impl<'a> PartTest<'a> {
    pub(super) fn new(part: &'a Part<'a>) -> Self {
        let (examples, quantile, pairs) = Default::default();
        Self { part, runs: 0, judged: None, breach: None, examples, quantile, pairs }
    }

    pub(super) fn items(&self) -> usize {
        self.judged.as_ref().map_or(0, |(totals, _)| totals.items())
    }

    /// Takes in a run.
    pub(super) fn add(
        &mut self,
        id: RunId,
        Seen { mut observation, breach }: Seen,
    ) -> Result<(), Unlike> {
        let part = self.part;
        if part.method == Method::Paper && self.runs == part.paper_runs {
            return Ok(());
        }
        self.runs += 1;
        let items = observation.bounds.len();
        if items == 0 {
            return Ok(());
        }
        if matches!(part.atom.measure, Measure::Variance(_)) {
            observation = self.pairs.of(part, observation);
        }
        self.remember(id, &observation);
        let (totals, judge) = self.judged.get_or_insert_with(|| {
            let totals = Totals::new(part, &observation);
            let judge = match part.method {
                Method::Calibrated => Judge::Calibrated(Calibrated::new(part, &totals)),
                Method::Paper => Judge::Paper(Paper::default()),
            };
            (totals, judge)
        });
        if items != totals.items() {
            return Err(Unlike::Items(items));
        } else if !totals.has_ranges_of(&observation) {
            return Err(Unlike::Range);
        }
        totals.add(&observation);
        match judge {
            Judge::Calibrated(judge) => judge.add(&observation),
            Judge::Paper(judge) => judge.add(part, totals, &observation.bounds),
        }
        self.breach = self.breach.take().or(breach.map(|why| (id, why)));
        Ok(())
    }

    /// Keeps what a report will want to show of single runs.
    fn remember(&mut self, id: RunId, observation: &Observation) {
        if let (Some([value, threshold]), (values, known)) =
            (observation.quantile, &mut self.quantile)
        {
            *known = Some(threshold).filter(|_| values.is_empty() || *known == Some(threshold));
            if values.len() < QUANTILE_VALUES {
                values.push(value);
            }
        }
        let share = match (&observation.samples, self.part.atom.measure, self.part.quantifier) {
            (Samples::Events(held), Measure::Probability(_), None) => held.len() as f64,
            (Samples::Summaries(runs), Measure::Probability(_), None) if runs[0].count > 0 => {
                runs[0].mean
            }
            _ => return,
        };
        for (side, examples) in Side::BOTH.into_iter().zip(&mut self.examples) {
            if examples.len() < EXAMPLES && side.sign() * (share - observation.bounds[0]) > 0.0 {
                examples.push(id);
            }
        }
    }

    /// Ends the search for rare values.
    pub(super) fn convict_suspects(&mut self) {
        if let Some((_, Judge::Calibrated(judge))) = &mut self.judged {
            judge.convict_suspects();
        }
    }

    /// The totals, unless some item has had no value.
    pub(super) fn totals(&self) -> Option<&Totals> {
        self.judged.as_ref().filter(|_| !self.is_empty()).map(|(totals, _)| totals)
    }

    pub(super) fn look(&mut self, identical: bool) {
        match &mut self.judged {
            Some((totals, Judge::Calibrated(judge))) => {
                judge.look(self.part, totals, self.runs, identical)
            }
            Some((totals, Judge::Paper(judge))) if self.runs == self.part.paper_runs => {
                judge.finish(self.part, totals)
            }
            _ => {}
        }
    }

    pub(super) fn calibrated(&self) -> Option<&Calibrated> {
        match &self.judged {
            Some((_, Judge::Calibrated(judge))) => Some(judge),
            _ => None,
        }
    }

    /// The paper's p-values, once all runs are in.
    pub(super) fn paper(&self) -> Option<&Paper> {
        match &self.judged {
            Some((_, Judge::Paper(judge))) if judge.complete => Some(judge),
            _ => None,
        }
    }

    /// Whether this item has been shown to break the part by itself.
    pub(super) fn fails(&self, item: usize) -> bool {
        self.calibrated().is_some_and(|judge| judge.verdict(item) == Some(Verdict::Fail))
            || self
                .paper()
                .is_some_and(|judge| judge.p_value(self.part, item) < self.part.risks.alpha)
    }

    /// Whether no run has had an item to look at.
    pub(super) fn is_empty(&self) -> bool {
        let empty =
            |totals: &Totals| (0..totals.items()).any(|item| totals.estimate(item).count == 0);
        self.judged.as_ref().is_none_or(|(totals, _)| empty(totals))
    }
}
