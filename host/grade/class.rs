//! Grading a folder of submissions into a folder of results.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::submissions::{Submission, Submissions};
use super::worker::Answer;
use super::{Assignment, Grade, Gradebook, feedback, process};
use crate::model::{Error, FORMAT_VERSION, Report, Resumption, Shard, Verdict};
use crate::render::{RenderError, file, html, json};
use crate::value::digest;

/// A class to grade, and how. Start from [`Class::new`].
#[non_exhaustive]
pub struct Class<'a> {
    /// The folder of `.wasm` files.
    pub submissions: PathBuf,
    /// The folder for the results.
    pub out: PathBuf,
    /// Makes the command for a process that calls [`work`](super::work) on the submission of this
    /// name, with the assignment's spec and options.
    pub worker: &'a (dyn Fn(&str) -> Command + Sync),
    /// How many workers run at once.
    pub jobs: usize,
    /// The part of the class to grade.
    pub shard: Option<Shard>,
    /// Whether to keep the marks in `out` of submissions that have not changed.
    pub resume: bool,
    /// Once this is set no more submissions are started, and the gradebook is partial.
    pub stop: &'a AtomicBool,
    /// Told of each grade, and of how many there will be.
    pub progress: &'a (dyn Fn(&Grade, usize) + Sync),
}

/// One submission's `grade.json`, which is written last and is what resuming reads.
#[derive(Serialize, Deserialize)]
struct Stored {
    format_version: u32,
    assignment: Json,
    grade: Grade,
}

