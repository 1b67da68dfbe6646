//! One part of one check, as its runs come in.

use super::calibrated::Calibrated;
use super::layout::Part;
use super::ledger::Ledger;
use super::paper::Paper;
use crate::profile::bench::RunId;
use crate::profile::{Method, Verdict};
use crate::spec::Observation;

pub(super) struct Tally<'a> {
    pub part: &'a Part<'a>,
    pub runs: u64,
    /// `None` until a run has had any item.
    pub books: Option<(Ledger, Judge)>,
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

impl<'a> Tally<'a> {
    pub(super) fn new(part: &'a Part<'a>) -> Self {
        Self { part, runs: 0, books: None, breach: None }
    }

    pub(super) fn items(&self) -> usize {
        self.books.as_ref().map_or(0, |(ledger, _)| ledger.items())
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
        let (ledger, judge) = self.books.get_or_insert_with(|| {
            let ledger = Ledger::new(part, &observation);
            let judge = match part.method {
                Method::Calibrated => Judge::Calibrated(Calibrated::new(part, &ledger)),
                Method::Paper => Judge::Paper(Paper::default()),
            };
            (ledger, judge)
        });
        if items != ledger.items() {
            return Err(items);
        }
        ledger.add(&observation);
        match judge {
            Judge::Calibrated(judge) => judge.add(&observation),
            Judge::Paper(judge) => judge.add(part, ledger, &observation.bounds),
        }
        self.breach = self.breach.take().or(breach.map(|why| (id, why)));
        Ok(())
    }

    pub(super) fn look(&mut self, identical: bool) {
        match &mut self.books {
            Some((ledger, Judge::Calibrated(judge))) => {
                judge.look(self.part, ledger, self.runs, identical)
            }
            Some((ledger, Judge::Paper(judge))) if self.runs == self.part.paper_runs => {
                judge.finish(self.part, ledger)
            }
            _ => {}
        }
    }

    pub(super) fn calibrated(&self) -> Option<&Calibrated> {
        match &self.books {
            Some((_, Judge::Calibrated(judge))) => Some(judge),
            _ => None,
        }
    }

    /// The paper's p-values, once all runs are in.
    pub(super) fn paper(&self) -> Option<&Paper> {
        match &self.books {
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
            |ledger: &Ledger| (0..ledger.items()).any(|item| ledger.estimate(item).count == 0);
        self.books.as_ref().is_none_or(|(ledger, _)| empty(ledger))
    }
}
