//! One file for each language's build.

mod c;
mod go;
mod js;
mod python;
mod rust;

use std::path::{Path, PathBuf};

use wasi_preview1_component_adapter_provider::{
    WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER,
};
use wit_component::ComponentEncoder;

use super::{Error, Language, Project, files};

/// What a toolchain made.
pub(super) struct Built {
    pub guest: Vec<u8>,
    /// The source files that it read, in the project or not. Paths may be relative to the project.
    pub read: Vec<PathBuf>,
}

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    match project.language {
        Language::Rust => rust::build(project),
        Language::Python => python::build(project),
        Language::JavaScript => js::build(project),
        Language::C => c::build(project),
        Language::Go => go::build(project),
    }
}

/// Wraps a core module that names its world.
fn componentize(module: &[u8]) -> Result<Vec<u8>, Error> {
    let (name, adapter) =
        (WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER);
    let encoder = ComponentEncoder::default().validate(true).module(module);
    encoder.and_then(|encoder| encoder.adapter(name, adapter)?.encode()).map_err(|cause| {
        let cause = format!("{cause:#}");
        let advice = if cause.contains("wbindgen") {
            "A crate calls JavaScript: turn off the feature that does, such as getrandom's `js`"
        } else {
            "It may import only WASI and the host's own interfaces"
        };
        Error::Project(format!("the compiled code cannot become a component: {cause}. {advice}"))
    })
}

/// The files that the first rule of the makefile at `path` depends on.
fn prerequisites(path: &Path) -> Vec<PathBuf> {
    let text = files::text(path).replace("\\\n", " ").replace("\\ ", "\0");
    let rule = text.lines().next().and_then(|rule| rule.split_once(": "));
    let names = rule.map_or("", |(_, names)| names).split_whitespace();
    names.map(|name| name.replace('\0', " ").into()).collect()
}
