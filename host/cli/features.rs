//! `features`: which features of the input affect accuracy.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::arguments::Setup;
use super::formats;
use super::output::{Json, Outputs};
use super::subject::SubjectArguments;

const EXAMPLES: &str = "\
Examples:
  axprof-host features count-min
  axprof-host features lsh --param metric=l2 --samples 500 --html features.html";

/// Find which features of the input affect a plugin's accuracy
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Features {
    #[command(flatten)]
    subject: SubjectArguments,
    /// A spec file or a bundled name [default: the plugin's own]
    #[arg(long)]
    spec: Option<String>,
    /// The claim whose error is measured, by label or number [default: the first ACC]
    #[arg(long)]
    claim: Option<String>,
    /// Runs for each feature
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u64).range(20..=10_000))]
    samples: u64,
    /// The chance that any feature with no effect is said to have one [default: 0.01]
    #[arg(long)]
    alpha: Option<f64>,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    json: Json,
    /// Also write a page with a plot for each feature
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    html: Option<PathBuf>,
}

impl Features {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let wanted = [self.json.wanted(), ("html", self.html.as_deref())];
        let outputs =
            Outputs::open(wanted, self.setup.sources(self.subject.file(), self.spec.as_deref()))?;
        let mut options = self.setup.options()?;
        options.claims.extend(self.claim);
        options.alpha = self.alpha;
        let report = self.subject.study(self.spec.as_deref(), options)?.features(self.samples)?;
        formats::write_features(&outputs, &report)?;
        Ok(ExitCode::SUCCESS)
    }
}
