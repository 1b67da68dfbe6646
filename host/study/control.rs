//! Watching, stopping and resuming a study.
//!
//! A study is made of pieces: one for each accuracy configuration and input, and one for each cost
//! sweep. No piece's result depends on another's, so they can be made anywhere, in any order.

use std::sync::atomic::AtomicBool;

use crate::model::Piece;

/// How far a study has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// Checks that have a verdict.
    pub checks_done: usize,
    /// All checks.
    pub checks: usize,
    /// Runs so far.
    pub runs: u64,
}

/// What a caller can do while a study runs. The functions are called from any thread.
#[derive(Default)]
#[non_exhaustive]
pub struct Control<'a> {
    /// Told of progress, often.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    /// Given each piece as it ends, to keep.
    pub keep: Option<&'a (dyn Fn(&Piece) + Sync)>,
    /// Pieces that an earlier run of the same study kept, which are not made again.
    pub kept: Vec<Piece>,
    /// Once this is set no more runs start, and the report is partial.
    pub stop: Option<&'a AtomicBool>,
}
