//! Plans the runs, schedules them, feeds the claims and returns a [`Report`].

mod accuracy;
mod bench;
mod cheapest;
mod claims;
mod control;
mod cost;
mod error;
mod exec;
mod features;
mod given;
mod inspect;
mod measure;
mod merge;
mod options;
mod plan;
mod plugin;
mod record;
mod replay;
pub mod report;
mod run;
mod seed;
mod source;
mod space;
mod study;
mod toolbox;
mod tracker;
mod unchecked;
pub(crate) mod words;

pub use bench::RunId;
pub use control::{Control, Piece, Progress, Shard};
pub use error::Error;
pub use exec::Execution;
pub use features::{FeatureEffect, FeatureReport};
pub use inspect::Inspection;
pub(crate) use merge::{check_shards, difference};
pub use options::{GivenInput, Method, Options};
pub use plan::{Plan, PlannedClaim};
pub use plugin::Plugin;
pub use report::{Check, Kind, Report, Verdict};
pub use source::Source;
pub use study::Study;

pub use crate::sandbox::{
    Cost, Description, Fault, FaultKind, Feature, FuelProfile, Generator, Limits, LoadError,
    MemorySource, Parameter, Run, Sandbox, Signature, Usage,
};
pub use crate::spec::SpecError;
