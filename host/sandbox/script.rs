//! A script in an interpreter: the host's side of the interface `interpreter` in `script.wit`.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;

use bytes::Bytes;
use wasmtime::component::{ComponentNamedList, ComponentType, Instance, Lift, Lower};
use wasmtime::{Store, format_err};

use super::guest::Guest;
use super::modules::{Files, Modules};
use super::session::Session;
use super::state::State;
use crate::model::{Fault, FaultKind, Limits, RunError};

/// How a script is to be run.
#[derive(Clone, PartialEq, ComponentType, Lift, Lower)]
#[component(variant)]
enum Role {
    #[component(name = "program")]
    Program,
    #[component(name = "plugin")]
    Plugin,
    #[component(name = "function")]
    Function(String),
}

/// One file's compiled form, which the first run to ask for it makes.
type Bytecode = OnceLock<Result<Bytes, RunError>>;

/// What each run of a script hands to its interpreter.
pub(super) struct Script {
    interpreter: Guest,
    files: Arc<dyn Files>,
    path: String,
    role: Role,
    compiled: Mutex<HashMap<String, Arc<Bytecode>>>,
}

impl Script {
    /// The file `path` among `files`. With no `function`, the interpreter tells how to run it.
    pub(super) fn new(
        interpreter: &Guest,
        files: Arc<dyn Files>,
        path: &str,
        function: Option<&str>,
    ) -> Result<Arc<Self>, RunError> {
        let with_role = |role| {
            let (interpreter, files) = (interpreter.clone(), files.clone());
            Arc::new(Self {
                interpreter,
                files,
                path: path.into(),
                role,
                compiled: Mutex::default(),
            })
        };
        if let Some(name) = function {
            return Ok(with_role(Role::Function(name.into())));
        }
        let unknown = with_role(Role::Program);
        let (mut session, instance) = unknown.start()?;
        let role =
            session.try_call(async |store| call(store, instance, "examine", (path,)).await)?;
        Ok(if role == Role::Program { unknown } else { with_role(role) })
    }

    pub(super) fn is_program(&self) -> bool {
        self.role == Role::Program
    }

    /// An instance for work outside any run, which a tight budget for runs must not starve.
    pub(super) fn start(self: &Arc<Self>) -> Result<(Session, Instance), RunError> {
        let mut state = State::new(self.limits(), 0);
        state.modules = Some(self.clone());
        Session::start_in(&self.interpreter, state, |_, instance| Ok(*instance))
    }

    pub(super) fn open(&self, session: &mut Session, instance: Instance) -> Result<(), RunError> {
        let given = (&self.path[..], &self.role);
        session.try_call(async |store| call(store, instance, "open", given).await)
    }

    /// Runs a program that has been opened.
    pub(super) fn main(session: &mut Session, instance: Instance) -> Result<(), RunError> {
        match session.try_call(async |store| call(store, instance, "main", ()).await)? {
            0_i32 => Ok(()),
            status => {
                let fault = Fault::new(FaultKind::Exit, format!("exited with status {status}"));
                Err(session.with_log(fault).into())
            }
        }
    }

    fn limits(&self) -> Limits {
        self.interpreter.runtime.settings.limits.for_tools()
    }

    /// Compiles in an instance that runs no script, so every run gets the same bytes at the same cost.
    fn compile(&self, path: &str, source: &[u8]) -> Result<Bytes, RunError> {
        let wanted = match &self.role {
            Role::Function(name) if path == self.path => Some(&name[..]),
            _ => None,
        };
        let (mut session, instance) =
            Session::start(&self.interpreter, self.limits(), 0, |_, instance| Ok(*instance))?;
        let given = (path, source, wanted);
        let code: Vec<u8> =
            session.call(async |store| call(store, instance, "compile", given).await)?;
        Ok(code.into())
    }
}

impl Modules for Script {
    fn files(&self) -> &dyn Files {
        &*self.files
    }

    fn compiled(&self, path: &str) -> Result<Option<Bytes>, RunError> {
        let Some(source) = self.files.read(path) else { return Ok(None) };
        let slot = {
            let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
            compiled.entry(path.into()).or_default().clone()
        };
        // The caller is on a guest's stack, in the middle of driving its own instance.
        let apart = || {
            thread::scope(|scope| {
                let work =
                    thread::Builder::new().spawn_scoped(scope, || self.compile(path, &source));
                let work =
                    work.map_err(|cause| RunError::Host(format!("cannot compile: {cause}")))?;
                work.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        };
        slot.get_or_init(apart).clone().map(Some)
    }
}

/// Calls the interpreter's function `name`.
async fn call<Given, Returned>(
    store: &mut Store<State>,
    instance: Instance,
    name: &str,
    given: Given,
) -> wasmtime::Result<Returned>
where
    Given: ComponentNamedList + Lower + Send + Sync,
    Returned: Lift + Send + Sync + 'static,
{
    let interface = instance.get_export_index(&mut *store, None, "axprof:script/interpreter");
    let function = instance.get_export_index(&mut *store, interface.as_ref(), name);
    let function = function.ok_or_else(|| format_err!("the interpreter has no `{name}`"))?;
    let function = instance.get_typed_func::<Given, (Returned,)>(&mut *store, function)?;
    Ok(function.call_async(store, given).await?.0)
}
