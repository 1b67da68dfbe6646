//! The limits on a guest that reads a folder granted with `--dir`.
#![cfg(unix)]

use std::process::Command;

use crate::support::{Folder, Outcome, program};

/// Opens `data.txt` in the granted folder for reading, and exits with 9 if it cannot.
const OPEN: &str = "(if (call $path_open (i32.const 3) (i32.const 1) (i32.const 1030) (i32.const 8)
    (i32.const 0) (i64.const 2) (i64.const 0) (i32.const 0) (i32.const 16))
    (then (call $proc_exit (i32.const 9))))";

fn folder_with(main: &str) -> Folder {
    let folder = Folder::new();
    let main = format!("{main} (call $print (i32.const 1024) (i32.const 1))");
    folder.write("guest.wasm", program(&main)).write("granted/other.txt", "");
    folder.write("guest.axspec", "Output real; ACC Output == 7;");
    folder
}

fn fault_kind(outcome: Outcome) -> String {
    outcome.exits(1).json()["checks"][0]["failed_run"]["fault"]["kind"].as_str().unwrap().into()
}

#[test]
fn the_timeout_ends_a_run_that_waits_on_a_named_pipe() {
    let folder = folder_with(OPEN);
    assert!(
        Command::new("mkfifo").arg(folder.path("granted/data.txt")).status().unwrap().success()
    );
    let outcome = folder.run("run guest.wasm --dir granted --timeout 0.3 --json -");
    assert_eq!(fault_kind(outcome), "timeout");
}
