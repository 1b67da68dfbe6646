//! The `profile` module, and what the root re-exports from it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use axprof_host::input::{InputError, ReadOptions};
use axprof_host::profile::report::{Kind, PluginInfo, Report, Timing};
use axprof_host::profile::{
    self, Control, Cost, Description, Error, Execution, Fault, FaultKind, Feature, FeatureEffect,
    FeatureReport, FuelProfile, Generator, GivenInput, Inspection, Limits, LoadError, MemorySource,
    Method, Options, Parameter, Piece, Plan, PlannedClaim, Plugin, Progress, Run, RunId, Sandbox,
    Shard, Signature, Source, SpecError, Study, Usage,
};
use axprof_host::value::{Params, Scalar, Value};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use crate::pins::{Auto, Data, Failure, Stored};

fields! {
    RunId { input: u64, run: u64 }
    Control<'a> {
        progress: Option<&'a (dyn Fn(Progress) + Sync)>, keep: Option<&'a (dyn Fn(&Piece) + Sync)>,
        kept: Vec<Piece>, stop: Option<&'a AtomicBool>,
    }
    Progress { checks_done: usize, checks: usize, runs: u64 }
    Execution { params: Params, input: Value, run: Run, notes: Vec<String>, seconds: f64 }
    FeatureEffect {
        name: String, parameter: String, levels: Vec<Scalar>, errors: Vec<Vec<f64>>, mic: f64,
        threshold: f64, p_value: f64, matters: bool,
    }
    FeatureReport {
        format_version: u32, plugin: PluginInfo, claim: String, params: Params, generator: String,
        seed: u64, alpha: f64, features: Vec<FeatureEffect>, timing: Timing,
    }
    Inspection {
        source: String, bytes: usize, digest: String, algorithm: Option<Description>,
        generators: Vec<Generator>, helpers: Vec<Signature>, imports: Vec<String>,
        exports: Vec<String>,
    }
    Options {
        params: IndexMap<String, Vec<Scalar>>, claims: Vec<String>, input: Option<GivenInput>,
        generate: Option<String>, seed: u64, jobs: usize, method: Method, alpha: Option<f64>,
        beta: Option<f64>, effect: f64, inputs: u64, max_runs: u64, cheapest: Option<Kind>,
        shard: Option<Shard>, untrusted: bool, limits: Limits, folders: Vec<PathBuf>,
    }
    Plan {
        method: Method, alpha: f64, beta: f64,
        parameters: IndexMap<&'static str, IndexMap<String, Vec<Scalar>>>, unset: Vec<String>,
        claims: Vec<PlannedClaim>, expected_runs: u64, most_runs: u64,
    }
    PlannedClaim {
        claim: String, claim_number: usize, label: Option<String>, kind: Kind,
        configurations: usize, inputs: u64, expected_runs: u64, most_runs: u64,
        rules_out: Vec<String>,
    }
    Cost { fuel: u64, memory_bytes: u64 }
    Description {
        name: String, summary: String, parameters: Vec<Parameter>, spec: Option<String>,
        takes_any_parameter: bool,
    }
    Fault { kind: FaultKind, message: String, log: String, backtrace: Vec<String> }
    Feature { name: String, parameter: String, levels: Vec<Scalar> }
    Generator { name: String, summary: String, parameters: Vec<Parameter>, features: Vec<Feature> }
    Limits { fuel: u64, memory_bytes: u64, output_bytes: u64, timeout: Duration }
    Parameter { name: String, summary: String, default: Option<Scalar> }
    Run { output: Value, usage: Usage, log: String, seconds: f64 }
    Signature { name: String, summary: String, arguments: Vec<String>, returns: String }
    Usage {
        total: Cost, phases: IndexMap<String, Cost>, memory_source: MemorySource, load_fuel: u64,
        paused_fuel: u64, load_memory_bytes: u64,
    }
}

variants! {
    Error {
        Usage(String), Spec(SpecError), Input(InputError), Load(LoadError),
        Tool { name: String, fault: Box<Fault> }, Plugin { name: String, fault: Box<Fault> },
    }
    GivenInput { File(PathBuf, ReadOptions), Value(Value) }
    Method { Calibrated, Paper }
    FaultKind {
        Trap, Error, Exit, BadOutput, Fuel, Timeout, Memory, Table, Stack, Output, Log, Meter,
        Handles, Sleep,
    }
    MemorySource { Heap, Touched, Pages }
}

