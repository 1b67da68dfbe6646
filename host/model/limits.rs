//! The limits that a user can set on a run.

use std::time::Duration;

/// The adjustable limits on one run, which takes in the instance's start, `load` and `run`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Fuel, at about one unit per instruction. The default, 50 billion, lasts some ten seconds.
    pub fuel: u64,
    /// Bytes of linear memory and of the GC heap, the input included. The default is 1 GiB.
    pub memory_bytes: u64,
    /// Bytes that one result may take in the host. The default is 256 MiB.
    pub output_bytes: u64,
    /// Wall time. The default, 60 s, is for what fuel does not bound: time spent in the host.
    pub timeout: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            fuel: 50_000_000_000,
            memory_bytes: 1 << 30,
            output_bytes: 256 << 20,
            timeout: Duration::from_secs(60),
        }
    }
}

impl Limits {
    /// The size of the largest guest that is loaded.
    pub const GUEST_BYTES: u64 = 256 << 20;
}
