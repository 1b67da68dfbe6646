//! `merge`: join shards into the result that one machine would have given.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::formats::{self, Formats};
use super::{Failure, exit_code, grade};
use crate::grade::Gradebook;
use crate::model::Report;
use crate::render::json;
use crate::render::saved::{ReadError, SavedFile};

const EXAMPLES: &str = "\
Examples:
  axprof-host merge 1.json 2.json 3.json --json report.json --html report.html
  axprof-host merge out1/grades.json out2/grades.json --json grades.json --csv grades.csv

It exits as the unsharded command would have.";

/// Join the shards of `run` or of `grade`
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Merge {
    /// Every shard's JSON, in any order; `-` is standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    formats: Formats,
}

impl Merge {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let outputs = self.formats.open(self.files.iter().map(PathBuf::as_path).collect())?;
        let mut files = self.files.iter().map(|path| SavedFile::read(path)).peekable();
        if files.peek().is_some_and(|first| first.as_ref().is_ok_and(SavedFile::holds_grades)) {
            if self.formats.wanted().any(|format| !["json", "csv"].contains(&format.option)) {
                return Err(Failure::usage("grades are written only with --json and --csv"));
            }
            let book = Gradebook::merge(shards(files, Gradebook::of_file)?)?;
            let written = outputs.write(&grade::summary(&book, None), || json::render(&book));
            outputs.send("csv", || book.csv()).and(written)?;
            return Ok(grade::exit(&book));
        }
        let report = Report::merge(shards(files, SavedFile::run)?)?;
        formats::write(&outputs, &report, verbose)?;
        Ok(exit_code(report.verdict))
    }
}

/// What each of `files` holds, with its name.
fn shards<T>(
    files: impl Iterator<Item = Result<SavedFile, ReadError>>,
    parse: impl Fn(&SavedFile) -> Result<T, ReadError>,
) -> Result<Vec<(String, T)>, ReadError> {
    files.map(|file| file.and_then(|file| Ok((file.name().into(), parse(&file)?)))).collect()
}
