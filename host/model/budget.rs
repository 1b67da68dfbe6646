//! The work that a study may spend on evidence beyond its first verdicts.
//!
//! Work is counted in fuel, and what the host does is priced in fuel too. It never depends on a clock,
//! so a report repeats on any machine and with any threads or shards. The prices were set from CPU
//! time on the bundled plugins, at about five billion fuel a second.

use super::{Input, Run};

/// The work of a study at `--budget 1`, which is about two seconds of one processor.
const STUDY: f64 = 1e10;

/// Making an instance, calling it, and taking in its result.
pub(crate) const INSTANCE: u64 = 180_000;

/// One number of a value, each time that it is copied, compared or stored.
const WORD: u64 = 8;

/// One step in the evaluation of a spec.
pub(crate) const STEP: u64 = 10;

/// One node of an input, each time that the input is rearranged or mutated and then held to its bounds.
/// This is the price for rows and texts. A list of numbers takes about a quarter of it.
pub(crate) const NODE: u64 = 600;

/// An amount of work.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct Budget(f64);

impl Budget {
    /// A whole study's, at this value of `--budget`.
    pub(crate) fn of_study(scale: f64) -> Self {
        Self(STUDY * scale)
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }

    pub(crate) fn work(self) -> f64 {
        self.0
    }

    /// How many times it pays for `work`, which is above 0.
    pub(crate) fn pays_for(self, work: f64) -> u64 {
        (self.0 / work) as u64
    }

    /// Whether `work` fits into it. Nothing fits into an empty budget.
    pub(crate) fn covers(self, work: f64) -> bool {
        self.0 > 0.0 && work <= self.0
    }
}

impl Run {
    /// The work of this run on `input`, without its subject's overhead and the spec's evaluation.
    pub(crate) fn work(&self, input: &Input) -> u64 {
        let fuel = self.usage.total.fuel + self.usage.load_fuel + self.usage.paused_fuel;
        fuel.saturating_add(WORD * (input.words() + self.output.words()))
    }
}

impl Input {
    /// The work of making it; none if it was not generated.
    pub(crate) fn work(&self) -> u64 {
        self.generator_fuel.map_or(0, |fuel| fuel.saturating_add(INSTANCE + WORD * self.words()))
    }
}
