//! A program that `scaffold::confined` has built from a stranger's source.
//!
//! If it was built around a function, it takes its input as bytes, in one read into pages of their
//! own. The host's copy costs no fuel, and the host knows how many pages it fills. So the input is
//! free, as it is for a function in a script, and nothing that the program says has to be believed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Meters, Subject};
use crate::model::{
    Aim, Call, Description, Input, Limits, MemorySource, Place, PluginInfo, Run, RunError, Site,
    Trace, Tracing, Usage,
};
use crate::value::{Params, Type, Value};

/// What is known of a program from its build.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Build {
    /// If it calls a function, that function's parameters.
    pub parameters: Option<Vec<String>>,
    /// Whether it is in Go. The pages that the collector of a program takes for itself differ by
    /// some 24 KiB between equal runs.
    pub is_go: bool,
}

pub(super) struct Compiled {
    pub program: Arc<dyn Subject>,
    pub build: Build,
}

impl Compiled {
    /// Makes `call` with its input in the form that the program reads.
    fn make<T>(&self, call: Call<'_>, make: impl FnOnce(Call<'_>) -> T) -> T {
        match self.build.parameters {
            Some(_) => make(Call { input: &encoded(call.input), ..call }),
            None => make(call),
        }
    }

    /// Takes from the pages in `usage` what is not the algorithm's.
    fn correct(&self, input: &Input, usage: &mut Usage) {
        if self.build.parameters.is_some() {
            let numbers = input.value().size().unwrap_or(0) as u64;
            let input_bytes = (8 * numbers).next_multiple_of(MemorySource::Touched.resolution());
            usage.total.memory_bytes = usage.total.memory_bytes.saturating_sub(input_bytes);
        } else if self.build.is_go {
            // This has the figure judged in steps of 64 KiB.
            usage.memory_source = MemorySource::Pages;
        }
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

impl Subject for Compiled {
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
        self.make(call, |call| self.program.run(call, output))
    }

    fn overhead(&self) -> u64 {
        self.program.overhead()
    }

    fn arguments(&self, params: &Params) -> Params {
        let Some(names) = &self.build.parameters else { return params.clone() };
        let given = |name: &String| Some((name.clone(), params.get(name)?.clone()));
        names.iter().filter_map(given).collect()
    }

    fn limited(&self, limits: Limits) -> Option<Arc<dyn Subject>> {
        Some(Arc::new(Self { program: self.program.limited(limits)?, build: self.build.clone() }))
    }

    fn observe_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.make(call, |call| self.program.observe_memory(call, usage))?;
        self.correct(call.input, usage);
        Ok(())
    }

    fn trace(
        &self,
        call: Call<'_>,
        output: &Type,
        how: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        let aim = if how.aim == Aim::Steps { how.aim } else { Aim::Memory(MemorySource::Touched) };
        let mut trace =
            self.make(call, |call| self.program.trace(call, output, Tracing { aim, ..how }))?;
        if let Some(Trace { run, digits: [read, _], .. }) = &mut trace {
            self.correct(call.input, &mut run.usage);
            if self.build.parameters.is_some() {
                *read = Default::default();
            }
        }
        Ok(trace)
    }

    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        self.program.places(sites)
    }
}
