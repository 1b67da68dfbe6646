//! `list`: what is bundled.

use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::output::Json;
use crate::bundled;
use crate::model::Options;
use crate::render::{json, terminal};
use crate::subject::{Inspection, Source};

/// List the bundled plugins, generators, helpers and ready-made specs
#[derive(Args)]
pub(super) struct List {
    #[command(flatten)]
    json: Json,
}

impl List {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let outputs = self.json.open()?;
        let sandbox = Options::default().sandbox()?;
        let sources = bundled::names().filter_map(Source::bundled);
        let components = sources
            .map(|source| Inspection::of(&sandbox, &source))
            .collect::<Result<Vec<_>, _>>()?;
        let listing = [terminal::listing(&components), terminal::ready_made_specs()].join("\n");
        outputs.write(&listing, || json::render(&components))?;
        Ok(ExitCode::SUCCESS)
    }
}
