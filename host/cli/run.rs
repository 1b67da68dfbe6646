//! `run`: check a plugin against its spec.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::arguments::{Setup, Statistics};
use super::formats::{self, Formats};
use super::progress::Bar;
use super::subject::StudyArguments;
use super::{Failure, exit_code, resume};
use crate::model::{Kind, Shard};
use crate::study::Control;

const EXAMPLES: &str = "\
Examples:
  axprof-host run hyperloglog
  axprof-host run sketch.py:estimate
  axprof-host run plugin.wasm --spec claims.axspec --html report.html --json report.json
  axprof-host run count-min --input words.txt --param epsilon=0.01,0.001";

/// Check a plugin against its spec
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Run {
    #[command(flatten)]
    study: StudyArguments,
    /// Name the cheapest configuration whose claims all hold, for each input size
    #[arg(long, value_name = "RESOURCE")]
    cheapest: Option<Resource>,
    /// Do part I of N; `merge` joins the parts' JSON
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Go on from where the same command was stopped [default file: in the cache]
    #[arg(long, value_name = "FILE")]
    resume: Option<Option<PathBuf>>,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    statistics: Statistics,
    #[command(flatten)]
    formats: Formats,
}

#[derive(Clone, Copy, ValueEnum)]
enum Resource {
    Fuel,
    Memory,
}

impl Run {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let outputs = self.formats.open(self.study.sources(&self.setup))?;
        let mut options = self.setup.options()?;
        self.statistics.apply(&mut options);
        options.cheapest = self.cheapest.map(|resource| match resource {
            Resource::Fuel => Kind::Time,
            Resource::Memory => Kind::Space,
        });
        options.shard = self.shard;
        let study = self.study.study(options)?;
        let (journal, kept) = resume::journal(self.resume, &study.blank_report()?)?;
        let report = {
            let bar = Bar::new(verbose);
            study.run_with(Control {
                progress: Some(&|progress| bar.show(progress)),
                keep: Some(&|piece| journal.iter().for_each(|journal| journal.keep(piece))),
                kept,
                stop: Some(resume::on_interrupt()),
            })?
        };
        formats::write(&outputs, &report, verbose)?;
        if let Some(journal) = journal.filter(|_| !report.partial) {
            journal.finish();
        }
        Ok(exit_code(report.verdict))
    }
}
