//! What the machine allows this process, and which errors are the machine's.

use std::io;

use wasmtime::{OutOfMemory, PoolConcurrencyLimitError, WasmtimeBug};

/// Whether `error` came from the system or from wasmtime itself. WASI gives a guest an error code
/// where the system refuses its request, so a guest cannot cause one of these.
pub(super) fn blames_host(error: &wasmtime::Error) -> bool {
    error.is::<OutOfMemory>()
        || error.chain().any(|cause| {
            cause.is::<io::Error>()
                || cause.is::<rustix::io::Errno>()
                || cause.is::<PoolConcurrencyLimitError>()
                || cause.is::<WasmtimeBug>()
        })
}

/// Whether the process has a limit on its address space, as `ulimit -v` sets.
#[cfg(unix)]
pub(super) fn limits_address_space() -> bool {
    use rustix::process::{Resource, getrlimit};
    getrlimit(Resource::As).current.is_some()
}

#[cfg(not(unix))]
pub(super) fn limits_address_space() -> bool {
    false
}

/// Sets one of this process's limits. It takes no lock and allocates nothing.
///
/// macOS refuses a limit on data that is under the address space which the process already has, and a new
/// process there has hundreds of gigabytes. It then goes without that limit.
#[cfg(unix)]
pub(crate) fn set_limit(
    resource: rustix::process::Resource,
    limit: rustix::process::Rlimit,
) -> rustix::io::Result<()> {
    let may_be_refused = cfg!(target_os = "macos") && resource == rustix::process::Resource::Data;
    match rustix::process::setrlimit(resource, limit) {
        Err(rustix::io::Errno::INVAL) if may_be_refused => Ok(()),
        set => set,
    }
}

/// Raises the limit on open files to `wanted` if it can, and returns how many are then allowed.
#[cfg(unix)]
pub(super) fn allow_descriptors(wanted: usize) -> usize {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let Some(current) = current else { return wanted };
    let raised = maximum.unwrap_or(u64::MAX).min(wanted as u64).max(current);
    let set = setrlimit(Resource::Nofile, Rlimit { current: Some(raised), maximum });
    usize::try_from(set.map_or(current, |()| raised)).unwrap_or(wanted)
}

#[cfg(not(unix))]
pub(super) fn allow_descriptors(wanted: usize) -> usize {
    wanted
}

/// Whether wasmtime maps a guest's initial memory, and does not copy it. That takes a `memfd`.
#[cfg(target_os = "linux")]
pub(super) fn maps_images() -> bool {
    use rustix::fs::{MemfdFlags, memfd_create};
    memfd_create("probe", MemfdFlags::CLOEXEC).err() != Some(rustix::io::Errno::NOSYS)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn maps_images() -> bool {
    false
}
