//! `search`, `ASSUME` and `--pattern`.

use std::fs;

use serde_json::{Value as Json, json};

use crate::support::{Folder, Outcome, in_repository};

const QUICKSORT: &str = "
export function sort(items) {
  const sorted = [], pending = [items];
  while (pending.length) {
    const part = pending.pop();
    if (part.length < 2) { sorted.push(...part); continue; }
    const pivot = part[PIVOT];
    pending.push(part.filter(it => it > pivot), [pivot], part.filter(it => it < pivot));
  }
  return sorted;
}";

const DISTINCT: &str =
    "Input list of real; PARAM n = 20; GENERATE distinct_integers(count = n, max = 1000);";

fn folder(function: &str, spec: &str) -> Folder {
    let folder = Folder::new();
    folder.write("f.js", function).write("f.axspec", spec);
    folder
}

/// The one check of a search.
fn search(folder: &Folder, options: &str, code: i32) -> Json {
    folder.run(&format!("search f.js --json - {options}")).exits(code).json()["checks"][0].take()
}

fn saved(folder: &Folder, check: &Json) -> Json {
    let file = folder.path(check["search"]["saved"].as_str().unwrap());
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

fn last_stage(check: &Json) -> &Json {
    &check["search"]["stages"].as_array().unwrap().last().unwrap()["name"]
}

/// Runs the command that `check` prints, which must fail as the check did.
fn replay(folder: &Folder, check: &Json) {
    let command = check["replay"].as_str().unwrap().strip_prefix("axprof-host run ").unwrap();
    let again = folder.run_as_typed(&format!("run {command} --json -")).exits(1).json();
    assert_eq!(again["checks"][0]["summary"], check["summary"], "{command}");
}

#[test]
fn a_worst_case_is_found_as_a_pattern_that_run_repeats() {
    let spec = "Input list of real; PARAM n = 100 to 800 times 2; GENERATE distinct_integers(count = n); TIME n * log(n);";
    let folder = folder(&QUICKSORT.replace("PIVOT", "part.length >> 1"), spec);
    folder.run("run f.js").exits(0);
    let check = search(&folder, "", 1);
    assert!(check["search"]["pattern"].as_str().unwrap().starts_with("sorted, "), "{check}");
    assert_eq!(check["growth"]["excess_in"], "n");
    replay(&folder, &check);

    folder.write("f.js", QUICKSORT.replace("PIVOT", "Math.floor(Math.random() * part.length)"));
    let shown = folder.run("search f.js --budget 0.05").exits(0);
    shown
        .says("nothing broke it")
        .says("patterns (")
        .says("worst: the pattern")
        .says("kept to: lists (distinct)");
}

#[test]
#[ignore = "needs a C compiler"]
fn each_classic_fault_is_found_and_no_twin_is_accused() {
    let mut command = std::process::Command::new("python3");
    command.arg(in_repository("calibration/search.py")).arg(env!("CARGO_BIN_EXE_axprof-host"));
    command.args(["--faulty", "1", "--sound", "1", "--budget", "0.05"]);
    assert_eq!(Outcome::of(&mut command, b"").exits(0).stdout.matches(" of 1 |").count(), 14);
}

#[test]
fn the_shrinking_challenge_reaches_each_published_minimum() {
    let smallest = [
        ("reverse", json!([0, 1])),
        ("lengthlist", json!([900])),
        ("distinct", json!([0, 1, -1])),
        ("deletion", json!({ "list": [0, 0], "item": 0 })),
        ("nestedlists", json!([[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]])),
        ("large_union_list", json!([[0, 1, -1, 2, -2]])),
        ("bound5", json!([[], [], [], [-1], [-32768]])),
    ];
    let (folder, problems) = (Folder::new(), in_repository("tests/search/shrinking"));
    let problems = problems.display();
    for (name, expected) in smallest {
        for seed in 1..=3 {
            let command =
                format!("search '{problems}/problems.js:{name}' --spec '{problems}/{name}.axspec'");
            let report = folder.run(&format!("{command} --seed {seed} --json -")).exits(1).json();
            assert_eq!(saved(&folder, &report["checks"][0]), expected, "{name}, seed {seed}");
        }
    }
}

#[test]
fn an_assumption_takes_the_place_of_the_generators_guarantees() {
    let spec = format!("{DISTINCT} ACC Output == sort(Input);");
    let folder = folder(&QUICKSORT.replace("PIVOT", "0"), &spec);
    search(&folder, "--budget 0.02", 0);
    folder.write("f.axspec", spec + "ASSUME forall x in Input : x >= 0;");
    let check = search(&folder, "--save-input found.txt", 1);
    assert_eq!(fs::read_to_string(folder.path("found.txt")).unwrap(), "0\n0\n");
    assert!(
        check["search"]["found"]
            .as_str()
            .unwrap()
            .starts_with("the input [0,0], shrunk from 20 items")
    );
    replay(&folder, &check);
}

#[test]
fn run_refuses_an_input_that_breaks_an_assumption() {
    let folder = folder(
        "const f = items => 1;",
        &format!("{DISTINCT} ASSUME forall x in Input : x >= 0; ACC Output == 1;"),
    );
    folder.write("signed.txt", "3\n-4\n").run("run f.js").exits(0);
    for command in ["run", "exec", "search"] {
        let refused = folder.run(&format!("{command} f.js --input signed.txt")).exits(2);
        refused.says("signed.txt does not meet this assumption: at x = -4, `x >= 0` is false");
    }
    folder
        .run("run f.js --generate 'linear(count = n, start = -1)'")
        .exits(2)
        .says("a generated input does not meet");
    for (assumption, error) in [
        ("Output > 0", "cannot read what a run gives"),
        ("Probability over runs [ n > 1 ] > 0", "cannot hold a statistic"),
    ] {
        folder.write("bad.axspec", format!("{DISTINCT} ASSUME {assumption}; ACC Output == 1;"));
        folder.run("run f.js --spec bad.axspec").exits(2).says(error);
    }
    folder.write("old.axspec", "PARAM ASSUME = 3; ASSUME - 2 == Output; ASSUME: ASSUME > 1;");
    folder.run("run f.js --spec old.axspec").exits(0).says("2 checks passed");
}

#[test]
fn sizes_and_parameters_between_the_specs_are_tried() {
    let spec = "Input list of real; PARAM n = 20, 70; PARAM k = 2, 9; GENERATE uniform(count = n); ACC Output == n + k;";
    let folder =
        folder("const f = (items, k) => (items.length === 33 ? 0 : items.length + k);", spec);
    let check = search(&folder, "", 1);
    assert_eq!(saved(&folder, &check).as_array().unwrap().len(), 33);
    folder.write("f.js", "const f = (items, k) => items.length + (k === 6 ? 0 : k);");
    assert_eq!(search(&folder, "", 1)["params"]["k"], 6);
    folder.write("f.js", "function f(items, k) { if (k !== 2 && k !== 9) throw new RangeError('k'); return items.length + k; }");
    search(&folder, "--budget 0.02", 0);
}

#[test]
fn an_open_feature_is_tried_but_not_against_a_guarantee() {
    let claim = "ACC Probability over inputs [ Output == |uniques(Input)| ] >= 0.9;";
    let spec = format!("Input list of real; GENERATE zipf(count = 40, keys = 30); {claim}");
    let is_sorted = "items.every((it, at) => at === 0 || items[at - 1] <= it)";
    let folder =
        folder(&format!("const f = items => ({is_sorted} ? 0 : new Set(items).size);"), &spec);
    let check = search(&folder, "", 1);
    assert!(
        check["replay"]
            .as_str()
            .unwrap()
            .contains("--generate 'zipf(count = 40, keys = 30, order = "),
        "{check}"
    );
    replay(&folder, &check);

    folder.write("f.js", format!("const f = items => ({is_sorted} ? new Set(items).size : 0);"));
    folder.write("f.axspec", format!("Input list of real; GENERATE linear(count = 40); {claim}"));
    search(&folder, "--budget 0.02", 0);
}

#[test]
fn a_claim_that_rests_on_how_values_are_drawn_keeps_them() {
    let mean = "const f = items => items.reduce((a, b) => a + b) / items.length;";
    let of_law = "Input list of real; GENERATE uniform(count = 200); ACC Probability over inputs [ abs(Output - 0.5) < 0.1 ] >= 0.9;";
    let of_parameter = "Input list of real; PARAM skew = 3; GENERATE zipf(count = 200, skew = skew); ACC Output < 5 * skew;";
    for spec in [of_law, of_parameter] {
        let check = search(&folder(mean, spec), "--budget 0.02", 0);
        assert!(check["search"]["kept_to"].as_str().unwrap().contains("own values in any order"));
    }
}

#[test]
fn a_statistic_over_runs_and_a_distribution_are_broken_by_one_small_input() {
    let biased = "function f(items) {
      const isSorted = items.every((it, at) => at === 0 || items[at - 1] < it);
      return items[isSorted ? 0 : Math.floor(Math.random() * items.length)];
    }";
    let claims = [
        "Expectation over runs [ Output ] == mean(Input)",
        "Distribution over runs [ Output ] == Weighted(Input, [1 for x in Input])",
    ];
    for claim in claims {
        let folder = folder(biased, &format!("{DISTINCT} ACC {claim};"));
        let check = search(&folder, "--budget 0.2", 1);
        assert_eq!(saved(&folder, &check), json!([0, 1]), "{claim}");
        replay(&folder, &check);
    }
}

