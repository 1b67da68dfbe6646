//! The `axprof-host` command.

fn main() -> std::process::ExitCode {
    axprof_host::cli::main()
}
