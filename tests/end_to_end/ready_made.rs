//! The ready-made specs pass their starters, and fail them once a fault is planted.

use std::fs;

use crate::languages::run;
use crate::support::{self, Folder, in_repository};

/// Each kind, with one small configuration, since whole specs are costly in an interpreter.
const KINDS: [(&str, &str); 10] = [
    ("distinct-counter", "--param error=0.2 --param n=100"),
    ("frequency-sketch", "--param error=0.1 --param n=200"),
    ("membership-filter", "--param error=0.125 --param n=30"),
    ("quantile-sketch", "--param error=0.1 --param n=500"),
    ("sample", "--param size=2 --param n=5"),
    ("selection", "--param q=0.5 --param n=10"),
    ("shuffle", "--param n=4"),
    ("similarity-estimate", "--param error=0.1 --param n=10 --param overlap=0.1"),
    ("sort", "--param n=10"),
    ("weighted-choice", "--param n=7"),
];

/// Starts a project in the folder `kind`, and returns the text of its `source`.
fn start(folder: &Folder, kind: &str, language: &str, source: &str) -> String {
    folder.run(&format!("new {kind} --like {kind} --lang {language}")).exits(0).says(source);
    fs::read_to_string(folder.path(kind).join(source)).unwrap()
}

/// The JavaScript starter must pass, and must fail once `right` is changed to `wrong`.
#[track_caller]
fn catches_with(kind: &str, options: &str, right: &str, wrong: &str) {
    let folder = Folder::new();
    let source = start(&folder, kind, "js", "plugin.js");
    let command = format!("run {kind} --spec like/{kind} {options} --json -");
    folder.run(&command).exits(0);
    assert!(source.contains(right), "no {right:?} in\n{source}");
    folder.write(&format!("{kind}/plugin.js"), source.replace(right, wrong));
    let report = folder.run(&command).exits(1).json();
    let checks = report["checks"].as_array().unwrap();
    assert!(checks.iter().all(|check| check["failed_run"]["fault"].is_null()), "{report}");
}

#[track_caller]
fn catches(kind: &str, right: &str, wrong: &str) {
    let (_, small) = KINDS.iter().find(|(name, _)| *name == kind).unwrap();
    catches_with(kind, &format!("--claim ACC {small}"), right, wrong);
}

#[test]
fn a_distinct_counter_with_too_few_registers_fails() {
    catches("distinct-counter", "1 / error ** 2", "0.1 / error ** 2");
}

#[test]
fn a_filter_whose_rows_are_too_short_fails() {
    catches("membership-filter", "members.length / Math.LN2", "members.length");
}

#[test]
fn a_frequency_sketch_that_keeps_every_item_fails() {
    let options = "--claim SPACE --param error=0.1 --param n=250,1000,4000";
    catches_with("frequency-sketch", options, "counts.size <= 1 / error", "true");
}

#[test]
fn a_frequency_sketch_with_too_few_counters_fails() {
    catches("frequency-sketch", "<= 1 / error", "<= 0.2 / error");
}

#[test]
fn a_quantile_sketch_that_does_not_sort_its_buffers_fails() {
    catches("quantile-sketch", ".splice(0)).sort()", ".splice(0))");
}

#[test]
fn a_similarity_that_counts_empty_bins_as_equal_fails() {
    catches("similarity-estimate", "< Infinity", "<= Infinity");
}

#[test]
fn a_shuffle_that_swaps_with_any_place_fails() {
    catches("shuffle", "(last + 1)", "items.length");
}

#[test]
fn a_reservoir_that_is_off_by_one_fails() {
    catches("sample", "(at + 1)", "at");
}

#[test]
fn a_choice_by_squared_weights_fails() {
    catches("weighted-choice", "total += weight", "total += weight ** 2");
}

#[test]
fn a_sort_that_drops_repeats_fails() {
    catches("sort", "...items.filter((item) => item === pivot)", "pivot");
}

#[test]
fn a_selection_that_sorts_fails() {
    let options = "--claim TIME --param n=100,400,1600";
    catches_with("selection", options, "for (;;) {", "for (items.sort((a, b) => a - b); ; ) {");
}

