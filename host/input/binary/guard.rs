//! Keeps a damaged file from ending the program through the crate that reads it.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

/// The result of `work`, unless it panics, as the crates for these formats do on some damaged files. Such a panic
/// prints nothing.
pub(super) fn without_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_EXPECTED.get() {
                usual(info);
            }
        }));
    });
    IS_EXPECTED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_EXPECTED.set(false);
    outcome.ok()
}

/// Like [`without_panic`], on a stack of this many `bytes`. There is no result if that cannot be had.
pub(super) fn on_stack<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> Option<T> {
    thread::scope(|scope| {
        let started =
            thread::Builder::new().stack_size(bytes).spawn_scoped(scope, || without_panic(work));
        started.ok()?.join().ok()?
    })
}
