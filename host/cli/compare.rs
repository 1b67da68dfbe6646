//! `compare`: what changed between two saved reports.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::output::{Json, Outputs};
use super::{Failure, exit_code};
use crate::compare::{Comparison, Tolerance};
use crate::model::Verdict;
use crate::render::{json, markdown, saved, terminal};

const EXAMPLES: &str = "\
Examples:
  axprof-host compare old.json new.json
  axprof-host compare main.json branch.json --fail-over 5 --markdown changes.md";

/// Show the changes in accuracy, fuel and memory between two saved reports
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Compare {
    /// What `run --json` wrote for the earlier version
    old: PathBuf,
    /// What it wrote for the later one
    new: PathBuf,
    /// Exit with 1 if a figure is worse by more than this, beyond noise, or a check begins to fail
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    fail_over: Option<f64>,
    /// The chance that any figure which did not change is said to have [default: 0.01]
    #[arg(long, value_parser = chance)]
    alpha: Option<f64>,
    #[command(flatten)]
    json: Json,
    /// Also write Markdown, for the summary of a CI job
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    markdown: Option<PathBuf>,
}

impl Compare {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let wanted = [self.json.wanted(), ("markdown", self.markdown.as_deref())];
        let outputs = Outputs::open(wanted, [&*self.old, &*self.new])?;
        let (old, new) = (saved::read_run(&self.old)?, saved::read_run(&self.new)?);
        let alpha = self.alpha.unwrap_or(Tolerance::default().alpha);
        let tolerance = Tolerance { alpha, fail_over: self.fail_over };
        let comparison = Comparison::of(&old, &new, tolerance).map_err(Failure::usage)?;
        let text = terminal::comparison(&comparison, verbose);
        let written = outputs.write(&text, || json::render(&comparison));
        let markdown = || Ok::<_, Failure>(markdown::comparison(&comparison));
        outputs.send("markdown", markdown).and(written)?;
        Ok(exit_code(match comparison.regressions() {
            0 if new.partial && self.fail_over.is_some() => Verdict::Inconclusive,
            0 => Verdict::Pass,
            _ => Verdict::Fail,
        }))
    }
}

fn percent(typed: &str) -> Result<f64, &'static str> {
    let percent = typed.strip_suffix('%').unwrap_or(typed).parse::<f64>().ok();
    percent.filter(|it| it.is_finite() && *it >= 0.0).ok_or("give a percentage, such as 5 or 0.5")
}

fn chance(typed: &str) -> Result<f64, &'static str> {
    typed
        .parse()
        .ok()
        .filter(|&it| it > 0.0 && it <= 0.5)
        .ok_or("give a chance above 0, at most 0.5")
}
