//! The host's meter, and the count of the engine's live bytes that is reported to it.

use std::cell::Cell;
use std::ptr;

use rquickjs::allocator::{Allocator, RustAllocator};
use rquickjs::{Ctx, qjs};

use crate::bindings::axprof::plugin::meter;
use crate::bindings::wasi::cli::environment::get_environment;

/// While memory is measured, cycles are collected whenever the algorithm's bytes have risen by this
/// much and by a half. The engine's own rule counts the input too, so garbage would grow with it.
const GARBAGE_BYTES: isize = 4 << 10;

struct Meter {
    running: Cell<bool>,
    /// Set while memory is measured.
    runtime: Cell<*mut qjs::JSRuntime>,
    /// The bytes that were allocated less those that were freed, while the meter ran.
    live: Cell<isize>,
    peak: Cell<isize>,
    /// The least that was live since the last collection.
    floor: Cell<isize>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            running: Cell::new(false),
            runtime: Cell::new(ptr::null_mut()),
            live: Cell::new(0),
            peak: Cell::new(0),
            floor: Cell::new(0),
        }
    };
}

/// To be called as a run begins. Nothing is charged until [`resume`].
pub fn begin(ctx: &Ctx<'_>) {
    meter::pause();
    let environment = get_environment();
    let is_set = |wanted: &str| environment.iter().any(|(name, _)| name == wanted);
    // SAFETY: the context is alive.
    let runtime = unsafe { qjs::JS_GetRuntime(ctx.as_raw().as_ptr()) };
    if is_set("AXPROF_MEASURE_MEMORY") {
        ctx.run_gc();
        METER.with(|it| it.runtime.set(runtime));
    } else if is_set("AXPROF_COUNT_STEPS") {
        // SAFETY: as in `count`.
        unsafe { qjs::JS_SetGCThreshold(runtime, qjs::size_t::MAX) };
    }
}

pub fn resume() {
    METER.with(|it| it.running.set(true));
    meter::resume();
}

/// Returns whether the meter was running.
pub fn pause() -> bool {
    let was_running = METER.with(|it| it.running.replace(false));
    if was_running {
        meter::pause();
        report_heap();
    }
    was_running
}

pub fn phase(name: &str) {
    report_heap();
    meter::phase(name);
}

pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    let was_running = pause();
    let result = work();
    if was_running {
        resume();
    }
    result
}

fn report_heap() {
    METER.with(|it| {
        if !it.runtime.get().is_null() {
            meter::heap(it.peak.replace(it.live.get()).max(0) as u64);
        }
    });
}

fn count(change: impl FnOnce() -> isize) {
    METER.with(|it| {
        if it.runtime.get().is_null() || !it.running.get() {
            return;
        }
        // What was made off the meter may be freed on it, and that must not pay for later growth.
        let live = (it.live.get() + change()).max(0);
        it.live.set(live);
        it.peak.set(it.peak.get().max(live));
        let floor = it.floor.get().min(live);
        let is_due = live - floor > GARBAGE_BYTES + floor.max(0) / 2;
        it.floor.set(if is_due { live } else { floor });
        if is_due {
            // SAFETY: the runtime is never freed. This only sets a field, which the engine reads
            // before it next makes an object.
            unsafe { qjs::JS_SetGCThreshold(it.runtime.get(), 0) };
        }
    });
}

/// The size of a block of [`RustAllocator`], or 0 for null.
///
/// # Safety
/// `block` must be null or live.
unsafe fn size(block: *mut u8) -> isize {
    // SAFETY: the caller vouches for the block.
    if block.is_null() { 0 } else { unsafe { RustAllocator::usable_size(block) as isize } }
}

/// The engine's allocator.
pub struct Counting;

impl Counting {
    fn counted(block: *mut u8) -> *mut u8 {
        // SAFETY: the block has just been allocated.
        count(|| unsafe { size(block) });
        block
    }
}

// SAFETY: every block comes from `RustAllocator` and goes back to it.
unsafe impl Allocator for Counting {
    fn alloc(&mut self, bytes: usize) -> *mut u8 {
        Self::counted(RustAllocator.alloc(bytes))
    }

    fn calloc(&mut self, items: usize, bytes: usize) -> *mut u8 {
        Self::counted(RustAllocator.calloc(items, bytes))
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: the caller vouches for the block.
        unsafe {
            count(|| -size(block));
            RustAllocator.dealloc(block);
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, bytes: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the block, which is measured before it moves.
        unsafe {
            let (before, moved) = (size(block), RustAllocator.realloc(block, bytes));
            count(|| if moved.is_null() { 0 } else { size(moved) - before });
            moved
        }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: the caller vouches for the block.
        unsafe { size(block) as usize }
    }
}
