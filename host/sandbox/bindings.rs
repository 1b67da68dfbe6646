//! Rust types for the WIT package, and their conversion to the host's own.

use wasmtime::Result;
use wasmtime::component::{ComponentExportIndex, InstancePre};

use super::state::State;
use crate::model::Parameter;
use crate::value::{Params, Scalar};

// A guest may export any of the three interfaces, so each is looked up by itself.
wasmtime::component::bindgen!({
    path: "wit",
    inline: "
        package axprof:host;
        world any-guest {
            export axprof:plugin/algorithm@1.0.0;
            export axprof:plugin/generators@1.0.0;
            export axprof:plugin/functions@1.0.0;
        }
    ",
    world: "axprof:host/any-guest",
    exports: { default: async },
});

pub(super) use axprof::plugin::types as wire;
pub(super) use exports::axprof::plugin::{algorithm, functions, generators};

/// Where a component exports its algorithm. A run looks up only what it calls.
#[derive(Clone)]
pub(super) struct AlgorithmExports {
    pub all: algorithm::GuestIndices,
    pub load: ComponentExportIndex,
    pub run: ComponentExportIndex,
}

impl AlgorithmExports {
    pub(super) fn find(linked: &InstancePre<State>) -> Result<Self> {
        let (all, component) = (algorithm::GuestIndices::new(linked)?, linked.component());
        let interface = component.get_export_index(None, interface("algorithm"));
        let function = |name: &str| {
            let found = component.get_export_index(interface.as_ref(), name);
            found.ok_or_else(|| wasmtime::format_err!("it has no `{name}`"))
        };
        Ok(Self { all, load: function("load")?, run: function("run")? })
    }
}

/// The full name of an interface of the package.
pub(super) fn interface(name: &str) -> String {
    format!("axprof:plugin/{name}@1.0.0")
}

pub(super) fn arguments(params: &Params) -> Vec<wire::Argument> {
    let argument = |(name, scalar): (&String, &Scalar)| wire::Argument {
        name: name.clone(),
        value: match scalar {
            Scalar::Bool(flag) => wire::Scalar::Boolean(*flag),
            Scalar::Int(whole) => wire::Scalar::Integer(*whole),
            Scalar::Real(real) => wire::Scalar::Real(*real),
            Scalar::Text(text) => wire::Scalar::Text(text.clone()),
        },
    };
    params.iter().map(argument).collect()
}

impl From<wire::Scalar> for Scalar {
    fn from(scalar: wire::Scalar) -> Self {
        match scalar {
            wire::Scalar::Boolean(flag) => Self::Bool(flag),
            wire::Scalar::Integer(whole) => Self::Int(whole),
            wire::Scalar::Real(real) => Self::number(real),
            wire::Scalar::Text(text) => Self::Text(text),
        }
    }
}

impl From<wire::Parameter> for Parameter {
    fn from(wire::Parameter { name, summary, default }: wire::Parameter) -> Self {
        Self { name, summary, default: default.map(Scalar::from) }
    }
}
