//! Exports plain functions through the WIT interfaces.

mod algorithm;
mod arguments;
pub mod bindings;
mod generators;
mod helpers;
#[cfg(test)]
mod tests;
pub(crate) mod wire;

use std::fmt::Display;

pub use algorithm::{Algorithm, ExportedAlgorithm, Input};
pub use arguments::{Arguments, Parameter};
pub use generators::{ExportedGenerators, Feature, Generator};
pub use helpers::{ExportedHelpers, Helper, argument};

pub use crate::meter::metered;
use crate::{IntoValue, Value};

/// What a function may return: a value, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be returned to axprof-host",
    note = "return a type that implements `axprof::IntoValue`, or a `Result` of one"
)]
pub trait Outcome {
    /// The type of a success.
    type Success: IntoValue;

    /// The value, or the error's message.
    fn into_result(self) -> Result<Value, String>;
}

impl<T: IntoValue> Outcome for T {
    type Success = T;

    fn into_result(self) -> Result<Value, String> {
        Ok(self.into_value())
    }
}

impl<T: IntoValue, E: Display> Outcome for Result<T, E> {
    type Success = T;

    fn into_result(self) -> Result<Value, String> {
        self.map(T::into_value).map_err(|error| format!("{error:#}"))
    }
}

/// Sends a panic's message and place to the host, since a guest may have no standard error.
fn log_panics() {
    if cfg!(target_arch = "wasm32") {
        std::panic::set_hook(Box::new(|panic| bindings::log::write(&panic.to_string())));
    }
}

fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    match known.collect::<Vec<_>>().join(", ") {
        known if known.is_empty() => format!("there is no {kind} `{name}`, nor any other"),
        known => format!("there is no {kind} `{name}`; there are: {known}"),
    }
}

/// Exports `$items` as one interface, when compiling to WebAssembly. The crate's feature `library`
/// turns that off, so that another component can depend on it.
#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($world:ident, $exported:ident, $items_type:ty, $items:expr) => {
        #[allow(dead_code, unexpected_cfgs)]
        const _: () = {
            struct Component;

            impl $crate::__private::$exported for Component {
                const EXPORTED: $items_type = $items;
            }

            #[cfg(all(target_arch = "wasm32", not(feature = "library")))]
            $crate::__private::bindings::$world::export!(
                Component with_types_in $crate::__private::bindings::$world
            );
        };
    };
}
