//! An engine, with the imports and the cache that go with it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use wasmtime::Engine;
use wasmtime::component::Linker;

use super::cache::Cache;
use super::state::State;
use super::{engine, imports};
use crate::model::{Limits, LoadError};

/// How to set up a [`Runtime`].
#[derive(Debug, Clone)]
pub(super) struct Settings {
    /// The limits on each run of an algorithm. Generators and helpers get at least the defaults.
    pub limits: Limits,
    /// Folders that every guest may read, under the names given here.
    pub folders: Vec<PathBuf>,
    /// How many threads will call guests at once.
    pub jobs: usize,
}

pub(super) struct Runtime {
    pub engine: Engine,
    pub linker: Linker<State>,
    pub cache: Cache,
    pub settings: Settings,
    /// The runtime in which memory is watched, once a guest has needed it.
    watching: OnceLock<Result<Arc<Runtime>, LoadError>>,
}

impl Runtime {
    pub(super) fn start(settings: Settings) -> Result<Arc<Self>, LoadError> {
        for folder in &settings.folders {
            folder.read_dir().map_err(|cause| {
                LoadError::new(format!("cannot grant the folder {}: {cause}", folder.display()))
            })?;
        }
        Self::new(engine::start(settings.jobs), settings)
    }

    pub(super) fn watching(&self) -> Result<Arc<Self>, LoadError> {
        let start = || Self::new(engine::start_watching(), self.settings.clone());
        self.watching.get_or_init(start).clone()
    }

    fn new(engine: wasmtime::Result<Engine>, settings: Settings) -> Result<Arc<Self>, LoadError> {
        let failed = |cause| LoadError::new(format!("cannot start the sandbox: {cause:#}"));
        let engine = engine.map_err(failed)?;
        let linker = imports::linker(&engine).map_err(failed)?;
        let cache = Cache::open(&engine);
        Ok(Arc::new(Self { engine, linker, cache, settings, watching: OnceLock::new() }))
    }
}
