//! Where a run spends its fuel, found by sampling the guest's stack. The samples are taken at set
//! amounts of fuel, so a profile repeats exactly.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wasmtime::{Result, StoreContextMut, WasmBacktrace};

use super::engine::BACKTRACE_FRAMES;
use super::state::{State, reading};
use super::trap::frame_name;
use crate::model::FuelProfile;

/// The mean gap between samples is this much fuel, or that share of the fuel so far if it is more.
const LEAST_GAP: u64 = 100;
const GAP_SHARE: u64 = 4000;

/// New stacks beyond this many bytes of names are counted together.
const NAME_BYTES: usize = 64 << 20;

/// The samples of one run. They outlive its instance, which a fault destroys.
#[derive(Clone)]
pub(super) struct Profiler(Arc<Mutex<Samples>>);

struct Samples {
    /// Whether the guest has a `load` before its run.
    loads: bool,
    random: ChaCha8Rng,
    sampled_at: u64,
    /// The fuel from the last sample to the next.
    gap: u64,
    name_bytes: usize,
    stacks: FuelProfile,
}

impl Profiler {
    /// A profiler for the run that has this `seed`. `loads` says whether a `load` comes first.
    pub(super) fn new(loads: bool, seed: u64) -> Self {
        Self(Arc::new(Mutex::new(Samples {
            loads,
            random: ChaCha8Rng::seed_from_u64(seed),
            sampled_at: 0,
            gap: 0,
            name_bytes: 0,
            stacks: FuelProfile::new(),
        })))
    }

    /// The profile so far.
    pub(super) fn finish(self) -> FuelProfile {
        mem::take(&mut self.samples().stacks)
    }

    /// To be called whenever control passes to or from the guest, as it does when a slice of fuel
    /// ends. Takes a sample if one is due.
    pub(super) fn observe(&self, mut store: StoreContextMut<'_, State>) -> Result<()> {
        let mut samples = self.samples();
        let spent = reading(&store).fuel;
        let fuel = spent.saturating_sub(samples.sampled_at);
        if fuel < samples.gap {
            return Ok(());
        }
        if fuel > 0 {
            let stack = stack(&store, samples.loads);
            samples.add(stack, fuel);
        }
        // A fixed gap would fall into step with a loop, and see one part of it only.
        let mean = LEAST_GAP.max(spent / GAP_SHARE);
        (samples.sampled_at, samples.gap) = (spent, samples.random.random_range(1..2 * mean));
        store.fuel_async_yield_interval(Some(samples.gap))
    }

    fn samples(&self) -> MutexGuard<'_, Samples> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Samples {
    fn add(&mut self, mut stack: Vec<String>, fuel: u64) {
        if !self.stacks.contains_key(&stack) {
            self.name_bytes +=
                stack.iter().map(|name| name.len() + size_of::<String>()).sum::<usize>();
            if self.name_bytes > NAME_BYTES {
                stack.splice(1.., ["(other stacks)".into()]);
            }
        }
        *self.stacks.entry(stack).or_default() += fuel;
    }
}

fn stack(store: &StoreContextMut<'_, State>, loads: bool) -> Vec<String> {
    let meter = &store.data().meter;
    let mut stack: Vec<String> = match meter.open_phase_name() {
        _ if loads && !meter.follows_load() => vec!["load".into()],
        _ if meter.is_paused() => vec!["paused".into()],
        phase => ["run"].into_iter().chain(phase).map(String::from).collect(),
    };
    let backtrace = WasmBacktrace::capture(store);
    if backtrace.frames().len() >= BACKTRACE_FRAMES {
        stack.push("(outer frames)".into());
    }
    stack.extend(backtrace.frames().iter().rev().map(frame_name));
    stack
}
