//! Driving a call into a guest on the caller's own thread, up to a deadline.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::Instant;

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

thread_local! {
    static WAKER: Waker = Arc::new(Unpark(thread::current())).into();
}

/// The result of `work`, unless the `deadline` passes first. The thread sleeps while `work` waits
/// for a file.
pub(super) fn drive<T>(
    work: impl Future<Output = T>,
    deadline: impl Fn() -> Option<Instant>,
) -> Option<T> {
    // If the caller is a task of tokio, that task's budget must not hold this work up.
    let mut work = pin!(tokio::task::coop::unconstrained(work));
    WAKER.with(|waker| {
        loop {
            if let Poll::Ready(done) = work.as_mut().poll(&mut Context::from_waker(waker)) {
                return Some(done);
            }
            match deadline() {
                Some(deadline) => {
                    thread::park_timeout(deadline.checked_duration_since(Instant::now())?)
                }
                None => thread::park(),
            }
        }
    })
}

pub(super) fn passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() > deadline)
}
