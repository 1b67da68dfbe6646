//! What the runs of one configuration cost and returned.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Kind, MemorySource};
use crate::value::Params;

/// A summary of the runs that one configuration's accuracy claims made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Measurement {
    /// The configuration's number, from 0.
    #[serde(default)]
    pub configuration: usize,
    /// The configuration.
    pub params: Params,
    /// The size of its first input, as `|Input|`.
    pub input_size: Option<usize>,
    /// The cost of a whole run.
    #[serde(flatten)]
    pub total: Costs,
    /// The cost of each phase.
    pub phases: IndexMap<String, Costs>,
    /// How memory was measured.
    pub memory_source: MemorySource,
    /// Fuel for starting and for `load`, which is not charged.
    pub load_fuel: Spread,
    /// The first runs' outputs where they are numbers, else their sizes.
    pub outputs: Vec<f64>,
    /// Whether `outputs` holds sizes.
    pub outputs_are_sizes: bool,
    /// Whether two runs on one input were seen to differ, in their output or their fuel.
    #[serde(default)]
    pub varies_with_seed: bool,
}

/// Fuel and memory over several runs.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Costs {
    /// Fuel.
    pub fuel: Spread,
    /// Peak memory.
    pub memory_bytes: Spread,
}

impl Costs {
    /// Memory for [`Kind::Space`], and else fuel.
    pub fn of(&self, kind: Kind) -> Spread {
        if kind == Kind::Space { self.memory_bytes } else { self.fuel }
    }
}

/// The cheapest configuration for one kind of input.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Cheapest {
    /// `time` for fuel, or `space` for memory.
    pub kind: Kind,
    /// The parameters that make the input.
    pub input: Params,
    /// The size of such an input.
    pub input_size: Option<usize>,
    /// The other parameters of the cheapest configuration; absent if none holds.
    pub params: Option<Params>,
    /// Its mean fuel or bytes.
    pub cost: Option<f64>,
}

/// One figure over several runs.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Spread {
    /// The mean.
    pub mean: f64,
    /// The standard deviation between runs.
    pub deviation: f64,
    /// How many runs.
    pub runs: u64,
}
