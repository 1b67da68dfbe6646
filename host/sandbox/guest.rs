//! A compiled guest, whatever it exports.

use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Instant;

use bytesize::ByteSize;
use wasmtime::component::InstancePre;

use super::bindings::interface;
use super::code::Code;
use super::engine::Effort;
use super::profiler::Profiler;
use super::runtime::Runtime;
use super::state::State;
use super::watch::{self, Instruments};
use super::{image, preview1, refusal, tune};
use crate::model::{Limits, LoadError, Place, Site};
use crate::value::digest;

/// A guest this large takes long enough to compile that the user is told.
const SLOW_TO_COMPILE_BYTES: usize = 2 << 20;

/// A compiled and linked component or core module. Clones share the code.
#[derive(Clone)]
pub struct Guest {
    name: String,
    digest: String,
    bytes: Arc<[u8]>,
    /// The same guest with each set of instruments, once it has been needed.
    watched: Arc<[OnceLock<Result<Guest, LoadError>>; 2]>,
    pub(super) runtime: Arc<Runtime>,
    pub(super) linked: Linked,
    pub(super) uses_wasi: bool,
    /// What it costs here to copy its initial memory, which is not charged.
    pub(super) image_fuel: u64,
    /// Set in a copy whose run is to be sampled.
    pub(super) profiler: Option<Profiler>,
}

#[derive(Clone)]
pub(super) enum Linked {
    Component(InstancePre<State>),
    Module(wasmtime::InstancePre<State>),
}

impl Guest {
    pub(super) fn new(runtime: Arc<Runtime>, name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        check_preamble(bytes).map_err(|why| LoadError::new(format!("{name} {why}")))?;
        let digest = digest(bytes);
        let (runtime, code) = quickest_code(runtime, name, bytes, &digest)?;
        let linked = link(&runtime, name, code)?;
        let (name, bytes, watched) = (name.into(), bytes.into(), Arc::default());
        let mut guest = Self {
            name,
            digest,
            bytes,
            watched,
            runtime,
            linked,
            uses_wasi: false,
            image_fuel: 0,
            profiler: None,
        };
        guest.uses_wasi = guest.imports().iter().any(|import| import.starts_with("wasi"));
        Ok(guest)
    }

    /// The copy of this guest that has these `instruments`.
    pub(super) fn watched(&self, instruments: Instruments) -> Result<&Self, LoadError> {
        let failed = |cause: wasmtime::Error| LoadError::new(format!("{cause:#}"));
        let make = || {
            let runtime = self.runtime.watching(self.effort_to_watch())?;
            let key = digest((watch::instrumenter_digest(instruments) + &self.digest).as_bytes());
            let name = format!("{} again, to measure its costs", self.name);
            let instrumented = || {
                apart(|| compile(&runtime, &name, &watch::instrument(&self.bytes, instruments)?))
            };
            let code = cached(&runtime, &key, || instrumented().map_err(failed))?;
            let linked = link(&runtime, &self.name, code)?;
            Ok(Self { runtime, linked, watched: Arc::default(), ..self.clone() })
        };
        self.watched[instruments as usize].get_or_init(make).as_ref().map_err(Clone::clone)
    }

    /// A large core module, such as a program in Go, carries its own runtime and is new after each edit.
    /// Optimizing its copy takes longer than all the runs of that copy. An interpreter is a component,
    /// whose copy is compiled once for a machine.
    fn effort_to_watch(&self) -> Effort {
        let is_module = matches!(self.linked, Linked::Module(_));
        if is_module && self.bytes.len() > SLOW_TO_COMPILE_BYTES {
            Effort::Quick
        } else {
            Effort::Full
        }
    }

