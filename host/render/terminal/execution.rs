//! The result of `exec`.

use super::Page;
use crate::model::{MemorySource, Usage, phrase};
use crate::study::Execution;
use crate::value::Value;

/// An output is shown whole if its JSON is no longer than this.
const WHOLE_OUTPUT_BYTES: usize = 4000;
const LOG_LINES: usize = 200;

/// One run's output and cost.
pub fn execution(execution: &Execution) -> String {
    let Execution { params, input, run, notes, .. } = execution;
    let (mut page, usage) = (Page::default(), &run.usage);
    notes.iter().for_each(|note| page.labelled(0, "note", note));
    page.log(0, &run.log, LOG_LINES);
    let source = match usage.memory_source {
        MemorySource::Heap => "peak heap, exact".into(),
        MemorySource::Touched => format!("touched, to {} bytes", usage.memory_source.resolution()),
        MemorySource::Pages => {
            format!("growth of linear memory, to {} bytes", usage.memory_source.resolution())
        }
    };
    let mut rows = vec![
        ["params".into(), phrase::params(params)],
        ["input".into(), input.to_string()],
        ["output".into(), output(&run.output)],
        [
            "fuel".into(),
            format!("{} (and {} to load, not charged)", usage.total.fuel, usage.load_fuel),
        ],
        ["memory".into(), format!("{} bytes ({source})", usage.total.memory_bytes)],
    ];
    if *usage == Usage::none() {
        rows.retain(|[name, _]: &[String; 2]| name != "fuel" && name != "memory");
    }
    for (name, cost) in &usage.phases {
        rows.push([
            "phase".into(),
            format!("{name}: {} fuel, {} bytes", cost.fuel, cost.memory_bytes),
        ]);
    }
    page.table(0, rows);
    page.0
}

fn output(output: &Value) -> String {
    match output.to_json().to_string() {
        _ if output.size().is_none() => output.to_string(),
        whole if whole.len() <= WHOLE_OUTPUT_BYTES => whole,
        _ => format!("{output} (--json gives all of it)"),
    }
}
