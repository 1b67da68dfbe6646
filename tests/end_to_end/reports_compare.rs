//! `compare`, on plugins whose differences are known.

use serde_json::Value as Json;

use crate::support::{Folder, Guest};

const SPEC: &str = "PARAM n = 1000, 2000, 4000; ACC Probability over runs [ Output == 1 ] >= 0.5";

/// Loops `percent` of n times and up to a tenth of n more, holds `bytes`, and succeeds with `chance`.
fn version(percent: u32, bytes: u32, chance: f64) -> Guest {
    Guest::new(&format!(
        "(call $burn (i64.trunc_f64_u (f64.mul (f64.convert_i64_u (local.get $n))
            (f64.add (f64.const {percent}e-2) (f64.mul (call $uniform) (f64.const 0.1))))))
         (call $heap (i64.const {bytes})) {}",
        Guest::coin(chance).body,
    ))
}

/// A folder with `old.json` and `new.json`.
fn reports(spec: &str, versions: [(&Guest, &str); 2]) -> Folder {
    let folder = Folder::new();
    for (name, (guest, options)) in ["old", "new"].into_iter().zip(versions) {
        folder.write("g.wasm", guest.build()).write("g.axspec", spec);
        let outcome = folder.run(&format!("run g.wasm --json {name}.json {options}"));
        assert_ne!(outcome.code, Some(2), "{outcome:?}");
    }
    folder
}

fn changes(folder: &Folder, kind: &str) -> Vec<Json> {
    let mut all = folder.run("compare old.json new.json --json -").exits(0).json();
    let mut changes = std::mem::take(all["changes"].as_array_mut().unwrap());
    changes.retain(|change| change["kind"] == kind);
    assert!(!changes.is_empty());
    changes
}

#[test]
fn more_fuel_is_a_regression_only_beyond_the_tolerance() {
    let folder = reports(SPEC, [(&version(100, 64, 0.9), ""), (&version(121, 64, 0.9), "")]);
    for change in changes(&folder, "time") {
        assert_eq!([&change["evidence"], &change["direction"]], ["real", "worse"]);
        assert!((change["percent"].as_f64().unwrap() - 20.0).abs() < 1.0, "{change}");
    }
    folder.run("compare old.json new.json --fail-over 25").exits(0).says("real, worse");
    folder.run("compare old.json new.json --fail-over 15%").exits(1).says("3 regressions");
    folder.run("compare old.json new.json --fail-over 15 --markdown -").exits(1).says("REGRESSION");
    folder.run("compare new.json old.json --fail-over 0").exits(0).says("real, better");
}

#[test]
fn exact_memory_has_no_noise() {
    let folder = reports(SPEC, [(&version(100, 1000, 0.9), ""), (&version(100, 1001, 0.9), "")]);
    assert!(changes(&folder, "space").iter().all(|change| change["evidence"] == "real"));
    assert!(changes(&folder, "time").iter().all(|change| change["evidence"] == "same"));
}

#[test]
fn another_seed_changes_nothing_beyond_noise() {
    let (spec, guest) = (SPEC.replace("1000, 2000, 4000", "1000 to 1059"), version(100, 64, 0.7));
    let folder = reports(&spec, [(&guest, ""), (&guest, "--seed 2")]);
    let smallest = changes(&folder, "time").into_iter().filter_map(|it| it["p_value"].as_f64());
    assert!(smallest.fold(1.0, f64::min) < 0.2, "the figures should differ by chance");
    let outcome = folder.run("compare old.json new.json --fail-over 0").exits(0);
    outcome.says("180 figures: 0 real changes").says("the seeds differ");
}

#[test]
fn accuracy_that_falls_is_a_regression_while_the_claim_still_holds() {
    let effect = "--method paper --effect 0.1";
    let folder =
        reports(SPEC, [(&version(100, 64, 0.99), effect), (&version(100, 64, 0.6), effect)]);
    for change in changes(&folder, "accuracy") {
        assert_eq!([&change["evidence"], &change["direction"]], ["real", "worse"]);
    }
    let outcome = folder.run("compare old.json new.json --fail-over 10 --json -").exits(1);
    assert_eq!(outcome.json()["verdicts"], serde_json::json!([]));
}

#[test]
fn a_check_that_begins_to_fail_is_a_regression_at_any_tolerance() {
    let folder = reports(SPEC, [(&version(100, 64, 0.9), ""), (&Guest::new("unreachable"), "")]);
    folder.run("compare old.json new.json --fail-over 1000").exits(1).says("pass → fail");
    folder.run("compare new.json old.json --fail-over 0").exits(0).says("fail → pass");
}

#[test]
fn what_only_one_report_has_is_named_and_not_compared() {
    let guest = version(100, 64, 0.9);
    let folder = reports(SPEC, [(&guest, ""), (&guest, "--param n=1000,3000")]);
    let outcome = folder.run("compare old.json new.json").exits(0);
    outcome.says("2 checks that only the old").says("1 check that only the new");
    let folder = reports(SPEC, [(&guest, ""), (&guest, "--param n=7")]);
    folder.run("compare old.json new.json").exits(2).says("no claim or configuration in common");
}
