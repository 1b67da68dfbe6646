//! Which pieces of a running study are wanted, and which have ended.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::control::{Control, Progress};
use super::runner::TimedRunner;
use crate::claims::{Context, Memory, ReferenceRun, Runner};
use crate::model::{
    Configuration, Error, Fault, Input, Piece, Place, Run, RunId, Site, Supply, Trace, Tracing,
    phrase,
};
use crate::subject::Meters;

pub(super) struct Tracker<'a> {
    runner: &'a TimedRunner<'a>,
    control: Control<'a>,
    wanted: HashSet<usize>,
    pieces: Mutex<Vec<Piece>>,
    checks: usize,
    checks_done: AtomicUsize,
}

impl<'a> Tracker<'a> {
    /// `sizes` has the number of checks in each piece of the whole study.
    pub(super) fn new(
        runner: &'a TimedRunner<'a>,
        mut control: Control<'a>,
        sizes: &[usize],
    ) -> Self {
        let in_shard =
            |number: &usize| runner.setup.options.shard.is_none_or(|shard| shard.holds(*number));
        let mut wanted: HashSet<_> = (0..sizes.len()).filter(in_shard).collect();
        let checks = wanted.iter().map(|&number| sizes[number]).sum();
        let mut kept = std::mem::take(&mut control.kept);
        kept.retain(|piece| wanted.remove(&piece.number));
        let checks_done = kept.iter().map(|piece| piece.checks.len()).sum::<usize>().into();
        Self { runner, control, wanted, pieces: Mutex::new(kept), checks, checks_done }
    }

    /// The runner for the checker whose pieces are numbered from `first` in the whole study.
    pub(super) fn runner_from(&self, first: usize) -> impl Runner {
        Offset { tracker: self, first }
    }

    pub(super) fn wants_any(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Reports progress, with so many more checks decided.
    pub(super) fn tick(&self, decided: usize) {
        let checks_done = self.checks_done.fetch_add(decided, Relaxed) + decided;
        if let Some(progress) = self.control.progress {
            progress(Progress {
                checks_done,
                checks: self.checks,
                runs: self.runner.runs_started(),
            });
        }
    }

    fn finish(&self, piece: Piece) {
        for check in &piece.checks {
            let params = phrase::params(&check.params);
            tracing::info!(
                "{} after {} runs at {params}: {}",
                check.verdict.name(),
                check.runs,
                check.claim
            );
        }
        self.control.keep.inspect(|keep| keep(&piece));
        self.pieces.lock().unwrap_or_else(PoisonError::into_inner).push(piece);
    }

    /// The pieces that have ended, and whether any that was wanted has not.
    pub(super) fn into_pieces(self) -> (Vec<Piece>, bool) {
        let pieces = self.pieces.into_inner().unwrap_or_else(PoisonError::into_inner);
        let made = pieces.iter().filter(|piece| self.wanted.contains(&piece.number)).count();
        (pieces, made < self.wanted.len())
    }
}

/// A tracker as one checker sees it, with the checker's own numbers for its pieces.
struct Offset<'a> {
    tracker: &'a Tracker<'a>,
    first: usize,
}

impl Runner for Offset<'_> {
    fn context(&self) -> &dyn Context {
        self.tracker.runner.setup
    }

    fn meters(&self) -> Meters {
        self.tracker.runner.subject.meters()
    }

    fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error> {
        self.tracker.runner.input(supply, number)
    }

    fn run(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        memory: Memory,
    ) -> Result<Result<Run, Fault>, Error> {
        self.tracker.runner.run(configuration, input, id, memory)
    }

    fn trace(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        how: Tracing,
    ) -> Result<Result<Option<Trace>, Fault>, Error> {
        self.tracker.runner.trace(configuration, input, id, how)
    }

    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        self.tracker.runner.subject.places(sites)
    }

    fn reference(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
    ) -> Result<ReferenceRun, Error> {
        self.tracker.runner.reference(configuration, input, id)
    }

    fn work(&self, input: &Input, run: &Run) -> u64 {
        run.work(input).saturating_add(self.tracker.runner.subject.overhead())
    }

    fn wants(&self, piece: usize) -> bool {
        self.tracker.wanted.contains(&(self.first + piece))
    }

    fn is_stopped(&self) -> bool {
        self.tracker.control.stop.is_some_and(|stop| stop.load(Relaxed))
    }

    fn tick(&self, decided: usize) {
        self.tracker.tick(decided);
    }

    fn finish(&self, piece: Piece) {
        self.tracker.finish(Piece { number: self.first + piece.number, ..piece });
    }
}
