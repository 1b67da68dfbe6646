//! The run loop for the trials that share one configuration's runs.
//!
//! Steps are made in parallel, and taken in by their numbers. When to look and when to stop follow
//! from the steps before, so the result does not depend on the threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::sampling::{Sampler, Step};
use super::test::Test;
use super::trial::{Cause, LEAST_RUNS, State, Trial};
use crate::claims::gauge::Gauge;
use crate::model::{Budget, Error};

/// A batch's draws wait in memory until it ends; these keep that from growing with the runs.
const BATCH_BYTES: usize = 4 << 20;
const BATCH_STEPS: (usize, usize) = (8, 2048);

/// An experiment whose evidence leans against a claim may spend this many times its budget. That of a
/// true claim seldom does, since its e-value is mostly far below 1.
const LEANING_FACTOR: f64 = 2.5;

pub(super) struct Experiment<'a> {
    sampler: Sampler<'a>,
    pub trials: Vec<Trial<'a>>,
    pub gauge: Gauge,
    budget: Budget,
    steps: u64,
    /// The steps that it took to reach the first verdicts, which the budget does not pay for.
    first_steps: u64,
    work: f64,
    /// That of each step, as the first one showed it.
    evaluation_work: f64,
    /// The most that one step has kept in memory.
    bytes: usize,
}

/// The step of the look that follows `steps`. The first ones come early, to stop a broken subject.
fn next_look(steps: u64) -> u64 {
    if steps < LEAST_RUNS { (2 * steps).max(1) } else { steps + steps / 4 }
}

impl<'a> Experiment<'a> {
    pub(super) fn new(sampler: Sampler<'a>, trials: Vec<Trial<'a>>, budget: Budget) -> Self {
        let gauge = Gauge::default();
        Self {
            sampler,
            trials,
            gauge,
            budget,
            steps: 0,
            first_steps: 0,
            work: 0.0,
            evaluation_work: 0.0,
            bytes: 0,
        }
    }

    /// Runs until its trials are over, or the study is stopped.
    pub(super) fn run(&mut self) -> Result<(), Error> {
        loop {
            let look = next_look(self.steps).min(self.last_step());
            if look <= self.steps {
                return Ok(());
            }
            while self.steps < look && self.trials.iter().any(Trial::is_open) {
                let size = (BATCH_BYTES / self.bytes.max(1)).clamp(BATCH_STEPS.0, BATCH_STEPS.1);
                let batch = self.make(self.steps..look.min(self.steps + size as u64));
                if self.sampler.runner.is_stopped() {
                    return Ok(());
                }
                for step in batch {
                    if self.trials.iter().any(Trial::is_open) {
                        self.add(step?)?;
                    }
                }
            }
            let was_undecided = self.is_undecided();
            self.trials.iter_mut().for_each(Trial::look);
            if was_undecided && !self.is_undecided() {
                self.first_steps = self.steps;
            }
            self.sampler.runner.tick(0);
        }
    }

    fn is_undecided(&self) -> bool {
        self.trials.iter().any(|it| matches!(it.state, State::Undecided) && !it.is_hopeless())
    }

    /// The number of steps at which to stop, as things stand.
    fn last_step(&self) -> u64 {
        let options = self.sampler.runner.context().options();
        let is_undecided = self.is_undecided();
        let passed = || self.trials.iter().filter(|trial| matches!(trial.state, State::Passed));
        let needed = if is_undecided { options.max_runs } else { 0 };
        if self.steps == 0 || !(is_undecided || (options.refines() && passed().next().is_some())) {
            return needed;
        }
        let leans = || passed().flat_map(|trial| &trial.test).any(Test::leans);
        let affordable = match self.affordable(self.budget) {
            steps if steps <= self.steps && leans() => {
                self.affordable(self.budget.times(LEANING_FACTOR))
            }
            steps => steps,
        };
        needed.max(affordable)
    }

    /// How many steps in all `budget` pays for, within a limit that the user has set.
    fn affordable(&self, budget: Budget) -> u64 {
        let options = self.sampler.runner.context().options();
        let most = if options.max_runs_is_strict() { options.max_runs } else { u32::MAX.into() };
        let more = budget.pays_for(self.work / self.steps as f64 + self.evaluation_work);
        self.first_steps.saturating_add(more).min(most)
    }

    /// The steps `numbers`, up to the first in which a run failed.
    fn make(&self, numbers: Range<u64>) -> Vec<Result<Step, Error>> {
        let failed_at = AtomicU64::new(u64::MAX);
        let step = |number: u64| {
            if number > failed_at.load(Relaxed) || self.sampler.runner.is_stopped() {
                return None;
            }
            let step = self.sampler.step(number, &self.trials);
            if !step.as_ref().is_ok_and(|step| step.faults.is_empty()) {
                failed_at.fetch_min(number, Relaxed);
            }
            Some(step)
        };
        // Left to itself, rayon makes a few large tasks, and one thread idles through another's last.
        let (first, count) = (numbers.start, (numbers.end - numbers.start) as usize);
        let longest = count.div_ceil(16 * rayon::current_num_threads());
        let steps = (0..count).into_par_iter().with_max_len(longest);
        let steps: Vec<_> = steps.map(|at| step(first + at as u64)).collect();
        let made = failed_at.into_inner().saturating_sub(first).saturating_add(1);
        steps.into_iter().take(usize::try_from(made).unwrap_or(count)).flatten().collect()
    }

    fn add(&mut self, step: Step) -> Result<(), Error> {
        self.steps += 1;
        self.work += step.work as f64;
        self.evaluation_work += step.evaluation_work as f64;
        self.bytes = self.bytes.max(step.bytes);
        step.cost.iter().for_each(|(usage, figure)| self.gauge.add(usage, *figure));
        for (id, fault, places) in step.faults {
            for place in places {
                self.trials[place].stop(id, Cause::Fault(fault.clone()));
            }
        }
        let context = self.sampler.runner.context();
        let planned = if context.options().refines() { self.affordable(self.budget) } else { 0 };
        for (place, seen) in step.seen {
            match (&mut self.trials[place], seen) {
                (trial, _) if !trial.is_open() => {}
                (trial, Ok(seen)) => trial.add(seen, planned as f64)?,
                (trial, Err((id, error))) => {
                    trial.stop(id, Cause::Unreadable(context.blame(error)?))
                }
            }
        }
        Ok(())
    }
}
