//! What a component may import: WASI 0.2 with a virtual clock, the meter, the log and a script's modules.

use wasmtime::component::{HasSelf, Linker, Resource};
use wasmtime::{Engine, Result, StoreContextMut};
use wasmtime_wasi::p2::bindings::clocks::monotonic_clock;
use wasmtime_wasi::p2::{DynPollable, subscribe};

use super::bindings::interface;
use super::clock::{TICK_NANOSECONDS, Timer};
use super::meter::{Meter, Reading};
use super::modules;
use super::state::{State, reading};
use crate::model::Fault;

pub(super) fn linker(engine: &Engine) -> Result<Linker<State>> {
    let mut linker = Linker::new(engine);
    wasmtime_wasi::p2::add_to_linker_async(&mut linker)?;
    // Timers on wasmtime's own monotonic clock take real time.
    linker.allow_shadowing(true);
    monotonic_clock::add_to_linker::<State, HasSelf<State>>(&mut linker, |state| state)?;

    let mut meter = linker.instance(&interface("meter"))?;
    meter.func_wrap("phase", |store, (name,): (String,)| {
        metered(store, |m, at| m.phase(at, &name))
    })?;
    meter.func_wrap("pause", |store, (): ()| metered(store, |m, at| m.set_paused(at, true)))?;
    meter.func_wrap("resume", |store, (): ()| metered(store, |m, at| m.set_paused(at, false)))?;
    meter.func_wrap("heap", |store, (peak,): (u64,)| metered(store, |m, at| m.heap(at, peak)))?;

    linker.instance(&interface("log"))?.func_wrap("write", |store, (text,): (String,)| {
        Ok(store.data().log.append((text + "\n").as_bytes())?)
    })?;
    modules::add_to_linker(&mut linker, |state| state.modules.as_ref())?;
    Ok(linker)
}

fn metered(
    mut store: StoreContextMut<'_, State>,
    update: impl FnOnce(&mut Meter, Reading) -> Result<(), Fault>,
) -> Result<()> {
    let now = reading(&store);
    let state = store.data_mut();
    state.mark();
    update(&mut state.meter, now)?;
    state.watch.iter().for_each(|watch| watch.follow(&state.meter));
    Ok(())
}

impl monotonic_clock::Host for State {
    fn now(&mut self) -> Result<u64> {
        Ok(self.wasi().clock.read())
    }

    fn resolution(&mut self) -> Result<u64> {
        Ok(TICK_NANOSECONDS)
    }

    fn subscribe_instant(&mut self, until: u64) -> Result<Resource<DynPollable>> {
        self.sleep()?;
        let wasi = self.wasi();
        let timer = wasi.table.push(Timer { clock: wasi.clock.clone(), until })?;
        subscribe(&mut wasi.table, timer)
    }

    fn subscribe_duration(&mut self, nanoseconds: u64) -> Result<Resource<DynPollable>> {
        let until = self.wasi().clock.read().saturating_add(nanoseconds);
        self.subscribe_instant(until)
    }
}
