//! The `profile::report` module.

use axprof_host::profile::report::{
    Cheapest, Check, CostPoint, Costs, FORMAT_VERSION, FailedRun, Growth, Item, Items, Kind,
    Measurement, PluginInfo, RecordedOptions, Report, SpecInfo, Spread, Statistic, Timing, Trend,
    Verdict,
};
use axprof_host::profile::{Error, Fault, MemorySource, Method, Shard};
use axprof_host::value::{Params, Scalar};
use indexmap::IndexMap;
use schemars::JsonSchema;

use crate::pins::Stored;

fields! {
    Check {
        claim: String, claim_number: usize, label: Option<String>, kind: Kind, params: Params,
        configuration: Option<usize>, input: Option<u64>, verdict: Verdict, runs: u64,
        summary: String, notes: Vec<String>, statistics: Vec<Statistic>, growth: Option<Growth>,
        failed_run: Option<FailedRun>, replay: Option<String>,
    }
    FailedRun { params: Params, input: u64, run: u64, fault: Option<Fault> }
    Item {
        label: String, position: usize, observed: Option<f64>, promised: Option<f64>, failed: bool,
    }
    Items {
        count: usize, failed: usize, worst: Vec<Item>, sample: Vec<[f64; 2]>, deviations: Vec<f64>,
    }
    Statistic {
        text: String, measure: String, relation: String, estimate: Option<f64>,
        interval: Option<[f64; 2]>, bound: Option<f64>, samples: u64, deviation: Option<f64>,
        alpha: f64, p_value: Option<f64>, rules_out: String, items: Option<Items>,
    }
    CostPoint { params: Params, cost: f64, deviation: f64, runs: u64, fitted: f64 }
    Growth {
        terms: Vec<String>, coefficients: Vec<f64>, constant: f64, r_squared: Option<f64>,
        memory_source: Option<MemorySource>, resolution: u64, points: Vec<CostPoint>,
        excess_in: Option<String>, excess_points: Vec<CostPoint>,
    }
    Trend { kind: Kind, parameter: String, growth: String }
    Cheapest {
        kind: Kind, input: Params, input_size: Option<usize>, params: Option<Params>,
        cost: Option<f64>,
    }
    Costs { fuel: Spread, memory_bytes: Spread }
    Measurement {
        configuration: usize, params: Params, input_size: Option<usize>, total: Costs,
        phases: IndexMap<String, Costs>, memory_source: MemorySource, load_fuel: Spread,
        outputs: Vec<f64>, outputs_are_sizes: bool,
    }
    Spread { mean: f64, deviation: f64, runs: u64 }
    Report {
        format_version: u32, verdict: Verdict, partial: bool, shard: Option<Shard>,
        host_version: String, plugin: PluginInfo, spec: SpecInfo, options: RecordedOptions,
        defaults: Params, notes: Vec<String>, checks: Vec<Check>, measurements: Vec<Measurement>,
        trends: Vec<Trend>, cheapest: Vec<Cheapest>, timing: Timing,
    }
    PluginInfo { name: String, source: String, digest: String }
    SpecInfo {
        source: String, digest: String, text: String, components: IndexMap<String, String>,
        input_parameters: Vec<String>,
    }
    RecordedOptions {
        seed: u64, method: Method, alpha: f64, beta: f64, effect: f64, inputs: u64, max_runs: u64,
        max_fuel: u64, max_memory_bytes: u64, timeout_seconds: f64,
        params: IndexMap<String, Vec<Scalar>>, claims: Vec<String>, cheapest: Option<Kind>,
        untrusted: bool, folders: Vec<String>, generate: Option<String>, input: Option<String>,
        input_digest: Option<String>,
    }
    Timing {
        seconds: f64, plugin_seconds: f64, generator_seconds: f64, runs_started: u64, jobs: usize,
    }
}

all_variants! {
    Kind { Accuracy, Time, Space }
    Verdict { Pass, Inconclusive, Fail }
}

signatures! {
    Check::statement: fn(&Check) -> String;
    Kind::name: fn(Kind) -> &'static str;
    Kind::keyword: fn(Kind) -> &'static str;
    Kind::resource: fn(Kind) -> &'static str;
    Costs::of: fn(&Costs, Kind) -> Spread;
    FORMAT_VERSION: u32;
    Verdict::name: fn(Verdict) -> &'static str;
    Report::merge: fn(Vec<(String, Report)>) -> Result<Report, Error>;
}

traits! {
    Check, FailedRun, Item, Items, Statistic, CostPoint, Growth, Trend, Cheapest, Measurement,
    Report, SpecInfo, RecordedOptions:
        [Stored + JsonSchema]
    Kind: [Stored + Copy + Eq + JsonSchema]
    Costs, Spread: [Stored + Copy + JsonSchema]
    Verdict: [Stored + Copy + Eq + PartialOrd + Ord + JsonSchema]
    PluginInfo, Timing: [Stored + Default + JsonSchema]
}
