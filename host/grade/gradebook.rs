//! The marks of a class.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::export::{Platform, Student, Unused};
use crate::model::{Error, Shard, Verdict, check_shards};
use crate::render::saved::{ReadError, SavedFile};
use crate::render::{self, RenderError};

/// The outcome of a submission whose runs all ended.
pub(crate) const CHECKED: &str = "checked";

/// Every submission's marks. It holds nothing that depends on the machine or the clock.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gradebook {
    /// The version of this format.
    pub format_version: u32,
    /// Whether grading was stopped early.
    pub partial: bool,
    /// Which part of the class this is, if it is not the whole.
    pub shard: Option<Shard>,
    /// The digests and options that decide the marks.
    pub assignment: Json,
    /// What earns points.
    pub criteria: Vec<Criterion>,
    /// The submissions, in the order of their names.
    pub grades: Vec<Grade>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) platform: Option<Platform>,
    /// The files that are no student's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) unused: Vec<Unused>,
}

/// The claims that share a label, or one claim that has none.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Criterion {
    /// The label, or else such as `claim 2`.
    pub name: String,
    /// The claims' numbers.
    pub claims: Vec<usize>,
    /// What it is worth if they all hold.
    pub points: f64,
    /// Whether students see only the verdict.
    pub hidden: bool,
}

/// One submission's marks.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grade {
    /// The name of the folder, or of the file without its extension. In a platform's export, the
    /// student's name and identifier.
    pub submission: String,
    /// The SHA-256 of the `.wasm` file, or a digest of the source; empty if there was nothing to run.
    pub digest: String,
    /// `checked`, or what stopped it: a kind of fault, or such as `not_loadable`.
    pub outcome: String,
    /// One for each criterion.
    pub marks: Vec<Mark>,
    /// Whose it is, if a platform says.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) students: Vec<Student>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) late: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) unused: Vec<Unused>,
}

/// One submission's mark for one criterion.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The most severe verdict of the criterion's checks. An inconclusive one awaits a person.
    pub verdict: Verdict,
    /// The points earned; absent until an inconclusive mark has been reviewed.
    pub points: Option<f64>,
    /// What that check found.
    pub summary: String,
}

impl Grade {
    /// The points that are certain.
    pub fn score(&self) -> f64 {
        rounded(self.marks.iter().filter_map(|mark| mark.points).sum())
    }

    /// Whether any mark is inconclusive, so that the score may yet rise.
    pub fn needs_review(&self) -> bool {
        self.marks.iter().any(|mark| mark.points.is_none())
    }
}

impl Gradebook {
    /// Reads a `grades.json`.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        Self::of_file(&SavedFile::read(path)?)
    }

    pub(crate) fn of_file(file: &SavedFile) -> Result<Self, ReadError> {
        file.parse("the grades.json of `grade`")
    }

    /// The points for meeting every criterion.
    pub fn max_score(&self) -> f64 {
        total(&self.criteria)
    }

    /// A row for each submission, and a column for each criterion. What a platform says of the
    /// students comes last.
    pub fn csv(&self) -> Result<String, RenderError> {
        let names = self.criteria.iter().map(|criterion| criterion.name.as_str());
        let header =
            ["submission", "score", "max_score"].into_iter().chain(names).chain(["status"]);
        let of_platform = if self.platform.is_some() { 4 } else { 0 };
        let header = header.chain(["name", "id", "email", "late"].into_iter().take(of_platform));
        let row = |grade: &Grade| {
            let totals =
                [grade.submission.clone(), grade.score().to_string(), self.max_score().to_string()];
            let marks = grade
                .marks
                .iter()
                .map(|mark| mark.points.map_or("review".into(), |it| it.to_string()));
            let status = if grade.needs_review() { "review".into() } else { grade.outcome.clone() };
            let each = |field: fn(&Student) -> &str| {
                grade.students.iter().map(field).collect::<Vec<_>>().join("; ")
            };
            let late = if grade.late { "late" } else { "" }.into();
            let students = [each(|it| &it.name), each(|it| &it.id), each(|it| &it.email), late];
            let students = students.into_iter().take(of_platform);
            totals.into_iter().chain(marks).chain([status]).chain(students).collect()
        };
        render::csv::table(
            [header.map(String::from).collect()].into_iter().chain(self.grades.iter().map(row)),
        )
    }

    /// A partial table has a name of its own, so that it is not taken for the whole.
    pub(crate) fn csv_name(&self) -> &'static str {
        if self.partial { "grades.partial.csv" } else { "grades.csv" }
    }

    /// The gradebook that one machine would have made, from all of its shards. Each has a name for messages.
    pub fn merge(mut shards: Vec<(String, Self)>) -> Result<Self, Error> {
        check_shards(&shards, "assignments", |it| (it.assignment.clone(), it.partial, it.shard))?;
        let mut whole = Self { shard: None, ..shards.remove(0).1 };
        whole.grades.extend(shards.into_iter().flat_map(|(_, book)| book.grades));
        whole.grades.sort_by(|left, right| left.submission.cmp(&right.submission));
        Ok(whole)
    }
}

pub(super) fn total(criteria: &[Criterion]) -> f64 {
    rounded(criteria.iter().map(|criterion| criterion.points).sum())
}

/// `points` without the last bits that adding decimals leaves.
fn rounded(points: f64) -> f64 {
    (points * 1e6).round() / 1e6 + 0.0
}
