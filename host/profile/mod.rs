//! Plans the runs, schedules them, feeds the claims and returns a [`Report`].

mod accuracy;
mod bench;
mod cheapest;
mod claims;
mod cost;
mod error;
mod exec;
mod features;
mod given;
mod inspect;
mod measure;
mod options;
mod plan;
mod plugin;
mod replay;
pub mod report;
mod run;
mod seed;
mod source;
mod space;
mod study;
mod toolbox;
pub(crate) mod words;

pub use bench::RunId;
pub use error::Error;
pub use exec::Execution;
pub use features::{FeatureEffect, FeatureReport};
pub use inspect::Inspection;
pub use options::{GivenInput, Method, Options};
pub use plan::{Plan, PlannedClaim};
pub use plugin::Plugin;
pub use report::{Check, Kind, Report, Verdict};
pub use run::Progress;
pub use source::Source;
pub use study::Study;
