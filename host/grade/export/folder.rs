//! The files of a folder, read without leaving it.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cap_std::ambient_authority;
use cap_std::fs::Dir;

use super::file::{Content, File, LINK, MOST_FILES, reason_to_ignore, too_many_files};
use crate::grade::HANDBACK;

/// All that is in and below `folder`, but for the folder `out`. A student's link could lead to a
/// neighbour's file, so only the folder of a class, which `is_instructors`, has its own links followed.
pub(super) fn list(
    folder: &Path,
    is_instructors: bool,
    out: Option<&Path>,
) -> io::Result<Vec<File>> {
    let root = Arc::new(Dir::open_ambient_dir(folder, ambient_authority())?);
    let (mut files, mut waiting) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(parent) = waiting.pop() {
        let is_top = parent.as_os_str().is_empty();
        let entries = match root.read_dir(Path::new(".").join(&parent)) {
            Err(_) if !is_top => {
                files.push(File::new(parts(&parent), Content::Ignored("it cannot be opened")));
                continue;
            }
            entries => entries?,
        };
        for entry in entries {
            let entry = entry?;
            let (place, kind) = (parent.join(entry.file_name()), entry.file_type()?);
            let (path, is_own) = (parts(&place), is_top && is_instructors);
            let content = match reason_to_ignore(&path) {
                _ if Some(&*place) == out => continue,
                Some(reason) => Content::Ignored(reason),
                None if is_own && holds_results(&root, &place) => {
                    Content::Ignored("grading made it")
                }
                None if kind.is_symlink() && !is_own => Content::Ignored(LINK),
                None if root.is_dir(&place) && !(is_own && path[0].ends_with(".wasm")) => {
                    waiting.push(place);
                    Content::Folder
                }
                None => Content::Disk(root.clone(), place),
            };
            files.push(File::new(path, content));
            if files.len() > MOST_FILES {
                return Err(too_many_files());
            }
        }
    }
    files.sort_by(|left, right| left.path.cmp(&right.path));
    Ok(files)
}

/// Whether `folder`, at the top of a class, is from an earlier time that it was graded.
fn holds_results(root: &Dir, folder: &Path) -> bool {
    let is_out = |folder: &Path| {
        ["grades.json", "grades.csv"].iter().all(|it| root.is_file(folder.join(it)))
    };
    is_out(folder) || folder == Path::new(HANDBACK) && is_out(Path::new("."))
}

/// The file at the absolute path `whole`, under `name`.
pub(super) fn one(whole: &Path, name: &str) -> io::Result<File> {
    let (folder, own) = whole.parent().zip(whole.file_name()).ok_or(io::ErrorKind::NotFound)?;
    let root = Arc::new(Dir::open_ambient_dir(folder, ambient_authority())?);
    Ok(File::new(vec![name.into()], Content::Disk(root, own.into())))
}

fn parts(path: &Path) -> Vec<String> {
    path.iter().map(text_of).collect()
}

/// Names that are not UTF-8 stay distinct.
pub(super) fn text_of(name: &OsStr) -> String {
    name.to_str().map_or_else(|| name.as_encoded_bytes().escape_ascii().to_string(), String::from)
}
