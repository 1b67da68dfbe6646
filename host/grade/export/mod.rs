//! The students in a folder or a zip, and the files of each.

mod file;
mod folder;
mod gradescope;
mod layout;
mod zip;

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub(super) use self::file::{File, Unused};
pub(super) use self::zip::unpack_nested;
use super::language::FileKind;
use crate::model::Error;

/// The course platform whose layout a class has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Platform {
    Canvas,
    Moodle,
    Gradescope,
    #[serde(rename = "GitHub Classroom")]
    GitHubClassroom,
}

/// A student as the platform knows them. What it does not tell is empty.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Student {
    pub name: String,
    pub id: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub email: String,
}

/// What one student, or one group, handed in.
#[derive(Default)]
pub(super) struct Submission {
    /// No other submission has the same.
    pub name: String,
    pub students: Vec<Student>,
    pub is_late: bool,
    /// Whether it is a `.wasm` file in a class's own folder, where `build` may have left its source.
    pub is_built: bool,
    /// Their paths begin within the submission.
    pub files: Vec<File>,
}

pub(super) struct Export {
    pub platform: Option<Platform>,
    /// In the order of their names.
    pub submissions: Vec<Submission>,
    /// The files that are no student's.
    pub unused: Vec<Unused>,
}

impl Export {
    /// The class at `path`. If it `is_single`, or is one source file, that is a class of one.
    /// The folder of results, `out`, may lie within it.
    pub(super) fn open(path: &Path, is_single: bool, out: &Path) -> Result<Self, Error> {
        let unreadable = |cause| Error::Usage(format!("cannot read {}: {cause}", path.display()));
        let whole = path.canonicalize().map_err(unreadable)?;
        let name = path.file_name().or(whole.file_name()).map(folder::text_of).unwrap_or_default();
        let export = if whole.is_dir() {
            let out = out.canonicalize().ok();
            let out = out.as_ref().and_then(|out| out.strip_prefix(&whole).ok());
            let files = folder::list(&whole, !is_single, out).map_err(unreadable)?;
            if is_single { Self::of_one(name, files) } else { layout::sort(&name, files, false)? }
        } else if is_single || !matches!(FileKind::of(&name), FileKind::Zip | FileKind::Other) {
            let file = folder::one(&whole, &name).map_err(unreadable)?;
            Self::of_one(super::language::split_extension(&name).0.into(), vec![file])
        } else if whole.is_file() {
            let files = fs::File::open(&whole).and_then(zip::list).map_err(unreadable)?;
            layout::sort(super::language::split_extension(&name).0, files, true)?
        } else {
            return Err(Error::Usage(format!("{} is neither a folder nor a zip", path.display())));
        };
        if export.submissions.is_empty() {
            let example = export.unused.first().map(|it| format!(" ({}: {})", it.file, it.reason));
            return Err(Error::Usage(format!(
                "{} holds no submission: no source file, .wasm file, zip or folder{}",
                path.display(),
                example.unwrap_or_default()
            )));
        }
        Ok(export)
    }

    fn of_one(name: String, files: Vec<File>) -> Self {
        let submissions = vec![Submission { name, files, ..Submission::default() }];
        Self { platform: None, submissions, unused: Vec::new() }
    }
}
