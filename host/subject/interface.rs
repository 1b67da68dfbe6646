//! What every kind of subject can do.

use std::sync::Arc;

use super::Source;
use crate::model::{
    Call, Description, Error, FuelProfile, Limits, Parameter, Place, PluginInfo, Run, RunError,
    Site, Trace, Tracing, Usage,
};
use crate::value::{Params, Type};

/// What is known of the cost of a subject's runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meters {
    /// Fuel and memory, split into the phases and pauses that the subject names.
    Reported,
    /// Fuel and memory as the host alone sees them, with no phases.
    Observed,
    /// Nothing, for this reason.
    Absent(&'static str),
}

impl Meters {
    pub(crate) fn are_present(self) -> bool {
        !matches!(self, Self::Absent(_))
    }
}

/// An implementation that can be run. The provided methods suit one that has no meters.
pub(crate) trait Subject: Send + Sync {
    /// Its name and its parameters.
    fn description(&self) -> &Description;

    /// How a report identifies it.
    fn info(&self) -> PluginInfo;

    fn meters(&self) -> Meters;

    /// What the reader of any report on it should know.
    fn note(&self) -> Option<&'static str> {
        None
    }

    /// Runs once. The result must depend on `call` alone. `output` is the type that the spec
    /// declares, for a subject whose result has to be parsed.
    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError>;

    /// What one run takes from the budget besides its fuel. Nothing tells how long a subject with no
    /// meters takes, so the default is as for a new process: some 20 ms.
    fn overhead(&self) -> u64 {
        100_000_000
    }

    /// The part of a configuration that it takes, in its order.
    fn arguments(&self, params: &Params) -> Params {
        let description = self.description();
        if description.takes_any_parameter {
            return params.clone();
        }
        let argument = |Parameter { name, default, .. }: &Parameter| {
            Some((name.clone(), params.get(name).or(default.as_ref())?.clone()))
        };
        description.parameters.iter().filter_map(argument).collect()
    }

    /// The arguments that name it to `axprof-host run`, if a command can name it.
    fn command_line(&self) -> Option<Vec<String>> {
        None
    }

    /// The spec to use when none is named.
    fn own_spec(&self) -> Result<Option<Source>, Error> {
        Ok(None)
    }

    /// The same subject under other limits, if it can be limited.
    fn limited(&self, _limits: Limits) -> Option<Arc<dyn Subject>> {
        None
    }

    /// Gives `usage`, which is that of `call`, the finest figure for memory that there is.
    fn measure_memory(&self, _call: Call<'_>, _usage: &mut Usage) -> Result<(), RunError> {
        Ok(())
    }

    /// Like [`Self::measure_memory`], with a figure that nothing the subject says can change.
    fn observe_memory(&self, _call: Call<'_>, _usage: &mut Usage) -> Result<(), RunError> {
        Ok(())
    }

    /// Makes `call` with instruments that show where its cost arises, if it can have them.
    fn trace(
        &self,
        _call: Call<'_>,
        _output: &Type,
        _how: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        Ok(None)
    }

    /// Where each of `sites`, which a trace has named, is in its source.
    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        vec![None; sites.len()]
    }

    /// Where `call` spends its fuel.
    fn fuel_profile(&self, _call: Call<'_>) -> FuelProfile {
        FuelProfile::new()
    }
}