#[test]
fn mutation_climbs_to_the_edge_of_a_comparison() {
    // No pattern and no random input has 16 numbers that each have the right remainder.
    let matches =
        "const f = items => items.filter((it, at) => it % 16 === (at * at + 3) % 16).length;";
    let folder = folder(
        matches,
        "Input list of real; GENERATE uniform(count = 16, min = 1, max = 200, whole = true); ACC Output < 16;",
    );
    let check = search(&folder, "", 1);
    assert_eq!(last_stage(&check), "mutation");
    assert_eq!(saved(&folder, &check), json!([3, 4, 7, 12, 3, 12, 7, 4, 3, 4, 7, 12, 3, 12, 7, 4]));
}

#[test]
fn an_input_that_fits_one_seed_is_no_finding() {
    let spec = "Input list of real; GENERATE uniform(count = 4, max = 1000000, whole = true); ACC Output > 0;";
    let folder = folder("const f = (items, seed) => Math.abs(items[0] - seed % 1000001);", spec);
    search(&folder, "--budget 0.05", 0);
}

#[test]
fn texts_rows_matrices_and_records_are_searched() {
    let cases = [
        (
            "list of text",
            "words(count = 30, distinct = true)",
            "new Set(input.map(it => it.slice(0, 6))).size > 1 || input.length < 3",
        ),
        (
            "list of (list of real)",
            "vectors(count = 30, dimensions = 3)",
            "input.length < 9 || input.some(row => row[0] > row[1])",
        ),
        (
            "matrix",
            "matrix(rows = 6, columns = 5)",
            "input.length < 6 || input.some(row => row[0] > row[4] || row[1] > row[2])",
        ),
        (
            "record { text: text, needle: text }",
            "haystack(length = 40, needle_length = 6)",
            "new Set(input.needle + input.text).size > 1",
        ),
    ];
    for (declared, call, holds) in cases {
        let folder = folder(
            &format!("const f = input => {holds};"),
            &format!("Input {declared}; GENERATE {call}; ACC Output;"),
        );
        let check = search(&folder, "--budget 0.1", 1);
        assert_ne!(last_stage(&check), "the spec's own inputs", "{declared}");
        replay(&folder, &check);
    }
}

