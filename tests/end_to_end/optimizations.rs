//! The optimizations of the AxProf paper's section VII-C get a note, and no failure.

use crate::support::run;

/// The notes on the last check of a run that must pass.
fn notes(arguments: &str) -> String {
    let report = run(&format!("run {arguments} --json -")).exits(0).json();
    report["checks"].as_array().unwrap().last().unwrap()["notes"].to_string()
}

/// The command gets a note with `switch` on, and none with it off.
fn assert_noted(arguments: &str, switch: &str, note: &str) {
    let optimized = notes(&format!("{arguments} --param {switch}=true"));
    assert!(optimized.contains(note), "{optimized}");
    assert_eq!(notes(&format!("{arguments} --param {switch}=false")), "[]");
}

#[test]
fn a_bloom_query_that_exits_early_gets_a_note() {
    assert_noted("bloom --claim TIME", "early_exit", "grows more slowly in p");
}

#[test]
fn a_lazily_allocated_reservoir_gets_a_note() {
    let sizes = "--param 'size=10000 to 100000 step 30000'";
    assert_noted(
        &format!("reservoir --claim TIME --claim SPACE {sizes}"),
        "lazy",
        "grows with n, but that does not go on",
    );
}

#[test]
fn a_hyperloglog_that_switches_representation_gets_a_note() {
    let sizes = "--param 'n=10 to 100000 times 10'";
    let arguments = format!("hyperloglog --claim TIME --claim SPACE {sizes}");
    assert_noted(&arguments, "sparse", "grows more slowly in k");
}
