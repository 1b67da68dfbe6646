//! The result of checking a plugin: plain data, from which every format is drawn.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{Cheapest, Check, Kind, Measurement, Method, ParamsKey, Shard, Trend, Verdict};
use crate::value::{Params, Scalar};

/// The version of the JSON form of a [`Report`].
pub const FORMAT_VERSION: u32 = 1;

/// The version of the metering. It rises whenever the same run gets another figure for fuel or memory.
pub(crate) const METERING_VERSION: u32 = 1;

/// The version of the statistical methods. It rises whenever the same runs may get another verdict.
pub(crate) const METHOD_VERSION: u32 = 2;

/// The names of the parts of a study's identity that a release can change.
pub(super) const PLUGIN: &str = "the plugin";
pub(super) const SPEC: &str = "the spec";
pub(super) const COMPONENTS: &str = "a generator or helper";
pub(super) const METHOD: &str = "the version of the method";
pub(super) const METERING: &str = "the version of the metering";

/// The version that a file has if it names none.
fn first_version() -> u32 {
    1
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
    /// The version of the metering. Fuel and memory can be compared only within one version.
    #[serde(default = "first_version")]
    pub metering_version: u32,
    /// The version of the statistical methods.
    #[serde(default = "first_version")]
    pub method_version: u32,
    /// What was checked.
    pub plugin: PluginInfo,
    /// The second subject, if a claim reads `Reference`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reference: Option<PluginInfo>,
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

    /// Whether `search` made it.
    pub(crate) fn is_of_search(&self) -> bool {
        self.checks.iter().any(|check| check.search.is_some())
    }

    /// A way to find what the runs of a configuration cost and returned.
    pub(crate) fn measurements_by_params<'a>(
        &'a self,
    ) -> impl Fn(&Params) -> Option<&'a Measurement> {
        let known: IndexMap<_, _> =
            self.measurements.iter().map(|it| (ParamsKey::of(&it.params), it)).collect();
        move |params| known.get(&ParamsKey::of(params)).copied()
    }

    /// What shards must agree in. Machines that run different versions are most likely a mistake.
    pub(crate) fn shard_identity(&self) -> Json {
        let mut identity = self.identity();
        identity["the version of axprof-host"] = json!(self.host_version);
        identity
    }

    /// All that decides the result, by the names that messages use. Paths are left out, since they
    /// differ between machines, and so is the version, so that work can be resumed after an upgrade.
    pub(crate) fn identity(&self) -> Json {
        let mut identity = json!({
            PLUGIN: self.plugin.digest,
            SPEC: self.spec.digest,
            COMPONENTS: self.spec.components,
        });
        if let Some(reference) = &self.reference {
            identity["the reference"] = json!(reference.digest);
        }
        for (name, version) in [(METERING, self.metering_version), (METHOD, self.method_version)] {
            if version != first_version() {
                identity[name] = json!(version);
            }
        }
        if let Json::Object(options) = json!(self.options) {
            for (name, value) in options.into_iter().filter(|(name, _)| name != "input") {
                identity[format!("the option `{name}`")] = value;
            }
        }
        identity
    }
}

/// The result of one piece of a study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub(crate) number: usize,
    pub(crate) checks: Vec<Check>,
    pub(crate) measurement: Option<Measurement>,
    pub(crate) trends: Vec<Trend>,
}

impl Piece {
    /// Whether its verdicts rest on no statistical test, and so hold under any version of the method.
    pub(crate) fn is_free_of_method(&self) -> bool {
        let is_exact = |check: &Check| {
            check.kind == Kind::Accuracy && check.statistics.iter().all(|it| it.measure == "always")
        };
        self.checks.iter().all(is_exact)
    }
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
    /// The scale of the work for evidence beyond a first verdict.
    #[serde(default)]
    pub budget: f64,
    /// Whether a check that had passed went on to smaller effects while the budget lasted.
    #[serde(default)]
    pub refines: bool,
    /// Whether a check could make more than `max_runs` runs while the budget lasted.
    #[serde(default)]
    pub exceeds_max_runs: bool,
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
    /// The pattern that was applied to each input.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pattern: Option<String>,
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
    pub(crate) fn add(&mut self, other: &Self) {
        self.seconds += other.seconds;
        self.plugin_seconds += other.plugin_seconds;
        self.generator_seconds += other.generator_seconds;
        self.runs_started = self.runs_started.saturating_add(other.runs_started);
        self.jobs = self.jobs.max(other.jobs);
    }
}
