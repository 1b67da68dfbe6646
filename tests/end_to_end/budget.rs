//! The evidence that a check gathers beyond its first verdict, and what a pass says of it.

use serde_json::Value as Json;

use crate::support::{Folder, Guest, check};

const FAIR: &str = "ACC Probability over runs [ Output == 1 ] == 0.5";

fn only_check(guest: &Guest, spec: &str, options: &str, code: i32) -> Json {
    check(guest, spec, options).exits(code).json()["checks"][0].take()
}

fn runs(guest: &Guest, spec: &str, options: &str) -> u64 {
    only_check(guest, spec, options, 0)["runs"].as_u64().unwrap()
}

#[test]
fn the_default_budget_finds_a_bias_of_one_in_a_hundred() {
    check(&Guest::coin(0.51), FAIR, "--budget 0").exits(0);
    check(&Guest::coin(0.51), FAIR, "--budget 1").exits(1);
}

#[test]
fn a_larger_budget_rules_out_more() {
    let margins = ["0", "0.02", "0.3"].map(|budget| {
        let check = only_check(&Guest::coin(0.5), FAIR, &format!("--budget {budget}"), 0);
        check["statistics"][0]["margin"].as_f64().unwrap()
    });
    assert!(margins[0] <= 0.1 && margins[0] > margins[1] && margins[1] > margins[2], "{margins:?}");
}

#[test]
fn a_claim_with_slack_and_a_costly_run_both_take_fewer_runs() {
    let at_bound = runs(&Guest::coin(0.5), FAIR, "--budget 0.2");
    let slack = "ACC Probability over runs [ Output == 1 ] <= 0.7";
    let costly = Guest::new(&format!("(call $burn (i64.const 300000)) {}", Guest::coin(0.5).body));
    assert!(runs(&Guest::coin(0.5), slack, "--budget 0.2") < at_bound / 10);
    assert!(runs(&costly, FAIR, "--budget 0.2") < at_bound / 3);
}

#[test]
fn max_runs_holds_against_the_budget_and_leaves_a_pass_a_pass() {
    assert_eq!(runs(&Guest::coin(0.5), FAIR, "--budget 1 --max-runs 1500"), 1500);
}

#[test]
fn a_chosen_effect_is_not_refined() {
    let folder = Folder::new();
    folder.write("guest.wasm", Guest::coin(0.5).build()).write("guest.axspec", FAIR);
    let report = folder.run_as_typed("run guest.wasm --effect 0.2 --json -").exits(0).json();
    assert!(report["checks"][0]["runs"].as_u64().unwrap() < 1000);
}

#[test]
fn a_negative_budget_is_refused() {
    check(&Guest::coin(0.5), FAIR, "--budget -1").exits(2).says("--budget");
}

#[test]
fn the_budget_gives_the_same_checks_with_any_threads_and_shards() {
    let (folder, run) = (Folder::new(), "run reservoir --claim ACC --budget 0.2");
    let checks =
        |command: &str| folder.run(&format!("{command} --json -")).exits(0).json()["checks"].take();
    let alone = checks(&format!("{run} --jobs 1"));
    assert_ne!(alone, checks("run reservoir --claim ACC --budget 0"));
    assert_eq!(checks(&format!("{run} --jobs 3")), alone);
    for shard in 1..=2 {
        folder.run(&format!("{run} --shard {shard}/2 --json {shard}.json"));
    }
    assert_eq!(checks("merge 1.json 2.json"), alone);
}

#[test]
fn every_format_says_what_a_pass_ruled_out() {
    let folder = Folder::new();
    folder.write("guest.wasm", Guest::coin(0.5).build()).write("guest.axspec", FAIR);
    let report = folder.run("run guest.wasm --budget 0.05 --json -").exits(0);
    let phrase = report.json()["checks"][0]["statistics"][0]["rules_out"].take();
    let phrase = phrase.as_str().unwrap();
    assert!(phrase.starts_with("a probability below 0.4"), "{phrase}");
    folder.write("report.json", report.stdout);
    for format in ["", "--html -", "--junit -", "--markdown -", "--csv -"] {
        folder.run(&format!("report report.json {format}")).exits(0).says(phrase);
    }
}

#[test]
fn a_pass_that_is_far_from_its_bound_says_so_and_its_interval_is_no_point() {
    for statistic in [
        "Probability over runs [ Output == 1 ]",
        "Probability over x in [Output, Output] [ x == 1 ]",
    ] {
        let check =
            only_check(&Guest::coin(0.0), &format!("ACC {statistic} <= 1e-9"), "--budget 0.05", 0);
        assert!(check["notes"].to_string().contains("far from showing the bound"), "{check}");
        assert!(check["statistics"][0]["interval"][1].as_f64().unwrap() > 1e-5, "{check}");
    }
}

#[test]
fn a_rare_event_is_looked_for_although_every_run_so_far_was_alike() {
    let spec = "ACC Probability over x in [Output, 0] [ x == 1 ] <= 1e-9";
    check(&Guest::coin(2e-4), spec, "--budget 1").exits(1);
}

#[test]
fn a_mean_that_rests_on_a_rare_value_passes() {
    let spec = "ACC Expectation over runs [ 1000 * Output ] == 1";
    check(&Guest::coin(0.001), spec, "--budget 0").exits(1).says("within A to B");
    check(&Guest::coin(0.001), spec, "--budget 0.5").exits(0).says("barring values rarer than");
}

#[test]
fn a_mean_that_is_a_little_too_high_fails() {
    // A uniform value has a deviation of 0.289, so this is off by 0.03 of one.
    let spec = "ACC Expectation over runs [ Output ] <= 0.4913";
    check(&Guest::new("(call $uniform)"), spec, "--budget 0 --effect 0.02 --max-runs 200000")
        .exits(1);
}
