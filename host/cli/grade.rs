//! `grade`: score a class.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::{Mutex, PoisonError};

use clap::{Args, ValueEnum};

use super::arguments::{Setup, Statistics};
use super::progress::Bar;
use super::{Failure, exit_code, output, resume};
use crate::grade::{
    Assignment, CHECKED, Class, Gradebook, HANDBACK, Language, OVERVIEW, Toolbox, secret_seed, work,
};
use crate::model::{GivenInput, Shard, Verdict, phrase};
use crate::render::text;

const NAMES_SHOWN: usize = 5;

const EXAMPLES: &str = "\
Examples:
  axprof-host grade submissions.zip --spec assignment.axspec --out results
  axprof-host grade submissions.zip --spec assignment.axspec --out results --resume
  axprof-host grade sample.py --spec assignment.axspec      one file, with its feedback

Without --seed, a secret one is drawn and kept in OUT/grades.seed.
It exits 0 when every submission has a mark, and 3 when one needs review.";

/// Score a class's source files, which cannot be trusted
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Grade {
    /// A folder or a zip from a course platform, or with a file or a folder for each student
    #[arg(value_name = "FOLDER-OR-ZIP", required_unless_present = "prepare")]
    submissions: Option<PathBuf>,
    /// The assignment: a spec file or a bundled name
    #[arg(long)]
    spec: String,
    /// The folder for grades.csv and each submission's results; one submission needs none
    #[arg(long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Take the folder or the zip as the work of one student
    #[arg(long)]
    single: bool,
    /// Grade nothing, but fill the cache for these languages
    #[arg(
        long,
        value_name = "LANGUAGES",
        value_delimiter = ',',
        ignore_case = true,
        conflicts_with = "submissions"
    )]
    prepare: Vec<LanguageName>,
    /// Processor time for one submission, after which it needs review
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    max_seconds: u64,
    /// Grade part I of N; `merge` joins the parts' grades.json
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep the marks in OUT of submissions that have not changed
    #[arg(long)]
    resume: bool,
    /// Be the worker for this one submission
    #[arg(long, hide = true, require_equals = true, allow_hyphen_values = true)]
    worker: Option<String>,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    statistics: Statistics,
}

#[derive(Clone, Copy, ValueEnum)]
enum LanguageName {
    #[value(alias = "py")]
    Python,
    #[value(alias = "javascript")]
    Js,
    C,
    #[value(alias = "c++")]
    Cpp,
    #[value(alias = "rs")]
    Rust,
    Go,
}

impl From<LanguageName> for Language {
    fn from(name: LanguageName) -> Self {
        match name {
            LanguageName::Python => Self::Python,
            LanguageName::Js => Self::JavaScript,
            LanguageName::C => Self::C,
            LanguageName::Cpp => Self::Cpp,
            LanguageName::Rust => Self::Rust,
            LanguageName::Go => Self::Go,
        }
    }
}

