//! An engine, with the imports and the cache that go with it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use wasmtime::Engine;
use wasmtime::component::Linker;

use super::cache::Cache;
use super::descriptors::Allowance;
use super::engine::{self, Dialect, Effort, Reservation};
use super::imports;
use super::state::State;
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
    /// Set if folders are granted.
    pub descriptors: Option<Allowance>,
    reservation: Reservation,
    /// The runtime of guests that cannot be tuned, once there is one.
    plain: OnceLock<Result<Arc<Runtime>, LoadError>>,
    /// The runtime in which memory is watched for each effort, once a guest has needed it.
    watching: [OnceLock<Result<Arc<Runtime>, LoadError>>; 2],
}

impl Runtime {
    /// The runtime of tuned guests, which starts the others as they are needed.
    pub(super) fn start(settings: Settings) -> Result<Arc<Self>, LoadError> {
        for folder in &settings.folders {
            folder.read_dir().map_err(|cause| {
                LoadError::new(format!("cannot grant the folder {}: {cause}", folder.display()))
            })?;
        }
        Self::pooled(settings, Dialect::Tuned)
    }

    pub(super) fn plain(&self) -> Result<Arc<Self>, LoadError> {
        self.plain.get_or_init(|| Self::pooled(self.settings.clone(), Dialect::Plain)).clone()
    }

    fn pooled(settings: Settings, dialect: Dialect) -> Result<Arc<Self>, LoadError> {
        let (engine, reservation) = engine::start(settings.jobs, dialect).map_err(cannot_start)?;
        Self::new(engine, reservation, settings)
    }

    pub(super) fn watching(&self, effort: Effort) -> Result<Arc<Self>, LoadError> {
        let start = || {
            let engine = engine::start_watching(self.reservation, effort).map_err(cannot_start)?;
            Self::new(engine, self.reservation, self.settings.clone())
        };
        self.watching[effort as usize].get_or_init(start).clone()
    }

    fn new(
        engine: Engine,
        reservation: Reservation,
        settings: Settings,
    ) -> Result<Arc<Self>, LoadError> {
        let linker = imports::linker(&engine).map_err(cannot_start)?;
        let (cache, (plain, watching)) = (Cache::open(&engine), Default::default());
        let descriptors = (!settings.folders.is_empty()).then(|| Allowance::new(settings.jobs));
        Ok(Arc::new(Self {
            engine,
            linker,
            cache,
            settings,
            descriptors,
            reservation,
            plain,
            watching,
        }))
    }
}

fn cannot_start(cause: wasmtime::Error) -> LoadError {
    LoadError::of_host(format!("cannot start the sandbox: {cause:#}"))
}
