//! The scores, under the identifiers and in the columns that the platform knows.

use super::Gradebook;
use super::export::{Platform, Student};
use crate::render::{RenderError, csv};

/// A row for each student, also within a group. A score that awaits review is left empty. Canvas
/// knows an assignment by its `title`.
pub(super) fn csv(
    book: &Gradebook,
    platform: Platform,
    title: &str,
) -> Result<String, RenderError> {
    let most = book.max_score().to_string();
    let heading: &[&[&str]] = match platform {
        Platform::Canvas => &[
            &["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
            &["Points Possible", "", "", "", "", &most],
        ],
        Platform::Moodle => {
            &[&["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"]]
        }
        Platform::Gradescope => &[&["Name", "SID", "Email", "Score", "Max Points"]],
        Platform::GitHubClassroom => &[&["github_username", "points_awarded", "points_available"]],
    };
    let owned = |cells: &[&str]| cells.iter().map(ToString::to_string).collect::<Vec<_>>();
    let mut rows: Vec<_> = heading.iter().map(|cells| owned(cells)).collect();
    for grade in &book.grades {
        let score = if grade.needs_review() { String::new() } else { grade.score().to_string() };
        rows.extend(grade.students.iter().map(|Student { name, id, email }| match platform {
            Platform::Canvas => owned(&[name, id, "", "", "", &score]),
            Platform::Moodle => owned(&[&format!("Participant {id}"), name, &score, &most, ""]),
            Platform::Gradescope => owned(&[name, id, email, &score, &most]),
            Platform::GitHubClassroom => owned(&[id, &score, &most]),
        }));
    }
    csv::table(rows.into_iter())
}
