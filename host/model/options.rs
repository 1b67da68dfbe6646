//! The settings of a check.

use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Kind, Limits, Shard};
use crate::input::ReadOptions;
use crate::shape::Pattern;
use crate::spec::Rubric;
use crate::value::{Scalar, Value};

const EFFECT: f64 = 0.2;
const MAX_RUNS: u64 = 20_000;

/// The fuel for an untrusted plugin when nothing sets it: an endless loop then costs a second or two.
const UNTRUSTED_FUEL: u64 = 5_000_000_000;

/// The statistical procedure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Sequential tests, with one bound on false alarms for the whole run.
    #[default]
    Calibrated,
    /// Section IV of the AxProf paper: fixed samples, and a level for each test.
    Paper,
}

/// An input that replaces the generator's for accuracy claims.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum GivenInput {
    /// A file, or `-` for standard input, read as the spec's `Input` type.
    File(PathBuf, ReadOptions),
    /// A value that is already in memory.
    Value(Value),
}

/// The settings of a check. Start from [`Options::default`] and set what you need.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// Values that replace the spec's, by parameter.
    pub params: IndexMap<String, Vec<Scalar>>,
    /// The labels or numbers of the claims to check; empty for all.
    pub claims: Vec<String>,
    /// An input to use in place of generated ones.
    pub input: Option<GivenInput>,
    /// A call that replaces the spec's `GENERATE`.
    pub generate: Option<String>,
    /// The seed from which every run's seed derives. The default is 1.
    pub seed: u64,
    /// Threads to use. The default is one per core. It never changes a result.
    pub jobs: usize,
    /// The statistical procedure.
    pub method: Method,
    /// The chance that a correct plugin fails. The default is 0.01 for the whole run, or 0.05 for
    /// each test by the paper's method.
    pub alpha: Option<f64>,
    /// The chance of passing a claim that is off by `effect`. The default is 0.05, or the paper's 0.2.
    pub beta: Option<f64>,
    /// The least deviation to be sure of catching, in standard deviations. At the default, 0.2, a
    /// check that has passed goes on to smaller deviations while the budget lasts.
    pub effect: f64,
    /// Scales the work that goes into evidence beyond a first verdict. The default, 1, is about two
    /// seconds of one processor for the whole study, and 0 is none.
    pub budget: f64,
    /// How many inputs a claim over runs is checked on, in each configuration. The default is 1.
    pub inputs: u64,
    /// A check still undecided after this many runs is inconclusive. At the default, 20,000, a check
    /// may make more while the budget lasts.
    pub max_runs: u64,
    /// Whether to name the cheapest configurations that hold, in fuel or in memory.
    pub cheapest: Option<Kind>,
    /// The part of the work to do; [`Report::merge`](super::Report::merge) joins the parts.
    pub shard: Option<Shard>,
    /// Whether to believe nothing that the plugin says, as in grading: its defaults do not reach the
    /// spec or the seeds, and all that the host sees it spend is charged, `load` included.
    pub untrusted: bool,
    /// The limits on each run. A spec's `BUDGET` can lower them.
    pub limits: Limits,
    /// Folders that guests may read.
    pub folders: Vec<PathBuf>,
    /// What is done to each input before a run.
    pub(crate) pattern: Option<Pattern>,
    /// One more argument for the generator.
    pub(crate) feature: Option<(String, Scalar)>,
    pub(crate) chosen: Chosen,
}

/// The options that were given, which their values do not show if those are the defaults.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Chosen {
    pub fuel: bool,
    pub effect: bool,
    pub max_runs: bool,
    pub budget: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            params: IndexMap::new(),
            claims: Vec::new(),
            input: None,
            generate: None,
            seed: 1,
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            method: Method::default(),
            alpha: None,
            beta: None,
            effect: EFFECT,
            budget: 1.0,
            inputs: 1,
            max_runs: MAX_RUNS,
            cheapest: None,
            shard: None,
            untrusted: false,
            limits: Limits::default(),
            folders: Vec::new(),
            pattern: None,
            feature: None,
            chosen: Chosen::default(),
        }
    }
}

impl Options {
    /// The limits on a run. A spec may come with the plugin, so its budgets can only lower them.
    pub(crate) fn limits_under(&self, rubric: &Rubric) -> Limits {
        let mut limits = self.limits;
        let chosen = self.chosen.fuel || limits.fuel != Limits::default().fuel;
        let fuel = rubric.fuel.or((self.untrusted && !chosen).then_some(UNTRUSTED_FUEL));
        limits.fuel = limits.fuel.min(fuel.unwrap_or(u64::MAX));
        limits.memory_bytes = limits.memory_bytes.min(rubric.memory_bytes.unwrap_or(u64::MAX));
        limits
    }

    /// The scale of the budget. The paper's method has fixed samples, and so no use for one.
    pub(crate) fn budget(&self) -> f64 {
        if self.method == Method::Paper { 0.0 } else { self.budget }
    }

    /// Whether a check that has passed goes on to smaller effects. With an effect that was chosen, it
    /// does so only if a budget was chosen too.
    pub(crate) fn refines(&self) -> bool {
        let effect_is_chosen = self.chosen.effect || self.effect != EFFECT;
        self.budget() > 0.0 && (!effect_is_chosen || self.chosen.budget || self.budget != 1.0)
    }

    /// Whether [`Self::max_runs`] holds even while there is budget left.
    pub(crate) fn max_runs_is_strict(&self) -> bool {
        self.chosen.max_runs || self.max_runs != MAX_RUNS || self.budget() == 0.0
    }

    pub(crate) fn alpha(&self) -> f64 {
        self.alpha.unwrap_or(if self.method == Method::Paper { 0.05 } else { 0.01 })
    }

    pub(crate) fn beta(&self) -> f64 {
        self.beta.unwrap_or(if self.method == Method::Paper { 0.2 } else { 0.05 })
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let chance = |value: f64| value > 0.0 && value <= 0.5;
        let rules = [
            (chance(self.alpha()), "--alpha must be above 0 and at most 0.5"),
            (chance(self.beta()), "--beta must be above 0 and at most 0.5"),
            ((1e-4..=100.0).contains(&self.effect), "--effect must be from 0.0001 to 100"),
            ((0.0..=1e6).contains(&self.budget), "--budget must be from 0 to 1000000"),
            ((1..=1024).contains(&self.jobs), "--jobs must be from 1 to 1024"),
            ((1..=100_000).contains(&self.inputs), "--inputs must be from 1 to 100000"),
            (
                (1..=u32::MAX.into()).contains(&self.max_runs),
                "--max-runs must be from 1 to 4294967295",
            ),
        ];
        if let Some((_, rule)) = rules.iter().find(|(holds, _)| !holds) {
            return Err(Error::Usage((*rule).into()));
        }
        match self.params.iter().find(|(_, values)| values.is_empty()) {
            Some((name, _)) => Err(Error::Usage(format!("--param {name} has no values"))),
            None => Ok(()),
        }
    }
}
