//! What a toolchain made, and the last steps that several of them share.

use std::path::{Path, PathBuf};

use wasi_preview1_component_adapter_provider::{
    WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER,
};
use wit_component::ComponentEncoder;

use crate::scaffold::{Error, disk};

/// What a toolchain made.
pub(in crate::scaffold) struct Built {
    pub guest: Vec<u8>,
    /// The source files that it read, in the project or not. Paths may be relative to the project.
    pub read: Vec<PathBuf>,
}

/// Wraps a core module that names its world.
pub(super) fn componentize(module: &[u8]) -> Result<Vec<u8>, Error> {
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
pub(super) fn prerequisites(path: &Path) -> Vec<PathBuf> {
    let text = disk::text(path).replace("\\\n", " ").replace("\\ ", "\0");
    let rule = text.lines().next().and_then(|rule| rule.split_once(": "));
    let names = rule.map_or("", |(_, names)| names).split_whitespace();
    names.map(|name| name.replace('\0', " ").into()).collect()
}
