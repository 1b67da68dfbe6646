//! The timers of WASI 0.2 run on the virtual clock, as those of preview 1 do.

use crate::support::{Folder, Guest};

const WIT: &str =
    "world more { import wasi:clocks/monotonic-clock@0.2.0; import wasi:io/poll@0.2.0; }
    package wasi:io@0.2.0 { interface poll {
        resource pollable { ready: func() -> bool; block: func(); }
        poll: func(in: list<borrow<pollable>>) -> list<u32>;
    } }
    package wasi:clocks@0.2.0 { interface monotonic-clock {
        use wasi:io/poll@0.2.0.{pollable};
        now: func() -> u64;
        subscribe-duration: func(when: u64) -> pollable;
    } }";

const IMPORTS: &str = r#"
    (import "wasi:clocks/monotonic-clock@0.2.0" "now" (func $now (result i64)))
    (import "wasi:clocks/monotonic-clock@0.2.0" "subscribe-duration" (func $after (param i64) (result i32)))
    (import "wasi:io/poll@0.2.0" "[method]pollable.ready" (func $ready (param i32) (result i32)))
    (import "wasi:io/poll@0.2.0" "[method]pollable.block" (func $block (param i32)))
    (import "wasi:io/poll@0.2.0" "poll" (func $poll (param i32 i32 i32)))"#;

/// Sets timers of these many milliseconds, whose handles are listed at 512, and runs `code`. Returns
/// the whole milliseconds that passed.
fn passed(timers: &[u64], code: &str) -> f64 {
    let set = |(place, milliseconds): (usize, &u64)| {
        let (at, nanoseconds) = (512 + 4 * place, milliseconds * 1_000_000);
        format!("(i32.store (i32.const {at}) (call $after (i64.const {nanoseconds})))")
    };
    let set: String = timers.iter().enumerate().map(set).collect();
    let body = format!(
        "(local.set $i (call $now)) {set} {code}
         (f64.convert_i64_u (i64.div_u (i64.sub (call $now) (local.get $i)) (i64.const 1000000)))"
    );
    let folder = Folder::new();
    let guest = Guest { imports: (WIT.into(), IMPORTS.into()), ..Guest::new(&body) };
    folder.write("guest.wasm", guest.build());
    folder.run("exec guest.wasm --json -").exits(0).json()["output"].as_f64().unwrap()
}

const FIRST: &str = "(i32.load (i32.const 512))";

#[test]
fn asking_whether_a_timer_is_due_does_not_wait_for_it() {
    assert_eq!(passed(&[5000], &format!("(if (call $ready {FIRST}) (then (unreachable)))")), 0.0);
}

#[test]
fn a_wait_and_a_busy_loop_both_end_at_the_deadline() {
    assert_eq!(passed(&[3_600_000], &format!("(call $block {FIRST})")), 3_600_000.0);
    let busy = format!("(loop $again (br_if $again (i32.eqz (call $ready {FIRST}))))");
    assert_eq!(passed(&[20], &busy), 20.0);
}

#[test]
fn a_wait_on_several_timers_ends_at_the_first_and_names_only_that() {
    for (timers, first, time) in
        [([70, 30, 50], 1, 30.0), ([30, 70, 50], 0, 30.0), ([70, 50, 0], 2, 0.0)]
    {
        let poll = format!(
            "(call $poll (i32.const 512) (i32.const 3) (i32.const 600))
             (if (i32.ne (i32.load (i32.const 604)) (i32.const 1)) (then (unreachable)))
             (if (i32.ne (i32.load (i32.load (i32.const 600))) (i32.const {first})) (then (unreachable)))"
        );
        assert_eq!(passed(&timers, &poll), time, "{timers:?}");
    }
}
