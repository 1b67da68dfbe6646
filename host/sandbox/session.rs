//! One fresh instance, and calls into it under the limits.

use std::time::Instant;

use wasmtime::component::Instance;
use wasmtime::{CallHook, Result, Store};

use super::descriptors::Holder;
use super::executor::{drive, passed};
use super::guest::{Guest, Linked};
use super::state::{State, reading};
use super::trap;
use super::wasi::WasiBuilder;
use super::watch::Watch;
use crate::model::{Fault, FaultKind, Limits, RunError};

/// The guest hands control back after this much fuel, a few milliseconds, so that the host can
/// look at the wall clock. That needs no timer thread and adds no check to the guest's loops.
const FUEL_PER_SLICE: u64 = 10_000_000;

pub(super) struct Session {
    pub store: Store<State>,
}

impl Session {
    /// Instantiates `guest` and finds its exports with `bind`.
    pub(super) fn start<T>(
        guest: &Guest,
        limits: Limits,
        seed: u64,
        bind: impl FnOnce(&mut Store<State>, &Instance) -> Result<T>,
    ) -> Result<(Self, T), RunError> {
        Self::start_in(guest, State::new(limits, seed), bind)
    }

    /// Like [`Self::start`], in a state that is already made.
    pub(super) fn start_in<T>(
        guest: &Guest,
        state: State,
        bind: impl FnOnce(&mut Store<State>, &Instance) -> Result<T>,
    ) -> Result<(Self, T), RunError> {
        let Linked::Component(linked) = &guest.linked else {
            return Err(RunError::Host("a core module was taken for a component".into()));
        };
        let mut session = Self::new(guest, state)?;
        let exports = session.instantiate(async |store| {
            let instance = linked.instantiate_async(&mut *store).await?;
            bind(store, &instance)
        })?;
        Ok((session, exports))
    }

    /// A store for `guest` that has no instance yet.
    pub(super) fn new(guest: &Guest, state: State) -> Result<Self, RunError> {
        let limits = state.limits;
        Self::try_new(guest, state).map_err(|error| trap::sort(&error, &limits))
    }

    fn try_new(guest: &Guest, mut state: State) -> Result<Self> {
        let (limits, folders) = (state.limits, &guest.runtime.settings.folders);
        if let Some(allowance) = guest.runtime.descriptors.filter(|_| guest.uses_wasi) {
            state.holder = Some(Holder::new(allowance));
            let wasi = WasiBuilder::new(state.seed, &state.log, &state.process);
            let wasi = wasi.grant(folders, allowance.most)?;
            match guest.linked {
                Linked::Component(_) => state.wasi = Some(wasi.build()),
                Linked::Module(_) => state.preview1 = Some(wasi.build_preview1()),
            }
        }
        let mut store = Store::new(&guest.runtime.engine, state);
        store.limiter(|state| &mut state.allocations);
        store.set_hostcall_fuel(usize::try_from(limits.output_bytes).unwrap_or(usize::MAX));
        store.fuel_async_yield_interval(Some(FUEL_PER_SLICE))?;
        let profiler = guest.profiler.clone();
        store.call_hook(move |mut store, hook| {
            let state = store.data_mut();
            if matches!(hook, CallHook::CallingHost) {
                state.make_room_for_files();
            }
            // Time in the host burns no fuel, so the clock is also checked on each return from it.
            if hook.exiting_host() && passed(state.deadline()()) {
                return Err(Fault::timeout(&state.limits).into());
            }
            profiler.as_ref().map_or(Ok(()), |profiler| profiler.observe(store))
        });
        let mut session = Self { store };
        session.renew()?;
        session.store.set_fuel(limits.fuel.saturating_add(guest.image_fuel))?;
        Ok(session)
    }

    /// The fuel that it takes to make an instance of `guest`, if that ends well.
    pub(super) fn fuel_to_start(guest: &Guest) -> Result<u64, RunError> {
        let limits = guest.runtime.settings.limits.for_tools();
        let mut session = Self::new(guest, State::new(limits, 0))?;
        session.instantiate(async |store| match &guest.linked {
            Linked::Component(linked) => linked.instantiate_async(store).await.map(drop),
            Linked::Module(linked) => linked.instantiate_async(store).await.map(drop),
        })?;
        Ok(reading(&session.store).fuel)
    }

    /// Gives the instance its whole allowance of fuel and time.
    pub(super) fn renew(&mut self) -> Result<()> {
        let state = self.store.data_mut();
        state.deadline = Instant::now().checked_add(state.limits.timeout);
        let fuel = state.limits.fuel;
        self.store.set_fuel(fuel)
    }

    /// Drives `work` on this thread until it ends or the deadline passes.
    pub(super) fn call<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Store<State>) -> Result<T>,
    ) -> Result<T, RunError> {
        let (limits, deadline) = (self.store.data().limits, self.store.data().deadline());
        let outcome = match drive(work(&mut self.store), deadline) {
            Some(done) => done.map_err(|error| {
                let handles = self.store.data().holder.as_ref().map(|it| it.allowance.most);
                trap::lack_of_descriptors(&error, handles)
                    .unwrap_or_else(|| trap::sort(&error, &limits))
            }),
            None => Err(Fault::timeout(&limits).into()),
        };
        // Wasmtime turns some failures to allocate into what looks like the guest's own.
        if let Some(cause) = self.store.data().allocation_failure() {
            return Err(trap::lack_of_memory(&cause));
        }
        outcome.map_err(|error| error.map_fault(|fault| self.with_log(fault)))
    }

    /// Like [`Self::call`], for the `work` that makes the instance.
    pub(super) fn instantiate<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Store<State>) -> Result<T>,
    ) -> Result<T, RunError> {
        let Some(memories) = self.store.data().watch.as_ref().map(Watch::memories) else {
            return self.call(work);
        };
        let instance = memories.adopt(|| self.call(work))?;
        self.store.data_mut().watch.iter_mut().for_each(Watch::begin);
        Ok(instance)
    }

    /// Like [`Self::call`], for an export that may return an error of its own.
    pub(super) fn try_call<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Store<State>) -> Result<Result<T, String>>,
    ) -> Result<T, RunError> {
        self.call(work)?.map_err(|message| {
            self.with_log(Fault::new(FaultKind::Error, format!("returned an error: {message}")))
                .into()
        })
    }

    pub(super) fn with_log(&self, mut fault: Fault) -> Fault {
        // The functions of an interpreter say nothing of its script.
        if self.store.data().modules.is_some() {
            fault.backtrace.clear();
        }
        self.store.data().log.explain(fault)
    }
}
