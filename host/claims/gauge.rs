//! Running summaries of what a configuration's runs cost and return.

use indexmap::IndexMap;

use crate::model::{Cost, Costs, Measurement, MemorySource, Spread, Usage};
use crate::stats::sequential::Moments;
use crate::value::{Params, Value};

/// Enough outputs to draw their distribution.
const OUTPUTS_KEPT: usize = 256;

/// A guest may name other phases in every run, so only this many are followed.
const PHASES_KEPT: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Gauge {
    total: CostGauge,
    phases: IndexMap<String, CostGauge>,
    load_fuel: Moments,
    memory_source: Option<MemorySource>,
    outputs: Vec<f64>,
    outputs_are_sizes: bool,
}

#[derive(Debug, Default)]
struct CostGauge {
    fuel: Moments,
    memory_bytes: Moments,
}

/// An output as one number: its value or its size.
#[derive(Debug, Clone, Copy)]
pub(super) struct Figure {
    value: f64,
    is_size: bool,
}

impl From<&Value> for Figure {
    fn from(output: &Value) -> Self {
        match output {
            Value::Number(number) => Self { value: number.to_f64(), is_size: false },
            Value::Bool(flag) => Self { value: f64::from(*flag), is_size: false },
            _ => Self { value: output.size().unwrap_or(0) as f64, is_size: true },
        }
    }
}

impl Gauge {
    pub(super) fn add(&mut self, usage: &Usage, output: Figure) {
        // Only some runs are made again for a finer figure, and the first is one of them.
        let with_memory =
            *self.memory_source.get_or_insert(usage.memory_source) == usage.memory_source;
        self.total.add(usage.total, with_memory);
        for (name, cost) in &usage.phases {
            if !self.phases.contains_key(name) && self.phases.len() < PHASES_KEPT {
                self.phases.insert(name.clone(), CostGauge::default());
            }
            if let Some(gauge) = self.phases.get_mut(name) {
                gauge.add(*cost, with_memory);
            }
        }
        self.load_fuel.add(usage.load_fuel as f64);
        if self.outputs.len() < OUTPUTS_KEPT && output.value.is_finite() {
            self.outputs.push(output.value);
            self.outputs_are_sizes |= output.is_size;
        }
    }

    /// The summary, if any run ended.
    pub(super) fn finish(
        &self,
        configuration: usize,
        params: Params,
        input_size: Option<usize>,
    ) -> Option<Measurement> {
        Some(Measurement {
            configuration,
            params,
            input_size,
            total: self.total.finish(),
            phases: self
                .phases
                .iter()
                .map(|(name, gauge)| (name.clone(), gauge.finish()))
                .collect(),
            memory_source: self.memory_source?,
            load_fuel: spread(&self.load_fuel),
            outputs: self.outputs.clone(),
            outputs_are_sizes: self.outputs_are_sizes,
            varies_with_seed: false,
        })
    }
}

impl CostGauge {
    fn add(&mut self, cost: Cost, with_memory: bool) {
        self.fuel.add(cost.fuel as f64);
        if with_memory {
            self.memory_bytes.add(cost.memory_bytes as f64);
        }
    }

    fn finish(&self) -> Costs {
        Costs { fuel: spread(&self.fuel), memory_bytes: spread(&self.memory_bytes) }
    }
}

fn spread(moments: &Moments) -> Spread {
    Spread { mean: moments.mean(), deviation: moments.variance().sqrt(), runs: moments.count() }
}
