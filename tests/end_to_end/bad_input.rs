//! Each kind of bad input gets its cause, its mend and the right exit code.

use axprof_host::bundled;

use crate::support::{Folder, Guest, check, run};

fn run_file(content: impl AsRef<[u8]>) -> crate::support::Outcome {
    Folder::new().write("plugin.wasm", content).run("run plugin.wasm")
}

fn run_spec(spec: &str) -> crate::support::Outcome {
    Folder::new().write("my.axspec", spec).run("run coin --spec my.axspec")
}

#[test]
fn files_that_are_no_plugin_are_refused() {
    let coin = bundled::component("coin").unwrap();
    run_file("print('hello')").exits(2).says("is not WebAssembly");
    run_file("").exits(2).says("is not WebAssembly");
    run_file(&coin[..coin.len() / 2]).exits(2).says("cannot be compiled");
    run_file(bundled::component("generators").unwrap()).exits(2).says("`implementation` world");
    run_file(Guest::coin(0.5).build()).exits(2).says("has no spec");
}

#[test]
fn a_missing_import_is_named() {
    let component =
        r#"(component (import "acme:gpu/kernels" (instance (export "launch" (func)))))"#;
    run_file(wat::parse_str(component).unwrap()).exits(2).says("acme:gpu/kernels");
}

#[test]
fn missing_files_are_named() {
    run("run nowhere.wasm").exits(2).says("there is no file `nowhere.wasm`");
    run("run hyperlog").exits(2).says("did you mean the bundled `hyperloglog`");
    run("run coin --spec nowhere.axspec").exits(2).says("nowhere.axspec");
    run("run hyperloglog --input nowhere.txt").exits(2).says("nowhere.txt");
    run("run coin --dir nowhere").exits(2).says("nowhere");
    run("run coin --json nowhere/report.json").exits(2).says("its folder does not exist");
}

#[test]
fn unknown_names_get_the_near_one() {
    run("run coin --param bais=0.6").exits(2).says("did you mean `bias`");
    run("run coin --claim majorty").exits(2).says("did you mean `majority`");
    run_spec("PARAM cions = 10;\nACC Output >= 0")
        .exits(2)
        .says("my.axspec:1")
        .says("did you mean `coins`");
    run_spec("ACC Output <= coinz").exits(2).says("my.axspec:1").says("`coins`");
    run_spec("GENERATE zipff(count = 5); ACC Output >= 0").exits(2).says("did you mean `zipf`");
    run_spec("GENERATE zipf(cuont = 5); ACC Output >= 0").exits(2).says("did you mean `count`");
}

#[test]
fn empty_ranges_and_senseless_options_are_refused() {
    run_spec("PARAM coins = 10 to 1;\nACC Output >= 0").exits(2).says("my.axspec:1");
    run_spec("Output real;").exits(2).says("claims nothing");
    for option in [
        "--param coins=",
        "--param coins",
        "--alpha 0",
        "--beta 1",
        "--effect nan",
        "--jobs 0",
        "--timeout 0",
        "--max-runs 0",
    ] {
        run(&format!("run coin {option}")).exits(2).says(option.split(' ').next().unwrap());
    }
}

#[test]
fn a_wrong_output_type_fails_the_plugin() {
    check(&Guest::coin(0.5), "Output list of real; ACC |Output| == 1", "")
        .exits(1)
        .says("the spec declares `list of real`");
    check(&Guest::new("(return (call $nodes (i32.const 0)))"), "ACC Output == 1", "")
        .exits(1)
        .says("malformed");
}

#[test]
fn a_failing_generator_is_not_the_plugins_fault() {
    run("run hyperloglog --generate 'distinct_integers(count = 10, min = 1, max = 3)'")
        .exits(2)
        .says("distinct_integers");
    run_spec("Input matrix; GENERATE linear(count = 5); ACC Output >= 0").exits(2).says("`matrix`");
}

#[test]
fn a_spec_cannot_use_a_file_outside_its_folder() {
    let folder = Folder::new();
    folder.write("outside.wasm", bundled::component("generators").unwrap());
    folder.write("specs/inside.wasm", bundled::component("generators").unwrap());
    for (target, code) in [("inside.wasm", 0), ("../outside.wasm", 2)] {
        folder.write("specs/my.axspec", format!("USE \"{target}\"; ACC Output >= 0"));
        folder.run("run coin --spec specs/my.axspec").exits(code);
    }
}

#[test]
fn a_bad_line_of_input_is_named() {
    let folder = Folder::new();
    folder.write("numbers.txt", "1\n2\nthree\n4\n");
    folder.run("exec coin --input numbers.txt").exits(2).says("line 3").says("three");
}
