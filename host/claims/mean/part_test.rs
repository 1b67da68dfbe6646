//! One part of one check, as its runs come in.

use super::calibrated::Calibrated;
use super::layout::Part;
use super::paper::Paper;
use super::totals::Totals;
use crate::model::{Method, RunId, Verdict};
use crate::spec::Observation;

pub(super) struct PartTest<'a> {
    pub part: &'a Part<'a>,
    pub runs: u64,
    /// `None` until a run has had any item.
    pub judged: Option<(Totals, Judge)>,
    /// The first run in which a plain condition was false, and why it was.
    pub breach: Option<(RunId, String)>,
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

impl<'a> PartTest<'a> {
    pub(super) fn new(part: &'a Part<'a>) -> Self {
        Self { part, runs: 0, judged: None, breach: None }
    }

    pub(super) fn items(&self) -> usize {
        self.judged.as_ref().map_or(0, |(totals, _)| totals.items())
    }

    /// Takes in a run. If its number of items has changed, this returns that number instead.
    pub(super) fn add(
        &mut self,
        id: RunId,
        Seen { observation, breach }: Seen,
    ) -> Result<(), usize> {
        let part = self.part;
        if part.method == Method::Paper && self.runs == part.paper_runs {
            return Ok(());
        }
        self.runs += 1;
        let items = observation.bounds.len();
        if items == 0 {
            return Ok(());
        }
        let (totals, judge) = self.judged.get_or_insert_with(|| {
            let totals = Totals::new(part, &observation);
            let judge = match part.method {
                Method::Calibrated => Judge::Calibrated(Calibrated::new(part, &totals)),
                Method::Paper => Judge::Paper(Paper::default()),
            };
            (totals, judge)
        });
        if items != totals.items() {
            return Err(items);
        }
        totals.add(&observation);
        match judge {
            Judge::Calibrated(judge) => judge.add(&observation),
            Judge::Paper(judge) => judge.add(part, totals, &observation.bounds),
        }
        self.breach = self.breach.take().or(breach.map(|why| (id, why)));
        Ok(())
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
