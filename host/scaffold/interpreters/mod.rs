//! The interpreters that run scripts, and what they need from the host.

mod python;

use std::path::Path;

use wit_component::ComponentEncoder;

use super::{Error, Language, Project, disk, files};

/// Built from `plugins/interpreters/quickjs`.
const QUICKJS: &[u8] = include_bytes!("quickjs.wasm");

/// The licences of what [`QUICKJS`] is made from.
pub(crate) const NOTICE: &str = include_str!("NOTICE");

/// The component that runs every script of `language`. Python's is made on its first use.
pub(crate) fn interpreter(language: Language) -> Result<Vec<u8>, Error> {
    if language == Language::Python {
        return python::interpreter(None);
    }
    let encoded = ComponentEncoder::default().module(QUICKJS).and_then(|mut it| it.encode());
    encoded.map_err(|cause| Error::Project(format!("the embedded QuickJS is damaged: {cause:#}")))
}

/// Makes Python's interpreter if need be, with the tools of a `project` that is trusted.
pub(super) fn prepare_python(project: &Project) -> Result<(), Error> {
    if python::is_made() { Ok(()) } else { python::interpreter(Some(project)).map(drop) }
}

/// The file that an interpreter asks for as `axprof:PATH`.
pub(crate) fn runtime_file(path: &str) -> Option<&'static [u8]> {
    files::sdk_folder("").find(|(name, _)| *name == path).map(|(_, content)| content)
}

/// Writes Python's SDK, so that `folder` can be put on a path of modules.
pub(crate) fn write_python_sdk(folder: &Path) -> Result<(), Error> {
    files::sdk_folder("python/").try_for_each(|(name, it)| disk::write(&folder.join(name), it))
}
