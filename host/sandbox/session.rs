//! One fresh instance, and calls into it under the limits.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Instant;

use wasmtime::component::Instance;
use wasmtime::{Result, Store};

use super::state::State;
use super::wasi::WasiBuilder;
use super::{Fault, FaultKind, Guest, Limits};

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
    ) -> Result<(Self, T), Fault> {
        let mut session =
            Self::new(guest, limits, seed).map_err(|e| Fault::from_error(&e, &limits))?;
        let exports = session.call(async |store| {
            let instance = guest.linked.instantiate_async(&mut *store).await?;
            bind(store, &instance)
        })?;
        Ok((session, exports))
    }

    fn new(guest: &Guest, limits: Limits, seed: u64) -> Result<Self> {
        let mut state = State::new(limits, seed);
        let folders = &guest.runtime.settings.folders;
        if guest.uses_wasi && !folders.is_empty() {
            state.wasi = Some(WasiBuilder::new(seed, &state.log).grant(folders)?.build());
        }
        let mut store = Store::new(&guest.runtime.engine, state);
        store.limiter(|state| &mut state.growth);
        store.set_hostcall_fuel(usize::try_from(limits.output_bytes).unwrap_or(usize::MAX));
        store.fuel_async_yield_interval(Some(FUEL_PER_SLICE))?;
        // Time in the host burns no fuel, so the clock is also checked on each return from it.
        store.call_hook(|store, hook| match store.data() {
            state if hook.exiting_host() && passed(state.deadline) => {
                Err(Fault::timeout(&state.limits).into())
            }
            _ => Ok(()),
        });
        let mut session = Self { store };
        session.renew()?;
        Ok(session)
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
    ) -> Result<T, Fault> {
        let State { limits, deadline, .. } = *self.store.data();
        let outcome = {
            let mut work = pin!(work(&mut self.store));
            loop {
                match work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                    Poll::Ready(done) => break done.map_err(|e| Fault::from_error(&e, &limits)),
                    Poll::Pending if passed(deadline) => break Err(Fault::timeout(&limits)),
                    Poll::Pending => {}
                }
            }
        };
        outcome.map_err(|fault| self.with_log(fault))
    }

    /// Like [`Self::call`], for an export that may return an error of its own.
    pub(super) fn try_call<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Store<State>) -> Result<Result<T, String>>,
    ) -> Result<T, Fault> {
        self.call(work)?.map_err(|message| {
            self.with_log(Fault::new(FaultKind::Error, format!("returned an error: {message}")))
        })
    }

    fn with_log(&self, fault: Fault) -> Fault {
        Fault { log: self.store.data().log.tail(), ..fault }
    }
}

fn passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() > deadline)
}
