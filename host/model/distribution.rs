//! The evidence on a claim about a distribution.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What the draws of one check showed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Distribution {
    /// How many draws were tested; of two samples, how many from each.
    pub draws: u64,
    /// The parts of the claim that the draws broke: `support`, `law`, `first_draw` or `independence`.
    pub broken: Vec<String>,
    /// Whether the draws were set against a second sample, and not against a law.
    pub is_of_two_samples: bool,
    /// The histogram, which leaves out the far tails.
    pub bins: Vec<Bin>,
    /// For numbers, pairs of a claimed quantile and the observed one.
    pub quantiles: Vec<[f64; 2]>,
    /// For permutations, where the items went.
    pub places: Option<Places>,
}

/// One bar of a histogram.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Bin {
    /// The draws that it holds, in words.
    pub label: String,
    /// Its two ends, if the draws are numbers.
    pub ends: Option<[f64; 2]>,
    /// How many draws it had.
    pub observed: u64,
    /// How many the law gives it, or the second sample had.
    pub expected: f64,
}

/// How often each item of a list was put in each place.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Places {
    /// Long lists are taken in blocks. Block i has the positions from `bounds[i]` up to `bounds[i + 1]`.
    pub bounds: Vec<usize>,
    /// For each block of items, how often one of them was in each block of places.
    pub counts: Vec<Vec<u64>>,
}
