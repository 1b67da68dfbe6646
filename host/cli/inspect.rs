//! `inspect`: what one component offers and imports.

use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::output::Json;
use crate::profile::{Inspection, Options, Source};
use crate::report::{json, terminal};

/// Show what a plugin, generator or helper offers and imports
#[derive(Args)]
pub(super) struct Inspect {
    /// A .wasm file, or a bundled name
    plugin: String,
    #[command(flatten)]
    json: Json,
}

impl Inspect {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let outputs = self.json.open()?;
        let inspection =
            Inspection::of(&Options::default().sandbox()?, &Source::find(&self.plugin)?)?;
        outputs.write(&terminal::inspection(&inspection), || json::render(&inspection))?;
        Ok(ExitCode::SUCCESS)
    }
}