impl<'a> Class<'a> {
    /// The whole class, to be graded afresh, one submission at a time.
    pub fn new(
        submissions: PathBuf,
        out: PathBuf,
        worker: &'a (dyn Fn(&str) -> Command + Sync),
    ) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let (jobs, shard, resume) = (1, None, false);
        Self { submissions, out, worker, jobs, shard, resume, stop: &NEVER, progress: &|_, _| () }
    }

    /// Grades every submission, and writes the results.
    pub fn grade(&self, assignment: &Assignment) -> Result<Gradebook, Error> {
        let submissions = Submissions::list(&self.submissions)?;
        let blank = assignment.study.blank_report()?;
        let all = submissions.all.iter().enumerate();
        let mine: Vec<_> = all
            .filter(|(place, _)| self.shard.is_none_or(|it| it.holds(*place)))
            .map(|(_, it)| it)
            .collect();
        fs::create_dir_all(&self.out).map_err(|cause| unwritable(&self.out, cause))?;

        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build();
        let threads =
            threads.map_err(|cause| Error::Usage(format!("cannot start the jobs: {cause}")))?;
        let wanted = mine.iter().par_bridge().filter(|_| !self.stop.load(Relaxed));
        let grade = |submission: &&Submission| {
            let grade =
                self.grade_one(assignment, &blank, submission, submissions.read(submission))?;
            (self.progress)(&grade, mine.len());
            Ok(grade)
        };
        let mut grades =
            threads.install(|| wanted.map(grade).collect::<Result<Vec<_>, Error>>())?;
        grades.sort_by(|left, right| left.submission.cmp(&right.submission));

        // Shards split the class by place, so they fit together only if they all saw the same names.
        let mut identity = blank.shard_identity();
        let names: Vec<_> = submissions.all.iter().map(|submission| &submission.name).collect();
        identity["the names of the submissions"] =
            json!(digest(json!(names).to_string().as_bytes()));
        let book = Gradebook {
            format_version: FORMAT_VERSION,
            partial: grades.len() < mine.len(),
            shard: self.shard,
            assignment: identity,
            criteria: assignment.criteria.clone(),
            grades,
        };
        write_json(&self.out.join("grades.json"), &book)?;
        write(&self.out.join(book.csv_name()), book.csv())?;
        if !book.partial {
            let _ = fs::remove_file(self.out.join("grades.partial.csv"));
        }
        Ok(book)
    }

    fn grade_one(
        &self,
        assignment: &Assignment,
        blank: &Report,
        submission: &Submission,
        bytes: std::io::Result<Vec<u8>>,
    ) -> Result<Grade, Error> {
        let (name, folder) = (&submission.name, self.out.join(submission.folder_name()));
        let digest = bytes.as_deref().map(digest).unwrap_or_default();
        if let Some(grade) = self.kept(&folder, assignment, blank, &digest)? {
            return Ok(grade);
        }
        let file = format!("{name}.wasm");
        let answer = match bytes {
            Ok(bytes) => process::ask((self.worker)(&file), &bytes)
                .map_err(|cause| Error::Usage(format!("cannot start a worker: {cause}")))?,
            Err(cause) => Answer::Refused {
                outcome: "unreadable".into(),
                message: format!("the file cannot be read: {cause}"),
            },
        };
        let unchecked =
            |verdict, message: &str| assignment.study.unchecked_report(&file, verdict, message);
        let (report, outcome) = match answer {
            Answer::Checked(report) => (*report, None),
            Answer::Refused { outcome, message } => {
                (unchecked(Verdict::Fail, &message)?, Some(outcome))
            }
            Answer::Unfinished { outcome, message } => {
                (unchecked(Verdict::Inconclusive, &message)?, Some(outcome))
            }
        };
        let grade = assignment.grade(name, &digest, &report, outcome.as_deref());

        fs::create_dir_all(&folder).map_err(|cause| unwritable(&folder, cause))?;
        write_json(&folder.join("full-report.json"), &report)?;
        write_json(
            &folder.join("results.json"),
            &feedback::gradescope(&grade, &assignment.criteria),
        )?;
        write(
            &folder.join("report.html"),
            html::render(&feedback::redacted(report, &assignment.criteria)),
        )?;
        let stored = Stored { format_version: FORMAT_VERSION, assignment: blank.identity(), grade };
        write_json(&folder.join("grade.json"), &stored)?;
        Ok(stored.grade)
    }

    /// The grade in `folder`, if it is to be kept. One that awaits review is tried again.
    fn kept(
        &self,
        folder: &Path,
        assignment: &Assignment,
        blank: &Report,
        digest: &str,
    ) -> Result<Option<Grade>, Error> {
        let bytes = self.resume.then(|| fs::read(folder.join("grade.json")).ok()).flatten();
        let Some(stored) = bytes.and_then(|bytes| serde_json::from_slice::<Stored>(&bytes).ok())
        else {
            return Ok(None);
        };
        let again = |what: &str| {
            let name = &stored.grade.submission;
            tracing::warn!("{what} has changed with the release, so {name} is graded again");
            Ok(None)
        };
        match Resumption::of(&stored.assignment, &blank.identity(), blank) {
            Resumption::Keep => {}
            Resumption::RedoStatistics if !assignment.study.spec().has_statistics() => {}
            Resumption::RedoStatistics => return again("the method"),
            Resumption::Redo(what) => return again(&what),
            Resumption::Refuse(what) => {
                return Err(Error::Usage(format!(
                    "cannot resume in {}: {what} has changed since it was written; leave out --resume to start again",
                    self.out.display()
                )));
            }
        }
        if stored.grade.digest != digest {
            tracing::warn!("{} has changed, and is graded again", stored.grade.submission);
        }
        Ok(Some(stored.grade).filter(|grade| grade.digest == digest && !grade.needs_review()))
    }
}

fn write_json(path: &Path, data: &impl Serialize) -> Result<(), Error> {
    write(path, json::render(data))
}

fn write(path: &Path, content: Result<String, RenderError>) -> Result<(), Error> {
    let content = content.map_err(|cause| unwritable(path, cause))?;
    file::replace(path, content.as_bytes()).map_err(|cause| unwritable(path, cause))
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("cannot write {}: {cause}", path.display()))
}
