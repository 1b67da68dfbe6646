//! The folder of results, and what each of its files is called.

use std::fmt::{Display, Write};
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::feedback::Feedback;
use super::{Grade, Gradebook, HANDBACK, import, overview};
use crate::model::{Error, Report};
use crate::render::{RenderError, file, json};
use crate::value::digest;

/// The instructor's page.
pub(crate) const OVERVIEW: &str = "grades.html";
pub(super) const STORED: &str = "grade.json";
const IMPORT: &str = "grades.import.csv";

/// Leaves room for a digest within the 255 bytes that a file name may have.
const FOLDER_NAME_BYTES: usize = 160;

/// One submission's `grade.json`, which is written last and is what resuming reads.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    pub format_version: u32,
    pub assignment: Json,
    pub grade: Grade,
}

impl Stored {
    pub(super) fn read(out: &Path, submission: &str) -> Option<Self> {
        let bytes = fs::read(out.join(folder_name(submission)).join(STORED)).ok()?;
        serde_json::from_slice(&bytes).ok()
    }

    pub(super) fn write(
        &self,
        out: &Path,
        report: &Report,
        feedback: &Feedback,
    ) -> Result<(), Error> {
        let name = folder_name(&self.grade.submission);
        let (own, handback) = (out.join(&name), out.join(HANDBACK));
        for folder in [&own, &handback] {
            fs::create_dir_all(folder).map_err(|cause| unwritable(folder, cause))?;
        }
        write(&own.join("full-report.json"), json::render(report))?;
        write(&own.join("results.json"), json::render(&feedback.gradescope(&self.grade)))?;
        write(&own.join("report.html"), feedback.page())?;
        write(&handback.join(name + ".html"), feedback.page())?;
        write(&own.join(STORED), json::render(self))
    }
}

/// Writes the files about the whole class. `title` names the assignment.
pub(super) fn write_class(
    out: &Path,
    book: &Gradebook,
    title: &str,
    notes: &[&str],
) -> Result<(), Error> {
    write(&out.join("grades.json"), json::render(book))?;
    write(&out.join(book.csv_name()), book.csv())?;
    write(&out.join(OVERVIEW), overview::page(book, title, notes))?;
    if book.partial {
        return Ok(());
    }
    let _ = fs::remove_file(out.join("grades.partial.csv"));
    book.platform.map_or(Ok(()), |it| write(&out.join(IMPORT), import::csv(book, it, title)))
}

/// A name for a submission's results that is safe whatever it is called, and is no other's.
pub(super) fn folder_name(submission: &str) -> String {
    let mut safe = String::new();
    for (place, c) in submission.char_indices() {
        let inner_dot = c == '.' && place > 0 && !submission.starts_with("grades.");
        let is_taken = place == 0 && submission.eq_ignore_ascii_case(HANDBACK);
        if (c.is_alphanumeric() || "-_@+ ".contains(c) || inner_dot) && !is_taken {
            safe.push(c);
        } else {
            let _ = write!(safe, "%{:x};", u32::from(c));
        }
    }
    if safe.is_empty() || safe.len() > FOLDER_NAME_BYTES {
        safe.truncate(safe.floor_char_boundary(FOLDER_NAME_BYTES));
        safe += &format!("%{}", digest(submission.as_bytes()));
    }
    safe
}

fn write(path: &Path, content: Result<String, RenderError>) -> Result<(), Error> {
    let content = content.map_err(|cause| unwritable(path, cause))?;
    file::replace(path, content.as_bytes()).map_err(|cause| unwritable(path, cause))
}

pub(super) fn unwritable(path: &Path, cause: impl Display) -> Error {
    Error::Usage(format!("cannot write {}: {cause}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_results_or_onto_the_grades() {
        assert_eq!(folder_name("zoë.v2"), "zoë.v2");
        assert_eq!(
            ["..", "grades.csv", "a\\b", "handback"].map(folder_name),
            ["%2e;.", "grades%2e;csv", "a%5c;b", "%68;andback"]
        );
        assert!(!folder_name("").is_empty() && folder_name(&"\n".repeat(250)).len() < 250);
    }
}
