//! JSON, for programs.

use std::fmt::Write;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::RenderError;
use super::text::is_active;
use crate::model::FORMAT_VERSION;
use crate::study::Execution;

/// A report, a plan or an inspection as indented JSON, which is also safe to print on a terminal.
pub fn render(data: &impl Serialize) -> Result<String, RenderError> {
    let mut safe = String::new();
    let json = serde_json::to_string_pretty(data).map_err(|it| RenderError::new("JSON", it))?;
    for c in json.chars() {
        if is_active(c) && c != '\n' {
            // Any such character is inside a string, where this escape means the same.
            let _ = write!(safe, "\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    Ok(safe + "\n")
}

/// The JSON Schema of a report, such as [`Report`](crate::model::Report).
pub(crate) fn schema<T: JsonSchema>() -> Result<String, RenderError> {
    render(&schemars::schema_for!(T))
}

/// One run's output and cost.
pub fn execution(execution: &Execution) -> Result<String, RenderError> {
    let Execution { params, run, notes, seconds, .. } = execution;
    let usage = &run.usage;
    render(&json!({
        "format_version": FORMAT_VERSION,
        "params": params,
        "output": run.output.to_json(),
        "fuel": usage.total.fuel,
        "memory_bytes": usage.total.memory_bytes,
        "memory_source": usage.memory_source,
        "memory_resolution_bytes": usage.memory_source.resolution(),
        "phases": usage.phases,
        "load_fuel": usage.load_fuel,
        "load_memory_bytes": usage.load_memory_bytes,
        "paused_fuel": usage.paused_fuel,
        "log": run.log,
        "notes": notes,
        "timing": { "seconds": seconds, "run_seconds": run.seconds },
    }))
}
