//! Exact fuel, random bytes and seeds, so that a new wasmtime or rand cannot change them unseen.
//!
//! Saved reports and replay commands rely on these figures. A failure here is a break with every
//! earlier release, and is not mended by writing in the new figure.
//!
//! Fuel is counted by hand from wasmtime's rule, except where a figure is called the release's:
//! - Entering a function costs 1, and so does each instruction that is not free.
//! - `nop`, `drop`, `block`, `loop`, `else`, `end` and `return` are free.
//! - A bulk operation costs 1 more for each byte or table element. Growing a memory does not.
//!
//! Seeds and random values come from a separate implementation, in Python, of SHA-256 over the
//! configuration, SplitMix64, the PCG32 expansion of a seed to a key, and ChaCha8.

use serde_json::Value as Json;

use crate::support::{Folder, Guest};

fn exec(wasm: Vec<u8>, spec: &str, options: &str) -> Json {
    let folder = Folder::new();
    folder.write("guest.wasm", wasm).write("guest.axspec", spec);
    folder.run(&format!("exec guest.wasm --json - {options}")).exits(0).json()
}

/// A preview 1 program with no code but `fields` and `main`.
fn bare_program(fields: &str, main: &str) -> Vec<u8> {
    let module = format!(
        r#"(module {fields} (memory (export "memory") 1) (func (export "_start") (local $i i64) {main}))"#
    );
    wat::parse_str(module).unwrap()
}

/// The fuel of a preview 1 program, and the fuel and load fuel of a plugin, that have this code.
fn spent(fields: &str, code: &str) -> [u64; 3] {
    let program = exec(bare_program(fields, code), "Output text;", "");
    let guest = Guest { fields: fields.into(), ..Guest::new(&format!("{code} (f64.const 0)")) };
    let plugin = exec(guest.build(), "Output real;", "");
    [&program["fuel"], &plugin["fuel"], &plugin["load_fuel"]].map(|it| it.as_u64().unwrap())
}

/// What [`spent`] gives for no code.
///
/// The program only enters `_start`. The plugin spends 14 in `run`, 5 in `$nodes`, 11 in `$result`,
/// and 16 in each of two allocations for its argument. Its load fuel is the release's figure.
const EMPTY: [u64; 3] = [1, 62, 52];

/// Asserts that `code` adds `fuel` to a program and to a plugin's run.
#[track_caller]
fn costs(fuel: u64, fields: &str, code: &str) {
    assert_eq!(spent(fields, code)[..2], [EMPTY[0] + fuel, EMPTY[1] + fuel], "{code}");
}

#[test]
fn an_empty_guest_costs_only_its_entry_and_its_result() {
    assert_eq!(spent("", ""), EMPTY);
}

#[test]
fn an_instruction_costs_one_and_structure_is_free() {
    costs(0, "", "(nop) (block (loop (nop)))");
    costs(3, "", "(drop (i64.div_u (i64.const 7) (i64.const 2)))");
    costs(4, "", "(drop (f64.sqrt (f64.div (f64.const 0) (f64.const 0))))");
    costs(3, "", "(drop (i32x4.mul (v128.const i32x4 1 2 3 4) (v128.const i32x4 5 6 7 8)))");
    costs(4, "", "(i64.store (i32.const 512) (i64.load (i32.const 520)))");
    // The condition and the `if` cost 2, and the arm that is taken costs 1.
    costs(
        3,
        "",
        "(if (i32.const 0) (then (local.set $i (i64.const 1))) (else (drop (i64.const 2))))",
    );
    let turns = "(loop $again (br_if $again
        (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (i64.const 1000))))";
    costs(7 * 1000, "", turns);
}

#[test]
fn a_call_costs_one_and_entering_the_function_one_more() {
    let fields = "(func $same (param i32) (result i32) (return (local.get 0)))
        (func $tail (param i32) (result i32) (return_call $same (local.get 0)))
        (table funcref (elem $same))";
    costs(2 + 2, fields, "(drop (call $same (i32.const 5)))");
    costs(
        3 + 2,
        fields,
        "(drop (call_indirect (param i32) (result i32) (i32.const 5) (i32.const 0)))",
    );
    costs(2 + 3 + 2, fields, "(drop (call $tail (i32.const 5)))");
}

