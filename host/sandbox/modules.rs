//! The interface `modules`, through which an interpreter gets a script's source files.

use std::sync::Arc;

use bytes::Bytes;
use wasmtime::Result;
use wasmtime::component::Linker;

use crate::model::RunError;

/// The files that a script may import, by the paths that `script.wit` describes.
pub(crate) trait Files: Send + Sync {
    fn read(&self, path: &str) -> Option<Bytes>;

    fn is_folder(&self, path: &str) -> bool;

    /// The names of the modules in the script's own folder.
    fn siblings(&self) -> &[String];
}

/// A script's files, and their compiled form.
pub(super) trait Modules: Send + Sync {
    fn files(&self) -> &dyn Files;

    fn compiled(&self, path: &str) -> Result<Option<Bytes>, RunError>;
}

/// Defines the interface. To a guest that is not running a script, it offers nothing.
pub(super) fn add_to_linker<T: 'static>(
    linker: &mut Linker<T>,
    modules: fn(&T) -> Option<&Arc<dyn Modules>>,
) -> Result<()> {
    let mut interface = linker.instance("axprof:script/modules")?;
    interface.func_wrap("read", move |store, (path,): (String,)| {
        Ok((modules(store.data()).and_then(|it| it.files().read(&path)).map(Vec::from),))
    })?;
    interface.func_wrap("compiled", move |store, (path,): (String,)| {
        let compiled = modules(store.data()).map(|it| it.compiled(&path)).transpose()?;
        Ok((compiled.flatten().map(Vec::from),))
    })?;
    interface.func_wrap("is-folder", move |store, (path,): (String,)| {
        Ok((modules(store.data()).is_some_and(|it| it.files().is_folder(&path)),))
    })?;
    interface.func_wrap("siblings", move |store, (): ()| {
        Ok((modules(store.data()).map(|it| it.files().siblings().to_vec()).unwrap_or_default(),))
    })
}
