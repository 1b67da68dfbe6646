//! The `compare` module.

use axprof_host::compare::{
    Change, Comparison, Direction, Evidence, NothingInCommon, Tolerance, VerdictChange,
};
use axprof_host::profile::report::{Kind, PluginInfo, Report, Verdict};
use axprof_host::value::Params;
use serde::Serialize;

use crate::pins::{Auto, Data, Failure};

fields! {
    Tolerance { alpha: f64, fail_over: Option<f64> }
    Comparison {
        format_version: u32, old: PluginInfo, new: PluginInfo, alpha: f64, fail_over: Option<f64>,
        notes: Vec<String>, verdicts: Vec<VerdictChange>, changes: Vec<Change>,
    }
    VerdictChange {
        subject: String, params: Params, input: Option<u64>, old: Verdict, new: Verdict,
        regression: bool,
    }
    Change {
        subject: String, kind: Kind, params: Params, input: Option<u64>, old: f64, new: f64,
        percent: Option<f64>, p_value: Option<f64>, evidence: Evidence, direction: Direction,
        regression: bool,
    }
}

all_variants! {
    Evidence { Same, Noise, Real, OneRun }
    Direction { Worse, Better, Neither }
}

signatures! {
    Comparison::of: fn(&Report, &Report, Tolerance) -> Result<Comparison, NothingInCommon>;
    Comparison::regressions: fn(&Comparison) -> usize;
}

traits! {
    Tolerance: [Data + Copy + Default]
    NothingInCommon: [Auto + Failure]
    Comparison, VerdictChange, Change: [Data + PartialEq + Serialize]
    Evidence, Direction: [Data + Copy + PartialEq + Eq + Serialize]
}

const _: NothingInCommon = NothingInCommon;
