//! Isolation, metering and the limits.

use std::fs;

use crate::support::{Folder, Guest, Outcome, check};

const ANY_OUTPUT: &str = "Output real; ACC Output >= 0";

#[track_caller]
fn stopped_by(guest: &Guest, options: &str, kind: &str) {
    let report = check(guest, ANY_OUTPUT, options).exits(1).json();
    assert_eq!(
        report["checks"][0]["failed_run"]["fault"]["kind"], kind,
        "{}",
        report["checks"][0]["summary"]
    );
}

fn forever(step: &str) -> Guest {
    Guest::new(&format!("(loop $again {step} (br $again)) (f64.const 0)"))
}

#[test]
fn each_limit_stops_a_run_by_name() {
    stopped_by(&forever(""), "--max-fuel 1e6", "fuel");
    stopped_by(&forever(""), "--timeout 0.2", "timeout");
    stopped_by(&forever("(drop (memory.grow (i32.const 16)))"), "--max-memory 8MiB", "memory");
    stopped_by(&forever("(call $log (i32.const 0))").texts(&["again and again"]), "", "log");
    let phases = "(i64.store (i32.const 2052) (local.tee $i (i64.add (local.get $i) (i64.const 1)))) (call $phase (i32.const 0))";
    stopped_by(&forever(phases).texts(&["12345678"]), "", "meter");
    let growing = forever("(drop (table.grow $table (ref.null func) (i32.const 100000)))");
    stopped_by(&Guest { fields: "(table $table 1 funcref)".into(), ..growing }, "", "table");
    let recursive = Guest::new("(call $deeper) (f64.const 0)");
    stopped_by(&Guest { fields: "(func $deeper (call $deeper))".into(), ..recursive }, "", "stack");
}

#[test]
fn the_limits_cover_load() {
    stopped_by(
        &Guest { load: "(loop $again (br $again))".into(), ..Guest::coin(0.5) },
        "--max-fuel 1e6",
        "fuel",
    );
}

#[test]
fn a_small_memory_cannot_stand_for_a_huge_output() {
    // 512 nodes that each name the same megabyte as a list of reals.
    let body = "(drop (memory.grow (i32.const 16)))
        (loop $node
          (local.set $j (i64.add (i64.const 0x8000) (i64.mul (local.get $i) (i64.const 40))))
          (i32.store8 (i32.wrap_i64 (local.get $j)) (i32.const 5))
          (i32.store8 offset=8 (i32.wrap_i64 (local.get $j)) (i32.const 2))
          (i64.store offset=12 (i32.wrap_i64 (local.get $j)) (i64.const 0x20000_0001_0000))
          (br_if $node (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (i64.const 512))))
        (return (call $nodes (i32.const 512)))";
    stopped_by(&Guest::new(body), "", "output");
}

#[test]
fn a_trap_shows_the_log_and_the_backtrace() {
    let guest = Guest::new("(call $log (i32.const 0)) (call $divide) (f64.const 0)")
        .texts(&["about to divide"]);
    let fields = "(func $divide (drop (i32.div_u (i32.const 1) (i32.const 0))))".into();
    let folder = Folder::new();
    folder.write("guest.wasm", Guest { fields, ..guest }.build()).write("guest.axspec", ANY_OUTPUT);
    for command in ["run", "exec"] {
        let outcome = folder.run(&format!("{command} guest.wasm")).exits(1);
        outcome.says("integer divide by zero").says("about to divide").says("at divide");
    }
}

#[test]
fn what_a_guest_says_cannot_steer_the_terminal() {
    let guest = Guest::new("(call $log (i32.const 0)) (return (call $error (i32.const 0)))")
        .texts(&["\u{1b}[2J\u{9b}wiped"]);
    let folder = Folder::new();
    folder.write("guest.wasm", guest.build()).write("guest.axspec", ANY_OUTPUT);
    for command in ["run guest.wasm -v", "run guest.wasm --json -", "exec guest.wasm"] {
        let Outcome { stdout, stderr, .. } = folder.run(command).exits(1).says("wiped");
        assert!(!(stdout + &stderr).contains(['\u{1b}', '\u{9b}']), "{command}");
    }
}

#[test]
fn every_run_starts_afresh() {
    let counter = "(i32.store (i32.const 512) (i32.add (i32.load (i32.const 512)) (i32.const 1)))
                   (f64.convert_i32_u (i32.load (i32.const 512)))";
    check(&Guest::new(counter), "ACC Output == 1", "").exits(0);
}

#[test]
fn load_and_paused_work_are_reported_apart() {
    let burn = "(call $burn (i64.const 100000))";
    let guest = Guest::new(&format!(
        "(call $pause) {burn} (call $resume) (call $burn (i64.const 1000)) (f64.const 0)"
    ));
    let folder = Folder::new();
    folder.write("guest.wasm", Guest { load: burn.repeat(2), ..guest }.build());
    let run = folder.run("exec guest.wasm --json -").exits(0).json();
    // A turn of the loop is seven instructions.
    for (key, turns) in [("fuel", 1000), ("paused_fuel", 100_000), ("load_fuel", 200_000)] {
        assert!((run[key].as_i64().unwrap() - 7 * turns).abs() < 200, "{key}: {}", run[key]);
    }
}

#[test]
fn a_damaged_cache_entry_is_compiled_again() {
    let folder = Folder::new();
    let exec = || {
        Outcome::of(
            folder.command("exec coin -v").env("AXPROF_CACHE_DIR", folder.path("cache")),
            b"",
        )
        .exits(0)
    };
    let first = exec().says("compiled coin");
    assert!(!exec().stderr.contains("compiled"));
    for entry in fs::read_dir(folder.path("cache/compiled")).unwrap() {
        let path = entry.unwrap().path();
        let mut bytes = fs::read(&path).unwrap();
        bytes[5000] ^= 1;
        fs::write(path, bytes).unwrap();
    }
    assert_eq!(exec().says("damaged").stdout, first.stdout);
}
