//! `report`: write a saved report in other forms.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::formats::{self, Formats};
use crate::render::saved::{self, Saved};

const EXAMPLES: &str = "\
Examples:
  axprof-host report saved.json --html report.html --junit junit.xml
  axprof-host report saved.json --markdown - >> \"$GITHUB_STEP_SUMMARY\"

It exits with 0 once the files are written, whatever the report's verdict.";

/// Show a saved JSON report, or write it in other forms, without running again
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    /// What `run --json` or `features --json` wrote; `-` is standard input
    saved: PathBuf,
    #[command(flatten)]
    formats: Formats,
}

impl Report {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let outputs = self.formats.open(vec![&self.saved])?;
        match saved::read(&self.saved)? {
            Saved::Run(report) => formats::write(&outputs, &report, verbose)?,
            Saved::Features(_) if self.formats.wanted().any(|it| it.features.is_none()) => {
                return Err(Failure::usage(format!(
                    "{} is the result of `features`, which has no checks; it takes --html and --json",
                    self.saved.display()
                )));
            }
            Saved::Features(report) => formats::write_features(&outputs, &report)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
