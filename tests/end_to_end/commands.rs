//! `exec`, `check`, `list` and `inspect`, and the options that they share with `run`.

use std::fs;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, Guest, Outcome, run};

#[test]
fn exec_repeats_for_a_seed_and_differs_between_seeds() {
    let output = |seed: u32| {
        run(&format!("exec coin --param coins=100000 --seed {seed} --json -")).exits(0).json()["output"].take()
    };
    assert_eq!(output(1), output(1));
    assert_ne!(output(1), output(2));
}

#[test]
fn exec_reads_standard_input_and_keeps_whole_numbers_exact() {
    let mut command = Folder::new().command("exec reservoir --input - --param size=5 --json -");
    let outcome =
        Outcome::of(command.current_dir("."), b"18446744073709551615\n9007199254740993\n");
    assert_eq!(outcome.exits(0).json()["output"], json!([u64::MAX, 9_007_199_254_740_993u64]));
}

#[test]
fn the_count_of_a_replaced_generator_is_the_size_of_the_file() {
    let folder = Folder::new();
    folder.write("items.txt", "5\n6\n7\n");
    folder.write(
        "my.axspec",
        "PARAM n = 10, 20; PARAM size = 50; GENERATE linear(count = n); ACC |Output| == n",
    );
    folder.run("run reservoir --spec my.axspec --input items.txt").exits(0).says("n is 3");
}

#[test]
fn check_prints_the_plan_of_a_spec_alone() {
    let folder = Folder::new();
    folder.write("my.axspec", "PARAM n = 1 to 40; ACC Probability over runs [ Output > n ] == 0.5");
    let plan = folder.run("check my.axspec --max-runs 1000").exits(0).says("40 configurations");
    plan.says("a probability of 0.4 or less, or 0.6 or more").says("at most 40000");
}

#[test]
fn check_takes_undeclared_names_for_parameters_unless_they_are_near_misses() {
    let folder = Folder::new();
    let spec = "Input list of real; Output real; abs real; sqrt real; TIME k*datasize; SPACE 2^k;
                ACC Probability over inputs[ abs(datasize-Output) < datasize/sqrt(2^k) ] > 0.65";
    let plan = folder.write("my.axspec", spec).run("check my.axspec --json -").exits(0).json();
    let mut unset = plan["unset"].as_array().unwrap().clone();
    unset.sort_by_key(|name| name.to_string());
    assert_eq!(unset, ["datasize", "k"]);
    folder.write("my.axspec", "ACC Outptu > 1").run("check my.axspec").exits(2).says("`Output`");
    folder.write("my.axspec", "PARAM rows = 2; ACC Output > rws").run("check my.axspec").exits(2);
}

#[test]
fn the_plan_foresees_the_runs() {
    let folder = Folder::new();
    folder.write("guest.wasm", Guest::coin(0.5).build());
    folder.write(
        "guest.axspec",
        "PARAM n = 1 to 30; ACC Probability over runs [ Output == 1 ] == 0.5",
    );
    let expected =
        folder.run("check guest.wasm --json -").exits(0).json()["expected_runs"].as_f64().unwrap();
    let made = folder.run("run guest.wasm --json -").exits(0).json()["timing"]["runs_started"]
        .as_f64()
        .unwrap();
    assert!((0.7..1.4).contains(&(made / expected)), "{made} against {expected}");
}

#[test]
fn list_and_inspect_show_what_is_offered() {
    run("list").exits(0).says("count-min").says("distinct_integers(count, min, max");
    run("inspect coin").exits(0).says("bias = 0.5").says("axprof:plugin/meter").says("TIME");
}

#[test]
fn json_goes_to_a_file_beside_the_summary() {
    let folder = Folder::new();
    folder.run("run coin --json report.json").exits(0).says("PASS");
    let report: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.path("report.json")).unwrap()).unwrap();
    assert_eq!((&report["format_version"], &report["verdict"]), (&json!(1), &json!("pass")));
    let mut kinds: Vec<_> =
        report["checks"].as_array().unwrap().iter().map(|check| &check["kind"]).collect();
    kinds.dedup();
    assert_eq!(kinds, ["accuracy", "time", "space"]);
}

#[test]
fn the_cheapest_configuration_is_the_least_that_holds() {
    // The standard error is 1.04 / sqrt(2^k): 13% at k = 6, 3.3% at k = 10 and 0.8% at k = 14.
    let spec = "PARAM k = 6, 10, 14; PARAM n = 5000, 20000; GENERATE distinct_integers(count = n);
                ACC Probability over inputs [ abs(Output / n - 1) < 0.08 ] >= 0.9";
    let outcome = Folder::new()
        .write("my.axspec", spec)
        .run("run hyperloglog --spec my.axspec --cheapest memory --json -");
    let cheapest = outcome.exits(1).json()["cheapest"].take();
    let chosen: Vec<_> = cheapest
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["input"]["n"], it["params"]["k"]]))
        .collect();
    assert_eq!(chosen, [json!([5000, 10]), json!([20000, 10])]);
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::new();
    let output = folder
        .command("run coin --param bias=0.9")
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn whichever_parameter_sizes_generated_input_becomes_the_size_of_a_file() {
    let folder = Folder::new();
    folder.write("guest.wasm", Guest::coin(0.5).build()).write("rows.txt", "1 2\n3 4\n5 6\n");
    let check = |call: &str| {
        let spec =
            format!("PARAM size = 10, 20; PARAM w = 2; GENERATE {call}; ACC size == |Input|;");
        folder.write("guest.axspec", spec).run("run guest.wasm --input rows.txt")
    };
    for call in [
        "vectors(count = size, dimensions = w)",
        "vectors(size, w)",
        "matrix(rows = size, columns = w)",
    ] {
        check(call).exits(0).says("size is 3, the size of the input");
    }
    for call in ["vectors(w, size)", "vectors(count = 10, dimensions = size, scale = w)"] {
        check(call).exits(2).says("--param size=VALUE");
    }
}
