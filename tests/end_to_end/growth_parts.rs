//! Verdicts on TIME and SPACE that need the parts of a cost: its functions, its loops and its stack.

use std::fs;
use std::process::Command;

use serde_json::{Value as Json, json};

use crate::support::{Folder, Guest, Outcome, check, in_repository};

const DOUBLINGS: &str = "PARAM n = 1000 to 16000 times 2;";

/// Spends 300 turns of a loop on each item, and then calls `$sort`, which takes log n turns for each.
fn sorting_behind_parsing() -> Guest {
    let fields = "(func $sort (param $n i64) (local $left i64) (local $at i64)
        (local.set $left (local.get $n))
        (loop $pass
          (local.set $at (local.get $n))
          (loop $item (br_if $item (i64.ne (local.tee $at (i64.sub (local.get $at) (i64.const 1))) (i64.const 0))))
          (br_if $pass (i64.ne (local.tee $left (i64.shr_u (local.get $left) (i64.const 1))) (i64.const 0)))))";
    let body = "(call $burn (i64.mul (local.get $n) (i64.const 300))) (call $sort (local.get $n)) (f64.const 0)";
    Guest { fields: fields.into(), ..Guest::new(body) }
}

/// Calls itself `depth` times, an `i64` expression, and holds no other memory.
fn recursion(depth: &str) -> Guest {
    let fields = "(func $down (param $left i64)
        (if (i64.ne (local.get $left) (i64.const 0)) (then (call $down (i64.sub (local.get $left) (i64.const 1))))))";
    let body = format!("(call $down {depth}) (call $heap (i64.const 0)) (f64.const 0)");
    Guest { fields: fields.into(), ..Guest::new(&body) }
}

fn first_check(outcome: &Outcome) -> Json {
    outcome.json()["checks"][0].clone()
}

#[test]
fn a_logarithm_is_found_behind_a_large_linear_cost_and_named() {
    let failed = check(&sorting_behind_parsing(), &format!("{DOUBLINGS} TIME n;"), "").exits(1);
    let growth = &first_check(
        &failed.says("grows as n log n").says("the cause is a loop in `sort`"),
    )["growth"];
    // The whole grows by 1 part in 314 for each doubling.
    assert_eq!(growth["paces"][0]["power"], 1.0);
    // 16,000 has 14 binary digits, and the anchor of 62 has 6.
    let top = growth["parts"][0]["levels"].as_array().unwrap().last().unwrap();
    assert_eq!(*top, json!([16000.0, (14.0 * 16000.0 - 6.0 * 62.0) / (16000.0 - 62.0)]));
    assert_eq!(growth["parts"][1]["exceeds"], false);
    check(&sorting_behind_parsing(), &format!("{DOUBLINGS} TIME n * log(n);"), "").exits(0);
}

#[test]
fn the_page_plots_the_parts() {
    let folder = Folder::new();
    folder
        .write("g.wasm", sorting_behind_parsing().build())
        .write("g.axspec", format!("{DOUBLINGS} TIME n;"));
    folder.run("run g.wasm --html page.html").exits(1);
    let page = fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(
        page.contains("The parts of the cost against n")
            && page.contains("a loop in sort: too fast")
    );
}

#[test]
fn parts_count_only_in_their_phase_and_not_in_a_pause() {
    let around = |before: &str, after: &str| {
        let body = format!(
            "{before} (call $sort (local.get $n)) {after} (call $burn (local.get $n)) (f64.const 0)"
        );
        Guest { body, ..sorting_behind_parsing() }.texts(&["build", "query"])
    };
    let phased = around("(call $phase (i32.const 0))", "(call $phase (i32.const 1))");
    check(&phased, &format!("{DOUBLINGS} TIME query: n;"), "").exits(0);
    check(&phased, &format!("{DOUBLINGS} TIME build: n;"), "").exits(1);
    check(&around("(call $pause)", "(call $resume)"), &format!("{DOUBLINGS} TIME n;"), "").exits(0);
}

#[test]
fn the_call_stack_counts_as_space() {
    let (linear, logarithmic) =
        ("(local.get $n)", "(i64.sub (i64.const 64) (i64.clz (local.get $n)))");
    let space = |depth, bound| check(&recursion(depth), &format!("{DOUBLINGS} SPACE {bound};"), "");
    space(linear, "1").exits(1).says("memory grows as n").says("the depth of the call stack");
    space(linear, "log(n)").exits(1);
    space(linear, "n").exits(0);
    space(logarithmic, "1").exits(1).says("log n");
    space(logarithmic, "log(n)").exits(0);
    space("(i64.const 500)", "1").exits(0);
}

