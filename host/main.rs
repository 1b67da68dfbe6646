//! The `axprof-host` command.

/// The system's allocator hands large inputs back to the kernel after each run, and faulting them in
/// again takes a third of a check on a million numbers.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    axprof_host::internal::main()
}
