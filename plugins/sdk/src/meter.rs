//! Tells the host which work is the algorithm's. Natively, and outside a run, it does nothing.

use std::cell::Cell;

use crate::export::bindings::meter as host;
use crate::heap;

thread_local! {
    /// True only inside a plugin's function, and so never natively.
    static IN_RUN: Cell<bool> = const { Cell::new(false) };
}

/// Ends the open phase and charges what follows to `name`, for claims such as `TIME query: k;`.
///
/// A phase may be entered again. Its memory includes what earlier phases still hold.
pub fn phase(name: &str) {
    if IN_RUN.get() {
        report_heap();
        host::phase(name);
    }
}

/// Runs `work` without charging its time or what it allocates, even if that is kept.
///
/// It is for work that is not the algorithm's, such as collecting answers for the spec to read.
/// Grading charges it all the same.
pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    let outermost = heap::is_charging();
    if outermost {
        set_running(false);
    }
    let result = work();
    if outermost {
        set_running(true);
    }
    result
}

/// Stops the meter, which is running when the host calls `run`, until [`metered`].
pub(crate) fn begin_run() {
    IN_RUN.set(cfg!(target_arch = "wasm32"));
    set_running(false);
}

/// Charges `algorithm`, and nothing after it.
pub fn metered<T>(algorithm: impl FnOnce() -> T) -> T {
    set_running(true);
    let result = apart(algorithm);
    set_running(false);
    if IN_RUN.replace(false) {
        report_heap();
    }
    result
}

/// Keeps the optimizer from moving the algorithm's work out from between the meter's calls.
#[inline(never)]
fn apart<T>(algorithm: impl FnOnce() -> T) -> T {
    std::hint::black_box(std::hint::black_box(algorithm)())
}

fn set_running(running: bool) {
    heap::set_charging(running);
    match (IN_RUN.get(), running) {
        (true, true) => host::resume(),
        (true, false) => host::pause(),
        (false, _) => {}
    }
}

fn report_heap() {
    if heap::COUNTED {
        host::heap(heap::take_peak() as u64);
    }
}
