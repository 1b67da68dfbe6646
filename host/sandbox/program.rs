//! Plain WASI programs: parameters as arguments, the input on standard input, the result on
//! standard output.

use wasmtime::component::ComponentExportIndex;
use wasmtime::{ExternType, Result};
use wasmtime_wasi::I32Exit;

use super::guest::{Guest, Linked};
use super::log::Log;
use super::session::Session;
use super::state::State;
use super::wasi::Process;
use crate::model::{Input, Limits, RunError, program};
use crate::value::{Params, Type, Value};

/// Whether `guest` is a preview 1 command module or a 0.2 command component.
pub(super) fn is_program(guest: &Guest) -> bool {
    match &guest.linked {
        Linked::Component(_) => entry(guest).is_some(),
        Linked::Module(linked) => {
            matches!(linked.module().get_export("_start"), Some(ExternType::Func(_)))
        }
    }
}

fn entry(guest: &Guest) -> Option<ComponentExportIndex> {
    let Linked::Component(linked) = &guest.linked else { return None };
    let name = guest.exports().into_iter().find(|name| name.starts_with("wasi:cli/run@0.2."))?;
    let interface = linked.component().get_export_index(None, &name)?;
    linked.component().get_export_index(Some(&interface), "run")
}

/// What a program is started with for one run.
pub(super) fn process(
    input: &Input,
    arguments: &Params,
    seed: u64,
    limits: &Limits,
) -> Result<Process, RunError> {
    // The file's own name would make fuel depend on where the file is kept.
    let name = "program".to_string();
    Ok(Process {
        arguments: [name].into_iter().chain(program::arguments(arguments)).collect(),
        environment: vec![(program::SEED, seed.to_string())],
        stdin: input.text()?,
        stdout: Some(Log::for_output(limits)),
    })
}

/// Runs the program to its end. All of it is charged, since it has no `load`.
pub(super) fn run(guest: &Guest, state: State) -> Result<Session, RunError> {
    let mut session = Session::new(guest, state)?;
    match &guest.linked {
        Linked::Module(linked) => {
            let instance =
                session.instantiate(async |store| linked.instantiate_async(store).await)?;
            start_charging(&mut session);
            session.call(async |store| {
                let start = instance.get_typed_func::<(), ()>(&mut *store, "_start")?;
                successful(start.call_async(store, ()).await)
            })?;
        }
        Linked::Component(linked) => {
            let instance =
                session.instantiate(async |store| linked.instantiate_async(store).await)?;
            start_charging(&mut session);
            session.call(async |store| {
                let entry = entry(guest).ok_or(I32Exit(1))?;
                let run = instance.get_typed_func::<(), (Result<(), ()>,)>(&mut *store, entry)?;
                let ended = run.call_async(store, ()).await;
                successful(ended.and_then(|(status,)| status.map_err(|()| I32Exit(1).into())))
            })?;
        }
    }
    Ok(session)
}

fn start_charging(session: &mut Session) {
    session.store.data_mut().watch.iter_mut().for_each(|watch| watch.start_charging(false));
}

fn successful(ended: Result<()>) -> Result<()> {
    ended.or_else(|error| match error.downcast_ref() {
        Some(I32Exit(0)) => Ok(()),
        _ => Err(error),
    })
}

/// What the program printed, as a `declared`.
pub(super) fn output(session: &Session, declared: &Type) -> Result<Value, RunError> {
    let printed = session.store.data().process.stdout.as_ref().map(Log::take).unwrap_or_default();
    program::output(&printed, declared).map_err(|fault| session.with_log(fault).into())
}
