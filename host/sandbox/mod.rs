//! Loads, limits, meters and calls guests. No other module uses wasmtime.

mod algorithm;
mod bindings;
mod cache;
mod clock;
mod code;
mod codec;
mod engine;
mod fault;
mod functions;
mod generators;
mod guest;
mod lend;
mod limits;
mod log;
mod meter;
mod preview1;
mod profiler;
mod program;
mod replay;
mod session;
mod state;
mod touch;
mod wasi;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use wasmtime::Engine;
use wasmtime::component::Linker;

pub use algorithm::{Algorithm, Description, Input, Run};
pub(crate) use cache::cache_folder;
pub use fault::{Fault, FaultKind, LoadError};
pub use functions::{Functions, Signature};
pub use generators::{Feature, Generator, Generators};
pub use guest::{Guest, Parameter};
pub use limits::Limits;
pub use meter::{Cost, MemorySource, Usage};
pub use profiler::FuelProfile;

/// How to set up a [`Sandbox`].
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    /// The limits on each run of an algorithm. Generators and helpers get at least the defaults.
    pub limits: Limits,
    /// Folders that every guest may read, under the names given here.
    pub folders: Vec<PathBuf>,
    /// How many threads will call guests at once.
    pub jobs: usize,
}

/// The runtime in which guests are compiled and called, from
/// [`Options::sandbox`](crate::Options::sandbox). Clones share it.
#[derive(Clone)]
pub struct Sandbox(Arc<Runtime>);

struct Runtime {
    engine: Engine,
    linker: Linker<state::State>,
    cache: cache::Cache,
    settings: Settings,
    /// The runtime in which memory is watched, once a guest has needed it.
    watching: OnceLock<Result<Arc<Runtime>, LoadError>>,
}

impl Runtime {
    fn new(engine: wasmtime::Result<Engine>, settings: Settings) -> Result<Arc<Self>, LoadError> {
        let failed = |cause| LoadError::new(format!("cannot start the sandbox: {cause:#}"));
        let engine = engine.map_err(failed)?;
        let linker = state::linker(&engine).map_err(failed)?;
        let cache = cache::Cache::open(&engine);
        Ok(Arc::new(Self { engine, linker, cache, settings, watching: OnceLock::new() }))
    }

    fn watching(&self) -> Result<Arc<Self>, LoadError> {
        let start = || Self::new(engine::start_watching(), self.settings.clone());
        self.watching.get_or_init(start).clone()
    }
}

impl Sandbox {
    /// Starts the runtime.
    pub(crate) fn new(settings: Settings) -> Result<Self, LoadError> {
        for folder in &settings.folders {
            folder.read_dir().map_err(|cause| {
                LoadError::new(format!("cannot grant the folder {}: {cause}", folder.display()))
            })?;
        }
        Runtime::new(engine::start(settings.jobs), settings).map(Self)
    }

    /// Compiles `bytes`, or takes them from the cache. `name` is for messages.
    #[doc(hidden)]
    pub fn load(&self, name: &str, bytes: &[u8]) -> Result<Guest, LoadError> {
        Guest::new(self.0.clone(), name, bytes)
    }
}
