//! `inspect`: what one component offers and imports.

use std::process::ExitCode;

use clap::Args;

use super::output::Json;
use super::{Failure, build};
use crate::model::Options;
use crate::render::{json, terminal};
use crate::subject::{Inspection, Source};

/// Show what a plugin, generator or helper offers and imports
#[derive(Args)]
pub(super) struct Inspect {
    /// A script, FILE:FUNCTION, a .wasm file, a project to build, or a bundled name
    plugin: String,
    #[command(flatten)]
    json: Json,
}

impl Inspect {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let outputs = self.json.open()?;
        let sandbox = Options::default().sandbox()?;
        let inspection =
            build::with_guest(&self.plugin, |it| Inspection::of(&sandbox, &Source::find(it)?))?;
        outputs.write(&terminal::inspection(&inspection), || json::render(&inspection))?;
        Ok(ExitCode::SUCCESS)
    }
}
