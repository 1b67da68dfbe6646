//! The `axprof-host` command.

fn main() -> std::process::ExitCode {
    axprof_host::internal::main()
}
