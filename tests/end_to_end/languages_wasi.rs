//! Plain WASI programs, written as WebAssembly text so that no toolchain is needed.

use serde_json::json;
use wasi_preview1_component_adapter_provider::WASI_SNAPSHOT_PREVIEW1_COMMAND_ADAPTER as ADAPTER;
use wit_component::ComponentEncoder;

use crate::support::{Folder, Outcome, program};

/// Runs `arguments` on the program as a module and as a 0.2 command component.
fn both(main: &str, spec: &str, arguments: &str) -> [Outcome; 2] {
    let module = program(main);
    let encoder = ComponentEncoder::default().module(&module).unwrap();
    let component = encoder.adapter("wasi_snapshot_preview1", ADAPTER).unwrap().encode().unwrap();
    [module, component].map(|program| {
        let folder = Folder::new();
        folder.write("p.wasm", program).write("p.axspec", spec).write("granted/data.txt", "42");
        folder.run(arguments)
    })
}

const PRINT_SEVEN: &str = "(call $print (i32.const 1024) (i32.const 1))";

#[test]
fn standard_input_holds_the_input_and_the_output_has_the_declared_type() {
    let echo = "(call $print (i32.const 2048) (call $read (i32.const 2048) (i32.const 999)))";
    let spec = "Input list of real; Output list of real; GENERATE linear(3, 5, 2);";
    for outcome in both(echo, spec, "exec p.wasm --json -") {
        assert_eq!(outcome.exits(0).json()["output"], json!([5, 7, 9]));
    }
}

#[test]
fn parameters_are_arguments_and_the_seed_is_in_the_environment() {
    let show = |call| {
        format!(
            "(drop (call ${call} (i32.const 16) (i32.const 2048)))
             (call $print (i32.const 2048) (i32.const 40))"
        )
    };
    let spec = r#"Output text; PARAM k = 8.0; PARAM p = 0.25; PARAM mode = "a b";"#;
    for outcome in both(&show("args_get"), spec, "exec p.wasm --json -") {
        outcome.exits(0).says(r"\u0000k=8\u0000p=0.25\u0000mode=a b\u0000");
    }
    let seeds = |run| {
        let arguments = format!("exec p.wasm --json - --run-number {run}");
        both(&show("environ_get"), spec, &arguments)
            .map(|outcome| outcome.says("AXPROF_SEED=").json()["output"].clone())
    };
    let [first, second] = [0, 1].map(seeds);
    assert!(first[0] == first[1] && first[0] != second[0]);
}

#[test]
fn only_an_exit_status_of_zero_is_a_result() {
    let exit = |status| format!("{PRINT_SEVEN} (call $proc_exit (i32.const {status}))");
    for outcome in both(&exit(0), "Output real;", "exec p.wasm --json -") {
        assert_eq!(outcome.exits(0).json()["output"], 7);
    }
    let [module, component] = both(&exit(-3), "Output real;", "exec p.wasm");
    module.exits(1).says("exited with status -3");
    component.exits(1).says("exited with status 1");
}

#[test]
fn output_that_is_not_of_the_declared_type_fails_the_run() {
    let main = "(call $print (i32.const 1026) (i32.const 3))";
    for outcome in both(main, "Output list of real;", "exec p.wasm") {
        outcome.exits(1).says("is not a number");
    }
}

#[test]
fn a_sleep_of_an_hour_moves_the_clock_and_takes_no_time() {
    let main = format!(
        "(drop (call $clock_time_get (i32.const 0) (i64.const 1) (i32.const 16)))
         (i32.store (i32.const 80) (i32.const 1))
         (i64.store (i32.const 88) (i64.const 3_600_000_000_000))
         (drop (call $poll_oneoff (i32.const 64) (i32.const 128) (i32.const 1) (i32.const 32)))
         (drop (call $clock_time_get (i32.const 0) (i64.const 1) (i32.const 24)))
         (if (i64.eq (i64.const 3600) (i64.div_u
               (i64.sub (i64.load (i32.const 24)) (i64.load (i32.const 16)))
               (i64.const 1_000_000_000)))
           (then {PRINT_SEVEN}))"
    );
    for outcome in both(&main, "Output real;", "exec p.wasm --json -") {
        assert_eq!(outcome.exits(0).json()["output"], 7);
    }
}

#[test]
fn streaming_the_input_keeps_to_constant_space_and_slurping_it_does_not() {
    let reader = |step| {
        format!(
            "(loop $more
               (local.set $count (call $read (i32.add (local.get $at) (i32.const 4096)) (i32.const 1024)))
               (local.set $at (i32.add (local.get $at) {step}))
               (br_if $more (local.get $count)))
             {PRINT_SEVEN}"
        )
    };
    let spec = "Input list of real; Output real; PARAM n = 1000 to 32000 times 2;
                GENERATE linear(n, 100000, 1); SPACE 1;";
    for outcome in both(&reader("(i32.const 0)"), spec, "run p.wasm") {
        outcome.exits(0);
    }
    for outcome in both(&reader("(local.get $count)"), spec, "run p.wasm") {
        outcome.exits(1).says("memory grows as n");
    }
}

#[test]
fn a_granted_folder_can_be_read_and_not_written() {
    let open = |rights: u64| {
        format!(
            "(if (call $path_open (i32.const 3) (i32.const 0) (i32.const 1030) (i32.const 8)
                   (i32.const 0) (i64.const {rights}) (i64.const 0) (i32.const 0) (i32.const 16))
               (then (call $proc_exit (i32.const 1))))
             (drop (call $fd_read (i32.load (i32.const 16)) (call $span (i32.const 64) (i32.const 2))))
             (call $print (i32.const 64) (i32.const 2))"
        )
    };
    let (read, write) = (open(2), open(2 | 64));
    for outcome in both(&read, "Output real;", "exec p.wasm --dir granted --json -") {
        assert_eq!(outcome.exits(0).json()["output"], 42);
    }
    let ungranted = both(&read, "Output real;", "exec p.wasm");
    let writing = both(&write, "Output real;", "exec p.wasm --dir granted");
    for outcome in ungranted.into_iter().chain(writing) {
        outcome.exits(1).says("exited with status 1");
    }
}

#[test]
fn a_module_with_no_start_is_refused_with_advice() {
    let library = wat::parse_str("(module)").unwrap();
    Folder::new().write("m.wasm", library).run("exec m.wasm").exits(2).says("no `_start`");
}
