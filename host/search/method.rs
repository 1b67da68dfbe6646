//! The seam between the stages of a search and the ways of telling whether a candidate breaks a claim.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::candidate::{Candidate, Member};
use super::purse::Purse;
use super::site::Site;
use crate::claims::{Claim, Sight};
use crate::model::{Check, Error, RunId, Seeds, Verdict};
use crate::study::Study;
use crate::value::{Params, Value};

/// What all parts of one claim's search share.
pub(super) struct Ground<'a> {
    /// It has this claim alone.
    pub study: &'a Study,
    pub claim: &'a Claim,
    pub stop: &'a AtomicBool,
    pub runs: &'a AtomicU64,
}

/// A cheap opinion of a candidate, which decides nothing.
#[derive(Default)]
pub(super) struct Screening {
    /// Absent if the candidate is out of bounds.
    pub score: Option<Score>,
    pub work: u64,
}

#[derive(Clone)]
pub(super) struct Score {
    /// It rises as the candidate comes nearer to breaking the claim.
    pub strain: f64,
    /// Whether it is worth a full check.
    pub is_suspect: bool,
    /// What was seen, if that would tell a reader anything.
    pub words: Option<String>,
}

/// A confirmed breach.
pub(super) struct Finding {
    /// The study that made `check`.
    pub study: Study,
    pub check: Check,
    /// What breaks the claim.
    pub words: String,
    /// The input to save.
    pub input: Option<Value>,
    /// Whether `check` was made on that input alone. Otherwise it is one of a family.
    pub is_stored: bool,
}

pub(super) trait Method: Sync {
    /// The sites to try candidates at, the cheapest first.
    fn sites(&mut self, purse: &mut Purse) -> Result<Vec<Arc<Site>>, Error>;

    /// Whether other configurations are worth trying, which the spec's own check may already have done.
    fn tries_values(&self) -> bool {
        true
    }

    /// Whether one input can break the claim, so that inputs are worth mutating.
    fn takes_one_input(&self) -> bool;

    /// Screens `candidate` with about this many `runs`.
    fn screen(&self, candidate: &Candidate, runs: u64) -> Result<Screening, Error>;

    /// The runs worth giving a candidate at first, and at most.
    fn runs(&self) -> [u64; 2] {
        [1, 1]
    }

    /// The same candidate where a second look at it tells more, if there is such a place.
    fn promoted(&self, _candidate: &Candidate) -> Option<Candidate> {
        None
    }

    /// Puts a suspect to a full check, and shrinks it if it fails.
    fn confirm(
        &mut self,
        candidate: &Candidate,
        purse: &mut Purse,
    ) -> Result<Option<Finding>, Error>;

    /// The finding that a failed `check` of the spec's own inputs is.
    fn adopt(&mut self, study: Study, check: Check, purse: &mut Purse) -> Result<Finding, Error>;
}

impl Ground<'_> {
    /// Far from the seeds of the full checks, which follow the user's.
    pub(super) fn screening_seed(&self) -> u64 {
        Seeds::new(self.study.options().seed, "search", &Params::new())
            .at(self.claim.number as u64, 0)
    }

    pub(super) fn count_runs(&self, runs: u64) {
        self.runs.fetch_add(runs, Relaxed);
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// One run of `study` on member `number` of `candidate`, and the work of making that member. There is
    /// none if the member is out of bounds, or if the spec has no answer for it.
    pub(super) fn look(
        &self,
        study: &Study,
        candidate: &Candidate,
        number: u64,
    ) -> Result<(Option<(Member, Sight)>, u64), Error> {
        let (member, work) = candidate.member(self.claim, number)?;
        let Some(member) = member else { return Ok((None, work)) };
        let id = RunId { input: candidate.ticket, run: number };
        let sight =
            Error::unless_refused(study.look(self.claim, &member.params, &member.input, id))?;
        self.count_runs(sight.is_some().into());
        // Refusing it has taken an evaluation, and perhaps a run.
        let work = work.saturating_add(if sight.is_some() { 0 } else { work });
        Ok((sight.map(|sight| (member, sight)), work))
    }

    /// The most severe check of `study`, with the runs of all.
    pub(super) fn check(&self, study: &Study) -> Result<Option<(Check, u64)>, Error> {
        let checks = study.checks(Some(self.stop))?;
        let runs = checks.iter().map(|check| check.runs).sum();
        self.count_runs(runs);
        Ok(checks.into_iter().rev().max_by_key(|check| check.verdict).map(|check| (check, runs)))
    }

    /// The check of `study`, if it fails. Each of its runs takes `run_work` from the `purse`.
    pub(super) fn failure(
        &self,
        study: &Study,
        run_work: u64,
        purse: &mut Purse,
    ) -> Result<Option<Check>, Error> {
        let Some((check, runs)) = Error::unless_refused(self.check(study))?.flatten() else {
            return Ok(None);
        };
        purse.spend(runs.saturating_mul(run_work));
        Ok((check.verdict == Verdict::Fail).then_some(check))
    }
}

impl Finding {
    /// A finding about the inputs that `study` makes, with the one that `check` is first about.
    pub(super) fn of_family(
        study: Study,
        check: Check,
        params: &Params,
        words: String,
    ) -> Result<Self, Error> {
        let (params, number) = check
            .failed_run
            .as_ref()
            .map_or((params, check.input.unwrap_or(0)), |it| (&it.params, it.input));
        let input =
            study.generates_for(check.kind).then(|| study.input(check.kind, params, number));
        let input =
            Error::unless_refused(input.transpose())?.flatten().map(|it| it.value().clone());
        Ok(Self { study, check, words, input, is_stored: false })
    }
}
