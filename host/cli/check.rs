//! `check`: check a spec and print its plan.

use std::process::ExitCode;

use clap::Args;

use super::arguments::{Setup, Statistics};
use super::output::Json;
use super::{Failure, build};
use crate::render::{json, terminal};
use crate::study::Study;

const EXAMPLES: &str = "\
Examples:
  axprof-host check claims.axspec
  axprof-host check reservoir --effect 0.1";

/// Parse and type-check a spec, and print the plan of its runs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// A spec file, a plugin that has a spec, or a bundled name
    spec: String,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    statistics: Statistics,
    #[command(flatten)]
    json: Json,
}

impl Check {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let outputs = self.json.open()?;
        let mut options = self.setup.options()?;
        self.statistics.apply(&mut options);
        let plan = Study::of_spec(&build::guest(&self.spec)?, options)?.plan()?;
        outputs.write(&terminal::plan(&plan), || json::render(&plan))?;
        Ok(ExitCode::SUCCESS)
    }
}
