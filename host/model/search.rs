//! What a search did for one claim, and the small input that shrinking leaves.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Fault;
use crate::value::Params;

/// The course of a search for an input that breaks one claim.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Searched {
    /// The inputs that it allowed itself, in words.
    pub kept_to: String,
    /// Its stages, in order.
    pub stages: Vec<Stage>,
    /// With no finding, the candidate that came nearest to being one, in words.
    pub worst: Option<String>,
    /// What broke the claim, in words.
    pub found: Option<String>,
    /// The pattern that names the family of inputs which was found, as `--pattern` takes it.
    pub pattern: Option<String>,
    /// The file that holds the input which was found, or one input of the family.
    pub saved: Option<String>,
}

/// One stage of a search.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Stage {
    /// Such as `patterns`.
    pub name: String,
    /// How many inputs or families it ran the plugin on.
    pub candidates: u64,
}

/// A smaller input on which a run fails in the same way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Shrunk {
    /// The input.
    pub input: serde_json::Value,
    /// The configuration, in which the input's size may have changed.
    pub params: Params,
    /// The number of the run on that input.
    pub run: u64,
    /// How it fails, in one line.
    pub summary: String,
    /// What stopped the run, unless it returned a result.
    pub fault: Option<Fault>,
    /// The command that makes that run again, if the input is short enough to stand in one.
    pub replay: Option<String>,
}
