//! A run that is made in an instrumented copy of its guest, to see where its cost arises.

use super::{MemorySource, Run};
use crate::stats::growth::Digits;

/// What a traced run is to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The steps of each piece of code. Garbage collectors are asked to stay off.
    Steps,
    /// The memory as this source gives it, and the depth of the call stack.
    Memory(MemorySource),
}

/// How to make a traced run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tracing {
    pub aim: Aim,
    /// The fuel that the run may take before the cost of tracing, if that is under its usual limit.
    pub fuel: u64,
    /// Whether loading and pauses are left out, as the guest asks.
    pub heeds_meter: bool,
}

/// A function's entry, a loop or a bulk copy in a guest's code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Site {
    /// The number of its core module in the guest.
    pub module: u32,
    /// Its number in that module.
    pub number: u32,
}

/// What the instruments counted in a run, or in one phase of it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    /// How often each site was passed, in the order of the sites and without zeros.
    pub steps: Vec<(Site, u64)>,
    /// The most calls that were open at once.
    pub depth: u64,
}

/// What a traced run showed.
pub(crate) struct Trace {
    /// Its fuel includes that of the instruments, which is a fixed amount for each step.
    pub run: Run,
    pub total: Tally,
    /// In the order of the run's phases.
    pub phases: Vec<Tally>,
    /// Of the text that a program read, and of that which it wrote.
    pub digits: [Digits; 2],
}

/// Where a site is in the source.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Place {
    /// Such as "a loop in `main`".
    pub code: String,
    /// Such as `table.c:9`, if the guest has debug information.
    pub line: Option<String>,
}
