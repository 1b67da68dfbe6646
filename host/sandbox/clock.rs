//! Virtual time: it starts where the seed says, and passes only when the guest looks or sleeps.

use std::future::poll_fn;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::Poll;
use std::time::Duration;

use wasmtime_wasi::p2::Pollable;
use wasmtime_wasi::{HostMonotonicClock, HostWallClock};

/// Each reading moves the clock by this much, so that a loop that waits on it ends.
pub(super) const TICK_NANOSECONDS: u64 = 1000;

/// Clocks start within 10^9 s after this, so that seconds since 1970 fit a 32-bit `time_t`.
const EARLIEST_NANOSECONDS: u64 = 1_000_000_000_000_000_000;

/// Nanoseconds since 1970, for both of WASI's clocks. Clones share the time.
#[derive(Debug, Clone)]
pub(super) struct Clock(Arc<Time>);

/// Only the thread that drives the instance uses it.
#[derive(Debug, Default)]
struct Time {
    now: AtomicU64,
    /// How many timers the guest is waiting on, and the first of their deadlines.
    waiting: AtomicU64,
    first_deadline: AtomicU64,
}

impl Clock {
    pub(super) fn new(random: u64) -> Self {
        let now = AtomicU64::new(EARLIEST_NANOSECONDS + random % EARLIEST_NANOSECONDS);
        Self(Arc::new(Time { now, ..Time::default() }))
    }

    pub(super) fn read(&self) -> u64 {
        let now = self.0.now.load(Relaxed);
        self.0.now.store(now.saturating_add(TICK_NANOSECONDS), Relaxed);
        now
    }

    pub(super) fn advance_to(&self, time: u64) {
        self.0.now.fetch_max(time, Relaxed);
    }

    fn is_past(&self, time: u64) -> bool {
        self.0.now.load(Relaxed) >= time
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

/// A timer of WASI 0.2. To ask whether it is due is to read the clock. Only a guest that waits, with
/// nothing else ready, moves the clock, and only to the first of the timers that it waits on.
pub(super) struct Timer {
    pub clock: Clock,
    pub until: u64,
}

#[async_trait::async_trait]
impl Pollable for Timer {
    async fn ready(&mut self) {
        let Self { clock, until } = self;
        if clock.is_past(*until) {
            return;
        }
        clock.read();
        // Wasmtime polls each future once to ask, and goes on polling them only to wait.
        let (wait, mut asked) = (Wait::join(clock, *until), false);
        poll_fn(|context| {
            if mem::replace(&mut asked, true) {
                clock.advance_to(wait.first());
                if clock.is_past(*until) {
                    return Poll::Ready(());
                }
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
}

/// One timer's part in a wait. The first deadline stands until every timer has left.
struct Wait<'a>(&'a Time);

impl<'a> Wait<'a> {
    fn join(Clock(time): &'a Clock, until: u64) -> Self {
        if time.waiting.fetch_add(1, Relaxed) == 0 {
            time.first_deadline.store(until, Relaxed);
        }
        time.first_deadline.fetch_min(until, Relaxed);
        Self(time)
    }

    fn first(&self) -> u64 {
        self.0.first_deadline.load(Relaxed)
    }
}

impl Drop for Wait<'_> {
    fn drop(&mut self) {
        self.0.waiting.fetch_sub(1, Relaxed);
    }
}
