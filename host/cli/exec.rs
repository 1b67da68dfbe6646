//! `exec`: run a plugin once.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::arguments::Setup;
use super::output::{Json, Outputs};
use super::subject::SubjectArguments;
use crate::input;
use crate::model::RunId;
use crate::render::{folded, json, terminal};
use crate::value::{Type, Value};

const EXAMPLES: &str = "\
Examples:
  axprof-host exec hyperloglog --input words.txt --param k=14
  axprof-host exec reservoir --generate 'linear(count = 100)' --json -
  axprof-host exec count-min --save-input input.txt --save-output output.json
  axprof-host exec count-min --profile fuel.folded";

/// Run a plugin once, and print its output, fuel and memory
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Exec {
    #[command(flatten)]
    subject: SubjectArguments,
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
    /// Save the run's input in a form that --input reads: JSON for a .json name, else plain text
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_input: Option<PathBuf>,
    /// Save the run's output likewise
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_output: Option<PathBuf>,
    /// Write fuel by guest function as folded stacks, which flame-graph viewers open
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    profile: Option<PathBuf>,
}

impl Exec {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let (input_file, output_file) = (self.save_input.as_deref(), self.save_output.as_deref());
        let wanted = [
            self.json.wanted(),
            ("save-input", input_file),
            ("save-output", output_file),
            ("profile", self.profile.as_deref()),
        ];
        let outputs =
            Outputs::open(wanted, self.setup.sources(self.subject.file(), self.spec.as_deref()))?;
        let study = self.subject.study(self.spec.as_deref(), self.setup.options()?)?;
        let id = RunId { input: self.input_number, run: self.run_number };

        // These come first, since they are wanted most when the run fails.
        outputs.send("save-input", || {
            file_of(&study.exec_input(id)?, study.spec().input_type(), input_file)
        })?;
        outputs.send("profile", || study.exec_profile(id).map(|it| folded::render(&it)))?;
        let execution = study.exec(id)?;
        let written =
            outputs.write(&terminal::execution(&execution), || json::execution(&execution));
        outputs
            .send("save-output", || {
                file_of(&execution.run.output, study.spec().output_type(), output_file)
            })
            .and(written)?;
        Ok(ExitCode::SUCCESS)
    }
}

fn file_of(value: &Value, declared: &Type, path: Option<&Path>) -> Result<Vec<u8>, Failure> {
    let name = path.unwrap_or(Path::new("-")).to_string_lossy();
    input::to_file(value, declared, &name).map_err(Failure::usage)
}
