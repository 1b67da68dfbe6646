//! Exceptions and GC types run under the limits, and other features of WebAssembly are refused by name.

use serde_json::Value as Json;

use crate::grading::column;
use crate::support::{Folder, Guest, Outcome, check};

const NODE: &str = "(type $node (struct (field (ref null $node)) (field i64) (field i64)))
    (global $list (mut (ref null $node)) (ref.null $node))";

/// Makes `n` nodes, each of which points to `next`.
fn allocating(next: &str) -> Guest {
    let body = format!(
        "(loop $again
           (global.set $list (struct.new $node {next} (local.get $i) (local.get $i)))
           (br_if $again (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (local.get $n))))
         (f64.convert_i64_u (struct.get $node 1 (global.get $list)))"
    );
    Guest { fields: NODE.into(), ..Guest::new(&body) }
}

fn hoarder() -> Guest {
    allocating("(global.get $list)")
}

fn litterer() -> Guest {
    allocating("(ref.null $node)")
}

fn exec(wasm: Vec<u8>, options: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("guest.wasm", wasm).run(&format!("exec guest.wasm --json - {options}"))
}

fn program(fields: &str, main: &str) -> Vec<u8> {
    wat::parse_str(format!(r#"(module {fields} (func (export "_start") {main}))"#)).unwrap()
}

fn fault(report: &Json) -> &Json {
    &report["checks"][0]["failed_run"]["fault"]
}

#[test]
fn an_exception_is_caught_and_the_work_before_it_is_charged() {
    let fields = "(tag $problem (param f64))
        (func $fail (call $burn (i64.const 1000)) (throw $problem (f64.const 7)))";
    let body = "(block $caught (result f64) (try_table (catch $problem $caught) (call $fail)) (f64.const 0))";
    let run = exec(Guest { fields: fields.into(), ..Guest::new(body) }.build(), "").exits(0).json();
    assert_eq!(run["output"], 7.0);
    // A turn of the loop is seven instructions.
    assert!((7000..7200).contains(&run["fuel"].as_u64().unwrap()), "{}", run["fuel"]);
}

#[test]
fn an_exception_that_nothing_catches_is_the_guest_s_fault() {
    exec(program("(tag $problem)", "(throw $problem)"), "").exits(1).says("exception");
    let plugin = Guest { fields: "(tag $problem)".into(), ..Guest::new("(throw $problem)") };
    exec(plugin.build(), "").exits(1).says("exception");
}

#[test]
fn live_objects_count_as_memory_and_garbage_does_not() {
    let spec = |bound: &str| {
        format!("PARAM n = 10000 to 640000 times 2; ACC Output == n - 1; SPACE {bound};")
    };
    check(&hoarder(), &spec("n"), "--effect 1").exits(0);
    check(&hoarder(), &spec("1"), "--claim SPACE").exits(1).says("memory grows");
    check(&litterer(), &spec("1"), "--claim SPACE").exits(0);
    // A node has 20 bytes of fields, and at most 48 with its header. The heap has two halves, and doubles.
    let run = exec(hoarder().build(), "--param n=100000").exits(0).json();
    assert!(
        (2.0 * 20e5..4.0 * 48e5).contains(&run["memory_bytes"].as_f64().unwrap()),
        "{}",
        run["memory_bytes"]
    );
}

#[test]
fn grading_sees_live_objects_too() {
    let folder = Folder::new();
    folder
        .write("class/hoarder.wasm", hoarder().build())
        .write("class/litterer.wasm", litterer().build());
    folder.write("spec.axspec", "PARAM n = 10000 to 640000 times 2; SPACE 1;");
    folder.run("grade class --spec spec.axspec --out out").exits(0);
    assert_eq!(
        Vec::from_iter(column(&folder, "out/grades.csv", "score").into_values()),
        ["0", "1"]
    );
}

#[test]
fn the_gc_heap_is_under_the_limit_on_memory() {
    let (spec, limit) = ("PARAM n = 1000000; ACC Output >= 0;", "--max-memory 4MiB --effect 5");
    assert_eq!(fault(&check(&hoarder(), spec, limit).exits(1).json())["kind"], "memory");
    exec(litterer().build(), "--param n=1000000 --max-memory 4MiB").exits(0);
    let array = program(
        "(type $bytes (array i8))",
        "(drop (array.new_default $bytes (i32.const 100000000)))",
    );
    exec(array, "--max-memory 4MiB").exits(1).says("--max-memory");
}

#[test]
#[cfg(target_os = "linux")]
fn objects_are_measured_alike_under_a_limit_on_address_space() {
    let folder = Folder::new();
    folder.write("guest.wasm", hoarder().build());
    let command = "exec guest.wasm --param n=100000 --json -";
    let [limited, free] = [folder.run_limited("-v 3000000", command), folder.run(command)]
        .map(|it| it.exits(0).json()["memory_bytes"].take());
    assert_eq!(limited, free);
}

#[test]
fn an_unsupported_feature_is_named() {
    let wide = "(i64.mul_wide_u (i64.const 1) (i64.const 2)) (drop) (drop)";
    for (fields, main, name) in [
        ("(memory 1 1 shared)", "", "threads"),
        ("(memory i64 1)", "", "64-bit memory"),
        ("", "try nop catch_all nop end", "legacy exceptions"),
        ("", wide, "wide arithmetic"),
        ("(memory 1 (pagesize 1))", "", "custom page sizes"),
    ] {
        let refused = exec(program(fields, main), "").exits(2).says(name);
        assert!(!refused.stderr.contains("whole"), "{}", refused.stderr);
    }
    let whole = program("", "");
    exec(whole[..whole.len() - 2].into(), "").exits(2).says("Is the file whole?");
}

/// A program of two components, of which one calls the other in each of so many `turns`.
fn composed(turns: u32) -> Vec<u8> {
    wat::parse_str(format!(
        r#"(component
          (component $roots
            (core module $code (func (export "root") (param f64) (result f64) (f64.sqrt (local.get 0))))
            (core instance $code (instantiate $code))
            (func (export "root") (param "of" f64) (result f64) (canon lift (core func $code "root"))))
          (component $caller
            (import "root" (func $root (param "of" f64) (result f64)))
            (core func $root (canon lower (func $root)))
            (core module $main
              (import "" "root" (func $root (param f64) (result f64)))
              (func (export "run") (result i32) (local $turns i32)
                (loop (drop (call $root (f64.const 2)))
                  (br_if 0 (i32.lt_u (local.tee $turns (i32.add (local.get $turns) (i32.const 1))) (i32.const {turns}))))
                (i64.ne (i64.reinterpret_f64 (call $root (f64.const -1))) (i64.const 0x7ff8000000000000))))
            (core instance $main (instantiate $main (with "" (instance (export "root" (func $root))))))
            (func (export "run") (result (result)) (canon lift (core func $main "run"))))
          (instance $roots (instantiate $roots))
          (instance $cli (instantiate $caller (with "root" (func $roots "root"))))
          (export "wasi:cli/run@0.2.0" (instance $cli)))"#
    ))
    .unwrap()
}

#[test]
fn a_composed_program_keeps_the_fuel_and_the_nans_of_the_release() {
    let folder = Folder::new();
    folder.write("guest.wasm", composed(100)).write("guest.axspec", "Output text; ACC true;");
    let run = folder.run("exec guest.wasm --json - -v").exits(0).says("is not tuned");
    assert_eq!(run.json()["fuel"], 3229);
}
