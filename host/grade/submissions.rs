//! The files of a class, read without leaving their folder.

use std::ffi::OsString;
use std::fmt::Write;
use std::io::{self, Read};
use std::path::Path;

use cap_std::ambient_authority;
use cap_std::fs::Dir;

use crate::model::{Error, Limits};
use crate::value::digest;

/// Leaves room for a digest within the 255 bytes that a file name may have.
const FOLDER_NAME_BYTES: usize = 160;

pub(super) struct Submissions {
    folder: Dir,
    /// In the order of their names.
    pub all: Vec<Submission>,
}

pub(super) struct Submission {
    file: OsString,
    /// The file's name without `.wasm`. Names are distinct.
    pub name: String,
}

impl Submissions {
    pub(super) fn list(path: &Path) -> Result<Self, Error> {
        let unreadable =
            |cause| Error::Usage(format!("cannot read the folder {}: {cause}", path.display()));
        let folder = Dir::open_ambient_dir(path, ambient_authority()).map_err(unreadable)?;
        let mut all = Vec::new();
        for entry in folder.entries().map_err(unreadable)? {
            let file = entry.map_err(unreadable)?.file_name();
            if let Some(stem) = file.as_encoded_bytes().strip_suffix(b".wasm") {
                let name = str::from_utf8(stem)
                    .map_or_else(|_| stem.escape_ascii().to_string() + "/", String::from);
                all.push(Submission { file, name });
            }
        }
        if all.is_empty() {
            return Err(Error::Usage(format!("{} holds no .wasm file", path.display())));
        }
        all.sort_by(|left, right| left.name.cmp(&right.name));
        Ok(Self { folder, all })
    }

    /// The file's bytes, up to one past the limit for a guest.
    pub(super) fn read(&self, submission: &Submission) -> io::Result<Vec<u8>> {
        // Opening a named pipe would wait for ever.
        if !self.folder.metadata(&submission.file)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        self.folder
            .open(&submission.file)?
            .take(Limits::GUEST_BYTES + 1)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Submission {
    /// A name for its results' folder that is safe whatever the file is called, and is no other's.
    pub(super) fn folder_name(&self) -> String {
        let mut safe = String::new();
        for (place, c) in self.name.char_indices() {
            let inner_dot = c == '.' && place > 0 && !self.name.starts_with("grades.");
            if c.is_alphanumeric() || "-_@+ ".contains(c) || inner_dot {
                safe.push(c);
            } else {
                let _ = write!(safe, "%{:x};", u32::from(c));
            }
        }
        if safe.is_empty() || safe.len() > FOLDER_NAME_BYTES {
            safe.truncate(safe.floor_char_boundary(FOLDER_NAME_BYTES));
            safe += &format!("%{}", digest(self.name.as_bytes()));
        }
        safe
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_results_or_onto_the_grades() {
        let folder =
            |name: &str| Submission { file: OsString::new(), name: name.into() }.folder_name();
        assert_eq!(folder("zoë.v2"), "zoë.v2");
        assert_eq!(
            [folder(".."), folder("grades.csv"), folder("a\\b")],
            ["%2e;.", "grades%2e;csv", "a%5c;b"]
        );
        assert!(!folder("").is_empty() && folder(&"\n".repeat(250)).len() < 255);
    }
}
