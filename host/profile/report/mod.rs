//! The result of checking a plugin: plain data, from which every format is drawn.

mod check;
mod growth;
mod measurement;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use check::{Check, FailedRun, Item, Items, Kind, Statistic};
pub use growth::{CostPoint, Growth, Trend};
pub use measurement::{Cheapest, Costs, Measurement, Spread};

use super::{Method, Shard};
use crate::value::{Params, Scalar};

/// The version of the JSON form of a [`Report`].
pub const FORMAT_VERSION: u32 = 1;

/// Whether a claim holds. The order is that of severity.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The claim holds, as far as the check could tell.
    Pass,
    /// There was too little evidence either way.
    Inconclusive,
    /// The claim is false, or a run of the plugin failed.
    Fail,
}

impl Verdict {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Inconclusive => "inconclusive",
            Self::Fail => "fail",
        }
    }
}

/// Everything that a check of one plugin against one spec found.
///
/// Apart from `timing`, it depends only on the plugin, the spec, the input and the settings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub format_version: u32,
    /// The most severe verdict of any check.
    pub verdict: Verdict,
    /// Whether the study was stopped early. Only the checks that had ended are here, and the verdict
    /// is never a pass.
    #[serde(default)]
    pub partial: bool,
    /// Which part of the study this is, if it is not the whole.
    pub shard: Option<Shard>,
    /// The version of axprof-host that made the report.
    pub host_version: String,
    /// What was checked.
    pub plugin: PluginInfo,
    /// What it was checked against.
    pub spec: SpecInfo,
    /// The settings that bear on the result.
    pub options: RecordedOptions,
    /// The parameters that kept the plugin's default throughout.
    pub defaults: Params,
    /// What the user should know of the whole run, such as lines skipped in the input.
    pub notes: Vec<String>,
    /// One per accuracy claim, configuration and input, and one per TIME or SPACE claim.
    pub checks: Vec<Check>,
    /// What the runs of each accuracy configuration cost and returned.
    pub measurements: Vec<Measurement>,
    /// The growth that fits best, for a resource about which the spec claims nothing.
    pub trends: Vec<Trend>,
    /// If they were asked for, the cheapest configurations whose accuracy claims all hold.
    pub cheapest: Vec<Cheapest>,
    /// All that depends on the machine or the wall clock.
    pub timing: Timing,
}

impl Report {
    /// `params` without those that kept the plugin's default throughout.
    pub(crate) fn chosen(&self, params: &Params) -> Params {
        let mut params = params.clone();
        params.retain(|name, _| !self.defaults.contains_key(name));
        params
    }

    /// A way to find what the runs of a configuration cost and returned.
    pub(crate) fn measurements_by_params<'a>(
        &'a self,
    ) -> impl Fn(&Params) -> Option<&'a Measurement> {
        let known: IndexMap<_, _> =
            self.measurements.iter().map(|it| (key(&it.params), it)).collect();
        move |params| known.get(&key(params)).copied()
    }
}

/// A text that two configurations share only if they are the same, in whatever order.
pub(crate) fn key(params: &Params) -> String {
    let mut params = params.clone();
    params.sort_unstable_keys();
    format!("{params:?}")
}

/// The identity of a plugin.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PluginInfo {
    /// The name that it gives itself.
    pub name: String,
    /// Its path or bundled name, as the user gave it.
    pub source: String,
    /// The SHA-256 of its bytes; empty for a native function.
    pub digest: String,
}

/// The identity of a spec.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SpecInfo {
    /// Where it came from.
    pub source: String,
    /// The SHA-256 of its text.
    pub digest: String,
    /// Its text.
    pub text: String,
    /// The SHA-256 of each generator and helper component that it loaded, by name.
    pub components: IndexMap<String, String>,
    /// The parameters that its generator reads, unless an input was given.
    #[serde(default)]
    pub input_parameters: Vec<String>,
}

/// The settings that bear on a result. See [`Options`](super::Options) for their meaning.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RecordedOptions {
    /// The master seed.
    pub seed: u64,
    /// The statistical procedure.
    pub method: Method,
    /// The bound on false alarms.
    pub alpha: f64,
    /// The bound on misses.
    pub beta: f64,
    /// The least deviation to catch, in standard deviations.
    pub effect: f64,
    /// Inputs per configuration for claims over runs.
    pub inputs: u64,
    /// The most runs for one check.
    pub max_runs: u64,
    /// The limit on fuel.
    pub max_fuel: u64,
    /// The limit on memory, in bytes.
    pub max_memory_bytes: u64,
    /// The limit on wall time for one run, in seconds.
    pub timeout_seconds: f64,
    /// Values that replaced the spec's.
    pub params: IndexMap<String, Vec<Scalar>>,
    /// The claims that were picked; empty for all.
    pub claims: Vec<String>,
    /// The resource in which the cheapest configurations were asked for.
    pub cheapest: Option<Kind>,
    /// Whether only what the host observed was metered.
    #[serde(default)]
    pub untrusted: bool,
    /// The folders that guests could read.
    #[serde(default)]
    pub folders: Vec<String>,
    /// The call that replaced the spec's generator.
    pub generate: Option<String>,
    /// The name of the input file.
    pub input: Option<String>,
    /// The SHA-256 of the value read from it.
    pub input_digest: Option<String>,
}

/// How long a check took.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Timing {
    /// Wall time of all runs and their evaluation.
    pub seconds: f64,
    /// Time in the plugin's instances, added over threads.
    pub plugin_seconds: f64,
    /// Time in the generator's instances, added over threads.
    pub generator_seconds: f64,
    /// Runs started, with any that were under way when another failed.
    pub runs_started: u64,
    /// Threads used.
    pub jobs: usize,
}

impl Timing {
    /// Takes in the time of another shard.
    pub(super) fn add(&mut self, other: &Self) {
        self.seconds += other.seconds;
        self.plugin_seconds += other.plugin_seconds;
        self.generator_seconds += other.generator_seconds;
        self.runs_started = self.runs_started.saturating_add(other.runs_started);
        self.jobs = self.jobs.max(other.jobs);
    }
}

/// `number`, unless JSON cannot hold it.
pub(super) fn finite(number: f64) -> Option<f64> {
    number.is_finite().then_some(number)
}
