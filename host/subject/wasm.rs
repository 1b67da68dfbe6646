//! A WebAssembly component or a plain WASI program, in the sandbox.

use std::sync::Arc;

use super::{Meters, Source, Subject};
use crate::model::budget;
use crate::model::{
    Call, Description, Error, FuelProfile, Limits, Place, PluginInfo, Run, RunError, Site, Trace,
    Tracing, Usage,
};
use crate::sandbox::{Algorithm, Sandbox};
use crate::value::Type;

#[derive(Clone)]
struct Wasm {
    algorithm: Algorithm,
    description: Description,
    digest: String,
    source: Arc<Source>,
}

/// Compiles `source` and asks it about itself.
pub(super) fn load(sandbox: &Sandbox, source: Source) -> Result<Arc<dyn Subject>, Error> {
    let name = source.name();
    let guest = sandbox.load(name, source.bytes())?;
    let algorithm = Algorithm::of(&guest)?.ok_or_else(|| {
            let exports = Some(guest.exports().join(", ")).filter(|names| !names.is_empty());
            Error::Usage(format!(
                "{name} is not a plugin to check: it exports {}, not `axprof:plugin/algorithm` or `wasi:cli/run`. \
                 Build it for the `implementation` world; a spec loads generators and helpers with USE",
                exports.as_deref().unwrap_or("nothing"),
            ))
        })?;
    let description = algorithm.describe().map_err(|fault| Error::plugin(name, fault))?;
    Ok(subject(algorithm, description, guest.digest().into(), source))
}

/// The subject whose runs `algorithm` makes.
pub(super) fn subject(
    algorithm: Algorithm,
    description: Description,
    digest: String,
    source: Source,
) -> Arc<dyn Subject> {
    Arc::new(Wasm { algorithm, description, digest, source: Arc::new(source) })
}

impl Subject for Wasm {
    fn description(&self) -> &Description {
        &self.description
    }

    fn info(&self) -> PluginInfo {
        PluginInfo {
            name: self.description.name.clone(),
            source: self.source.name().into(),
            digest: self.digest.clone(),
        }
    }

    fn meters(&self) -> Meters {
        Meters::Reported
    }

    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError> {
        self.algorithm.run(call.input, call.arguments, call.seed, output)
    }

    /// A large guest, such as an interpreter, spends much of each run faulting its memory in.
    fn overhead(&self) -> u64 {
        budget::INSTANCE + (self.source.bytes().len() as u64).saturating_sub(1 << 20) / 4
    }

    fn command_line(&self) -> Option<Vec<String>> {
        Some(vec![self.source.name().into()])
    }

    fn own_spec(&self) -> Result<Option<Source>, Error> {
        let carried = || self.description.spec.as_deref().map(|text| self.source.carried(text));
        Ok(self.source.spec_beside()?.or_else(carried))
    }

    fn limited(&self, limits: Limits) -> Option<Arc<dyn Subject>> {
        let mut limited = self.clone();
        limited.algorithm.set_limits(limits);
        Some(Arc::new(limited))
    }

    fn measure_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.algorithm.measure_memory(call.input, call.arguments, call.seed, usage)
    }

    fn observe_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.algorithm.observe_memory(call.input, call.arguments, call.seed, usage)
    }

    fn trace(
        &self,
        call: Call<'_>,
        output: &Type,
        how: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        self.algorithm.trace(call, output, how)
    }

    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        self.algorithm.guest().places(sites)
    }

    fn fuel_profile(&self, call: Call<'_>) -> FuelProfile {
        self.algorithm.fuel_profile(call)
    }
}
