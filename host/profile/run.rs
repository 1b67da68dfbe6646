//! Running a whole study.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::accuracy::Accuracy;
use super::bench::{Bench, Configuration, RunId};
use super::cost::{Costs, trends};
use super::report::{FORMAT_VERSION, FailedRun, Measurement, RecordedOptions, SpecInfo, Trend};
use super::space::Origin;
use super::{Check, Error, Kind, Report, Study, Verdict};
use crate::sandbox::FaultKind;
use crate::spec::Purpose;
use crate::value::{Params, digest};

/// Running out of this much fuel takes long enough that it should not happen in every configuration.
const COSTLY_FUEL: u64 = 1_000_000_000;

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

impl Study {
    /// Checks every claim.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with_progress(|_| ())
    }

    /// Checks every claim, calling `progress` often and from any thread.
    pub fn run_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Report, Error> {
        self.require_claims()?;
        let (accuracy, costs) = (Accuracy::new(self)?, Costs::new(self)?);
        let bench = Bench::new(self)?;
        let (done, total) = (AtomicUsize::new(0), accuracy.checks() + costs.checks());
        let tick = |more: usize| {
            let checks_done = done.fetch_add(more, Relaxed) + more;
            progress(Progress { checks_done, checks: total, runs: bench.runs_started() });
        };
        tick(0);
        if let Some(checks) = self.pilot(&bench, accuracy.configurations.first())? {
            return self.report(&bench, checks, Vec::new(), Vec::new());
        }
        let (outcomes, swept) = self.in_parallel(|| {
            rayon::join(|| accuracy.run(&bench, &tick), || costs.run(&bench, &tick))
        })?;
        let (outcomes, (mut checks, swept)) = (outcomes?, swept?);

        let mut measurements = Vec::new();
        for outcome in outcomes {
            checks.extend(outcome.checks);
            measurements.extend(outcome.measurement);
        }
        checks.sort_by_key(|check| check.claim_number);
        measurements.retain(|_| bench.plugin.is_metered());
        let trends = self.unclaimed_trends(&costs, &measurements, &swept)?;
        self.report(&bench, checks, measurements, trends)
    }

    pub(super) fn in_parallel<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(self.options.jobs).stack_size(16 << 20);
        let threads = threads
            .build()
            .map_err(|cause| Error::Usage(format!("cannot start the jobs: {cause}")))?;
        Ok(threads.install(work))
    }

    /// Makes the very first run alone. If it never ends, this returns the study's checks at once
    /// rather than wait for the limit again in every configuration.
    fn pilot(
        &self,
        bench: &Bench<'_>,
        first: Option<&Configuration>,
    ) -> Result<Option<Vec<Check>>, Error> {
        let Some(first) = first.filter(|_| bench.plugin.is_metered()) else { return Ok(None) };
        let input = bench.input(&first.supply, 0)?;
        let fault = match bench.run(first, &input, RunId::default()) {
            Err(fault) if fault.kind == FaultKind::Timeout => fault,
            Err(fault)
                if fault.kind == FaultKind::Fuel && self.options.limits.fuel >= COSTLY_FUEL =>
            {
                fault
            }
            _ => return Ok(None),
        };
        let run = FailedRun {
            params: first.params.clone(),
            input: 0,
            run: 0,
            fault: Some(fault.clone()),
        };
        let failed = self.claims.iter().map(|claim| Check {
            runs: 1,
            notes: vec!["the first run did not end, so no other was made".into()],
            failed_run: Some(run.clone()),
            ..claim.check(first.params.clone(), Verdict::Fail, format!("the plugin {fault}"))
        });
        Ok(Some(failed.collect()))
    }

    fn unclaimed_trends(
        &self,
        costs: &Costs<'_>,
        measured: &[Measurement],
        swept: &[Measurement],
    ) -> Result<Vec<Trend>, Error> {
        let unclaimed =
            |kind: &Kind| !self.spec.costs().iter().any(|claim| *kind == claim.purpose.into());
        let (space, measurements) = match costs.sweeps.first() {
            Some((grid, _)) => (grid.space.clone(), swept),
            None => (self.space(Purpose::Accuracy)?, measured),
        };
        let kinds = [Kind::Time, Kind::Space].into_iter().filter(unclaimed);
        Ok(kinds.flat_map(|kind| trends(kind, &space, measurements)).collect())
    }

    fn report(
        &self,
        bench: &Bench<'_>,
        mut checks: Vec<Check>,
        measurements: Vec<Measurement>,
        trends: Vec<Trend>,
    ) -> Result<Report, Error> {
        let defaults = self.defaults();
        for check in checks.iter_mut().filter(|check| check.verdict == Verdict::Fail) {
            check.replay = self.replay(check, &defaults);
        }
        Ok(Report {
            format_version: FORMAT_VERSION,
            verdict: Verdict::worst(checks.iter().map(|check| check.verdict)),
            host_version: env!("CARGO_PKG_VERSION").into(),
            plugin: bench.plugin.info(),
            spec: SpecInfo {
                source: self.spec.name().into(),
                digest: digest(self.spec.text().as_bytes()),
                text: self.spec.text().into(),
                components: self.toolbox.digests.clone(),
            },
            options: self.recorded_options(),
            defaults,
            notes: self.input_notes()?,
            cheapest: self
                .options
                .cheapest
                .map(|kind| self.cheapest(kind, &checks, &measurements))
                .unwrap_or_default(),
            checks,
            measurements,
            trends,
            timing: bench.timing(),
        })
    }

    /// The plugin's parameters that neither the spec nor the options set.
    fn defaults(&self) -> Params {
        let is_set = |name: &String| {
            self.options.params.contains_key(name)
                || self.spec.sweeps().iter().any(|it| it.name == *name)
        };
        let unset = self.description.parameters.iter().filter(|it| !is_set(&it.name));
        unset.filter_map(|it| Some((it.name.clone(), it.default.clone()?))).collect()
    }

    fn input_notes(&self) -> Result<Vec<String>, Error> {
        let Some(given) = &self.given else { return Ok(Vec::new()) };
        let mut notes = given.notes.clone();
        if self.claims_of(true).next().is_some() {
            let sizes =
                self.space(Purpose::Accuracy)?.constants(|origin| origin == Origin::InputSize);
            notes.extend(
                sizes.iter().map(|(name, size)| format!("{name} is {size}, the size of the input")),
            );
        }
        if self.claims_of(false).next().is_some() && !self.uses_given(Purpose::Time) {
            notes.push(format!("accuracy is checked on {}; TIME and SPACE need many sizes, so they use generated input", given.name));
        }
        Ok(notes)
    }

    fn recorded_options(&self) -> RecordedOptions {
        let options = &self.options;
        RecordedOptions {
            seed: options.seed,
            method: options.method,
            alpha: options.alpha(),
            beta: options.beta(),
            effect: options.effect,
            inputs: options.inputs,
            max_runs: options.max_runs,
            max_fuel: options.limits.fuel,
            max_memory_bytes: options.limits.memory_bytes,
            timeout_seconds: options.limits.timeout.as_secs_f64(),
            params: options.params.clone(),
            claims: options.claims.clone(),
            generate: options.generate.clone(),
            input: self.given.as_ref().map(|given| given.name.clone()),
            input_digest: self.given.as_ref().map(|given| given.input.value().digest()),
        }
    }
}
