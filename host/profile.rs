//! Studies, their options and their results: all that it takes to check a plugin from Rust.

pub use crate::model::{
    Check, Cost, Description, Error, Fault, FaultKind, FuelProfile, GivenInput, Kind, Limits,
    LoadError, MemorySource, Method, Options, Parameter, Piece, Plan, PlannedClaim, Report, Run,
    RunId, Shard, Usage, Verdict,
};
pub use crate::sandbox::{Feature, Generator, Sandbox, Signature};
pub use crate::spec::SpecError;
pub use crate::study::{Control, Execution, FeatureEffect, FeatureReport, Progress, Study};
pub use crate::subject::{Inspection, Plugin, Source};

/// The result of checking a plugin: plain data, from which every format is drawn.
pub mod report {
    pub use crate::model::{
        Bin, Cheapest, Check, CostPart, CostPoint, Costs, Distribution, Example, FORMAT_VERSION,
        FailedRun, Growth, Item, Items, Kind, Measurement, Pace, Places, PluginInfo,
        RecordedOptions, Report, Searched, Shrunk, SpecInfo, Spread, Stage, Statistic, Timing,
        Trend, Verdict,
    };
}
