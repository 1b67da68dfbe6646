//! The `axprof-host` command.

fn main() {}
