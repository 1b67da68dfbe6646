//! How cost grows with the parameters.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Kind, MemorySource};
use crate::value::Params;

/// The measurements behind a TIME or SPACE verdict, and the formula's fit to them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Growth {
    /// The formula's additive terms.
    pub terms: Vec<String>,
    /// The fitted coefficient of each term.
    pub coefficients: Vec<f64>,
    /// The fitted constant.
    pub constant: f64,
    /// The share of variance that the fit explains; absent when cost is constant.
    pub r_squared: Option<f64>,
    /// What follows the claim's `by`. Each cost is then that count, and not fuel or memory.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counted: Option<String>,
    /// How memory was measured; absent for fuel.
    pub memory_source: Option<MemorySource>,
    /// The step in which the meter moves.
    pub resolution: u64,
    /// The spec's configurations.
    pub points: Vec<CostPoint>,
    /// The parameter in which cost grows too fast, if there is one.
    pub excess_in: Option<String>,
    /// The measurements along that parameter that show it.
    pub excess_points: Vec<CostPoint>,
    /// The values of the other parameters that vary, in the slice where cost grows too fast.
    #[serde(default, skip_serializing_if = "Params::is_empty")]
    pub excess_at: Params,
    /// The parts of the cost in that slice: first those that grow too fast, and then the largest.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<CostPart>,
    /// How fast the whole cost grows in each parameter that was judged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub paces: Vec<Pace>,
}

/// The growth of a cost in one parameter, as a power of that parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Pace {
    /// The parameter, or what stands for it, such as `(1/epsilon)` or `(2^k)`.
    pub of: String,
    /// The power that fits best.
    pub power: f64,
    /// The highest power that the measurements leave possible, with a confidence of 97.5%.
    pub at_most: f64,
    /// The power that fits the formula over the same sizes.
    pub allowed: f64,
}

/// One function, loop or bulk copy of the subject, or its call stack.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct CostPart {
    /// Such as "a loop in `main`".
    pub name: String,
    /// Its file and line, if the subject has debug information.
    pub line: Option<String>,
    /// Whether it grows faster than the formula.
    pub exceeds: bool,
    /// Pairs of a value of the parameter, and the part's steps or calls for each unit of the formula.
    pub levels: Vec<[f64; 2]>,
}

/// The cost of one configuration.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct CostPoint {
    /// The parameters that vary in the sweep.
    pub params: Params,
    /// Mean fuel or bytes.
    pub cost: f64,
    /// The standard deviation between runs.
    pub deviation: f64,
    /// How many runs were measured.
    pub runs: u64,
    /// What the fitted formula gives.
    pub fitted: f64,
}

/// The growth that best fits a resource along one parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Trend {
    /// `time` or `space`.
    pub kind: Kind,
    /// The parameter.
    pub parameter: String,
    /// Such as `n log n` or `constant`.
    pub growth: String,
}