impl Grade {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
        let has_seed = self.setup.has_seed();
        let mut options = self.setup.options()?;
        self.statistics.apply(&mut options);
        if let Some(name) = self.worker {
            work(&name, &self.spec, options, self.max_seconds).map_err(Failure::usage)?;
            return Ok(ExitCode::SUCCESS);
        }
        if matches!(&options.input, Some(GivenInput::File(path, _)) if path == Path::new("-")) {
            return Err(Failure::usage(
                "each submission reads the input anew, so --input must be a file",
            ));
        }
        let program = env::current_exe().map_err(Failure::usage)?;
        let worker = |name: &str| {
            // The option goes right after the command's name, so that no `--` comes before it.
            let mut arguments: Vec<_> = env::args_os().skip(1).collect();
            let after = arguments.iter().position(|it| it == "grade").map_or(0, |at| at + 1);
            arguments.insert(after, format!("--worker={name}").into());
            let mut command = Command::new(&program);
            command.args(arguments);
            command
        };
        let Some(submissions) = self.submissions else {
            let assignment = Assignment::open(&self.spec, options)?;
            let toolbox = Toolbox::new(&assignment, &worker);
            let mut languages = self.prepare.into_iter();
            languages.try_for_each(|it| toolbox.prepare(it.into())).map_err(Failure::usage)?;
            return Ok(ExitCode::SUCCESS);
        };
        let is_zip = submissions.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
        let is_alone = self.single || submissions.is_file() && !is_zip;
        let scratch =
            self.out.is_none().then(tempfile::tempdir).transpose().map_err(Failure::usage)?;
        let out = match (&self.out, &scratch) {
            (Some(out), _) => out.as_path(),
            (None, Some(scratch)) if is_alone || !submissions.exists() => scratch.path(),
            _ => {
                return Err(Failure::usage(
                    "a class needs --out, the folder for its results; one student's folder or zip needs --single",
                ));
            }
        };
        if !has_seed && submissions.exists() {
            options.seed = secret_seed(out, self.shard.is_some(), self.resume)?;
        }
        let (jobs, bar) = (options.jobs, Bar::of_submissions(verbose));
        let assignment = Assignment::open(&self.spec, options)?;
        let feedback = Mutex::new(String::new());
        let class = Class {
            jobs,
            shard: self.shard,
            resume: self.resume,
            stop: resume::on_interrupt(),
            progress: &|grade, all| {
                tracing::info!("{}: {} ({})", grade.submission, grade.score(), grade.outcome);
                bar.step(all);
            },
            is_single: self.single,
            feedback: &|text| {
                *feedback.lock().unwrap_or_else(PoisonError::into_inner) = text.into()
            },
            ..Class::new(submissions, out.into(), &worker)
        };
        let book = class.grade(&assignment)?;
        bar.clear();
        if self.out.is_some() {
            output::print(&summary(&book, Some(out)))?;
        } else {
            output::print(&feedback.lock().unwrap_or_else(PoisonError::into_inner))?;
        }
        Ok(exit(&book))
    }
}

/// A few lines for the instructor: the scores, and each submission that needs a look.
pub(super) fn summary(book: &Gradebook, out: Option<&Path>) -> String {
    let (all, most) = (book.grades.len(), book.max_score());
    let mean = book.grades.iter().map(|grade| grade.score()).sum::<f64>() / all.max(1) as f64;
    let full = book.grades.iter().filter(|grade| grade.score() == most).count();
    let (graded, mean) = (phrase::count(all as u64, "submission"), phrase::number(mean));
    let mut lines = vec![format!("{graded}: mean score {mean} of {most}, {full} with full marks")];

    let mut stopped: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for grade in book.grades.iter().filter(|it| it.outcome != CHECKED && !it.needs_review()) {
        stopped.entry(&grade.outcome).or_default().push(&grade.submission);
    }
    for (outcome, names) in stopped {
        let shown = names[..names.len().min(NAMES_SHOWN)].join(", ");
        let more = if names.len() > NAMES_SHOWN { ", …" } else { "" };
        lines.push(format!("  {} stopped by {outcome}: {shown}{more}", names.len()));
    }
    for grade in &book.grades {
        let open = book.criteria.iter().zip(&grade.marks).find(|(_, mark)| mark.points.is_none());
        lines.extend(open.map(|(criterion, mark)| {
            format!("  REVIEW {}, {}: {}", grade.submission, criterion.name, mark.summary)
        }));
    }
    let own = book.grades.iter().flat_map(|grade| &grade.unused);
    let unused: Vec<_> = book.unused.iter().chain(own).collect();
    let shown = unused.iter().take(NAMES_SHOWN);
    lines.extend(shown.map(|it| format!("  not used: {} ({})", it.file, it.reason)));
    if unused.len() > NAMES_SHOWN {
        lines.push(format!(
            "  not used: {} more, which grades.json lists",
            unused.len() - NAMES_SHOWN
        ));
    }
    if book.partial {
        lines.push("PARTIAL: stopped early, so submissions are missing; --resume goes on".into());
    }
    if let Some(out) = out {
        let [marks, page, handback] = [book.csv_name(), OVERVIEW, HANDBACK].map(|it| out.join(it));
        lines.push(format!(
            "The marks are in {}, and your overview is {}",
            marks.display(),
            page.display()
        ));
        lines.push(format!("Hand back only what is in {}", handback.display()));
    }
    lines.iter().map(|line| text::line(line) + "\n").collect()
}

pub(super) fn exit(book: &Gradebook) -> ExitCode {
    let open = book.partial || book.grades.iter().any(|grade| grade.needs_review());
    exit_code(if open { Verdict::Inconclusive } else { Verdict::Pass })
}
