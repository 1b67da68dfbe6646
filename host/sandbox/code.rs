//! Machine code, from a component or from a core module.

use std::path::Path;

use wasmtime::component::Component;
use wasmtime::{Engine, Module, Precompiled, Result};

pub(super) enum Code {
    Component(Component),
    Module(Module),
}

impl Code {
    pub(super) fn compile(engine: &Engine, bytes: &[u8]) -> Result<Self> {
        if wasmparser::Parser::is_core_wasm(bytes) {
            Module::from_binary(engine, bytes).map(Self::Module)
        } else {
            Component::from_binary(engine, bytes).map(Self::Component)
        }
    }

    pub(super) fn serialize(&self) -> Result<Vec<u8>> {
        match self {
            Self::Component(component) => component.serialize(),
            Self::Module(module) => module.serialize(),
        }
    }

    /// # Safety
    /// `bytes` must be what [`Self::serialize`] returned.
    pub(super) unsafe fn deserialize(engine: &Engine, bytes: &[u8]) -> Result<Self> {
        // SAFETY: the caller vouches for the bytes.
        unsafe {
            match Engine::detect_precompiled(bytes) {
                Some(Precompiled::Module) => Module::deserialize(engine, bytes).map(Self::Module),
                _ => Component::deserialize(engine, bytes).map(Self::Component),
            }
        }
    }

    /// # Safety
    /// The file must begin with what [`Self::serialize`] returned, and must not change while it is in use.
    pub(super) unsafe fn map(engine: &Engine, path: &Path) -> Result<Self> {
        // SAFETY: the caller vouches for the file.
        unsafe {
            Component::deserialize_file(engine, path)
                .map(Self::Component)
                .or_else(|_| Module::deserialize_file(engine, path).map(Self::Module))
        }
    }
}
