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
