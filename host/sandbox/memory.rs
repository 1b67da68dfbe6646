//! Measuring memory by making a run again, so that the first run's fuel is undisturbed.

use super::algorithm::{Algorithm, Mode};
use super::bindings::interface;
use super::watch::{Instruments, Touched, Watch};
use crate::model::{Aim, Call, Fault, Input, MemorySource, RunError, Usage};
use crate::value::Params;

impl Algorithm {
    /// Gives `usage`, which is that of the run with these arguments, the finest memory figure there
    /// is. Unless the run counted its own heap, that takes one or two more runs, and the first call
    /// may compile the guest a second time.
    pub fn measure_memory(
        &self,
        input: &Input,
        arguments: &Params,
        seed: u64,
        usage: &mut Usage,
    ) -> Result<(), RunError> {
        let call = Call { input, arguments, seed };
        if usage.memory_source != MemorySource::Pages {
            return Ok(());
        }
        if self.guest().imports().contains(&interface("meter")) {
            let counted =
                self.execute(self.guest(), call, Mode::CountHeap).map_err(in_measuring)?;
            let counted = counted.usage;
            if counted.memory_source == MemorySource::Heap {
                let phases = counted.phases.values().map(|cost| cost.memory_bytes);
                usage.set_memory(MemorySource::Heap, counted.total.memory_bytes, phases);
                return Ok(());
            }
        }
        if cfg!(unix) {
            let Touched { total, phases } = self.touched(call, true)?;
            usage.set_memory(MemorySource::Touched, total, phases);
        }
        Ok(())
    }

    /// Gives `usage` the memory that its run touches from the instance's start, the input included.
    /// Nothing that the guest tells the meter changes this figure.
    pub fn observe_memory(
        &self,
        input: &Input,
        arguments: &Params,
        seed: u64,
        usage: &mut Usage,
    ) -> Result<(), RunError> {
        let touched = self.touched(Call { input, arguments, seed }, false)?;
        usage.set_memory(MemorySource::Touched, touched.total, []);
        Ok(())
    }

    fn touched(&self, call: Call<'_>, heeds_meter: bool) -> Result<Touched, RunError> {
        let unwatchable = |why| RunError::Host(format!("memory cannot be measured: {why}"));
        let guest = self.guest().watched(Instruments::CountersAndMarks).map_err(unwatchable)?;
        let mode = Mode::Watch { aim: Aim::Memory(MemorySource::Touched), heeds_meter };
        let mut ended = self.execute(guest, call, mode).map_err(in_measuring)?;
        Ok(ended.session.store.data_mut().watch.take().and_then(Watch::touched).unwrap_or_default())
    }
}

fn in_measuring(error: RunError) -> RunError {
    error.map_fault(|fault| {
        let message = format!("{}, when it ran again to have its memory measured", fault.message);
        Fault { message, ..fault }
    })
}
