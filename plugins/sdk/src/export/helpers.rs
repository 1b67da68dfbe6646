//! The interface `functions`.

use std::vec::IntoIter;

use super::bindings::helpers::exports::axprof::plugin::functions as wit;
use super::{log_panics, unknown, wire};
use crate::{FromValue, Value};

/// A function under `#[helper]`.
pub struct Helper {
    /// The name that a spec calls.
    pub name: &'static str,
    /// One line of description.
    pub summary: &'static str,
    /// The names of its arguments.
    pub arguments: &'static [&'static str],
    /// Makes the spec type of its result.
    pub returns: fn() -> String,
    /// Converts the arguments, calls the function, and converts its result.
    pub call: fn(IntoIter<Value>) -> Result<Value, String>,
}

/// Converts the next of a helper's arguments.
pub fn argument<T: FromValue>(values: &mut IntoIter<Value>, name: &str) -> Result<T, String> {
    let value = values.next().ok_or("too few arguments")?;
    Ok(T::from_value(value).map_err(|error| error.under(format_args!("argument `{name}`")))?)
}

/// A component that exports helpers.
pub trait ExportedHelpers {
    /// Those helpers.
    const EXPORTED: &'static [Helper];
}

impl<T: ExportedHelpers> wit::Guest for T {
    fn describe() -> Vec<wit::Signature> {
        let describe = |helper: &Helper| wit::Signature {
            name: helper.name.into(),
            summary: helper.summary.into(),
            arguments: helper.arguments.iter().map(|&name| name.into()).collect(),
            returns: (helper.returns)(),
        };
        T::EXPORTED.iter().map(describe).collect()
    }

    fn call(name: String, arguments: Vec<wit::Value>) -> Result<wit::Value, String> {
        log_panics();
        let Some(helper) = T::EXPORTED.iter().find(|helper| helper.name == name) else {
            return Err(unknown("helper", &name, T::EXPORTED.iter().map(|known| known.name)));
        };
        if arguments.len() != helper.arguments.len() {
            let (names, given) = (helper.arguments.join(", "), arguments.len());
            return Err(format!("`{name}({names})` was called with {given} arguments"));
        }
        let values: Vec<_> = arguments.into_iter().map(wire::decode).collect::<Result<_, _>>()?;
        (helper.call)(values.into_iter()).map(wire::encode)
    }
}
