//! A compiled function, in the program that `scaffold::confined` builds around it.
//!
//! That program takes its input as bytes, in one read into pages of their own. The host's copy costs
//! no fuel, and the host knows how many pages it fills, so the input is free, as it is for a function
//! in a script, and nothing that the program says has to be believed.

use std::sync::Arc;

use super::{Meters, Subject};
use crate::model::{
    Call, Description, Input, Limits, MemorySource, PluginInfo, Run, RunError, Usage,
};
use crate::value::{Params, Type, Value};

pub(super) struct Harnessed {
    program: Arc<dyn Subject>,
    /// The function's arguments after the input.
    arguments: Vec<String>,
}

impl Harnessed {
    pub(super) fn new(program: Arc<dyn Subject>, arguments: Vec<String>) -> Self {
        Self { program, arguments }
    }
}

/// The count of the input's numbers and then the numbers, in eight bytes each.
fn encoded(input: &Input) -> Input {
    let mut bytes = vec![0; 8];
    if let Value::List(list) = input.value() {
        for item in list.iter() {
            let number = if let Value::Number(number) = item { number.to_f64() } else { f64::NAN };
            bytes.extend(number.to_le_bytes());
        }
    }
    let count = bytes.len() as u64 / 8 - 1;
    bytes[..8].copy_from_slice(&count.to_le_bytes());
    Input::encoded(input.value().clone(), bytes)
}

impl Subject for Harnessed {
    fn description(&self) -> &Description {
        self.program.description()
    }

    fn info(&self) -> PluginInfo {
        self.program.info()
    }

    fn meters(&self) -> Meters {
        self.program.meters()
    }

    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError> {
        self.program.run(Call { input: &encoded(call.input), ..call }, output)
    }

    fn overhead(&self) -> u64 {
        self.program.overhead()
    }

    fn arguments(&self, params: &Params) -> Params {
        let given = |name: &String| Some((name.clone(), params.get(name)?.clone()));
        self.arguments.iter().filter_map(given).collect()
    }

    fn limited(&self, limits: Limits) -> Option<Arc<dyn Subject>> {
        Some(Arc::new(Self::new(self.program.limited(limits)?, self.arguments.clone())))
    }

    fn observe_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.program.observe_memory(Call { input: &encoded(call.input), ..call }, usage)?;
        let numbers = call.input.value().size().unwrap_or(0) as u64;
        let input_bytes = (8 * numbers).next_multiple_of(MemorySource::Touched.resolution());
        usage.total.memory_bytes = usage.total.memory_bytes.saturating_sub(input_bytes);
        Ok(())
    }
}
