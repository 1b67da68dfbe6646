//! The options and the files of each format, for every command that ends with a report.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::failure::Failure;
use super::output::Outputs;
use crate::model::Report;
use crate::render::formats::{FORMATS, Format};
use crate::render::terminal;
use crate::study::FeatureReport;

/// The files to write. Any one of them may be `-`, for standard output.
pub(super) struct Formats(Vec<(&'static Format, PathBuf)>);

impl Args for Formats {
    fn augment_args(command: Command) -> Command {
        command.args(FORMATS.iter().map(|format| {
            let option = Arg::new(format.option).long(format.option).value_name("FILE");
            option.value_parser(value_parser!(PathBuf)).help(format.help).help_heading("Output")
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Formats {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let path =
            |format: &'static Format| Some((format, matches.get_one(format.option).cloned()?));
        Ok(Self(FORMATS.iter().filter_map(path).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|formats| *self = formats)
    }
}

impl Formats {
    /// Checks each path. `sources` are the files that the command reads.
    pub(super) fn open<'a>(&'a self, sources: Vec<&'a Path>) -> Result<Outputs, Failure> {
        Outputs::open(self.paths(), sources)
    }

    /// These options, as [`Outputs::open`] takes them.
    pub(super) fn paths(&self) -> impl Iterator<Item = (&'static str, Option<&Path>)> {
        self.0.iter().map(|(format, path)| (format.option, Some(&**path)))
    }

    /// The formats that were asked for.
    pub(super) fn wanted(&self) -> impl Iterator<Item = &'static Format> {
        self.0.iter().map(|(format, _)| *format)
    }
}

/// Writes `report` in every format that was asked for. A failure of one does not lose the others.
pub(super) fn write(outputs: &Outputs, report: &Report, verbose: bool) -> Result<(), Failure> {
    let printed = outputs.print(&fitted(terminal::summary(report, verbose)));
    let written = FORMATS.iter().map(|format| outputs.send(format.option, || (format.run)(report)));
    written.collect::<Vec<_>>().into_iter().chain([printed]).collect()
}

/// `text` at the width that `COLUMNS` gives, or else at that of the terminal. A file or a pipe gets whole lines.
fn fitted(text: String) -> String {
    let stated = std::env::var("COLUMNS").ok().and_then(|it| it.parse().ok());
    let measured = || Some(usize::from(terminal_size::terminal_size_of(std::io::stdout())?.0.0));
    stated.or_else(measured).map_or(text.clone(), |width| terminal::wrapped(&text, width))
}

/// Like [`write()`], for the result of `features`.
pub(super) fn write_features(outputs: &Outputs, report: &FeatureReport) -> Result<(), Failure> {
    let printed = outputs.print(&terminal::features(report));
    let write =
        |format: &Format| format.features.map(|it| outputs.send(format.option, || it(report)));
    FORMATS.iter().filter_map(write).collect::<Vec<_>>().into_iter().chain([printed]).collect()
}