#[test]
fn a_run_that_never_ends_is_found() {
    let spins = "function f(items) { while (items.every((it, at) => at === 0 || items[at - 1] < it)); return 1; }";
    let check =
        search(&folder(spins, &format!("{DISTINCT} ACC Output == 1;")), "--max-fuel 2e9", 1);
    assert_eq!(check["failed_run"]["fault"]["kind"], "fuel");
    assert!(
        check["search"]["found"].as_str().unwrap().starts_with("the input [0], shrunk"),
        "{check}"
    );
    let timed = "Input list of real; PARAM n = 50, 100, 200; GENERATE uniform(count = n); TIME n;";
    let check = search(&folder(spins, timed), "--max-fuel 3e8", 1);
    assert_eq!(check["failed_run"]["fault"]["kind"], "fuel");
}

#[test]
fn a_search_repeats_at_any_jobs_and_has_every_format() {
    let spec = "Input list of real; PARAM n = 30, 60, 120; GENERATE uniform(count = n, max = 50, whole = true);
        ACC Output == sort(Input); ACC Output[0] <= mean(Input); ACC Probability over runs [ Output[0] == min(Input) ] >= 0.9; TIME n^2;";
    let folder =
        folder(&QUICKSORT.replace("PIVOT", "Math.floor(Math.random() * part.length)"), spec);
    let report = |jobs: u32| {
        let formats = "--html r.html --junit r.xml --markdown r.md --csv r.csv --json -";
        let mut report = folder
            .run(&format!("search f.js --budget 0.05 --jobs {jobs} {formats}"))
            .exits(1)
            .json();
        report["timing"].take();
        report
    };
    assert_eq!(report(1), report(3));
    for file in ["r.html", "r.xml", "r.md"] {
        let text = fs::read_to_string(folder.path(file)).unwrap();
        assert!(text.contains("found: the input [0,0]") && text.contains("tried: "), "{file}");
    }
    assert_eq!(fs::read_to_string(folder.path("r.csv")).unwrap().lines().count(), 5);
}

