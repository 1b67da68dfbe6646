//! One configuration in which candidates are tried, with what the spec's own inputs do there.

use super::method::Ground;
use crate::claims::Sight;
use crate::model::{Error, Input, RunId};
use crate::shape::Node;
use crate::study::{Bounds, Study};
use crate::value::Params;

/// How many of the spec's own inputs are run.
const USUAL_RUNS: usize = 4;

/// The work that a run is taken to have where none has ended.
const UNKNOWN_WORK: u64 = 10_000_000;

pub(super) struct Site {
    pub params: Params,
    pub bounds: Bounds,
    /// The runs on the spec's own inputs that ended.
    pub usual: Vec<Sight>,
    /// The most that one of those took.
    pub run_work: u64,
    /// The study, with the seed for screening and with [`Self::fuel`] as its limit.
    pub study: Study,
    pub fuel: u64,
}

impl Site {
    /// A candidate's run may take `room` times as much as the spec's own do. It also gives what it took.
    pub(super) fn new(
        ground: &Ground<'_>,
        params: Params,
        room: u64,
    ) -> Result<(Self, u64), Error> {
        let (study, claim) =
            (ground.study.vary(|options| options.seed = ground.screening_seed())?, ground.claim);
        let bounds = study.bounds(claim, &params)?;
        let mut usual = Vec::new();
        for (run, value) in
            (0..).zip(bounds.samples.iter().cycle().take(USUAL_RUNS).filter_map(Node::to_value))
        {
            let sight =
                study.look(claim, &params, &Input::new(value), RunId { input: u64::MAX, run });
            usual.extend(Error::unless_refused(sight)?.filter(|it| it.work.is_some()));
        }
        ground.count_runs(usual.len() as u64);
        let run_work = usual.iter().filter_map(|it| it.work).max();
        let run_work = run_work.unwrap_or(UNKNOWN_WORK + study.overhead());
        let fuel = run_work.saturating_mul(room).min(study.options().limits.fuel);
        let study = study.vary(|options| options.limits.fuel = fuel)?;
        let work = bounds.work.saturating_add(run_work.saturating_mul(usual.len() as u64));
        Ok((Self { params, bounds, usual, run_work, study, fuel }, work))
    }

    /// What a run took. One that failed tells nothing, and one that stalled took all that it could.
    pub(super) fn work_of(&self, sight: &Sight) -> u64 {
        let stalled = sight.breach.as_ref().is_some_and(|it| it.is_stall());
        sight.work.unwrap_or(if stalled { self.fuel.max(self.run_work) } else { self.run_work })
    }

    /// About what it takes to make one candidate and run it once.
    pub(super) fn price(&self) -> f64 {
        let nodes = self.bounds.samples.first().map_or(0, Node::weight);
        (self.run_work + crate::model::budget::NODE * nodes as u64) as f64
    }
}