#[test]
fn a_bulk_operation_costs_its_length() {
    // Wasmtime compiles short, long and computed lengths differently.
    for (length, fuel) in [
        ("(i32.const 8)", 1 + 8),
        ("(i32.const 5000)", 1 + 5000),
        ("(i32.add (i32.wrap_i64 (local.get $i)) (i32.const 5000))", 4 + 5000),
    ] {
        for operation in ["memory.fill", "memory.copy"] {
            costs(3 + fuel, "", &format!("({operation} (i32.const 8192) (i32.const 0) {length})"));
        }
    }
    let fields = r#"(data $digits "0123456789") (table $table 20 funcref)"#;
    costs(4 + 10, fields, "(memory.init $digits (i32.const 512) (i32.const 0) (i32.const 10))");
    costs(4 + 20, fields, "(table.fill $table (i32.const 0) (ref.null func) (i32.const 20))");
    costs(4 + 10, fields, "(table.copy $table $table (i32.const 0) (i32.const 10) (i32.const 10))");
    costs(3 + 30, fields, "(drop (table.grow $table (ref.null func) (i32.const 30)))");
    costs(2, "", "(drop (memory.grow (i32.const 3)))");
}

#[test]
fn a_data_segment_at_a_constant_address_is_free() {
    // Wasmtime maps it into memory, and does not copy it.
    for length in [1, 10_000] {
        let data = format!(r#"(data (i32.const 8192) "{}")"#, "x".repeat(length));
        assert_eq!(spent(&data, ""), EMPTY, "{length} bytes");
    }
}

#[test]
fn a_data_segment_at_a_computed_address_costs_its_length() {
    let address = "(offset (i32.add (i32.const 8192) (i32.const 1)))";
    let data = format!(r#"(data {address} "{}")"#, "x".repeat(1000));
    // Entering the module's initializer costs 1, and the address costs 3.
    let program = exec(bare_program(&data, ""), "Output text;", "");
    assert_eq!(program["fuel"], EMPTY[0] + 1 + 3 + 1000);
}

#[test]
fn a_start_function_is_charged_to_a_program_and_is_load_fuel_in_a_plugin() {
    let start = "(func $begin (drop (i32.add (i32.const 1) (i32.const 2)))) (start $begin)";
    // The module's initializer is entered and calls `$begin`, which is entered and spends 3.
    assert_eq!(spent(start, ""), [EMPTY[0] + 6, EMPTY[1], EMPTY[2] + 6]);
}

/// A plugin that returns the `i64` that `code` leaves, as a natural number so that no bit is lost.
fn returning(code: &str) -> Guest {
    Guest::new(&format!(
        "(i64.store (i32.const 0x8008) (block (result i64) {code}))
         (i32.store8 (i32.const 0x8000) (i32.const 2))
         (return (call $nodes (i32.const 1)))"
    ))
}

fn output(guest: &Guest, spec: &str, options: &str) -> u64 {
    exec(guest.build(), &format!("Output real; {spec}"), options)["output"].as_u64().unwrap()
}

/// The seed of the first run with the master seed 1 and `n = 1`, from which WASI's values follow.
const SEED: u64 = 18264264662106951712;

/// The clock's first reading, in nanoseconds since 1970.
const CLOCK_START: u64 = 1363802656761216214;

/// The first eight and the last eight of 1,000 random bytes. Each byte takes one word of ChaCha8.
const RANDOM_ENDS: [u64; 2] = [0x4ead_3009_8069_5967, 0xd702_7a66_681c_9b5f];
const INSECURE_ENDS: [u64; 2] = [0x1018_79d6_081d_e5c9, 0x089b_5c17_a58c_4ec1];

/// The `i64` that `code` leaves in a preview 1 program.
fn in_preview1(code: &str) -> u64 {
    let imports = r#"
        (import "wasi_snapshot_preview1" "random_get" (func $random_get (param i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "clock_time_get" (func $time (param i32 i64 i32) (result i32)))
        (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))"#;
    // It prints the 64 bits as digits at address 64, from the highest to the lowest.
    let main = format!(
        "(i64.store (i32.const 16) (block (result i64) {code}))
         (loop $bit
           (i64.store8 offset=64 (i32.wrap_i64 (local.get $i)) (i64.add (i64.const 48)
             (i64.shr_u (i64.shl (i64.load (i32.const 16)) (local.get $i)) (i64.const 63))))
           (br_if $bit (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (i64.const 64))))
         (i64.store (i32.const 0) (i64.const 0x40_0000_0040))
         (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8)))"
    );
    let run = exec(bare_program(imports, &main), "Output text; PARAM n = 1;", "");
    u64::from_str_radix(run["output"].as_str().unwrap(), 2).unwrap()
}

/// The `i64` that `code` leaves in a plugin that imports WASI 0.2's randomness and clocks.
fn in_preview2(code: &str) -> u64 {
    let wit = "world more {
            import wasi:random/random@0.2.0; import wasi:random/insecure@0.2.0;
            import wasi:random/insecure-seed@0.2.0;
            import wasi:clocks/monotonic-clock@0.2.0; import wasi:clocks/wall-clock@0.2.0;
        }
        package wasi:random@0.2.0 {
            interface random {
                get-random-bytes: func(len: u64) -> list<u8>;
                get-random-u64: func() -> u64;
            }
            interface insecure {
                get-insecure-random-bytes: func(len: u64) -> list<u8>;
                get-insecure-random-u64: func() -> u64;
            }
            interface insecure-seed { insecure-seed: func() -> tuple<u64, u64>; }
        }
        package wasi:clocks@0.2.0 {
            interface monotonic-clock { now: func() -> u64; }
            interface wall-clock {
                record datetime { seconds: u64, nanoseconds: u32 }
                now: func() -> datetime;
            }
        }";
    let imports = r#"
        (import "wasi:random/random@0.2.0" "get-random-bytes" (func $bytes (param i64 i32)))
        (import "wasi:random/random@0.2.0" "get-random-u64" (func $word (result i64)))
        (import "wasi:random/insecure@0.2.0" "get-insecure-random-bytes" (func $insecure_bytes (param i64 i32)))
        (import "wasi:random/insecure@0.2.0" "get-insecure-random-u64" (func $insecure_word (result i64)))
        (import "wasi:random/insecure-seed@0.2.0" "insecure-seed" (func $insecure_seed (param i32)))
        (import "wasi:clocks/monotonic-clock@0.2.0" "now" (func $monotonic (result i64)))
        (import "wasi:clocks/wall-clock@0.2.0" "now" (func $wall (param i32)))"#;
    output(&Guest { imports: (wit.into(), imports.into()), ..returning(code) }, "", "")
}

