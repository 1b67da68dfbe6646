//! The SDKs and templates that are embedded in the program, and writing them out.
//!
//! `sdk/` holds links into `plugins/` and `wit/`, which `cargo package` replaces with copies. It
//! would leave out a folder with a `Cargo.toml`, so such files have `.in` added to their names.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Error, Language, at};

type File = (&'static str, &'static [u8]);

static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/scaffold.rs"));

/// The folder in a project that holds the SDK and what builds leave behind.
pub(super) const OWN_FOLDER: &str = ".axprof";

pub(super) const SPEC: &str = "plugin.axspec";

/// The files whose paths start with `prefix`, by their paths less `strip`.
fn embedded(prefix: String, strip: usize) -> impl Iterator<Item = File> {
    let found = FILES.iter().filter(move |(path, _)| path.starts_with(&prefix));
    found.map(move |&(path, content)| (path[strip..].trim_end_matches(".in"), content))
}

pub(super) fn template(language: Language) -> Vec<File> {
    let own = format!("templates/{}/", language.folder());
    let spec = embedded(format!("templates/{SPEC}"), "templates/".len());
    embedded(own.clone(), own.len()).chain(spec).collect()
}

/// The language's SDK and the WIT package, by their paths in [`OWN_FOLDER`].
pub(super) fn sdk(language: Language) -> impl Iterator<Item = File> {
    let folders = [language.folder(), "wit"].into_iter();
    folders.flat_map(|folder| embedded(format!("sdk/{folder}/"), "sdk/".len()))
}

pub(super) fn install_sdk(project: &Path, language: Language) -> Result<(), Error> {
    let own = project.join(OWN_FOLDER);
    write(&own.join(".gitignore"), b"*\n")?;
    sdk(language).try_for_each(|(name, content)| write(&own.join(name), content))
}

/// Leaves a file that is already right alone, so that toolchains do not build it again.
pub(super) fn write(path: &Path, content: &[u8]) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(at(folder))?;
    fs::write(path, content).map_err(at(path))
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).map_err(at(path))
}

/// The file's text, or none if it cannot be read.
pub(super) fn text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

/// What `folder` holds, in order, but for hidden names.
pub(super) fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