#[test]
fn a_deeply_nested_type_is_searched_in_little_memory() {
    let declared = format!("{}real{}", "list of (".repeat(30), ")".repeat(30));
    search(
        &folder("const f = items => 1;", &format!("Input {declared}; ACC Output == 1;")),
        "--budget 0.005",
        0,
    );
}

#[test]
fn bad_options_are_refused_before_the_search() {
    let folder = folder("const f = items => 1;", &format!("{DISTINCT} ACC Output == 1;"));
    folder.run("search f.js --save-input f.js").exits(2).says("the command reads it");
    folder.run("search f.js --save-input -").exits(2).says("ordinary file");
    folder.run("search f.js --budget -1").exits(2).says("--budget must be");
    folder.run("run f.js --pattern sortd").exits(2).says("there is no step `sortd`");
    folder
        .run("run f.js --pattern 'sorted on .keys'")
        .exits(2)
        .says("the input has no part `.keys`");
}

#[test]
fn run_and_grade_show_the_smallest_input_of_a_failure() {
    let spec =
        "Input list of real; PARAM n = 40, 80; GENERATE uniform(count = n, max = 30, whole = true);
        FUNCTION sort(input); ACC Output == sort(Input);";
    let folder = folder(&QUICKSORT.replace("PIVOT", "0"), spec);
    let report = folder.run("run f.js --json -").exits(1).json();
    let shrunk = &report["checks"][0]["shrunk"];
    assert_eq!((&shrunk["input"], &report["checks"][1]["shrunk"]), (&json!([0, 0]), &Json::Null));
    let command =
        shrunk["replay"].as_str().unwrap().strip_prefix("echo '[0,0]' | axprof-host ").unwrap();
    let again = Outcome::of(&mut folder.command(&format!("{command} --json -")), b"[0,0]");
    assert_eq!(again.exits(0).json()["output"], json!([0]));
    folder.run("grade f.js --spec f.axspec").says("[0,0]").says("Output = [0] and");

    // An empty list would fail too, but for another reason.
    folder.write("f.js", "function sort(items) { if (items[0].toFixed() && items.includes(17)) throw new Error('17'); return items.sort((a, b) => a - b); }");
    folder.run("run f.js").exits(1).says("smallest input").says("[17]");
}
