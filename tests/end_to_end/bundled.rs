//! The bundled plugins, against their own specs and on a user's files.

use std::collections::HashSet;
use std::fs;

use axprof_host::bundled;

use crate::support::{Folder, in_repository, run};

fn algorithms() -> Vec<String> {
    let listed = run("list --json -").exits(0).json();
    let algorithms = listed.as_array().unwrap().iter().filter(|it| !it["algorithm"].is_null());
    algorithms.map(|it| it["source"].as_str().unwrap().to_string()).collect()
}

#[test]
fn every_reference_plugin_passes_its_spec() {
    let names: Vec<_> =
        algorithms().into_iter().filter(|name| !name.starts_with("faulty/")).collect();
    assert!(names.contains(&"hyperloglog".to_string()));
    for name in names {
        run(&format!("run {name}")).exits(0);
    }
}

#[test]
fn every_faulty_variant_fails_a_claim_of_accuracy() {
    for name in bundled::names().filter(|name| name.starts_with("faulty/")) {
        // The faults of the samplers are too small for a first verdict.
        let budget = if name.starts_with("faulty/sampler") { 0.1 } else { 0.0 };
        let report =
            run(&format!("run {name} --claim ACC --budget {budget} --json -")).exits(1).json();
        let checks = report["checks"].as_array().unwrap();
        assert!(checks.iter().all(|check| check["failed_run"]["fault"].is_null()), "{name} traps");
    }
}

#[test]
fn a_plugin_file_runs_with_the_spec_that_it_carries() {
    let folder = Folder::new();
    folder
        .write("some/where/mine.wasm", fs::read(in_repository("host/bundled/coin.wasm")).unwrap());
    folder.run("run some/where/mine.wasm").exits(0).says("the spec in some/where/mine.wasm");
}

#[test]
fn a_spec_beside_the_plugin_comes_before_the_one_that_it_carries() {
    let folder = Folder::new();
    folder
        .write("mine.wasm", bundled::component("coin").unwrap())
        .write("mine.axspec", "ACC Output < 0");
    folder.run("run mine.wasm").exits(1).says("mine.axspec");
}

#[test]
fn a_biased_coin_fails_and_its_replay_fails_again() {
    let failed = run("run coin --param bias=0.6").exits(1).says("observed").says("promised");
    let replay =
        failed.stdout.lines().find_map(|line| line.split_once("replay: axprof-host ")).unwrap().1;
    run(replay).exits(1).says("1 of 1 check failed");
}

#[test]
fn the_memory_of_hyperloglog_is_its_registers() {
    for (k, count) in [(8, 10), (8, 200_000), (11, 1000), (14, 10), (14, 200_000), (16, 5000)] {
        let arguments =
            format!("exec hyperloglog --param k={k} --generate 'linear(count = {count})' --json -");
        let bytes = run(&arguments).exits(0).json()["memory_bytes"].as_i64().unwrap();
        assert!((bytes - (1 << k)).abs() <= 1024, "k = {k}: {bytes}");
    }
}

#[test]
fn the_report_does_not_depend_on_the_jobs() {
    for plugin in ["reservoir", "hyperloglog --param k=6,8,10", "coin --param bias=0.55"] {
        let report = |jobs: u32| {
            let mut report = run(&format!("run {plugin} --jobs {jobs} --json -")).json();
            assert_eq!(report["timing"].take()["jobs"], jobs);
            report
        };
        assert!(report(1) == report(3), "{plugin}");
    }
}

#[test]
fn sketches_are_checked_on_a_file_of_words() {
    let words: Vec<_> = (0..6000u32).map(|i| format!("w{}'s", i * i % 2011)).collect();
    let distinct = words.iter().collect::<HashSet<_>>().len() as f64;
    let folder = Folder::new();
    folder.write("words.txt", words.join("\r\n"));

    let estimate =
        folder.run("exec hyperloglog --input words.txt --param k=12 --json -").exits(0).json();
    assert!((estimate["output"].as_f64().unwrap() / distinct - 1.0).abs() < 4.0 * 1.04 / 64.0);
    for plugin in ["hyperloglog", "count-min"] {
        let report = folder
            .run(&format!("run {plugin} --input words.txt --claim ACC --json -"))
            .exits(0)
            .json();
        assert_eq!(report["measurements"][0]["input_size"], 6000);
    }
}
