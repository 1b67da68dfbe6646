//! A Rust function, called directly.

use super::{Meters, Subject};
use crate::model::{Call, Description, PluginInfo, Run, RunError};
use crate::value::{Params, Type, Value};

pub(super) struct Function<F> {
    description: Description,
    run: F,
    overhead: u64,
}

impl<F> Function<F> {
    pub(super) fn new(name: &str, overhead: u64, run: F) -> Self {
        Self { description: Description::open(name), run, overhead }
    }
}

impl<F: Fn(&Value, &Params, u64) -> Value + Send + Sync> Subject for Function<F> {
    fn description(&self) -> &Description {
        &self.description
    }

    fn info(&self) -> PluginInfo {
        let name = self.description.name.clone();
        PluginInfo { source: name.clone(), name, digest: String::new() }
    }

    fn meters(&self) -> Meters {
        Meters::Absent("a native function is not metered; build it as a plugin")
    }

    fn overhead(&self) -> u64 {
        self.overhead
    }

    fn run(&self, call: Call<'_>, _: &Type) -> Result<Run, RunError> {
        Ok(Run::unmetered((self.run)(call.input.value(), call.arguments, call.seed)))
    }
}
