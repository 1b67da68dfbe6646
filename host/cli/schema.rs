//! `schema`: the JSON Schema of a report.

use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::Failure;
use super::output::Destination;
use crate::model::Report;
use crate::render::json;
use crate::study::FeatureReport;

/// Print the JSON Schema of what `run --json` or `features --json` writes
#[derive(Args)]
#[command(after_help = "Example:\n  axprof-host schema run > run.schema.json")]
pub(super) struct Schema {
    /// The command whose JSON it describes
    #[arg(default_value = "run")]
    command: Described,
}

#[derive(Clone, Copy, ValueEnum)]
enum Described {
    Run,
    Features,
}

impl Schema {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let schema = match self.command {
            Described::Run => json::schema::<Report>(),
            Described::Features => json::schema::<FeatureReport>(),
        };
        Destination::Standard.write(schema?.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }
}
