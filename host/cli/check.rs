//! `check`: check a spec and print its plan.

use std::process::ExitCode;

use clap::Args;

use super::arguments::{Setup, Statistics};
use super::output::Json;
use super::subject::SubjectArguments;
use super::{Failure, build};
use crate::render::{json, terminal};
use crate::study::Study;

const EXAMPLES: &str = "\
Examples:
  axprof-host check claims.axspec
  axprof-host check reservoir --effect 0.1";

const SUBJECT: &str = "A spec file, a plugin that has a spec, or a bundled name";

/// Parse and type-check a spec, and print the plan of its runs
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("plugin", |it| it.value_name("SPEC").help(SUBJECT)))]
pub(super) struct Check {
    #[command(flatten)]
    subject: SubjectArguments,
    /// The spec, if the first argument is a subject that has none beside it
    #[arg(long)]
    spec: Option<String>,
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
        let study = match self.subject.sandboxed().filter(|_| self.spec.is_none()) {
            Some(name) => build::with_guest(name, |it| Study::of_spec(it, options.clone()))?,
            None => self.subject.study(self.spec.as_deref(), options)?,
        };
        let plan = study.plan()?;
        outputs.write(&terminal::plan(&plan), || json::render(&plan))?;
        Ok(ExitCode::SUCCESS)
    }
}
