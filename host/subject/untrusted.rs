//! A subject of which nothing is believed, as in grading.

use std::sync::Arc;

use super::{Meters, Source, Subject};
use crate::model::{
    Aim, Call, Description, Error, FuelProfile, Limits, MemorySource, Place, PluginInfo, Run,
    RunError, Site, Trace, Tracing, Usage,
};
use crate::value::{Params, Type};

/// Its defaults do not reach the spec or the seeds, and all that the host sees it spend is charged.
pub(super) struct Untrusted {
    subject: Arc<dyn Subject>,
    /// Names no parameter.
    description: Description,
}

impl Untrusted {
    pub(super) fn new(subject: Arc<dyn Subject>) -> Self {
        Self { subject, description: Description::open("") }
    }
}

impl Subject for Untrusted {
    fn description(&self) -> &Description {
        &self.description
    }

    fn info(&self) -> PluginInfo {
        self.subject.info()
    }

    fn meters(&self) -> Meters {
        match self.subject.meters() {
            Meters::Reported => Meters::Observed,
            other => other,
        }
    }

    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError> {
        let mut run = self.subject.run(call, output)?;
        run.usage.charge_all();
        Ok(run)
    }

    fn overhead(&self) -> u64 {
        self.subject.overhead()
    }

    fn arguments(&self, params: &Params) -> Params {
        self.subject.arguments(params)
    }

    fn command_line(&self) -> Option<Vec<String>> {
        self.subject.command_line()
    }

    fn own_spec(&self) -> Result<Option<Source>, Error> {
        self.subject.own_spec()
    }

    fn limited(&self, limits: Limits) -> Option<Arc<dyn Subject>> {
        Some(Arc::new(Self::new(self.subject.limited(limits)?)))
    }

    fn measure_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.observe_memory(call, usage)
    }

    fn observe_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.subject.observe_memory(call, usage)
    }

    fn trace(
        &self,
        call: Call<'_>,
        output: &Type,
        how: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        let how = Tracing { heeds_meter: false, ..how };
        let traced = self.subject.trace(call, output, how);
        if how.aim != Aim::Steps || matches!(traced, Ok(None) | Err(RunError::Host(_))) {
            return traced;
        }
        // A subject sees that its collector is asked to stay off, and could do less in just such runs.
        // Unless it gives its usual result, it is traced again without being told.
        match (&traced, self.subject.run(call, output)) {
            (Ok(Some(trace)), Ok(usual)) if trace.run.output == usual.output => traced,
            (Err(_), Err(_)) => traced,
            _ => self.subject.trace(
                call,
                output,
                Tracing { aim: Aim::Memory(MemorySource::Pages), ..how },
            ),
        }
    }

    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        self.subject.places(sites)
    }

    fn fuel_profile(&self, call: Call<'_>) -> FuelProfile {
        self.subject.fuel_profile(call)
    }
}