/// The first eight and the last eight of the 1,000 bytes at the address that `code` leaves.
fn ends(guest: fn(&str) -> u64, code: &str) -> [u64; 2] {
    [0, 992].map(|at| {
        guest(&format!("(i64.load offset={at} (block (result i32) {code}))")).swap_bytes()
    })
}

#[test]
fn a_seed_fixes_the_random_bytes_of_preview_1() {
    let code = "(drop (call $random_get (i32.const 512) (i32.const 1000))) (i32.const 512)";
    assert_eq!(ends(in_preview1, code), RANDOM_ENDS);
}

#[test]
fn a_seed_fixes_the_random_values_of_preview_2() {
    for (function, expected) in [("$bytes", RANDOM_ENDS), ("$insecure_bytes", INSECURE_ENDS)] {
        let code = format!(
            "(call {function} (i64.const 1000) (i32.const 512)) (i32.load (i32.const 512))"
        );
        assert_eq!(ends(in_preview2, &code), expected, "{function}");
    }
    assert_eq!(in_preview2("(call $word)"), 0x8607_40ad_cdb7_0d4e);
    assert_eq!(in_preview2("(call $insecure_word)"), 0x8708_3518_d944_7410);
    let half = |at| format!("(call $insecure_seed (i32.const 512)) (i64.load (i32.const {at}))");
    let halves = [512, 520].map(|at| in_preview2(&half(at)));
    assert_eq!(halves, [0x9d94_d534_a469_569b, 0x3bca_2651_a025_aced]);
}

