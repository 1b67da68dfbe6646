//! One file of an export, which is read only if it is wanted.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use cap_std::fs::Dir;
use serde::{Deserialize, Serialize};

use super::zip::Member;

/// The most files and folders in one folder or zip, not counting those within [`TOOLS_FOLDERS`].
pub(super) const MOST_FILES: usize = 200_000;
const MOST_DEPTH: usize = 32;
const PATH_BYTES: usize = 1024;

/// Folders that tools fill.
const TOOLS_FOLDERS: [&str; 6] =
    ["node_modules", "__pycache__", "venv", "site-packages", "target", "CMakeFiles"];

pub(super) const LINK: &str = "it is a link, and links are not followed";

/// A file that had no part in any mark, and why.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Unused {
    pub file: String,
    pub reason: String,
}

#[derive(Clone)]
pub(in crate::grade) struct File {
    /// Never empty, and no part is `.` or `..` unless the file is ignored.
    pub path: Vec<String>,
    /// Its whole path in the export.
    pub shown: String,
    pub(super) content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Disk(Arc<Dir>, PathBuf),
    Zipped(Member),
    /// It is listed so that a student with an empty folder has a row.
    Folder,
    /// It is not looked at, for this reason.
    Ignored(&'static str),
}

impl File {
    pub(super) fn new(path: Vec<String>, content: Content) -> Self {
        Self { shown: path.join("/"), path, content }
    }

    pub(in crate::grade) fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub(in crate::grade) fn is_folder(&self) -> bool {
        matches!(self.content, Content::Folder)
    }

    pub(in crate::grade) fn ignored(&self) -> Option<&'static str> {
        if let Content::Ignored(reason) = self.content { Some(reason) } else { None }
    }

    pub(in crate::grade) fn unused(&self, reason: impl Into<String>) -> Unused {
        Unused { file: self.shown.clone(), reason: reason.into() }
    }

    /// Its bytes, up to one past `most`.
    pub(in crate::grade) fn read(&self, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.copy(most, &mut bytes).map(|_| bytes)
    }

    /// Writes its bytes, up to one past `most`, and counts them.
    pub(super) fn copy(&self, most: u64, to: &mut impl io::Write) -> io::Result<u64> {
        match &self.content {
            // Opening a named pipe would wait for ever.
            Content::Disk(root, path) if root.metadata(path)?.is_file() => {
                io::copy(&mut root.open(path)?.take(most + 1), to)
            }
            Content::Zipped(member) => member.copy(most, to),
            _ => Err(io::Error::other("it is not a regular file")),
        }
    }

    pub(in crate::grade) fn is_zipped(&self) -> bool {
        matches!(self.content, Content::Zipped(_))
    }
}

/// Why nothing at or below `path` is looked at, if that is so. The folders above it have passed.
pub(super) fn reason_to_ignore(path: &[String]) -> Option<&'static str> {
    let name = path.last()?.as_str();
    if name.starts_with('.') || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name) {
        Some("it is hidden, or the operating system made it")
    } else if TOOLS_FOLDERS.contains(&name) {
        Some("it holds installed packages or a build's results")
    } else if path.len() > MOST_DEPTH || path.iter().map(String::len).sum::<usize>() > PATH_BYTES {
        Some("its path is too long or too deep")
    } else {
        None
    }
}

pub(super) fn too_many_files() -> io::Error {
    io::Error::other(format!("it holds more than {MOST_FILES} files"))
}
