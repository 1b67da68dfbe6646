//! What a study will do.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Kind, Method};
use crate::value::Scalar;

/// The runs that a study will make, and what they can show.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Plan {
    /// The statistical procedure.
    pub method: Method,
    /// The bound on false alarms.
    pub alpha: f64,
    /// The bound on misses.
    pub beta: f64,
    /// The values of each parameter, for each kind of claim that the study has.
    pub parameters: IndexMap<&'static str, IndexMap<String, Vec<Scalar>>>,
    /// Parameters that still need a value, from a plugin's default or from the options.
    pub unset: Vec<String>,
    /// Each claim.
    pub claims: Vec<PlannedClaim>,
    /// About how many runs a plugin that is exactly at its bounds needs in all.
    pub expected_runs: u64,
    /// The most runs in all, before any that look closer at suspicious growth.
    pub most_runs: u64,
}

/// The plan for one claim.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PlannedClaim {
    /// The claim as written.
    pub claim: String,
    /// Its number, from 1.
    pub claim_number: usize,
    /// Its label.
    pub label: Option<String>,
    /// What it is about.
    pub kind: Kind,
    /// In how many configurations it is measured.
    pub configurations: usize,
    /// On how many inputs it is checked in each.
    pub inputs: u64,
    /// About how many runs each configuration and input needs.
    pub expected_runs: u64,
    /// The most that each may take.
    pub most_runs: u64,
    /// What a pass rules out; there are several where the bound differs between configurations.
    pub rules_out: Vec<String>,
}
