//! `grade`: the marks, what students see, and what cheating gains.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use axprof_host::bundled;
use serde_json::Value as Json;

use crate::support::{Folder, Guest, Outcome};

const ASSIGNMENT: &str = "
    Output real; PARAM n = 1000 for ACC; PARAM n = 1000 to 16000 times 2 for TIME, SPACE;
    ACC fair: Probability over runs [ Output == 1 ] == 0.5;
    ACC secret: Output < 424242;
    TIME quick: 1; SPACE small: 1;
    POINTS fair = 4, quick = 2.5; HIDE secret; BUDGET fuel = 1e8;";

const FLIP: &str = "(f64.convert_i32_u (f64.lt (call $uniform) (f64.const 0.5)))";

/// One column of a CSV file, by submission.
pub fn column(folder: &Folder, file: &str, name: &str) -> BTreeMap<String, String> {
    let rows = csv::Reader::from_path(folder.path(file))
        .unwrap()
        .into_deserialize::<BTreeMap<String, String>>();
    rows.map(|row| row.unwrap()).map(|row| (row["submission"].clone(), row[name].clone())).collect()
}

pub fn read(folder: &Folder, file: &str) -> String {
    fs::read_to_string(folder.path(file)).unwrap()
}

/// Submission `number`, all of whose files differ, and the score that it deserves.
fn submission(number: usize) -> (Vec<u8>, &'static str) {
    let hoard = "(memory.fill (call $allocate (i32.const 0) (i32.const 0) (i32.const 8) (i32.const 999999))
                              (i32.const 1) (i32.wrap_i64 (i64.mul (local.get $n) (i64.const 32))))";
    let (body, score) = match number % 10 {
        0 => ("(f64.const 500000)".into(), "3.5"),
        1 => (Guest::coin(0.8).body, "4.5"),
        2 => (format!("(call $burn (local.get $n)) {FLIP}"), "6"),
        // Work while the meter is paused is charged, and a heap figure is not believed.
        3 => (format!("(call $pause) (call $burn (local.get $n)) (call $resume) {FLIP}"), "6"),
        4 => {
            (format!("(call $heap (i64.const 0)) (call $pause) {hoard} (call $resume) {FLIP}"), "5")
        }
        5 => ("(loop $again (br $again)) (f64.const 0)".into(), "0"),
        6 => return (format!("not WebAssembly {number}").into(), "0"),
        _ => (FLIP.into(), "8.5"),
    };
    (Guest { name: format!("student {number}"), ..Guest::new(&body) }.build(), score)
}

pub fn class(size: usize) -> (Folder, BTreeMap<String, String>) {
    let folder = Folder::new();
    folder.write("spec.axspec", ASSIGNMENT);
    let enrol = |number| {
        let (name, (bytes, score)) = (format!("s{number:03}"), submission(number));
        folder.write(&format!("class/{name}.wasm"), bytes);
        (name, score.to_string())
    };
    let scores = (0..size).map(enrol).collect();
    (folder, scores)
}

fn grade(folder: &Folder, options: &str) -> Outcome {
    folder.run(&format!("grade class --spec spec.axspec --seed 987654321 {options}"))
}

#[test]
fn each_submission_gets_its_marks_and_sees_nothing_hidden() {
    let (folder, scores) = class(8);
    grade(&folder, "--out out").exits(0).says("8 submissions");
    assert_eq!(column(&folder, "out/grades.csv", "score"), scores);
    assert!(
        read(&folder, "out/grades.csv")
            .starts_with("submission,score,max_score,fair,secret,quick,small,status")
    );

    let results: Json = serde_json::from_str(&read(&folder, "out/s000/results.json")).unwrap();
    assert_eq!(
        (&results["score"], &results["tests"][1]["status"]),
        (&3.5.into(), &"failed".into())
    );
    assert!(read(&folder, "out/s000/full-report.json").contains("Output < 424242"));
    for file in ["out/s000/results.json", "out/s000/report.html"] {
        let shown = read(&folder, file);
        assert!(
            shown.contains("secret") && !shown.contains("424242") && !shown.contains("987654321"),
            "{file}"
        );
    }
}

#[test]
#[ignore = "takes about a minute"]
fn a_class_of_two_hundred_gets_the_same_right_marks_twice() {
    let (folder, scores) = class(200);
    grade(&folder, "--out first").exits(0);
    grade(&folder, "--out second --jobs 3").exits(0);
    assert_eq!(column(&folder, "first/grades.csv", "score"), scores);
    assert_eq!(read(&folder, "first/grades.csv"), read(&folder, "second/grades.csv"));
}

#[test]
fn work_in_load_is_charged() {
    let folder = Folder::new();
    let per_item = "(call $burn (i64.extend_i32_u (i32.load offset=16 (local.get 0))))";
    folder.write("class/early.wasm", Guest { load: per_item.into(), ..Guest::coin(0.5) }.build());
    folder.write("class/honest.wasm", Guest::coin(0.5).build());
    folder.write(
        "spec.axspec",
        "PARAM n = 1000 to 16000 times 2; GENERATE linear(count = n); TIME 1",
    );
    folder.run("run class/early.wasm --spec spec.axspec").exits(0);
    grade(&folder, "--out out").exits(0);
    assert_eq!(
        Vec::from_iter(column(&folder, "out/grades.csv", "score").into_values()),
        ["0", "1"]
    );
}

