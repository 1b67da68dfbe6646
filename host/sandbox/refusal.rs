//! Why a file could not be compiled.

use wasmparser::{Validator, WasmFeatures};
use wasmtime::Engine;

use super::machine::blames_host;
use crate::model::LoadError;

/// The error for the guest `name`, whose `bytes` the `engine` refused for this `cause`.
pub(super) fn explain(
    engine: &Engine,
    name: &str,
    bytes: &[u8],
    cause: &wasmtime::Error,
) -> LoadError {
    let message = format!("{name} cannot be compiled: {cause:#}");
    if blames_host(cause) {
        return LoadError::of_host(message);
    }
    let is_valid = |features| Validator::new_with_features(features).validate_all(bytes).is_ok();
    let all = WasmFeatures::all();
    if !is_valid(all) {
        return LoadError::new(message + ". Is the file whole?");
    }
    let absent = all - engine.get_wasm_features();
    let needed: Vec<_> =
        absent.iter_names().filter(|&(_, it)| !is_valid(all - it)).map(describe).collect();
    if needed.is_empty() {
        return LoadError::new(message);
    }
    LoadError::new(format!(
        "{name} uses a feature of WebAssembly that the sandbox does not support: {}",
        needed.join("; ")
    ))
}

fn describe((flag, feature): (&str, WasmFeatures)) -> String {
    match feature {
        WasmFeatures::THREADS => "threads and atomics, so build it for one thread".into(),
        WasmFeatures::MEMORY64 => "64-bit memory, so build it for wasm32".into(),
        WasmFeatures::LEGACY_EXCEPTIONS => {
            "legacy exceptions, so build it with the standard ones, as Clang does with \
             `-mllvm -wasm-use-legacy-eh=false`"
                .into()
        }
        _ => flag.to_lowercase().replace("cm_", "component_model_").replace('_', " "),
    }
}