#[test]
fn a_seed_fixes_where_the_clocks_start() {
    for clock in [0, 1] {
        let code = format!(
            "(drop (call $time (i32.const {clock}) (i64.const 1) (i32.const 512))) (i64.load (i32.const 512))"
        );
        assert_eq!(in_preview1(&code), CLOCK_START, "clock {clock}");
    }
    let wall = "(call $wall (i32.const 512))
        (i64.add (i64.mul (i64.load (i32.const 512)) (i64.const 1_000_000_000)) (i64.load32_u (i32.const 520)))";
    assert_eq!(in_preview2(wall), CLOCK_START);
    assert_eq!(in_preview2("(call $monotonic)"), CLOCK_START);
    assert_eq!(in_preview2("(drop (call $monotonic)) (call $monotonic)"), CLOCK_START + 1000);
}

#[test]
fn a_run_seed_follows_from_the_master_seed_the_parameters_and_the_two_numbers() {
    let guest = returning("(local.get $seed)");
    for (options, seed) in [
        ("", SEED),
        ("--run-number 1", 16853798267158444703),
        ("--input-number 1", 6550594982914313764),
        ("--input-number 3 --run-number 7", 6645684394019656667),
        ("--seed 0", 9587926458724101053),
        ("--seed 18446744073709551615", 5393785834086002838),
        // A value is hashed as its text, so each way of writing one is pinned.
        ("--param n=1000", 9377116975924237533),
        ("--param n=1e3", 9377116975924237533),
        ("--param n=-5", 15310513550749181782),
        ("--param n=0.25", 2341938069416584957),
        ("--param n=0.0000001", 3169436572412828886),
        ("--param n=true", 17671602055194194886),
        ("--param n=größe", 16305995206591641757),
    ] {
        assert_eq!(output(&guest, "", options), seed, "{options}");
    }
    for spec in ["PARAM n = 1; PARAM k = 8;", "PARAM k = 8; PARAM n = 1;"] {
        let spec = format!("{spec} ACC Output >= k;");
        assert_eq!(output(&guest, &spec, ""), 2892756222099984943, "{spec}");
    }
}

#[test]
fn an_input_seed_follows_from_the_master_seed_the_arguments_and_the_input_number() {
    // The generator `echo(n)` returns its seed, and the plugin returns its input.
    let fields = r#"
        (func (export "axprof:plugin/generators@1.0.0#describe") (result i32)
          ;; The parameter `n`, at 256, has no default. The generator is at 384, and the list of it at 448.
          (i64.store (i32.const 256) (i64.const 0x1_0000_0008))
          (i64.store (i32.const 384) (i64.const 0x4_0000_0804))
          (i64.store (i32.const 400) (i64.const 0x1_0000_0100))
          (i64.store (i32.const 448) (i64.const 0x1_0000_0180))
          (i32.const 448))
        (func (export "axprof:plugin/generators@1.0.0#generate")
          (param i32 i32 i32 i32) (param $seed i64) (result i32)
          (i32.store8 (i32.const 0x8000) (i32.const 2))
          (i64.store (i32.const 0x8008) (local.get $seed))
          (call $nodes (i32.const 1)))"#;
    let guest = Guest {
        fields: fields.into(),
        load: "(i64.store (i32.const 512) (i64.load offset=8 (local.get 0)))".into(),
        imports: ("world more { export axprof:plugin/generators@1.0.0; }".into(), String::new()),
        ..returning("(i64.load (i32.const 512))").texts(&["echo"])
    };
    for (argument, options, seed) in [
        (1, "", 1552694074087709514),
        (1, "--input-number 3", 10969617398462424936),
        (1, "--seed 42", 3629254438736295128),
        (1000, "", 17135676640841386386),
        // Neither the run's number nor a parameter that the generator is not given changes it.
        (1, "--run-number 7 --param n=2", 1552694074087709514),
    ] {
        let spec = format!(r#"Input real; USE "guest.wasm"; GENERATE echo({argument});"#);
        assert_eq!(output(&guest, &spec, options), seed, "echo({argument}) {options}");
    }
}