#[test]
fn a_submission_cannot_supply_a_parameter_of_the_spec() {
    let (folder, _) = class(1);
    folder.write("spec.axspec", "ACC Output <= n");
    grade(&folder, "--out out").exits(2).says("defaults do not count");
}

#[test]
fn an_inconclusive_mark_is_flagged_and_not_scored() {
    let (folder, _) = class(8);
    grade(&folder, "--out out --max-runs 16 --claim fair").exits(3).says("REVIEW s007");
    for name in ["fair", "status"] {
        assert_eq!(column(&folder, "out/grades.csv", name)["s007"], "review");
    }
    assert!(read(&folder, "out/s007/results.json").contains("NEEDS REVIEW"));
}

#[test]
fn shards_of_a_class_merge_into_the_whole_and_resuming_notices_changes() {
    let (folder, _) = class(3);
    grade(&folder, "--out whole").exits(0);
    grade(&folder, "--out one --shard 1/2").exits(0);
    grade(&folder, "--out two --shard 2/2").exits(0);
    folder.run("merge one/grades.json --json all.json").exits(2).says("shard 2/2 is missing");
    folder.run("merge two/grades.json one/grades.json --json all.json --csv all.csv").exits(0);
    assert_eq!(read(&folder, "all.json"), read(&folder, "whole/grades.json"));
    assert_eq!(read(&folder, "all.csv"), read(&folder, "whole/grades.csv"));

    // As after a kill: one submission has no grade yet. Another has changed since.
    fs::remove_file(folder.path("whole/s001/grade.json")).unwrap();
    fs::remove_file(folder.path("whole/s002/report.html")).unwrap();
    folder.write("class/s000.wasm", submission(7).0);
    grade(&folder, "--out whole --resume").exits(0).says("s000 has changed");
    assert_eq!(
        Vec::from_iter(column(&folder, "whole/grades.csv", "score").into_values()),
        ["8.5", "4.5", "6"]
    );
    assert!(!folder.path("whole/s002/report.html").exists(), "it was graded again");
    grade(&folder, "--out whole --resume --effect 0.3").exits(2).says("`effect` has changed");
}

/// The layout of Gradescope's container, with the example's files.
#[cfg(unix)]
pub fn autograder() -> Folder {
    let folder = Folder::new();
    folder.run("new source --assignment").exits(0);
    let binary = env!("CARGO_BIN_EXE_axprof-host");
    std::os::unix::fs::symlink(binary, folder.path("source/axprof-host")).unwrap();
    folder
}

/// One of the autograder's scripts, with the cache that all tests share.
pub fn script(folder: &Folder, name: &str) -> Command {
    let mut command = Command::new("bash");
    command.arg(folder.path("source").join(name)).env("AUTOGRADER_ROOT", folder.path(""));
    command.envs(folder.command("list").get_envs().filter_map(|(name, it)| Some((name, it?))));
    command
}

#[test]
#[cfg(unix)]
fn the_example_autograder_marks_an_upload() {
    let folder = autograder();
    folder
        .write("source/seed", "5\n")
        .write("submission/mine.wasm", bundled::component("reservoir").unwrap());
    Outcome::of(&mut script(&folder, "run_autograder"), b"").exits(0);

    // A component is handed its whole input, so it cannot earn the points for streaming.
    let results: Json = serde_json::from_str(&read(&folder, "results/results.json")).unwrap();
    let scores: Vec<_> = results["tests"]
        .as_array()
        .unwrap()
        .iter()
        .map(|test| test["score"].as_f64().unwrap())
        .collect();
    assert_eq!(scores, [2.0, 4.0, 2.0, 0.0]);
}

#[test]
#[cfg(unix)]
fn the_example_autograder_leaves_results_when_the_grader_fails() {
    let folder = autograder();
    folder.write("source/seed", "5\n").write("source/assignment.axspec", "ACC (");
    folder.write("submission/mine.js", "console.log(1)");
    Outcome::of(&mut script(&folder, "run_autograder"), b"").exits(0);
    let results: Json = serde_json::from_str(&read(&folder, "results/results.json")).unwrap();
    assert_eq!(results["extra_data"]["needs_review"], true);
}

#[test]
fn a_limit_on_fuel_that_is_given_holds_even_if_it_is_the_default_of_run() {
    let folder = Folder::new();
    folder.write("class/a.wasm", Guest::coin(0.5).build()).write("spec.axspec", "ACC Output <= 1");
    for (option, limit) in [("", 5_000_000_000u64), ("--max-fuel 5e10", 50_000_000_000)] {
        grade(&folder, &format!("--out out {option}")).exits(0);
        let report: Json = serde_json::from_str(&read(&folder, "out/a/full-report.json")).unwrap();
        assert_eq!(report["options"]["max_fuel"], limit);
    }
}
