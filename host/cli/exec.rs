//! `exec`: run a plugin once.

use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::arguments::Setup;
use super::output::Json;
use crate::profile::{RunId, Study};
use crate::report::{json, terminal};

const EXAMPLES: &str = "\
Examples:
  axprof-host exec hyperloglog --input words.txt --param k=14
  axprof-host exec reservoir --generate 'linear(count = 100)' --json -";

/// Run a plugin once, and print its output, fuel and memory
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Exec {
    /// A .wasm file, or a bundled name
    plugin: String,
    /// The spec that gives the types, the generator and the parameters [default: the plugin's own]
    #[arg(long)]
    spec: Option<String>,
    /// Which generated input to take, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    input_number: u64,
    /// Which run on that input to make, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    run_number: u64,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    json: Json,
}

impl Exec {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let outputs = self.json.open()?;
        let study = Study::open(&self.plugin, self.spec.as_deref(), self.setup.options()?)?;
        let execution = study.exec(RunId { input: self.input_number, run: self.run_number })?;
        outputs.write(&terminal::execution(&execution), || json::execution(&execution))?;
        Ok(ExitCode::SUCCESS)
    }
}