signatures! {
    Shard::index: fn(Shard) -> usize;
    Shard::count: fn(Shard) -> usize;
    Shard::holds: fn(Shard, usize) -> bool;
    Inspection::of: fn(&Sandbox, &Source) -> Result<Inspection, Error>;
    Options::sandbox: fn(&Options) -> Result<Sandbox, Error>;
    Plugin::load: fn(&Sandbox, Source) -> Result<Plugin, Error>;
    Plugin::description: fn(&Plugin) -> &Description;
    Plugin::own_spec: fn(&Plugin) -> Result<Option<Source>, Error>;
    Source::name: fn(&Source) -> &str;
    Source::bytes: fn(&Source) -> &[u8];
    Source::bundled: fn(&str) -> Option<Source>;
    Study::exec: fn(&Study, RunId) -> Result<Execution, Error>;
    Study::exec_input: fn(&Study, RunId) -> Result<Value, Error>;
    Study::exec_profile: fn(&Study, RunId) -> Result<FuelProfile, Error>;
    Study::features: fn(&Study, u64) -> Result<FeatureReport, Error>;
    Study::plan: fn(&Study) -> Result<Plan, Error>;
    Study::blank_report: fn(&Study) -> Result<Report, Error>;
    Study::run: fn(&Study) -> Result<Report, Error>;
    Study::run_with: fn(&Study, Control<'_>) -> Result<Report, Error>;
    Study::open: fn(&str, Option<&str>, Options) -> Result<Study, Error>;
    Study::new: fn(&Sandbox, Plugin, Option<Source>, Options) -> Result<Study, Error>;
    Study::of_spec: fn(&str, Options) -> Result<Study, Error>;
    FaultKind::name: fn(FaultKind) -> String;
    Limits::GUEST_BYTES: u64;
    MemorySource::resolution: fn(MemorySource) -> u64;
}

traits! {
    RunId, Limits: [Data + Copy + Default + PartialEq + Eq]
    Control<'a>: [Send + Sync + Unpin + Default]
    Piece: [Stored]
    Progress: [Data + Copy]
    Shard: [Stored + Copy + Eq + Display + JsonSchema]
    Error: [Auto + Failure]
    Execution, GivenInput, Source, Run: [Data]
    FeatureEffect, FeatureReport: [Stored + JsonSchema]
    Inspection, Plan, PlannedClaim, Description, Feature, Generator, Signature: [Data + Serialize]
    Method, Cost: [Stored + Copy + Default + Eq + JsonSchema]
    Options: [Data + Default]
    Plugin, Sandbox: [Send + Sync + Unpin + Clone]
    Study: [Send + Sync + Unpin]
    Fault: [Stored + Failure + Eq + JsonSchema]
    FaultKind, MemorySource: [Stored + Copy + Eq + JsonSchema]
    LoadError: [Data + Failure]
    Parameter: [Data + PartialEq + Serialize]
    Usage: [Stored + Eq + JsonSchema]
    SpecError: [Data + Failure + PartialEq + Eq]
    Shard: [FromStr<Err = &'static str> + TryFrom<String, Error = &'static str>]
    Error: [From<SpecError> + From<InputError> + From<LoadError>]
    String: [From<Shard>]
}

same_types! {
    FuelProfile = BTreeMap<Vec<String>, u64>;
    profile::Check = profile::report::Check;
    profile::Kind = profile::report::Kind;
    profile::Report = profile::report::Report;
    profile::Verdict = profile::report::Verdict;
    axprof_host::Error = Error;
    axprof_host::Options = Options;
    axprof_host::Report = Report;
    axprof_host::Study = Study;
    axprof_host::Verdict = profile::Verdict;
}

// A literal stops compiling if its struct gains a field.
const _: RunId = RunId { input: 0, run: 0 };

// A function pointer cannot state `impl Trait`, so each of these repeats a signature and calls it.

fn _native(
    name: &str,
    run: impl Fn(&Value, &Params, u64) -> Value + Send + Sync + 'static,
) -> Plugin {
    Plugin::native(name, run)
}

fn _find(name: impl AsRef<Path>) -> Result<Source, Error> {
    Source::find(name)
}

fn _from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Source {
    Source::from_bytes(name, bytes)
}
