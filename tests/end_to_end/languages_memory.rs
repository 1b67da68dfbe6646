//! The memory touched by guests that do not count their heap.

use axprof_host::Options;
use axprof_host::internal::{Algorithm, Input};
use axprof_host::value::{Params, Scalar, Type};
use serde_json::Value as Json;

use crate::support::{Folder, Guest, check};

const PAGE: u64 = 4096;

/// The template's own store of its result.
const RESULT: u64 = 2 * PAGE;

const GROW: &str = "(drop (memory.grow (i32.const 16)))";

/// Writes `bytes` zeros, which change nothing, from the start of page `first` of the new memory.
fn fill(first: u64, bytes: &str) -> String {
    format!("(memory.fill (i32.const {}) (i32.const 0) {bytes})", 0x20000 + first * PAGE)
}

fn pages(first: u64, count: u64) -> String {
    fill(first, &format!("(i32.const {})", count * PAGE))
}

fn guest(load: &str, body: &str) -> Guest {
    let guest = Guest::new(&format!("{body} (f64.const 0)")).texts(&["build", "query"]);
    Guest { load: format!("{GROW} {load}"), ..guest }
}

fn exec(guest: &Guest) -> Json {
    Folder::new().write("g.wasm", guest.build()).run("exec g.wasm --json -").exits(0).json()
}

/// The figure without the pages that every run of the template touches.
fn touched(load: &str, body: &str) -> u64 {
    let bytes = |guest| exec(&guest)["memory_bytes"].as_u64().unwrap();
    bytes(guest(load, body)) - bytes(guest("", ""))
}

#[test]
fn every_kind_of_store_marks_its_page() {
    let stores = [
        "i32.store8 offset=4096 (i32.const 0x20000) (i32.const 0)",
        "i64.store32 (i32.const 0x22000) (i64.const 0)",
        "f32.store (i32.const 0x23000) (f32.const 0)",
        "f64.store (i32.const 0x24000) (f64.const 0)",
        "v128.store (i32.const 0x25000) (v128.const i64x2 0 0)",
        "v128.store16_lane 1 (i32.const 0x26000) (v128.const i64x2 0 0)",
        // Two bytes across the end of a page, and then none.
        "memory.copy (i32.const 0x27fff) (i32.const 0) (i32.const 2)",
        "memory.fill (i32.const 0x2a000) (i32.const 1) (i32.const 0)",
    ];
    assert_eq!(touched("", &stores.map(|store| format!("({store})")).concat()), 8 * PAGE);
}

#[test]
fn memory_that_load_used_is_charged_only_if_the_run_writes_it_again() {
    assert_eq!(touched(&pages(0, 40), &pages(10, 5)), 5 * PAGE);
}

#[test]
fn each_phase_has_its_pages_and_a_pause_has_none() {
    let body = format!(
        "(call $phase (i32.const 0)) {} (call $pause) {} (call $resume)
         (call $phase (i32.const 1)) {} (call $pause)",
        pages(0, 3),
        pages(10, 7),
        pages(2, 2),
    );
    let run = exec(&guest("", &body));
    assert_eq!(run["memory_source"], "touched");
    assert_eq!(run["phases"]["build"]["memory_bytes"], 3 * PAGE);
    assert_eq!(run["phases"]["query"]["memory_bytes"], 2 * PAGE);
}

#[test]
fn a_buffer_that_grows_with_n_fails_constant_space() {
    let spec = "Output real; PARAM n = 1000 to 32000 times 2; SPACE 1;";
    let buffer = fill(0, "(i32.wrap_i64 (i64.mul (local.get $n) (i64.const 8)))");
    check(&guest(&pages(0, 100), &buffer), spec, "").exits(1).says("memory grows as n");
    check(&guest(&pages(0, 100), &pages(0, 9)), spec, "").exits(0);
}

#[test]
fn what_the_host_observes_ignores_load_pauses_and_a_claimed_heap() {
    let sandbox = Options::default().sandbox().unwrap();
    let observed = |guest: Guest| {
        let algorithm = Algorithm::of(&sandbox.load("g", &guest.build()).unwrap()).unwrap();
        let arguments = Params::from_iter([("n".to_string(), Scalar::Int(1))]);
        let (algorithm, input) = (algorithm.unwrap(), Input::new(0.0.into()));
        let mut usage = algorithm.run(&input, &arguments, 1, &Type::Any).unwrap().usage;
        algorithm.observe_memory(&input, &arguments, 1, &mut usage).unwrap();
        usage.total.memory_bytes
    };
    let hiding = format!("(call $heap (i64.const 0)) (call $pause) {}", pages(20, 4));
    let honest = observed(guest("", ""));
    assert!(honest >= RESULT);
    assert_eq!(observed(guest(&pages(0, 6), &hiding)) - honest, 10 * PAGE);
}
