//! Compiled guests, kept on disk between commands.
//!
//! An entry is machine code followed by a checksum that also covers the entry's name. Wasmtime's
//! own cache has no checksum, so it could run a damaged entry; this one compiles again.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use sha2::{Digest, Sha256};
use wasmtime::Engine;

use super::code::Code;
use super::machine::maps_images;

/// The least recently used entries are removed to stay under this size.
const CAPACITY_BYTES: u64 = 2 << 30;
/// An entry larger than this, such as an interpreter, is shared between the processes that use it.
const MAPPED_BYTES: u64 = 16 << 20;
const EXTENSION: &str = "cwasm";

pub(super) struct Cache {
    /// `None` when there is nowhere private to keep entries.
    folder: Option<PathBuf>,
    /// Tells apart the code of different wasmtime versions, settings and processors.
    engine_tag: u64,
}

impl Cache {
    pub(super) fn open(engine: &Engine) -> Self {
        let mut hasher = DefaultHasher::new();
        engine.precompile_compatibility_hash().hash(&mut hasher);
        Self { folder: cache_folder("compiled"), engine_tag: hasher.finish() }
    }

    /// The code compiled from the bytes that have this digest.
    pub(super) fn get(&self, engine: &Engine, digest: &str) -> Option<Code> {
        let path = self.path(digest)?;
        if let Some(code) = mapped(engine, digest, &path) {
            return Some(code);
        }
        let entry = fs::read(&path).ok()?;
        let (code, stored) = entry.split_last_chunk::<32>()?;
        if checksum(digest, code) != *stored {
            tracing::info!("the cache entry {} is damaged; compiling again", path.display());
            return None;
        }
        mark_as_used(&path);
        // SAFETY: `deserialize` trusts its input. These bytes come from a folder that only this
        // user can write, and the checksum shows that they are what `put` wrote for this digest.
        unsafe { Code::deserialize(engine, code) }.ok()
    }

    /// Stores `code`. A failure only costs a later command the time to compile.
    pub(super) fn put(&self, digest: &str, code: &Code) {
        if let Err(cause) = self.try_put(digest, code) {
            tracing::info!("cannot write to the compile cache: {cause:#}");
        }
    }

    fn try_put(&self, digest: &str, code: &Code) -> wasmtime::Result<()> {
        let (Some(folder), Some(path)) = (&self.folder, self.path(digest)) else { return Ok(()) };
        let code = code.serialize()?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(&code)?;
        file.write_all(&checksum(digest, &code))?;
        file.persist(path)?;
        Ok(evict(folder)?)
    }

    fn path(&self, digest: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{digest}-{:016x}.{EXTENSION}", self.engine_tag)))
    }
}

/// The entry at `path`, mapped and not copied, if it is large and sound.
fn mapped(engine: &Engine, digest: &str, path: &Path) -> Option<Code> {
    let file = fs::File::open(path).ok()?;
    // Where memory images cannot be mapped, one from a file would change the fuel to start.
    let bytes =
        Some(file.metadata().ok()?.len()).filter(|&it| it > MAPPED_BYTES && maps_images())?;
    let (mut code, mut hash) = (file.take(bytes - 32), Sha256::new().chain_update(digest));
    let (mut chunk, mut stored) = (vec![0; 1 << 16], [0; 32]);
    while let count @ 1.. = code.read(&mut chunk).ok()? {
        hash.update(&chunk[..count]);
    }
    code.into_inner().read_exact(&mut stored).ok().filter(|()| hash.finalize()[..] == stored)?;
    mark_as_used(path);
    // SAFETY: as in `Cache::get`. An entry is replaced or removed, but never written to again.
    unsafe { Code::map(engine, path) }.ok()
}

/// The time only orders eviction, so a read-only cache still works.
fn mark_as_used(path: &Path) {
    let _ = fs::File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// The folder `name` in the host's cache, if it can be made and only this user can write to it.
pub(crate) fn cache_folder(name: &str) -> Option<PathBuf> {
    let chosen = env::var_os("AXPROF_CACHE_DIR").filter(|root| !root.is_empty());
    let root =
        chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("axprof-host")))?;
    let folder = root.join(name);
    let made = make_private(&folder);
    made.inspect_err(|cause| tracing::info!("no cache in {}: {cause}", folder.display())).ok()?;
    Some(folder)
}

fn checksum(digest: &str, code: &[u8]) -> [u8; 32] {
    Sha256::new().chain_update(digest).chain_update(code).finalize().into()
}

#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let found = fs::metadata(folder)?;
    if found.uid() != rustix::process::geteuid().as_raw() || found.mode() & 0o022 != 0 {
        return Err(io::Error::other("other users can write there"));
    }
    Ok(())
}

#[cfg(not(unix))]
fn make_private(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

fn evict(folder: &Path) -> io::Result<()> {
    let mut entries: Vec<_> = fs::read_dir(folder)?
        .filter_map(|entry| {
            let path = entry.ok()?.path();
            let found = fs::metadata(&path).ok()?;
            (path.extension()? == EXTENSION).then_some((found.modified().ok()?, found.len(), path))
        })
        .collect();
    entries.sort();
    let mut kept = 0;
    for (_, bytes, path) in entries.into_iter().rev() {
        kept += bytes;
        if kept > CAPACITY_BYTES {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
