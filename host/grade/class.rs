//! Grading a class into a folder of results.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;
use serde_json::json;

use super::export::{Export, Platform, Submission};
use super::feedback::{Evidence, Feedback};
use super::job::Answer;
use super::results::{self, Stored, unwritable};
use super::solution::Solution;
use super::toolbox::{Toolbox, UNCONFINED};
use super::{Assignment, Grade, Gradebook};
use crate::model::{Error, FORMAT_VERSION, Report, Resumption, Shard, Verdict};
use crate::value::digest;

/// A class to grade, and how. Start from [`Class::new`].
#[non_exhaustive]
pub struct Class<'a> {
    /// A folder or a zip of submissions, as a course platform exports them or with a file or a
    /// folder for each student.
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
    /// Whether `submissions` is the work of one student.
    pub(crate) is_single: bool,
    /// Told of the feedback on each submission that is graded afresh, as text.
    pub(crate) feedback: &'a (dyn Fn(&str) + Sync),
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
        let (stop, is_single) = (&NEVER, false);
        Self {
            submissions,
            out,
            worker,
            jobs,
            shard,
            resume,
            stop,
            progress: &|_, _| (),
            is_single,
            feedback: &|_| (),
        }
    }

    /// Grades every submission, and writes the results.
    pub fn grade(&self, assignment: &Assignment) -> Result<Gradebook, Error> {
        let Export { platform, submissions, unused } =
            Export::open(&self.submissions, self.is_single, &self.out)?;
        let blank = assignment.study.blank_report()?;
        let toolbox = Toolbox::new(assignment, self.worker);
        let all = submissions.iter().enumerate();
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
            let grade = self.grade_one(assignment, &toolbox, &blank, submission, platform)?;
            (self.progress)(&grade, mine.len());
            Ok(grade)
        };
        let mut grades =
            threads.install(|| wanted.map(grade).collect::<Result<Vec<_>, Error>>())?;
        grades.sort_by(|left, right| left.submission.cmp(&right.submission));

        // Shards split the class by place, so they fit together only if they all saw the same names.
        let mut identity = blank.shard_identity();
        let names: Vec<_> = submissions.iter().map(|submission| &submission.name).collect();
        identity["the names of the submissions"] =
            json!(digest(json!(names).to_string().as_bytes()));
        let book = Gradebook {
            format_version: FORMAT_VERSION,
            partial: grades.len() < mine.len(),
            shard: self.shard,
            assignment: identity,
            criteria: assignment.criteria.clone(),
            grades,
            platform,
            unused,
        };
        let notes = Vec::from_iter(toolbox.was_unconfined().then_some(UNCONFINED));
        results::write_class(&self.out, &book, &assignment.title(), &notes)?;
        Ok(book)
    }

    fn grade_one(
        &self,
        assignment: &Assignment,
        toolbox: &Toolbox<'_>,
        blank: &Report,
        submission: &Submission,
        platform: Option<Platform>,
    ) -> Result<Grade, Error> {
        let function = assignment.function.as_ref().map(|function| &*function.name);
        let solution = Solution::of(submission, platform, function);
        let (digest, Solution { program, unused }) = (solution.digest(), solution);
        let (name, late) = (&submission.name, submission.is_late);
        let students = submission.students.clone();
        if let Some(grade) = self.kept(name, assignment, blank, &digest)? {
            return Ok(Grade { students, late, unused, ..grade });
        }
        let (file, answer) = match program {
            Ok((file, program)) => (file.clone(), toolbox.check(&file, program)?),
            Err(answer) => (String::new(), answer),
        };
        let unchecked = |verdict, message: &str| {
            assignment.study.unchecked_report(
                if file.is_empty() { name } else { &file },
                verdict,
                message,
            )
        };
        let (mut report, witnesses, stop) = match answer {
            Answer::Checked(report, witnesses) => (*report, witnesses, None),
            Answer::Refused(stop) => {
                (unchecked(Verdict::Fail, &stop.message)?, Vec::new(), Some(stop))
            }
            Answer::Unfinished(stop) => {
                (unchecked(Verdict::Inconclusive, &stop.message)?, Vec::new(), Some(stop))
            }
        };
        report.notes.extend(stop.iter().map(|it| it.details.clone()).filter(|it| !it.is_empty()));
        let (marks, outcome) = assignment.marks(&report, stop.as_ref().map(|it| &*it.outcome));
        let grade =
            Grade { submission: name.clone(), digest, outcome, marks, students, late, unused };

        let evidence =
            Evidence { file: &file, report: &report, witnesses: &witnesses, stop: stop.as_ref() };
        let feedback = Feedback::new(&grade, &assignment.criteria, &evidence);
        let stored = Stored { format_version: FORMAT_VERSION, assignment: blank.identity(), grade };
        stored.write(&self.out, &report, &feedback)?;
        (self.feedback)(&feedback.text());
        Ok(stored.grade)
    }

    /// The stored grade of the submission `name`, if it is to be kept. One that awaits review, or that
    /// had nothing to run, is tried again.
    fn kept(
        &self,
        name: &str,
        assignment: &Assignment,
        blank: &Report,
        digest: &str,
    ) -> Result<Option<Grade>, Error> {
        let Some(stored) = self.resume.then(|| Stored::read(&self.out, name)).flatten() else {
            return Ok(None);
        };
        let again = |what: &str| {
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
            tracing::warn!("{name} has changed, and is graded again");
        }
        let is_kept = |it: &Grade| it.digest == digest && !digest.is_empty() && !it.needs_review();
        Ok(Some(stored.grade).filter(is_kept))
    }
}
