//! Making a run in an instrumented copy of its guest, to see where its cost arises.

use super::algorithm::{Algorithm, Mode};
use super::wasi::Process;
use super::watch::{Instruments, Touched};
use crate::model::{Aim, Call, MemorySource, RunError, Trace, Tracing};
use crate::stats::growth::Digits;
use crate::value::Type;

impl Algorithm {
    /// Makes `call` as `tracing` says. The first call may compile the guest a second time. The
    /// result is `None` if this guest cannot be instrumented, or not on this system.
    pub(crate) fn trace(
        &self,
        call: Call<'_>,
        output: &Type,
        Tracing { aim, fuel, heeds_meter }: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        // A program's memory is always found by marks, so one copy serves for both aims.
        let marks = aim == Aim::Memory(MemorySource::Touched) || self.is_program();
        let instruments = if marks { Instruments::CountersAndMarks } else { Instruments::Counters };
        let guest = match cfg!(unix).then(|| self.guest().watched(instruments)) {
            Some(Ok(guest)) => guest,
            Some(Err(cause)) => {
                tracing::info!("cannot instrument {}: {cause}", self.guest().name());
                return Ok(None);
            }
            None => return Ok(None),
        };
        let mode = Mode::Watch { aim, heeds_meter };
        let mut ended = self.with_fuel(fuel).execute(guest, call, mode)?;
        let state = ended.session.store.data_mut();
        let Process { stdin, stdout, .. } = &state.process;
        let written = stdout.as_ref().map(|it| it.read(Digits::of)).unwrap_or_default();
        let digits = [Digits::of(stdin), written];
        let Some(watch) = state.watch.take() else { return Ok(None) };
        let (total, phases) = watch.tallies(ended.usage.phases.len());
        if !heeds_meter {
            ended.usage.charge_all();
        }
        if let Some(Touched { total, phases }) = watch.touched() {
            ended.usage.set_memory(MemorySource::Touched, total, phases);
        }
        Ok(Some(Trace { run: ended.into_run(output)?, total, phases, digits }))
    }
}
