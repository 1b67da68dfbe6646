//! `grade`: score a folder of submissions.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Args;

use super::arguments::{Setup, Statistics};
use super::progress::Bar;
use super::{Failure, exit_code, output, resume};
use crate::grade::{Assignment, CHECKED, Class, Gradebook, work};
use crate::model::{GivenInput, Shard, Verdict, phrase};
use crate::render::text;

const NAMES_SHOWN: usize = 5;

const EXAMPLES: &str = "\
Examples:
  axprof-host grade submissions --spec assignment.axspec --out results --seed 48151623
  axprof-host grade submissions --spec assignment.axspec --out results --seed 48151623 --resume

It exits 0 when every submission has a mark, and 3 when one needs review.";

/// Score a folder of submissions that cannot be trusted
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Grade {
    /// The folder of .wasm files
    #[arg(value_name = "DIR")]
    submissions: PathBuf,
    /// The assignment: a spec file or a bundled name
    #[arg(long)]
    spec: String,
    /// The folder for grades.csv and each submission's results
    #[arg(long, value_name = "OUT")]
    out: PathBuf,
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

impl Grade {
    pub(super) fn execute(self, verbose: bool) -> Result<ExitCode, Failure> {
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
        let (jobs, bar) = (options.jobs, Bar::of_submissions(verbose));
        let assignment = Assignment::open(&self.spec, options)?;
        let class = Class {
            jobs,
            shard: self.shard,
            resume: self.resume,
            stop: resume::on_interrupt(),
            progress: &|grade, all| {
                tracing::info!("{}: {} ({})", grade.submission, grade.score(), grade.outcome);
                bar.step(all);
            },
            ..Class::new(self.submissions, self.out, &worker)
        };
        let book = class.grade(&assignment)?;
        bar.clear();
        output::print(&summary(&book, Some(&class.out)))?;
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
    if book.partial {
        lines.push("PARTIAL: stopped early, so submissions are missing; --resume goes on".into());
    }
    lines
        .extend(out.map(|out| format!("The marks are in {}", out.join(book.csv_name()).display())));
    lines.iter().map(|line| text::line(line) + "\n").collect()
}

pub(super) fn exit(book: &Gradebook) -> ExitCode {
    let open = book.partial || book.grades.iter().any(|grade| grade.needs_review());
    exit_code(if open { Verdict::Inconclusive } else { Verdict::Pass })
}