#[test]
fn a_pass_gives_its_resolution() {
    let guest = Guest::new("(call $burn (local.get $n)) (f64.const 0)");
    check(&guest, &format!("{DOUBLINGS} TIME n;"), "")
        .exits(0)
        .says("grows as n^1.00, and no faster than n^1.00");
}

#[test]
fn a_failure_names_the_worst_slice_and_its_command_pins_it() {
    let script = "function work(_, n, mode) {
        let sum = 0;
        for (let left = mode === 2 ? n * n / 20 : mode === 3 ? 3 * n * Math.sqrt(n) : 9 * n; left > 0; left--) sum++;
        return sum;
    }";
    let folder = Folder::new();
    folder
        .write("w.js", script)
        .write("w.axspec", "PARAM mode = 1, 2, 3; PARAM n = 50 to 800 times 2; TIME n;");
    let failed =
        folder.run("run w.js:work --json -").exits(1).says("grows as n^2.0 where mode = 2");
    let replay = first_check(&failed)["replay"].as_str().unwrap().to_owned();
    assert!(replay.contains("--param mode=2"), "{replay}");
    folder.run(replay.strip_prefix("axprof-host ").unwrap()).exits(1).says("grows as n^2.0");
}

#[test]
fn accuracy_claims_can_read_the_fuel_and_the_memory_of_a_run() {
    // One run in ten takes 1,000 turns of the loop and reports 4,096 bytes.
    let guest = Guest::new(
        "(call $heap (i64.const 64))
         (if (f64.lt (call $uniform) (f64.const 0.1)) (then (call $burn (i64.const 1000)) (call $heap (i64.const 4096))))
         (f64.const 0)",
    );
    let claim = |claim: &str| check(&guest, &format!("Output real; ACC {claim};"), "");
    claim("Probability over runs [ Fuel < 1000 && Memory == 64 ] == 0.9").exits(0);
    claim("Probability over runs [ Fuel < 1000 ] >= 0.99").exits(1);
    claim("Memory <= 4096").exits(0);
    claim("Memory < 4096").exits(1);
    claim("Distribution over runs [ (Memory - 64) / 4032 ] == Bernoulli(0.1)").exits(0);
    check(&guest, &format!("{DOUBLINGS} TIME Fuel;"), "").exits(2).says("only an `ACC` claim");
    check(&guest, "PARAM Fuel = 7; ACC Fuel == 7;", "").exits(0);
}

#[test]
#[ignore = "needs Zig"]
fn a_failure_in_c_gives_the_line() {
    let folder = Folder::new();
    let source = "#include <stdio.h>\nstatic int seen[20000];\nint main(void) {\n  int count = 0, item;\n  \
        while (scanf(\"%d\", &item) == 1) {\n    int at = 0;\n    while (at < count && seen[at] != item) at++;\n    \
        if (at == count) seen[count++] = item;\n  }\n  printf(\"%d\", count);\n}\n";
    let spec = "Input list of real; PARAM n = 100, 300, 1000; GENERATE linear(n, 1000); TIME n;";
    folder.write("seen.c", source).write("seen.axspec", spec);
    folder.run("run seen.c").exits(1).says("the cause is a loop in `main` (seen.c:7)");
}

/// In each language: a hidden logarithm, garbage or a deep stack, and a table that doubles.
#[test]
#[ignore = "needs the guest languages' toolchains"]
fn a_quick_part_of_the_corpus_is_judged_rightly() {
    let subjects = [
        "c:merge_sort",
        "c:recursive_hash",
        "cpp:sort",
        "cpp:unordered_map",
        "go:labels",
        "go:sort",
        "rs:karatsuba",
        "rs:random_walk",
        "corpus:sorted",
        "corpus:counter",
        "corpus:recursive_sum",
        "cjs:map",
        "cjs:objects",
        "cjs:sort",
    ];
    let mut measure = Command::new("python3");
    measure.arg(in_repository("calibration/growth.py")).arg(env!("CARGO_BIN_EXE_axprof-host"));
    measure.args(["tuning", "--grid", "0"]).args(subjects.iter().flat_map(|it| ["--only", it]));
    measure.envs(
        Folder::new().command("run").get_envs().filter_map(|(name, value)| Some((name, value?))),
    );
    Outcome::of(&mut measure, b"").exits(0).says("| True bounds | 28 | 28 |");
}
