//! Plugins that release 0.1.0 built and reports that it wrote, which every release must go on taking.
//!
//! The files are in `tests/fixtures/release-1`, whose README says how they were made.

use std::fs;

use serde_json::Value as Json;

use crate::support::{Folder, in_repository};

/// Each stored report, and the arguments of the `run` that wrote it.
const REPORTS: [(&str, &str); 5] = [
    ("sampled_mean.json", "sampled_mean.wasm"),
    ("sampled_median.json", "sampled_median.wasm"),
    ("coin.json", "coin --param bias=0.6 --param coins=100 --claim ACC"),
    (
        "reservoir-off-by-one.json",
        "faulty/reservoir-off-by-one --param size=2 --param n=5 --claim ACC",
    ),
    ("hyperloglog.json", "hyperloglog --claim TIME --claim SPACE"),
];

/// A folder with a copy of the release's files.
fn released() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(in_repository("tests/fixtures/release-1")).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

fn stored(folder: &Folder, name: &str) -> Json {
    serde_json::from_slice(&fs::read(folder.path(name)).unwrap()).unwrap()
}

fn checks(report: &Json) -> &[Json] {
    report["checks"].as_array().unwrap()
}

/// Asserts that `new` has every key and value of `old`. Its objects may have more keys.
fn assert_keeps(old: &Json, new: &Json, place: &str) {
    match (old, new) {
        (Json::Object(old), Json::Object(new)) => {
            for (key, old) in old {
                let place = format!("{place}.{key}");
                assert_keeps(
                    old,
                    new.get(key).unwrap_or_else(|| panic!("{place} is lost")),
                    &place,
                );
            }
        }
        (Json::Array(old), Json::Array(new)) if old.len() == new.len() => {
            for (at, (old, new)) in old.iter().zip(new).enumerate() {
                assert_keeps(old, new, &format!("{place}[{at}]"));
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn released_plugins_give_the_same_output_fuel_and_memory() {
    let folder = released();
    for plugin in ["sampled_mean", "sampled_median"] {
        let mut old = stored(&folder, &format!("{plugin}.exec.json"));
        old.as_object_mut().unwrap().remove("timing");
        let exec =
            format!("exec {plugin}.wasm --param samples=500 --param scale=2.5 --seed 7 --json -");
        assert_keeps(&old, &folder.run(&exec).exits(0).json(), plugin);
    }
}

#[test]
fn released_reports_open_whole() {
    let folder = released();
    for (name, _) in REPORTS {
        let opened = folder.run(&format!("report {name} --json -")).exits(0).json();
        assert_keeps(&stored(&folder, name), &opened, name);
    }
}

#[test]
fn released_reports_show_every_claim_in_every_format() {
    let folder = released();
    for (name, _) in REPORTS {
        let report = stored(&folder, name);
        for format in ["-v", "--html -", "--junit -", "--markdown -", "--csv -"] {
            let text = folder.run(&format!("report {name} {format}")).exits(0).stdout;
            // Markdown escapes punctuation with backslashes.
            let text = text.replace('\\', "");
            for check in checks(&report) {
                let claim = check["label"].as_str().or(check["claim"].as_str()).unwrap();
                assert!(text.contains(claim), "no {claim:?} in {name} with {format}:\n{text}");
            }
        }
    }
}

#[test]
fn released_commands_give_each_check_the_same_verdict() {
    let verdicts = |report: &Json| -> Vec<_> {
        let keys = ["claim_number", "kind", "params", "verdict"];
        checks(report).iter().map(|check| keys.map(|key| check[key].clone())).collect()
    };
    let folder = released();
    for (name, arguments) in REPORTS {
        let old = stored(&folder, name);
        let code = i32::from(old["verdict"] == "fail");
        let new = folder.run(&format!("run {arguments} --json -")).exits(code).json();
        assert_eq!(verdicts(&new), verdicts(&old), "{name}");
    }
}

#[test]
fn a_released_resume_file_finishes_with_what_a_fresh_run_gives() {
    for (name, arguments, notice) in [
        (
            "coin",
            "--param coins=10,100,1000,10000,100000",
            "the method has changed with the release",
        ),
        ("phil", "--param B=4 --param epsilon=3", "the plugin has changed with the release"),
    ] {
        let (folder, run) = (released(), format!("run {name} {arguments} --budget 0.05 --json -"));
        let resumed =
            folder.run(&format!("{run} --resume {name}.resume.jsonl")).exits(0).says(notice);
        assert_eq!(resumed.json()["checks"], folder.run(&run).json()["checks"], "{name}");
    }
}
