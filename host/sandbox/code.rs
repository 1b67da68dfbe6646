//! Machine code, from a component or from a core module.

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
}
