//! Loads, limits, meters and calls guests. No other module uses wasmtime.

mod algorithm;
mod bindings;
mod cache;
mod clock;
mod code;
mod decode;
mod descriptors;
mod encode;
mod engine;
mod executor;
mod functions;
mod generators;
mod guest;
mod image;
mod imports;
mod limits;
mod log;
mod machine;
mod memory;
mod meter;
mod modules;
mod preview1;
mod profiler;
mod program;
mod refusal;
mod rewrite;
mod runtime;
mod script;
mod session;
mod state;
mod trace;
mod trap;
mod tune;
mod wasi;
mod watch;

use std::sync::Arc;

pub use algorithm::Algorithm;
pub(crate) use cache::cache_folder;
pub use functions::{Functions, Signature};
pub use generators::{Feature, Generator, Generators};
pub use guest::Guest;
#[cfg(unix)]
pub(crate) use machine::set_limit;
pub(crate) use modules::Files;

use self::runtime::{Runtime, Settings};
use self::session::Session;
use crate::model::{Error, LoadError, Options, RunError};

/// The runtime in which guests are compiled and called, from [`Options::sandbox`]. Clones share it.
#[derive(Clone)]
pub struct Sandbox(Arc<Runtime>);

impl Options {
    /// A sandbox with these limits and folders, sized for these jobs.
    pub fn sandbox(&self) -> Result<Sandbox, Error> {
        let Self { limits, jobs, .. } = *self;
        Ok(Sandbox(Runtime::start(Settings { limits, folders: self.folders.clone(), jobs })?))
    }
}

impl Sandbox {
    /// Compiles `bytes`, or takes them from the cache. `name` is for messages.
    #[doc(hidden)]
    pub fn load(&self, name: &str, bytes: &[u8]) -> Result<Guest, LoadError> {
        let mut guest = Guest::new(self.0.clone(), name, bytes)?;
        if !machine::maps_images() {
            guest.image_fuel =
                fuel_to_start(&guest, true)?.saturating_sub(fuel_to_start(&guest, false)?);
        }
        Ok(guest)
    }
}

/// The fuel to start a skeleton of `guest`. See [`image`].
fn fuel_to_start(guest: &Guest, with_image: bool) -> Result<u64, LoadError> {
    match Session::fuel_to_start(&guest.skeleton(with_image)?) {
        Ok(fuel) => Ok(fuel),
        // The guest itself will not start either, and that will be reported.
        Err(RunError::Fault(_)) => Ok(0),
        Err(RunError::Host(cause)) => Err(LoadError::of_host(cause)),
    }
}