    /// Where each of `sites` is in the source, as far as the guest tells.
    pub(crate) fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        watch::places(&self.bytes, sites)
    }

    /// The copy of this guest whose functions do nothing, `with_image` or without.
    pub(super) fn skeleton(&self, with_image: bool) -> Result<Self, LoadError> {
        let failed = |cause| LoadError::of_host(format!("cannot meter {}: {cause:#}", self.name));
        let bytes = image::skeleton(&self.bytes, with_image).map_err(failed)?;
        let compile = || Code::compile(&self.runtime.engine, &bytes).map_err(failed);
        let code = cached(&self.runtime, &digest(&bytes), compile)?;
        Ok(Self { linked: link(&self.runtime, &self.name, code)?, ..self.clone() })
    }

    /// The name under which it was loaded.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The SHA-256 of its bytes, in hexadecimal.
    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// Whether `text` is anywhere among its bytes.
    pub(super) fn mentions(&self, text: &str) -> bool {
        memchr::memmem::find(&self.bytes, text.as_bytes()).is_some()
    }

    /// The names of its imports.
    pub fn imports(&self) -> Vec<String> {
        match &self.linked {
            Linked::Component(linked) => {
                let shape = linked.component().component_type();
                shape.imports(&self.runtime.engine).map(|(name, _)| name.into()).collect()
            }
            Linked::Module(linked) => {
                let imports = linked.module().imports();
                imports.map(|import| format!("{}#{}", import.module(), import.name())).collect()
            }
        }
    }

    /// The names of its exports.
    pub fn exports(&self) -> Vec<String> {
        match &self.linked {
            Linked::Component(linked) => {
                let shape = linked.component().component_type();
                shape.exports(&self.runtime.engine).map(|(name, _)| name.into()).collect()
            }
            Linked::Module(linked) => {
                linked.module().exports().map(|it| it.name().into()).collect()
            }
        }
    }

    /// Looks up the interface `name` of the plugin package with `find`, if it is exported.
    pub(super) fn export<T>(
        &self,
        name: &str,
        find: impl FnOnce(&InstancePre<State>) -> wasmtime::Result<T>,
    ) -> Result<Option<T>, LoadError> {
        let name = interface(name);
        let Linked::Component(linked) = &self.linked else { return Ok(None) };
        let exported = linked.component().get_export_index(None, &name);
        exported.map(|_| find(linked)).transpose().map_err(|cause| {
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
    } else if !bytes.starts_with(b"\0asm") {
        Err("is not WebAssembly; give the .wasm file that the compiler made".into())
    } else {
        Ok(())
    }
}

/// The code of the guest with these `bytes`, and the runtime that it is for. That is the one of tuned guests,
/// unless this guest is composed, or is so near a limit of WebAssembly that its tuned form would pass it.
fn quickest_code(
    runtime: Arc<Runtime>,
    name: &str,
    bytes: &[u8],
    its_digest: &str,
) -> Result<(Arc<Runtime>, Code), LoadError> {
    let tuned = cached(&runtime, &digest((tune::tuner_digest() + its_digest).as_bytes()), || {
        compile(&runtime, name, &tune::tuned(bytes, runtime.engine.get_wasm_features())?)
    });
    match tuned {
        Ok(code) => return Ok((runtime, code)),
        Err(cause) => tracing::info!("{name} is not tuned: {cause:#}"),
    }
    let runtime = runtime.plain()?;
    let code = cached(&runtime, its_digest, || {
        let compiled = compile(&runtime, name, bytes);
        compiled.map_err(|cause| refusal::explain(&runtime.engine, name, bytes, &cause))
    })?;
    Ok((runtime, code))
}

fn cached<E>(
    runtime: &Runtime,
    key: &str,
    compile: impl FnOnce() -> Result<Code, E>,
) -> Result<Code, E> {
    match runtime.cache.get(&runtime.engine, key) {
        Some(code) => Ok(code),
        None => compile().inspect(|code| runtime.cache.put(key, code)),
    }
}

fn compile(runtime: &Runtime, name: &str, bytes: &[u8]) -> wasmtime::Result<Code> {
    if bytes.len() > SLOW_TO_COMPILE_BYTES {
        tracing::warn!("compiling {name}; later runs start from the cache");
    }
    let started = Instant::now();
    let code = Code::compile(&runtime.engine, bytes)?;
    tracing::info!("compiled {name} in {:.2?}", started.elapsed());
    Ok(code)
}

/// Does parallel `work` on threads of its own. A job that waited for it in the caller's pool would
/// take on another run meanwhile, and that run would wait for this same work for ever.
fn apart<T: Send>(work: impl FnOnce() -> wasmtime::Result<T> + Send) -> wasmtime::Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().build()?;
    let joined = thread::scope(|scope| scope.spawn(|| pool.install(work)).join());
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn link(runtime: &Runtime, name: &str, code: Code) -> Result<Linked, LoadError> {
    let missing = |cause: wasmtime::Error, rule: String| {
        LoadError::new(format!(
            "{name} needs an import that the sandbox does not give: {cause:#}. {rule}"
        ))
    };
    match code {
        Code::Component(component) => {
            runtime.linker.instantiate_pre(&component).map(Linked::Component).map_err(|cause| {
                let (meter, log) = (interface("meter"), interface("log"));
                missing(cause, format!("A guest may import only WASI 0.2, `{meter}` and `{log}`"))
            })
        }
        Code::Module(module) if module.get_export("_start").is_none() => {
            Err(LoadError::new(format!(
                "{name} is a core module, but not a WASI program: it exports no `_start`. \
                 Give it a `main`, or make it a component with `axprof-host build`"
            )))
        }
        Code::Module(module) => {
            let linked =
                preview1::linker(&runtime.engine).and_then(|it| it.instantiate_pre(&module));
            let rule = "A core module may import only WASI preview 1";
            linked.map(Linked::Module).map_err(|cause| missing(cause, rule.into()))
        }
    }
}
