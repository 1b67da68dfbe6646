//! The SDKs and templates that are embedded in the program, and writing them out.
//!
//! `sdk/` holds links into `plugins/` and `wit/`, which `cargo package` replaces with copies. It
//! would leave out a folder with a `Cargo.toml`, so such files have `.in` added to their names.

use std::path::{Path, PathBuf};

use super::disk::write;
use super::{Error, Language};
use crate::bundled::ReadyMade;

pub(super) type File = (&'static str, &'static [u8]);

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

/// The language's template, with `spec` and a function that meets it.
pub(super) fn template_like(language: Language, spec: ReadyMade) -> Vec<File> {
    let own = format!("templates/{}/", spec.name);
    let starters: Vec<_> = embedded(own.clone(), own.len()).chain([(SPEC, spec.bytes)]).collect();
    let replaced = |(path, content): File| {
        let starter = starters.iter().find(|(name, _)| Path::new(path).ends_with(name));
        (path, starter.map_or(content, |it| it.1))
    };
    template(language).into_iter().map(replaced).collect()
}

pub(super) fn assignment() -> impl Iterator<Item = File> {
    let own = "templates/assignment/";
    embedded(own.into(), own.len())
}

/// The language's SDK and the WIT package, by their paths in [`OWN_FOLDER`].
pub(super) fn sdk(language: Language) -> impl Iterator<Item = File> {
    let folders = [language.folder(), "wit"].into_iter();
    folders.flat_map(|folder| embedded(format!("sdk/{folder}/"), "sdk/".len()))
}

/// The files in this `folder` of the SDKs, by their paths in it.
pub(super) fn sdk_folder(folder: &str) -> impl Iterator<Item = File> + use<> {
    embedded(format!("sdk/{folder}"), "sdk/".len() + folder.len())
}

/// Makes the [`OWN_FOLDER`] of `project`, which Git ignores.
pub(super) fn own_folder(project: &Path) -> Result<PathBuf, Error> {
    let own = project.join(OWN_FOLDER);
    write(&own.join(".gitignore"), b"*\n").map(|()| own)
}

pub(super) fn install_sdk(project: &Path, language: Language) -> Result<(), Error> {
    let own = own_folder(project)?;
    sdk(language).try_for_each(|(name, content)| write(&own.join(name), content))
}
