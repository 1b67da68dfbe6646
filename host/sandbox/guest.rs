//! A compiled component, whatever it exports.

use std::sync::Arc;
use std::time::Instant;

use bytesize::ByteSize;
use serde::Serialize;
use wasmtime::component::{Component, InstancePre};

use super::bindings::interface;
use super::state::State;
use super::{Limits, LoadError, Runtime};
use crate::value::{Scalar, digest};

/// A guest this large takes long enough to compile that the user is told.
const SLOW_TO_COMPILE_BYTES: usize = 2 << 20;

/// A parameter that an algorithm or a generator takes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// Its value when none is given.
    pub default: Option<Scalar>,
}

/// A compiled and linked component. Clones share the code.
#[derive(Clone)]
pub struct Guest {
    name: String,
    digest: String,
    pub(super) runtime: Arc<Runtime>,
    pub(super) linked: InstancePre<State>,
    pub(super) uses_wasi: bool,
}

impl Guest {
    pub(super) fn new(runtime: Arc<Runtime>, name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        check_preamble(bytes).map_err(|why| LoadError::new(format!("{name} {why}")))?;
        let digest = digest(bytes);
        let component = match runtime.cache.get(&runtime.engine, &digest) {
            Some(component) => component,
            None => {
                compile(&runtime, name, bytes).inspect(|new| runtime.cache.put(&digest, new))?
            }
        };
        let linked = runtime.linker.instantiate_pre(&component).map_err(|cause| {
            LoadError::new(format!(
                "{name} needs an import that the sandbox does not give: {cause:#}. \
                 A guest may import only WASI 0.2, `{}` and `{}`",
                interface("meter"),
                interface("log"),
            ))
        })?;
        let mut guest = Self { name: name.into(), digest, runtime, linked, uses_wasi: false };
        guest.uses_wasi = guest.imports().iter().any(|import| import.starts_with("wasi:"));
        Ok(guest)
    }

    /// The name under which it was loaded.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The SHA-256 of its bytes, in hexadecimal.
    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// The names of its imports.
    pub fn imports(&self) -> Vec<String> {
        let shape = self.linked.component().component_type();
        shape.imports(&self.runtime.engine).map(|(name, _)| name.into()).collect()
    }

    /// The names of its exports.
    pub fn exports(&self) -> Vec<String> {
        let shape = self.linked.component().component_type();
        shape.exports(&self.runtime.engine).map(|(name, _)| name.into()).collect()
    }

    /// Looks up the interface `name` of the plugin package with `find`, if it is exported.
    pub(super) fn export<T>(
        &self,
        name: &str,
        find: impl FnOnce(&InstancePre<State>) -> wasmtime::Result<T>,
    ) -> Result<Option<T>, LoadError> {
        let name = interface(name);
        let exported = self.linked.component().get_export_index(None, &name);
        exported.map(|_| find(&self.linked)).transpose().map_err(|cause| {
            LoadError::new(format!(
                "{} does not match `{name}`: {cause:#}. Build it against this release's WIT package",
                self.name
            ))
        })
    }
}

fn check_preamble(bytes: &[u8]) -> Result<(), String> {
    if bytes.len() as u64 > Limits::GUEST_BYTES {
        Err(format!("is larger than {}, the limit for a guest", ByteSize(Limits::GUEST_BYTES)))
    } else if wasmparser::Parser::is_core_wasm(bytes) {
        Err("is a core module, not a component; `wasm-tools component new` converts it".into())
    } else if !bytes.starts_with(b"\0asm") {
        Err("is not WebAssembly; give the .wasm file that the compiler made".into())
    } else {
        Ok(())
    }
}

fn compile(runtime: &Runtime, name: &str, bytes: &[u8]) -> Result<Component, LoadError> {
    if bytes.len() > SLOW_TO_COMPILE_BYTES {
        tracing::warn!("compiling {name}; later runs start from the cache");
    }
    let started = Instant::now();
    let component = Component::from_binary(&runtime.engine, bytes).map_err(|cause| {
        LoadError::new(format!("{name} cannot be compiled: {cause:#}. Is the file whole?"))
    })?;
    tracing::info!("compiled {name} in {:.2?}", started.elapsed());
    Ok(component)
}
