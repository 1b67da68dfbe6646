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
        self.open_with(("", None), sources)
    }

    /// Like [`Self::open`], with one `more` file that the command may write.
    pub(super) fn open_with<'a>(
        &'a self,
        more: (&'static str, Option<&'a Path>),
        sources: Vec<&'a Path>,
    ) -> Result<Outputs, Failure> {
        let wanted = self.0.iter().map(|(format, path)| (format.option, Some(&**path)));
        Outputs::open(wanted.chain([more]), sources)
    }

    /// The formats that were asked for.
    pub(super) fn wanted(&self) -> impl Iterator<Item = &'static Format> {
        self.0.iter().map(|(format, _)| *format)
    }
}

/// Writes `report` in every format that was asked for. A failure of one does not lose the others.
pub(super) fn write(outputs: &Outputs, report: &Report, verbose: bool) -> Result<(), Failure> {
    let printed = outputs.print(&terminal::summary(report, verbose));
    let written = FORMATS.iter().map(|format| outputs.send(format.option, || (format.run)(report)));
    written.collect::<Vec<_>>().into_iter().chain([printed]).collect()
}

/// Like [`write()`], for the result of `features`.
pub(super) fn write_features(outputs: &Outputs, report: &FeatureReport) -> Result<(), Failure> {
    let printed = outputs.print(&terminal::features(report));
    let write =
        |format: &Format| format.features.map(|it| outputs.send(format.option, || it(report)));
    FORMATS.iter().filter_map(write).collect::<Vec<_>>().into_iter().chain([printed]).collect()
}
