//! Making inputs and runs, with a count of the time spent in each.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::setup::Setup;
use crate::claims::{Context, Memory, ReferenceRun};
use crate::model::{
    Configuration, Error, Fault, Input, Run, RunError, RunId, Supply, Timing, Trace, Tracing,
    conform,
};
use crate::subject::Subject;

/// Evaluating a deeply nested spec takes more stack than a thread has by default.
const STACK_BYTES: usize = 16 << 20;

/// A study's subject and generator at work.
pub(super) struct TimedRunner<'a> {
    pub setup: &'a Setup,
    pub subject: &'a dyn Subject,
    started: Instant,
    runs: AtomicU64,
    plugin_nanoseconds: AtomicU64,
    generator_nanoseconds: AtomicU64,
}

impl<'a> TimedRunner<'a> {
    pub(super) fn new(setup: &'a Setup) -> Result<Self, Error> {
        Ok(Self {
            setup,
            subject: setup.subject()?,
            started: Instant::now(),
            runs: AtomicU64::default(),
            plugin_nanoseconds: AtomicU64::default(),
            generator_nanoseconds: AtomicU64::default(),
        })
    }

    /// Does `work` with the study's jobs as its threads.
    pub(super) fn in_parallel<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.setup.options.jobs);
        let threads = threads.stack_size(STACK_BYTES).build();
        threads
            .map_err(|cause| Error::Host(format!("cannot start the jobs: {cause}")))?
            .install(work)
    }

    pub(super) fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error> {
        timed(&self.generator_nanoseconds, || self.setup.input(supply, number))
    }

    /// See [`Runner::run`](crate::claims::Runner::run).
    pub(super) fn run(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        memory: Memory,
    ) -> Result<Result<Run, Fault>, Error> {
        self.setup.admit(configuration, input)?;
        self.runs.fetch_add(1, Relaxed);
        let (call, declared) = (configuration.call(input, id), self.setup.spec.output_type());
        let run = || {
            let mut run = timed(&self.plugin_nanoseconds, || self.subject.run(call, declared))?;
            run.output = conform(declared, run.output, "Output")?;
            if memory == Memory::Fine {
                self.subject.measure_memory(call, &mut run.usage)?;
            }
            Ok(run)
        };
        sorted(run())
    }

    /// See [`Runner::trace`](crate::claims::Runner::trace).
    pub(super) fn trace(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        how: Tracing,
    ) -> Result<Result<Option<Trace>, Fault>, Error> {
        self.setup.admit(configuration, input)?;
        self.runs.fetch_add(1, Relaxed);
        let (call, declared) = (configuration.call(input, id), self.setup.spec.output_type());
        let trace = timed(&self.plugin_nanoseconds, || self.subject.trace(call, declared, how));
        let conformed = |mut trace: Trace| {
            trace.run.output = conform(declared, trace.run.output, "Output")?;
            Ok(trace)
        };
        sorted(trace.and_then(|trace| trace.map(conformed).transpose()))
    }

    /// See [`Runner::reference`](crate::claims::Runner::reference).
    pub(super) fn reference(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
    ) -> Result<ReferenceRun, Error> {
        let Setup { reference, spec, .. } = self.setup;
        timed(&self.plugin_nanoseconds, || {
            reference.run(configuration, (input, id), spec.output_type())
        })
    }

    /// Like [`Self::run`], outside any check, where a fault is an error.
    pub(super) fn run_alone(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        memory: Memory,
    ) -> Result<Run, Error> {
        let run = self.run(configuration, input, id, memory)?;
        run.map_err(|fault| Error::plugin(self.subject.info().source, fault))
    }

    pub(super) fn runs_started(&self) -> u64 {
        self.runs.load(Relaxed)
    }

    pub(super) fn timing(&self) -> Timing {
        let seconds = |nanoseconds: &AtomicU64| nanoseconds.load(Relaxed) as f64 / 1e9;
        Timing {
            seconds: self.started.elapsed().as_secs_f64(),
            plugin_seconds: seconds(&self.plugin_nanoseconds),
            generator_seconds: seconds(&self.generator_nanoseconds),
            runs_started: self.runs_started(),
            jobs: self.setup.options.jobs,
        }
    }
}

/// Tells the subject's faults from the host's errors.
fn sorted<T>(outcome: Result<T, RunError>) -> Result<Result<T, Fault>, Error> {
    match outcome {
        Ok(done) => Ok(Ok(done)),
        Err(RunError::Fault(fault)) => Ok(Err(fault)),
        Err(RunError::Host(cause)) => Err(Error::Host(cause)),
    }
}

fn timed<T>(nanoseconds: &AtomicU64, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    nanoseconds.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
    result
}
