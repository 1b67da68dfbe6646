//! Loads, limits, meters and calls guests. No other module uses wasmtime.

mod algorithm;
mod bindings;
mod cache;
mod clock;
mod codec;
mod engine;
mod fault;
mod functions;
mod generators;
mod guest;
mod limits;
mod log;
mod meter;
mod session;
mod state;
mod wasi;

use std::path::PathBuf;
use std::sync::Arc;

use wasmtime::Engine;
use wasmtime::component::Linker;

pub use algorithm::{Algorithm, Description, Input, Run};
pub use fault::{Fault, FaultKind, LoadError};
pub use functions::{Functions, Signature};
pub use generators::{Feature, Generator, Generators};
pub use guest::{Guest, Parameter};
pub use limits::Limits;
pub use meter::{Cost, MemorySource, Usage};

/// How to set up a [`Sandbox`].
#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// The limits on each run of an algorithm. Generators and helpers get at least the defaults.
    pub limits: Limits,
    /// Folders that every guest may read, under the names given here.
    pub folders: Vec<PathBuf>,
    /// How many threads will call guests at once.
    pub jobs: usize,
}

/// The runtime in which guests are compiled and called. Clones share it.
#[derive(Clone)]
pub struct Sandbox(Arc<Runtime>);

struct Runtime {
    engine: Engine,
    linker: Linker<state::State>,
    cache: cache::Cache,
    settings: Settings,
}

impl Sandbox {
    /// Starts the runtime.
    pub fn new(settings: Settings) -> Result<Self, LoadError> {
        for folder in &settings.folders {
            folder.read_dir().map_err(|cause| {
                LoadError::new(format!("cannot grant the folder {}: {cause}", folder.display()))
            })?;
        }
        let failed = |cause| LoadError::new(format!("cannot start the sandbox: {cause:#}"));
        let engine = engine::start(settings.jobs).map_err(failed)?;
        let linker = state::linker(&engine).map_err(failed)?;
        let cache = cache::Cache::open(&engine);
        Ok(Self(Arc::new(Runtime { engine, linker, cache, settings })))
    }

    /// Compiles `bytes`, or takes them from the cache. `name` is for messages.
    pub fn load(&self, name: &str, bytes: &[u8]) -> Result<Guest, LoadError> {
        Guest::new(self.0.clone(), name, bytes)
    }
}