#[test]
fn a_selection_that_is_off_by_one_fails() {
    catches("selection", "rank < upToPivot", "rank <= upToPivot");
}

#[test]
#[ignore = "needs componentize-py"]
fn every_python_starter_is_accurate() {
    let folder = Folder::new();
    for (kind, small) in KINDS {
        start(&folder, kind, "python", "plugin.py");
        folder.run(&format!("run {kind} --claim ACC {small}")).exits(0);
    }
}

#[test]
#[ignore = "needs Zig"]
fn every_c_starter_meets_its_whole_spec() {
    let folder = Folder::new();
    assert_eq!(fs::read_dir(in_repository("specs/like")).unwrap().count(), KINDS.len());
    for (kind, _) in KINDS {
        start(&folder, kind, "c", "plugin.c");
        folder.run(&format!("run {kind}")).exits(0);
    }
}

/// All are built in one project, so that the SDK is compiled once.
#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn every_rust_starter_is_accurate_and_a_published_quantile_sketch_is_too_slow() {
    let folder = Folder::new();
    let example =
        |file| fs::read(in_repository("examples/libraries/quantiles").join(file)).unwrap();
    folder
        .write("p/Cargo.toml", example("Cargo.toml"))
        .write("p/src/lib.rs", example("src/lib.rs"));
    let command = "run p --spec like/quantile-sketch --claim TIME --param error=0.04";
    run(&folder, command).exits(1).says("a loop in `quantiles::ckms");

    for (kind, small) in KINDS {
        folder.write("p/src/lib.rs", start(&folder, kind, "rust", "src/lib.rs"));
        run(&folder, &format!("run p --spec like/{kind} --claim ACC {small}")).exits(0);
    }
}

#[test]
fn a_plain_function_needs_only_the_name_of_a_spec_and_its_error() {
    let folder = Folder::new();
    folder.write("mine.js", "function count(items) { return new Set(items).size * 1.05; }");
    let check = |error| {
        let spec = "--spec like/distinct-counter --claim close --param n=300";
        folder.run(&format!("run mine.js:count {spec} --param error={error}"))
    };
    check("0.03").exits(0);
    check("0.02").exits(1);
}

#[test]
fn a_file_comes_before_the_ready_made_spec_of_its_name() {
    let folder = Folder::new();
    folder.run("check like/sort").exits(0).says("sort(Input)");
    folder.write("like/sort", "ACC mine: Output == 1;");
    folder.run("check like/sort").exits(0).says("mine");
}

#[test]
fn a_project_is_in_python_unless_another_language_is_named() {
    let folder = Folder::new();
    folder.run("new p --like like/sort").exits(0).says("plugin.py");
    let spec = fs::read(in_repository("specs/like/sort.axspec")).unwrap();
    assert_eq!(fs::read(folder.path("p/plugin.axspec")).unwrap(), spec);
}

#[test]
fn the_names_are_listed_and_a_near_one_is_offered() {
    support::run("list").exits(0).says("like/weighted-choice").says("Sorts numbers");
    support::run("new p --like shufle").exits(2).says("did you mean `shuffle`?");
    support::run("new p --like sort --assignment").exits(2).says("cannot be used with");
    support::run("run coin --spec sort").exits(2).says("`like/sort`?");
    support::run("run coin --spec like/sotr").exits(2).says("`like/sort`?");
}

#[test]
fn graphs_and_texts_reach_a_function_in_their_documented_form() {
    let folder = Folder::new();
    let spec = "Input list of (list of real); GENERATE grid_graph(3, 4, max_weight = 1);
                ACC Output == 3 * 3 + 2 * 4;";
    folder.write("weight.axspec", spec);
    folder
        .write("weight.js", "const weight = (rows) => rows.reduce((sum, row) => sum + row[2], 0);");
    folder.run("run weight.js:weight").exits(0);

    let spec = "Input record { text: text, needle: text }; GENERATE haystack(50, 5, present = 1);
                ACC Output && |Input.text| == 50 && |Input.needle| == 5;";
    folder.write("find.axspec", spec);
    folder.write("find.js", "function find(input) { return input.text.includes(input.needle); }");
    folder.run("run find.js:find").exits(0);
}
