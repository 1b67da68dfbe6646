//! `merge`: join shards into the result that one machine would have given.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::formats::{self, Formats};
use super::output::{Form, Outputs};
use super::{Failure, exit_code, grade};
use crate::grade::Gradebook;
use crate::profile::Report;
use crate::report::json;
use crate::report::saved::{self, ReadError};

const EXAMPLES: &str = "\
Examples:
  axprof-host merge 1.json 2.json 3.json --json report.json --html report.html
  axprof-host merge out1/grades.json out2/grades.json --json grades.json --csv grades.csv

It exits as the unsharded command would have.";

/// Join the shards of `run` or of `grade`
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Merge {
    /// Every shard's JSON, in any order
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    formats: Formats,
}

impl Merge {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let outputs = self.formats.open(self.files.iter().map(PathBuf::as_path).collect())?;
        if self.files.first().is_some_and(|first| Gradebook::read(first).is_ok()) {
            return self.grades(&outputs);
        }
        let report = Report::merge(self.read(saved::read_run)?)?;
        formats::write(&outputs, &report, verbose)?;
        Ok(exit_code(report.verdict))
    }

    fn grades(&self, outputs: &Outputs) -> Result<ExitCode, Failure> {
        if [Form::Html, Form::Junit, Form::Markdown].into_iter().any(|form| outputs.wants(form)) {
            return Err(Failure::usage("grades are written only with --json and --csv"));
        }
        let book = Gradebook::merge(self.read(Gradebook::read)?)?;
        let written = outputs.write(&grade::summary(&book, None), || json::render(&book));
        outputs.send(Form::Csv, || book.csv()).and(written)?;
        Ok(grade::exit(&book))
    }

    fn read<T>(
        &self,
        read: impl Fn(&Path) -> Result<T, ReadError>,
    ) -> Result<Vec<(String, T)>, Failure> {
        self.files.iter().map(|path| Ok((path.display().to_string(), read(path)?))).collect()
    }
}
