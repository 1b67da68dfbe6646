//! Virtual time: it starts where the seed says, and passes only when the guest looks or sleeps.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use wasmtime_wasi::p2::Pollable;
use wasmtime_wasi::{HostMonotonicClock, HostWallClock};

/// Each reading moves the clock by this much, so that a loop that waits on it ends.
pub(super) const TICK_NANOSECONDS: u64 = 1000;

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
pub(super) struct Sleep {
    pub clock: Clock,
    pub until: u64,
}

#[async_trait::async_trait]
impl Pollable for Sleep {
    async fn ready(&mut self) {
        self.clock.advance_to(self.until);
    }
}
