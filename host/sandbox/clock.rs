//! Virtual time: it starts where the seed says, and passes only when the guest looks or sleeps.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use wasmtime::Result;
use wasmtime::component::{HasSelf, Linker, Resource};
use wasmtime_wasi::p2::bindings::clocks::monotonic_clock;
use wasmtime_wasi::p2::{DynPollable, Pollable, subscribe};
use wasmtime_wasi::{HostMonotonicClock, HostWallClock};

use super::state::State;

/// Each reading moves the clock by this much, so that a loop that waits on it ends.
const TICK_NANOSECONDS: u64 = 1000;

/// Clocks start within 10^9 s after this, so that seconds since 1970 fit a 32-bit `time_t`.
const EARLIEST_NANOSECONDS: u64 = 1_000_000_000_000_000_000;

/// Nanoseconds since 1970, for both of WASI's clocks. Clones share the time.
#[derive(Debug, Clone)]
pub(super) struct Clock(Arc<AtomicU64>);

impl Clock {
    pub(super) fn new(random: u64) -> Self {
        Self(Arc::new(AtomicU64::new(EARLIEST_NANOSECONDS + random % EARLIEST_NANOSECONDS)))
    }

    pub(super) fn read(&self) -> u64 {
        let now = self.0.load(Relaxed);
        self.0.store(now.saturating_add(TICK_NANOSECONDS), Relaxed);
        now
    }

    pub(super) fn advance_to(&self, time: u64) {
        self.0.fetch_max(time, Relaxed);
    }
}

impl HostWallClock for Clock {
    fn resolution(&self) -> Duration {
        Duration::from_nanos(TICK_NANOSECONDS)
    }

    fn now(&self) -> Duration {
        Duration::from_nanos(self.read())
    }
}

impl HostMonotonicClock for Clock {
    fn resolution(&self) -> u64 {
        TICK_NANOSECONDS
    }

    fn now(&self) -> u64 {
        self.read()
    }
}

/// A sleep that ends at once, by moving the clock to its end.
struct Sleep {
    clock: Clock,
    until: u64,
}

#[async_trait::async_trait]
impl Pollable for Sleep {
    async fn ready(&mut self) {
        self.clock.advance_to(self.until);
    }
}

/// Replaces wasmtime's monotonic clock, whose sleeps take real time.
pub(super) fn add_to_linker(linker: &mut Linker<State>) -> Result<()> {
    monotonic_clock::add_to_linker::<State, HasSelf<State>>(linker, |state| state)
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
        let sleep = wasi.table.push(Sleep { clock: wasi.clock.clone(), until })?;
        subscribe(&mut wasi.table, sleep)
    }

    fn subscribe_duration(&mut self, nanoseconds: u64) -> Result<Resource<DynPollable>> {
        let until = self.wasi().clock.read().saturating_add(nanoseconds);
        self.subscribe_instant(until)
    }
}
