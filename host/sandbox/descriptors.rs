//! Sharing the process's file descriptors between the instances that may open files.
//!
//! Each instance may hold a few handles at any time. One that wants more waits until it is the only
//! such instance, so none can take what the others need, and the limit on handles does not depend on
//! the number of jobs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::limits::HANDLES;
use super::machine;

/// What is left for the host's own files.
const HOST_DESCRIPTORS: usize = 64;

/// The least and the most that "a few" handles may be.
const FEW: (usize, usize) = (4, 64);

/// Instances for each job that may hold files at once: a run, and a helper that is kept for reuse.
const HOLDERS_PER_JOB: usize = 2;

/// Whether an instance has the turn to hold many. Descriptors belong to the process, so this does too.
static TAKEN: (Mutex<bool>, Condvar) = (Mutex::new(false), Condvar::new());

/// How many handles an instance may hold on this machine.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allowance {
    few: usize,
    /// At most [`HANDLES`].
    pub most: usize,
}

impl Allowance {
    /// The allowance for so many `jobs`. It raises the process's limit as far as it needs and may.
    pub(super) fn new(jobs: usize) -> Self {
        let holders = HOLDERS_PER_JOB * jobs;
        let wanted = HOST_DESCRIPTORS + holders * FEW.1 + HANDLES;
        let spare = machine::allow_descriptors(wanted).saturating_sub(HOST_DESCRIPTORS);
        let few = (spare / 2 / holders).clamp(FEW.0, FEW.1);
        Self { few, most: spare.saturating_sub(holders * few).clamp(few, HANDLES) }
    }
}

/// One instance's use of its allowance.
pub(super) struct Holder {
    pub allowance: Allowance,
    has_turn: bool,
    pub waited: Waited,
}

/// How long an instance has waited for its turn, which is not its own time. Clones share it.
#[derive(Clone, Default)]
pub(super) struct Waited(Arc<AtomicU64>);

impl Waited {
    pub(super) fn get(&self) -> Duration {
        Duration::from_nanos(self.0.load(Relaxed))
    }
}

impl Holder {
    pub(super) fn new(allowance: Allowance) -> Self {
        Self { allowance, has_turn: false, waited: Waited::default() }
    }

    /// Whether other instances may be waiting for this one to end.
    pub(super) fn has_turn(&self) -> bool {
        self.has_turn
    }

    /// To be called before anything that may open a file, with a way to count the open handles.
    pub(super) fn make_room(&mut self, handles: impl FnOnce() -> usize) {
        if self.has_turn || handles() < self.allowance.few {
            return;
        }
        let (started, (taken, freed)) = (Instant::now(), &TAKEN);
        let taken = taken.lock().unwrap_or_else(PoisonError::into_inner);
        *freed.wait_while(taken, |taken| *taken).unwrap_or_else(PoisonError::into_inner) = true;
        self.has_turn = true;
        self.waited.0.store(started.elapsed().as_nanos() as u64, Relaxed);
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        if self.has_turn {
            *TAKEN.0.lock().unwrap_or_else(PoisonError::into_inner) = false;
            TAKEN.1.notify_one();
        }
    }
}
