//! The multi-hash profiler, against its baseline and on a user's traces.

use serde_json::{Value as Json, json};

use crate::support::{Folder, run};

/// The candidates of `trace`, with intervals of four events and a threshold of two.
fn candidates(trace: &str, options: &str) -> Json {
    let folder = Folder::new();
    folder.write("trace.txt", trace);
    let setting = "--param interval=4 --param threshold=50";
    let arguments = format!("exec multi-hash --input trace.txt {setting} {options} --json -");
    folder.run(&arguments).exits(0).json()["output"]["candidates"].take()
}

#[test]
fn a_plain_single_hash_fails_under_pressure() {
    run("run multi-hash --param tables=1 --param retaining=false --claim mean_error")
        .exits(1)
        .says("counters = 512");
}

#[test]
fn tuples_that_differ_in_the_last_of_64_bits_stay_apart() {
    let trace = "0x10 0xffffffffffffffff\n16 18446744073709551615\n\
                 16 18446744073709551614\n0x10 0xffffffffffffffff\n";
    assert_eq!(candidates(trace, ""), json!([[0, 16, u64::MAX, 3]]));
}

#[test]
fn a_lackey_trace_gives_edges_or_loads() {
    let trace = "I  00000100,4\n L 00000800,8\nI  00000104,2\n".repeat(5);
    assert_eq!(candidates(&trace, "--format lackey-edges"), json!([[0, 0x104, 0x100, 4]]));
    assert_eq!(candidates(&trace, "--format lackey-loads"), json!([[0, 0x100, 0x800, 4]]));
}

#[test]
fn a_trace_shorter_than_an_interval_says_what_to_change() {
    let folder = Folder::new();
    folder.write("trace.txt", "1 2\n3 4\n5 6\n");
    folder.run("exec multi-hash --input trace.txt").exits(1).says("lower `interval`");
}
