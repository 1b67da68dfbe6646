//! Running a whole study.

use super::accuracy::Accuracy;
use super::bench::{Bench, Configuration, RunId};
use super::cost::Costs;
use super::report::FailedRun;
use super::tracker::Tracker;
use super::{Check, Control, Error, Report, Study, Verdict};
use crate::sandbox::FaultKind;

/// Running out of this much fuel takes long enough that it should not happen in every configuration.
const COSTLY_FUEL: u64 = 1_000_000_000;

impl Study {
    /// Checks every claim.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with(Control::default())
    }

    /// Checks every claim, under `control`.
    pub fn run_with(&self, control: Control<'_>) -> Result<Report, Error> {
        self.require_claims()?;
        let (accuracy, costs) = (Accuracy::new(self)?, Costs::new(self)?);
        let mut report = self.blank_report()?;
        let bench = Bench::new(self)?;
        let mut sizes = accuracy.piece_sizes();
        let first_sweep = sizes.len();
        sizes.extend(costs.piece_sizes());
        let tracker = Tracker::new(&bench, control, &sizes);
        tracker.tick(0);

        let first = accuracy.configurations.first().filter(|_| tracker.wants_any());
        if let Some(checks) = self.pilot(&bench, first)? {
            (report.checks, report.partial) = (checks, false);
        } else {
            let both =
                || rayon::join(|| accuracy.run(&tracker), || costs.run(&tracker, first_sweep));
            let (accuracy, costs) = self.in_parallel(both)?;
            accuracy.and(costs)?;
            let pieces;
            (pieces, report.partial) = tracker.into_pieces();
            for piece in pieces {
                report.checks.extend(piece.checks);
                report.measurements.extend(piece.measurement.filter(|_| bench.plugin.is_metered()));
                report.trends.extend(piece.trends);
            }
        }
        for check in report.checks.iter_mut().filter(|check| check.verdict == Verdict::Fail) {
            check.replay = self.replay(check, &report.defaults);
        }
        report.timing = bench.timing();
        Ok(report.settled())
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
            Err(fault) if matches!(fault.kind, FaultKind::Timeout | FaultKind::Meter) => fault,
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
}
