//! The forms in which a report is written, for every command that ends with one.

use std::path::{Path, PathBuf};

use clap::Args;

use super::Failure;
use super::output::{Form, Json, Outputs};
use crate::profile::{FeatureReport, Report};
use crate::report::{csv, html, json, junit, markdown, terminal};

/// The files to write. Any one of them may be `-`, for standard output.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Formats {
    #[command(flatten)]
    json: Json,
    /// Also write one page with plots, which needs no network
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write JUnit XML, with a test case for each check
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write Markdown, for the summary of a CI job
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// Also write CSV, with a row for each check
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

impl Formats {
    /// Checks each path. `sources` are the files that the command reads.
    pub(super) fn open<'a>(&'a self, sources: Vec<&'a Path>) -> Result<Outputs, Failure> {
        let wanted = [
            self.json.wanted(),
            (Form::Html, self.html.as_deref()),
            (Form::Junit, self.junit.as_deref()),
            (Form::Markdown, self.markdown.as_deref()),
            (Form::Csv, self.csv.as_deref()),
        ];
        Outputs::open(wanted, sources)
    }

    /// Whether a form that has a line for each check was asked for.
    pub(super) fn needs_checks(&self) -> bool {
        self.junit.is_some() || self.markdown.is_some() || self.csv.is_some()
    }
}

/// Writes `report` in every form that was asked for. A failure of one does not lose the others.
pub(super) fn write(outputs: &Outputs, report: &Report, verbose: bool) -> Result<(), Failure> {
    let written = [
        outputs.write(&terminal::summary(report, verbose), || json::render(report)),
        outputs.send(Form::Html, || html::render(report)),
        outputs.send(Form::Junit, || junit::render(report)),
        outputs.send(Form::Markdown, || Ok::<_, Failure>(markdown::render(report))),
        outputs.send(Form::Csv, || csv::render(report)),
    ];
    written.into_iter().collect()
}

/// Like [`write()`], for the result of `features`.
pub(super) fn write_features(outputs: &Outputs, report: &FeatureReport) -> Result<(), Failure> {
    let written = outputs.write(&terminal::features(report), || json::render(report));
    outputs.send(Form::Html, || html::features(report)).and(written)
}
