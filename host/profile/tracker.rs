//! Which pieces of a running study are wanted, and which have ended.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::bench::Bench;
use super::{Control, Piece, Progress};

pub(super) struct Tracker<'a> {
    pub bench: &'a Bench<'a>,
    control: Control<'a>,
    wanted: HashSet<usize>,
    pieces: Mutex<Vec<Piece>>,
    checks: usize,
    checks_done: AtomicUsize,
}

impl<'a> Tracker<'a> {
    /// `sizes` has the number of checks in each piece of the whole study.
    pub(super) fn new(bench: &'a Bench<'a>, mut control: Control<'a>, sizes: &[usize]) -> Self {
        let in_shard =
            |number: &usize| bench.study.options.shard.is_none_or(|shard| shard.holds(*number));
        let mut wanted: HashSet<_> = (0..sizes.len()).filter(in_shard).collect();
        let checks = wanted.iter().map(|&number| sizes[number]).sum();
        let mut kept = std::mem::take(&mut control.kept);
        kept.retain(|piece| wanted.remove(&piece.number));
        let checks_done = kept.iter().map(|piece| piece.checks.len()).sum::<usize>().into();
        Self { bench, control, wanted, pieces: Mutex::new(kept), checks, checks_done }
    }

    pub(super) fn wants(&self, piece: usize) -> bool {
        self.wanted.contains(&piece)
    }

    pub(super) fn wants_any(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Whether to give up. What was cut short must then be dropped, not finished.
    pub(super) fn is_stopped(&self) -> bool {
        self.control.stop.is_some_and(|stop| stop.load(Relaxed))
    }

    /// Reports progress, with so many more checks decided.
    pub(super) fn tick(&self, decided: usize) {
        let checks_done = self.checks_done.fetch_add(decided, Relaxed) + decided;
        if let Some(progress) = self.control.progress {
            progress(Progress {
                checks_done,
                checks: self.checks,
                runs: self.bench.runs_started(),
            });
        }
    }

    pub(super) fn finish(&self, piece: Piece) {
        for check in &piece.checks {
            let params = super::words::params(&check.params);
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
