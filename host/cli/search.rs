//! `search`: look for an input that breaks a claim.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::Args;

use super::arguments::Setup;
use super::formats::{self, Formats};
use super::output::{Destination, Outputs};
use super::progress::Bar;
use super::subject::StudyArguments;
use super::{Failure, resume};
use crate::input;
use crate::model::{Error, Verdict};
use crate::render::file;
use crate::search::{Caller, search};
use crate::value::{Type, Value, digest};

const EXAMPLES: &str = "\
Examples:
  axprof-host search quicksort.py:sort --spec like/sort
  axprof-host search plugin.wasm --claim TIME --save-input slow.json

The exit code is 1 if an input was confirmed to break a claim, and otherwise 0.";

/// Look for an input that breaks a claim, and shrink it
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("pattern", |it| it.hide(true)))]
pub(super) struct Search {
    #[command(flatten)]
    study: StudyArguments,
    /// Search only for this claim, by label, by number or as ACC, TIME or SPACE; repeatable
    #[arg(long = "claim", value_name = "CLAIM")]
    claims: Vec<String>,
    /// Scales the work of the search: 1 is up to about 30 CPU seconds
    #[arg(long, value_name = "X", default_value_t = 1.0, allow_negative_numbers = true)]
    budget: f64,
    /// The chance that a correct plugin is accused [default: 0.01]
    #[arg(long)]
    alpha: Option<f64>,
    #[command(flatten)]
    setup: Setup,
    /// Save what is found here: JSON for a .json name, else plain text [default: failing-DIGEST.json]
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_input: Option<PathBuf>,
    #[command(flatten)]
    formats: Formats,
}

impl Search {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let named = self.save_input.as_deref();
        let wanted = self.formats.paths().chain([("save-input", named)]);
        let outputs = Outputs::open(wanted, self.study.sources(&self.setup))?;
        if outputs.place("save-input").is_some_and(|it| !matches!(it, Destination::File(_))) {
            return Err(Failure::usage(
                "--save-input takes an ordinary file, which a `run` command can read again",
            ));
        }
        let mut options = self.setup.options()?;
        if options.pattern.is_some() {
            return Err(Failure::usage(
                "`search` tries patterns of its own; give --pattern to `run`",
            ));
        }
        (options.claims, options.budget, options.alpha) = (self.claims, self.budget, self.alpha);
        let study = self.study.study(options)?;
        let shelf =
            Shelf { named, declared: study.spec().input_type(), is_taken: AtomicBool::new(false) };
        let report = {
            let bar = Bar::of_search(verbose);
            let (save, progress) =
                (&|it: &Value| shelf.save(it), &|done, what: &str| bar.show_share(done, what));
            search(&study, &Caller { save, progress, stop: resume::on_interrupt() })?
        };
        formats::write(&outputs, &report, verbose)?;
        Ok(ExitCode::from(u8::from(report.verdict == Verdict::Fail)))
    }
}

/// Where the inputs that are found go.
struct Shelf<'a> {
    named: Option<&'a Path>,
    declared: &'a Type,
    /// Whether an earlier claim's input has the named file.
    is_taken: AtomicBool,
}

impl Shelf<'_> {
    /// Only the file that the user names is ever replaced by other content, since any other name has the
    /// digest of its input. If the folder cannot be written, the input goes to the system's temporary one.
    fn save(&self, input: &Value) -> Result<PathBuf, Error> {
        let mark = digest(input.to_json().to_string().as_bytes())[..8].to_string();
        let path = match self.named {
            Some(named) if !self.is_taken.swap(true, Relaxed) => named.into(),
            Some(named) => {
                let stem = named.file_stem().unwrap_or_default().to_string_lossy();
                named.with_file_name(format!("{stem}-{mark}.json"))
            }
            None => PathBuf::from(format!("failing-{mark}.json")),
        };
        let write = |path: PathBuf| {
            let content = input::to_file(input, self.declared, &path.to_string_lossy())?;
            file::replace(&path, &content).map_err(|cause| {
                Error::Usage(format!("cannot write {}: {cause}", path.display()))
            })?;
            Ok::<_, Error>(path)
        };
        write(path).or_else(|cause| {
            tracing::warn!("{cause}");
            write(std::env::temp_dir().join(format!("failing-{mark}.json")))
        })
    }
}
