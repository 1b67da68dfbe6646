//! What a study will do, worked out without running the plugin.

use indexmap::IndexMap;
use serde::Serialize;

use super::accuracy::Accuracy;
use super::cost::Costs;
use super::space::PURPOSES;
use super::{Error, Kind, Method, Study};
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

impl Study {
    /// Works out the plan. It may call generators and helpers, to learn the claims' bounds.
    pub fn plan(&self) -> Result<Plan, Error> {
        self.require_claims()?;
        let (accuracy, costs) = (Accuracy::new(self)?, Costs::new(self)?);
        let mut claims = accuracy.plan()?;
        let (expected_runs, most_runs) = (
            accuracy.total(&claims, |it| it.expected_runs),
            accuracy.total(&claims, |it| it.most_runs),
        );
        claims.extend(costs.plan());

        let mut parameters = IndexMap::new();
        for purpose in PURPOSES {
            if claims.iter().any(|claim| claim.kind == purpose.into()) {
                let values = self.space(purpose)?.0.into_iter().map(|(name, it)| (name, it.values));
                parameters.insert(Kind::from(purpose).keyword(), values.collect());
            }
        }
        Ok(Plan {
            method: self.options.method,
            alpha: self.options.alpha(),
            beta: self.options.beta(),
            parameters,
            unset: self.sources().unset(),
            claims,
            expected_runs: expected_runs + costs.runs(),
            most_runs: most_runs + costs.runs(),
        })
    }
}
