//! What the host keeps for one instance.

use std::sync::Arc;
use std::time::Instant;

use wasmtime::AsContext;
use wasmtime_wasi::p1::WasiP1Ctx;
use wasmtime_wasi::{WasiCtxView, WasiView};

use super::clock::Clock;
use super::descriptors::{Holder, Waited};
use super::limits::{Allocations, SLEEPS};
use super::log::Log;
use super::meter::{Meter, Reading};
use super::modules::Modules;
use super::wasi::{Process, Wasi, WasiBuilder};
use super::watch::Watch;
use crate::model::{Fault, FaultKind, Limits};

pub(super) struct State {
    pub limits: Limits,
    /// `None` when the timeout is too far off to represent.
    pub deadline: Option<Instant>,
    /// When the instance was made, and later when its `load` ended.
    pub started: Instant,
    pub allocations: Allocations,
    pub meter: Meter,
    pub log: Log,
    pub seed: u64,
    sleeps: u32,
    pub process: Process,
    /// Set if the guest is an interpreter with a script.
    pub modules: Option<Arc<dyn Modules>>,
    /// Set in a run of an instrumented guest.
    pub watch: Option<Watch>,
    /// Made at the first WASI call, so that a guest that makes none does not pay for it.
    pub wasi: Option<Box<Wasi>>,
    /// In place of `wasi`, for a core module.
    pub preview1: Option<Box<(WasiP1Ctx, Clock)>>,
    /// Set if the guest can open files. It comes last, so that they are closed before it is dropped.
    pub holder: Option<Holder>,
}

impl State {
    pub(super) fn new(limits: Limits, seed: u64) -> Self {
        Self {
            limits,
            deadline: None,
            started: Instant::now(),
            allocations: Allocations::new(&limits),
            meter: Meter::default(),
            log: Log::default(),
            seed,
            sleeps: 0,
            process: Process::default(),
            modules: None,
            watch: None,
            wasi: None,
            preview1: None,
            holder: None,
        }
    }

    /// Counts a sleep. One takes neither fuel nor time, so a loop of them would run for very long.
    pub(super) fn sleep(&mut self) -> Result<(), Fault> {
        self.sleeps += 1;
        if self.sleeps > SLEEPS {
            return Err(Fault::new(FaultKind::Sleep, format!("slept more than {SLEEPS} times")));
        }
        Ok(())
    }

    /// Waits, if it must, until the guest can open more files.
    pub(super) fn make_room_for_files(&mut self) {
        let Self { holder: Some(holder), wasi, preview1, .. } = self else { return };
        holder.make_room(|| match (wasi, preview1) {
            (Some(wasi), _) => wasi.table.iter_mut().count(),
            (_, Some(preview1)) => preview1.0.ctx().table.iter_mut().count(),
            (None, None) => 0,
        });
    }

    /// A way to tell the deadline, which a wait for files puts off.
    pub(super) fn deadline(&self) -> impl Fn() -> Option<Instant> + use<> {
        let (deadline, waited) = (self.deadline, self.holder.as_ref().map(|it| it.waited.clone()));
        move || deadline?.checked_add(waited.as_ref().map(Waited::get).unwrap_or_default())
    }

    /// Why the machine did not give the instance memory that is within its limits, if that happened.
    pub(super) fn allocation_failure(&self) -> Option<String> {
        self.allocations.failure.clone().or_else(|| self.watch.as_ref()?.memories().failure())
    }

    pub(super) fn wasi(&mut self) -> &mut Wasi {
        let Self { wasi, seed, log, process, .. } = self;
        wasi.get_or_insert_with(|| WasiBuilder::new(*seed, log, process).build())
    }

    pub(super) fn preview1(&mut self) -> &mut (WasiP1Ctx, Clock) {
        let Self { preview1, seed, log, process, .. } = self;
        preview1.get_or_insert_with(|| WasiBuilder::new(*seed, log, process).build_preview1())
    }

    /// Books what was written since the last mark as the meter now stands.
    pub(super) fn mark(&mut self) {
        if let Some(watch) = &mut self.watch {
            watch.mark(&self.meter);
        }
    }
}

impl WasiView for State {
    fn ctx(&mut self) -> WasiCtxView<'_> {
        let Wasi { context, table, .. } = self.wasi();
        WasiCtxView { ctx: context, table }
    }
}

pub(super) fn reading(store: impl AsContext<Data = State>) -> Reading {
    let store = store.as_context();
    let State { limits, allocations, .. } = store.data();
    let fuel = limits.fuel.saturating_sub(store.get_fuel().unwrap_or(0));
    Reading { fuel, memory_bytes: allocations.memory_bytes() }
}
