//! One claim's verdict in one configuration, with its evidence.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Distribution, Fault, Growth, Kind, Searched, Shrunk, Verdict};
use crate::value::Params;

/// The verdict on one claim: in one configuration for accuracy, over a whole sweep for cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Check {
    /// The claim as written, with its label and without its keyword.
    pub claim: String,
    /// The claim's number, from 1: accuracy claims in the spec's order, then cost claims.
    pub claim_number: usize,
    /// The claim's label; for a cost claim, its phase.
    pub label: Option<String>,
    /// What the claim is about.
    pub kind: Kind,
    /// The configuration; for a cost claim, the parameters that did not vary.
    pub params: Params,
    /// For an accuracy claim, the configuration's number, from 0.
    pub configuration: Option<usize>,
    /// Which input the runs shared, from 0, when a claim is checked on several.
    pub input: Option<u64>,
    /// The verdict.
    pub verdict: Verdict,
    /// How many runs it rests on.
    pub runs: u64,
    /// What was observed and what was promised, in one line.
    pub summary: String,
    /// Caveats and hints.
    pub notes: Vec<String>,
    /// For an accuracy claim, the evidence on each of its parts.
    pub statistics: Vec<Statistic>,
    /// For a cost claim, the measurements and their fit.
    pub growth: Option<Growth>,
    /// For a claim about a distribution, what its draws showed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distribution: Option<Distribution>,
    /// The single run that failed the claim, if one did.
    pub failed_run: Option<FailedRun>,
    /// A command that shows the failure again.
    pub replay: Option<String>,
    /// A few runs that went against a failed claim.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub examples: Vec<Example>,
    /// A smaller input that fails as that of `failed_run` does. At most one check of a claim has it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shrunk: Option<Shrunk>,
    /// In a report of `search`, what was tried. The rest of the check is then about what was found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<Searched>,
}

/// One run in which a condition went against the claim.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Example {
    /// Its input's number.
    pub input: u64,
    /// Its number among the runs on that input.
    pub run: u64,
    /// The condition, with the values of its parts.
    pub facts: String,
    /// The command that makes that run again.
    pub replay: Option<String>,
}

impl Check {
    /// A check of a claim that has no evidence yet.
    pub(crate) fn new(claim: String, claim_number: usize, kind: Kind, verdict: Verdict) -> Self {
        Self {
            claim,
            claim_number,
            label: None,
            kind,
            params: Params::new(),
            configuration: None,
            input: None,
            verdict,
            runs: 0,
            summary: String::new(),
            notes: Vec::new(),
            statistics: Vec::new(),
            growth: None,
            distribution: None,
            failed_run: None,
            replay: None,
            examples: Vec::new(),
            shrunk: None,
            search: None,
        }
    }

    /// The claim as the spec states it, with its keyword.
    pub fn statement(&self) -> String {
        format!("{} {}", self.kind.keyword(), self.claim)
    }
}

/// One run that trapped, passed a limit, or broke a claim by itself.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FailedRun {
    /// Its configuration.
    pub params: Params,
    /// Its input's number.
    pub input: u64,
    /// Its number among the runs on that input.
    pub run: u64,
    /// What stopped it, unless it returned a result.
    pub fault: Option<Fault>,
}

/// The evidence on one statistic or plain condition.
///
/// A figure that is not finite, or that no run gave, is absent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Statistic {
    /// This part of the claim, as written.
    pub text: String,
    /// `probability`, `expectation`, `variance`, `distribution`, or `always` for a plain condition. A `Quantile` is
    /// tested as a `probability`.
    pub measure: String,
    /// How the estimate should stand to the bound, such as `>=`.
    pub relation: String,
    /// The observed share or mean, or a distribution's distance. Under `forall`, that of the worst item.
    pub estimate: Option<f64>,
    /// A 95% interval for it, which describes the sample and takes no account of early stopping.
    /// There is none for a number that has no known range and never varied.
    pub interval: Option<[f64; 2]>,
    /// The promised value, or its mean where it varies between runs.
    pub bound: Option<f64>,
    /// The number of runs behind the estimate, and their standard deviation.
    pub samples: u64,
    /// See `samples`.
    pub deviation: Option<f64>,
    /// The level at which it was tested: its share of alpha.
    pub alpha: f64,
    /// Under the paper's method, the p-value.
    pub p_value: Option<f64>,
    /// What a pass rules out.
    pub rules_out: String,
    /// For a pass, how far beyond its bound the true value can still be; negative if it is short of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<f64>,
    /// Under `forall`, the items.
    pub items: Option<Items>,
}

/// The items of a `forall`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Items {
    /// How many there are.
    pub count: usize,
    /// How many were shown to break the claim by themselves.
    pub failed: usize,
    /// Those furthest from what was promised, worst first.
    pub worst: Vec<Item>,
    /// Promised and observed values of evenly spaced items, for plots.
    pub sample: Vec<[f64; 2]>,
    /// For each item of `sample`, the standard deviation between runs of observed minus promised.
    /// Empty where each run is an event with a fixed bound, whose spread follows from the bound.
    pub deviations: Vec<f64>,
}

/// One item of a `forall`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Item {
    /// The values of the claim's variables, such as `i = 17`.
    pub label: String,
    /// Its place among the items, from 0.
    pub position: usize,
    /// Its share or mean.
    pub observed: Option<f64>,
    /// Its bound.
    pub promised: Option<f64>,
    /// Whether it was shown to break the claim by itself.
    pub failed: bool,
}

/// `number`, unless JSON cannot hold it.
pub(crate) fn finite(number: f64) -> Option<f64> {
    number.is_finite().then_some(number)
}
