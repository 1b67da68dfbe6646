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

/// Opens the file so many times, and closes none.
fn opening(times: u32) -> Folder {
    let folder = folder_with(&format!(
        "(loop $again {OPEN}
           (br_if $again (i32.lt_u (local.tee $count (i32.add (local.get $count) (i32.const 1))) (i32.const {times}))))"
    ));
    folder.write("granted/data.txt", "data");
    folder
}

#[test]
fn a_preview_1_program_is_held_to_the_limit_on_handles() {
    let outcome = opening(20_000).run("run guest.wasm --dir granted --json -");
    let allowed = rustix::process::getrlimit(rustix::process::Resource::Nofile).maximum;
    if allowed.is_none_or(|allowed| allowed >= 19_000) {
        assert_eq!(fault_kind(outcome), "handles");
    } else {
        outcome.says("handles");
    }
}

#[test]
fn one_run_cannot_take_the_descriptors_of_another() {
    // Three such runs at once would pass the machine's limit.
    opening(220).run_limited("-n 512", "run guest.wasm --dir granted --jobs 4 --effect 1").exits(0);
}

#[test]
fn a_machine_with_too_few_descriptors_gives_no_verdict() {
    let outcome = opening(600).run_limited("-n 512", "run guest.wasm --dir granted");
    outcome.exits(2).says("the host failed").says("ulimit -n");
}
