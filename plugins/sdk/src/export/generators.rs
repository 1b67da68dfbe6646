//! The interface `generators`.

use super::bindings::generator::exports::axprof::plugin::generators as wit;
use super::{Arguments, Parameter, arguments, log_panics, unknown, wire};
use crate::Value;

/// A function under `#[generator]`.
pub struct Generator {
    /// The name that a spec calls.
    pub name: &'static str,
    /// One line of description.
    pub summary: &'static str,
    /// Its parameters.
    pub parameters: &'static [Parameter],
    /// The properties of its output that can be varied.
    pub features: &'static [Feature],
    /// Converts the arguments, calls the function, and converts its result.
    pub generate: fn(Arguments, u64) -> Result<Value, String>,
}

/// A property of a generator's output.
pub struct Feature {
    /// Such as `order`.
    pub name: &'static str,
    /// The parameter that controls it.
    pub parameter: &'static str,
    /// Makes the values to try.
    pub levels: fn() -> Vec<Value>,
}

/// A component that exports generators.
pub trait ExportedGenerators {
    /// Those generators.
    const EXPORTED: &'static [Generator];
}

impl<T: ExportedGenerators> wit::Guest for T {
    fn describe() -> Vec<wit::Generator> {
        log_panics();
        let feature = |&Feature { name, parameter, levels }| wit::Feature {
            name: name.into(),
            parameter: parameter.into(),
            levels: levels().into_iter().map(|at| wire::encode_scalar(at, parameter)).collect(),
        };
        let describe = |generator: &Generator| wit::Generator {
            name: generator.name.into(),
            summary: generator.summary.into(),
            parameters: arguments::describe(generator.parameters),
            features: generator.features.iter().map(feature).collect(),
        };
        T::EXPORTED.iter().map(describe).collect()
    }

    fn generate(name: String, given: Vec<wit::Argument>, seed: u64) -> Result<wit::Value, String> {
        log_panics();
        let Some(generator) = T::EXPORTED.iter().find(|generator| generator.name == name) else {
            return Err(unknown("generator", &name, T::EXPORTED.iter().map(|known| known.name)));
        };
        (generator.generate)(Arguments::new(generator.parameters, given)?, seed).map(wire::encode)
    }
}
