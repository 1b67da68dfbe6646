//! The implementation under test.

use std::sync::Arc;

use super::report::PluginInfo;
use super::{Error, Source};
use crate::sandbox::{
    Algorithm, Description, Fault, FuelProfile, Input, Limits, Parameter, Run, Sandbox, Usage,
};
use crate::value::{Params, Type, Value};

type Native = dyn Fn(&Value, &Params, u64) -> Value + Send + Sync;

/// An implementation that is ready to run. Clones share it.
#[derive(Clone)]
pub struct Plugin {
    description: Description,
    body: Body,
}

#[derive(Clone)]
enum Body {
    Sandboxed(Arc<Algorithm>, Arc<Source>),
    Native(Arc<Native>),
}

impl Plugin {
    /// Compiles a plugin and asks it about itself.
    pub fn load(sandbox: &Sandbox, source: Source) -> Result<Self, Error> {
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
        Ok(Self { description, body: Body::Sandboxed(Arc::new(algorithm), Arc::new(source)) })
    }

    /// A trusted function of input, parameters and seed, called directly. It is given every parameter
    /// of the spec. Nothing meters it, so only accuracy claims can be checked.
    pub fn native(
        name: &str,
        run: impl Fn(&Value, &Params, u64) -> Value + Send + Sync + 'static,
    ) -> Self {
        Self { description: Description::open(name), body: Body::Native(Arc::new(run)) }
    }

    /// What the plugin says of itself.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The spec to use when none is named: `NAME.axspec` beside `NAME.wasm`, else the one it carries.
    pub fn own_spec(&self) -> Result<Option<Source>, Error> {
        let Body::Sandboxed(_, source) = &self.body else { return Ok(None) };
        match source.path().map(|path| path.with_extension("axspec")) {
            Some(beside) if beside.exists() => Source::find(beside).map(Some),
            _ => Ok(self.description.spec.as_deref().map(|text| source.carried(text))),
        }
    }

    /// The same plugin, under other limits.
    pub(super) fn limited(mut self, limits: Limits) -> Self {
        if let Body::Sandboxed(algorithm, _) = &mut self.body {
            Arc::make_mut(algorithm).set_limits(limits);
        }
        self
    }

    pub(super) fn is_metered(&self) -> bool {
        matches!(self.body, Body::Sandboxed(..))
    }

    pub(super) fn info(&self) -> PluginInfo {
        let name = self.description.name.clone();
        match &self.body {
            Body::Sandboxed(algorithm, source) => PluginInfo {
                name,
                source: source.name().into(),
                digest: algorithm.guest().digest().into(),
            },
            Body::Native(_) => PluginInfo { source: name.clone(), name, digest: String::new() },
        }
    }

    /// The part of a configuration that the plugin takes, in its order.
    pub(super) fn arguments(&self, params: &Params) -> Params {
        if self.description.takes_any_parameter {
            return params.clone();
        }
        let argument = |Parameter { name, default, .. }: &Parameter| {
            Some((name.clone(), params.get(name).or(default.as_ref())?.clone()))
        };
        self.description.parameters.iter().filter_map(argument).collect()
    }

    pub(super) fn run(
        &self,
        input: &Input,
        arguments: &Params,
        seed: u64,
        output: &Type,
    ) -> Result<Run, Fault> {
        match &self.body {
            Body::Sandboxed(algorithm, _) => algorithm.run(input, arguments, seed, output),
            Body::Native(run) => Ok(Run::unmetered(run(input.value(), arguments, seed))),
        }
    }

    /// Empty for a native function.
    pub(super) fn profile(&self, input: &Input, arguments: &Params, seed: u64) -> FuelProfile {
        match &self.body {
            Body::Sandboxed(algorithm, _) => algorithm.profile(input, arguments, seed),
            Body::Native(_) => FuelProfile::new(),
        }
    }

    pub(super) fn measure_memory(
        &self,
        input: &Input,
        arguments: &Params,
        seed: u64,
        usage: &mut Usage,
        untrusted: bool,
    ) -> Result<(), Fault> {
        match &self.body {
            Body::Sandboxed(algorithm, _) if untrusted => {
                algorithm.observe_memory(input, arguments, seed, usage)
            }
            Body::Sandboxed(algorithm, _) => {
                algorithm.measure_memory(input, arguments, seed, usage)
            }
            Body::Native(_) => Ok(()),
        }
    }
}
