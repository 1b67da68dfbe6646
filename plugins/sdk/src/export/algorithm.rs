//! The interface `algorithm`.

use std::any::Any;
use std::cell::Cell;

use super::bindings::implementation::exports::axprof::plugin::algorithm as wit;
use super::{Arguments, Parameter, arguments, log_panics, wire};
use crate::{FromValue, Value, meter};

/// A function under `#[plugin]`.
pub struct Algorithm {
    /// The plugin's name.
    pub name: &'static str,
    /// One line of description.
    pub summary: &'static str,
    /// The text of the spec that it carries.
    pub spec: Option<&'static str>,
    /// Its parameters.
    pub parameters: &'static [Parameter],
    /// Converts the input to the function's type.
    pub load: fn(Value) -> Result<Input, String>,
    /// Converts the arguments, calls the function on the meter, and converts its result.
    pub run: fn(Input, Arguments, u64) -> Result<Value, String>,
}

/// An input that is already converted, between `load` and `run`.
pub struct Input(Box<dyn Any>);

impl Input {
    /// Converts `value` to a `T` and keeps it.
    pub fn load<T: FromValue + 'static>(value: Value) -> Result<Self, String> {
        Ok(Self(Box::new(T::from_value(value).map_err(|error| error.under("Input"))?)))
    }

    /// The `T` that was kept.
    pub fn take<T: 'static>(self) -> Result<T, String> {
        Ok(*self.0.downcast().map_err(|_| "the input was loaded as another type")?)
    }
}

thread_local! {
    static LOADED: Cell<Option<Input>> = const { Cell::new(None) };
}

/// A component that exports a plugin.
pub trait ExportedAlgorithm {
    /// That plugin.
    const EXPORTED: Algorithm;
}

impl<T: ExportedAlgorithm> wit::Guest for T {
    fn describe() -> wit::Description {
        log_panics();
        let Algorithm { name, summary, spec, parameters, .. } = T::EXPORTED;
        wit::Description {
            name: name.into(),
            summary: summary.into(),
            parameters: arguments::describe(parameters),
            spec: spec.map(String::from),
        }
    }

    fn load(input: wit::Value) -> Result<(), String> {
        log_panics();
        LOADED.set(Some((T::EXPORTED.load)(wire::decode(input)?)?));
        Ok(())
    }

    fn run(arguments: Vec<wit::Argument>, seed: u64) -> Result<wit::Value, String> {
        meter::begin_run();
        let input = LOADED.take().ok_or("`load` must come before each `run`")?;
        let arguments = Arguments::new(T::EXPORTED.parameters, arguments)?;
        (T::EXPORTED.run)(input, arguments, seed).map(wire::encode)
    }
}
