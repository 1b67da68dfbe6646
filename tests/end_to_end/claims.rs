//! Verdicts on accuracy claims, and above all their edges.

use crate::support::{Folder, Guest, Outcome, check};

const PASS: i32 = 0;
const FAIL: i32 = 1;
const BAD_SPEC: i32 = 2;
const INCONCLUSIVE: i32 = 3;

fn constant(value: &str) -> Guest {
    Guest::new(&format!("(f64.const {value})"))
}

fn claim(guest: &Guest, claim: &str) -> Outcome {
    check(guest, &format!("Output real; ACC {claim};"), "--max-runs 3000")
}

#[track_caller]
fn verdicts(guest: &Guest, cases: &[(&str, i32)]) {
    for &(text, code) in cases {
        let outcome = claim(guest, text);
        assert_eq!(outcome.code, Some(code), "{text}\n{}{}", outcome.stdout, outcome.stderr);
    }
}

#[test]
fn bounds_of_zero_and_one_are_tested_exactly() {
    verdicts(
        &constant("1"),
        &[
            ("Probability over runs [ Output == 1 ] == 1", PASS),
            ("Probability over runs [ Output == 0 ] <= 0", PASS),
            ("Probability over runs [ Output == 1 ] < 1", INCONCLUSIVE),
            ("Probability over runs [ Output == 1 ] > 1", FAIL),
            ("Probability over runs [ Output == 1 ] >= 1.5", FAIL),
            ("Probability over runs [ Output == 1 ] <= 1.5", PASS),
        ],
    );
    verdicts(
        &Guest::coin(0.97),
        &[
            ("Probability over runs [ Output == 1 ] >= 1", FAIL),
            ("Probability over runs [ Output == 0 ] == 0", FAIL),
            ("Probability over runs [ Output == 0 ] > 0", PASS),
        ],
    );
}

#[test]
fn a_side_with_no_room_passes_and_says_that_it_rules_out_nothing() {
    claim(&constant("0"), "Probability over runs [ Output == 1 ] >= 1e-9")
        .exits(PASS)
        .says("too near 0 or 1");
    claim(&constant("0"), "Probability over runs [ Output == 1 ] == 1e-9").exits(PASS);
    claim(&constant("0"), "Probability over runs [ Output == 1 ] == 0.01").exits(FAIL);
}

#[test]
fn outputs_with_no_variance_are_compared_up_to_rounding() {
    verdicts(
        &Guest::new("(f64.add (f64.const 0.1) (f64.const 0.2))"),
        &[
            ("Expectation over runs [ Output ] == 0.3", PASS),
            ("Expectation over runs [ Output ] <= 0.3", PASS),
            ("Expectation over runs [ Output ] < 0.3", FAIL),
            ("Expectation over runs [ Output ] == 0.3001", FAIL),
            ("Expectation over runs [ Output ] != 0.3001", PASS),
            ("Output == 0.3", PASS),
        ],
    );
}

#[test]
fn identical_outputs_over_runs_are_pointed_out() {
    claim(&constant("1"), "Probability over runs [ Output == 1 ] == 0.5")
        .exits(FAIL)
        .says("may ignore its seed");
}

#[test]
fn an_empty_range_is_inconclusive() {
    for method in ["calibrated", "paper"] {
        for text in [
            "forall x in Input : Probability over runs [ Output == x ] == 0.5",
            "Probability over x in Input [ Output == x ] <= 0.5",
            "Expectation over x in Input [ Output * x ] <= 0.5",
            "forall x in Input : Output > x",
        ] {
            let spec = format!("Input list of real; Output real; ACC {text}");
            check(&Guest::coin(0.5), &spec, &format!("--method {method}"))
                .exits(INCONCLUSIVE)
                .says("empty");
        }
    }
}

#[test]
fn nan_never_passes() {
    verdicts(
        &constant("nan"),
        &[
            ("Probability over runs [ abs(Output - 1) > 0.1 ] <= 0.05", FAIL),
            ("Expectation over runs [ Output ] <= 1", FAIL),
            ("!(Output > 1)", FAIL),
        ],
    );
}

#[test]
fn an_infinite_mean_is_on_one_side_of_any_bound() {
    verdicts(
        &constant("inf"),
        &[
            ("Expectation over runs [ Output ] >= 40", PASS),
            ("Expectation over runs [ Output ] <= 40", FAIL),
        ],
    );
}

#[test]
fn an_error_in_evaluation_is_blamed_on_whoever_caused_it() {
    claim(&constant("7"), "[1, 2][Output] == 1").exits(FAIL).says("cannot be evaluated");
    claim(&constant("7"), "[1, 2][n + 6] == Output").exits(BAD_SPEC).says("guest.axspec:1");
}

#[test]
fn connectives_combine_statistical_claims() {
    let (right, wrong) = (
        "Probability over runs [ Output == 1 ] >= 0.3",
        "Expectation over inputs [ Output ] <= 0.1",
    );
    verdicts(
        &Guest::coin(0.5),
        &[
            (&format!("{right} && {wrong}"), FAIL),
            (&format!("{right} || {wrong}"), PASS),
            (&format!("{wrong} || {wrong}"), FAIL),
            (&format!("{right} && !({wrong})"), PASS),
            (&format!("!({right})"), FAIL),
            (&format!("n < 5 || {wrong}"), PASS),
            ("!(Probability over runs [ Output == 1 ] == 0.5)", FAIL),
            ("!(Probability over runs [ Output == 1 ] == 0.8)", PASS),
            ("!(forall p in [0.1, 0.9] : Probability over runs [ Output == 1 ] >= p)", PASS),
            ("!(forall p in [0.1, 0.2] : Probability over runs [ Output == 1 ] >= p)", FAIL),
        ],
    );
}

#[test]
fn a_bound_may_vary_with_the_input() {
    let spec = |slack: f64| {
        format!(
            "Input list of real; Output real; GENERATE uniform(count = 1, min = 0, max = 1000);
             ACC Probability over inputs [ 1000 * Output < Input[0] ] == Input[0] / 1000 * {slack};"
        )
    };
    check(&Guest::new("(call $uniform)"), &spec(1.0), "").exits(PASS);
    check(&Guest::new("(call $uniform)"), &spec(0.5), "").exits(FAIL);
}

#[test]
fn a_failing_forall_names_its_worst_item() {
    let die = Guest::new("(f64.floor (f64.mul (call $uniform) (f64.const 9)))");
    let report =
        claim(&die, "forall face in range(10) : Probability over runs [ Output == face ] >= 0.1");
    let worst = report.exits(FAIL).json()["checks"][0]["statistics"][0]["items"]["worst"][0].take();
    assert_eq!(
        (worst["label"].as_str(), worst["observed"].as_f64()),
        (Some("face = 9"), Some(0.0))
    );
    assert_eq!(worst["promised"], 0.1);
}

#[test]
fn a_plain_claim_names_the_run_that_broke_it_and_that_run_replays() {
    let folder = Folder::new();
    folder
        .write("guest.wasm", Guest::new("(call $uniform)").build())
        .write("guest.axspec", "ACC Output < 0.98");
    let report = folder.run("run guest.wasm --seed 5 --json -").exits(FAIL).json();
    let replay =
        report["checks"][0]["replay"].as_str().unwrap().strip_prefix("axprof-host ").unwrap();
    assert!(
        folder.run(&format!("{replay} --json -")).exits(0).json()["output"].as_f64().unwrap()
            >= 0.98
    );
}

#[test]
fn identical_runs_on_one_file_are_tested_across_its_items() {
    let folder = Folder::new();
    folder.write("guest.wasm", constant("104").build());
    folder.write("items.txt", (0..1000).map(|item| format!("{item}\n")).collect::<String>());
    // Of 1000 items, 104 is no surprise at a chance of 0.1 (p = 0.35), and is one at 0.05 (p < 1e-11).
    for (bound, code) in [(0.1, PASS), (0.05, FAIL)] {
        folder.write(
            "guest.axspec",
            format!(
                "Input list of real; ACC Probability over x in Input [ x < Output ] <= {bound}"
            ),
        );
        folder
            .run("run guest.wasm --input items.txt")
            .exits(code)
            .says("across that one run's items");
    }
}

#[test]
fn one_file_with_one_output_cannot_refute_a_claim_over_inputs() {
    let folder = Folder::new();
    folder.write("guest.wasm", constant("0").build()).write("items.txt", "1\n2\n");
    folder.write("guest.axspec", "ACC Probability over inputs [ Output == 1 ] >= 0.65");
    folder.run("run guest.wasm --input items.txt").exits(INCONCLUSIVE).says("one sample");
}

#[test]
fn a_check_that_runs_out_of_runs_is_inconclusive() {
    let report = check(
        &Guest::coin(0.5),
        "ACC Probability over runs [ Output == 1 ] == 0.5",
        "--max-runs 20",
    );
    assert_eq!(report.exits(INCONCLUSIVE).says("--max-runs").json()["checks"][0]["runs"], 20);
}

#[test]
fn alpha_is_split_over_claims_configurations_and_inputs() {
    let spec = "PARAM n = 1 to 5; GENERATE uniform(count = 2);
                ACC Probability over runs [ Output == 1 ] >= 0.1; ACC Expectation over inputs [ Output ] <= 5";
    let report = check(&Guest::coin(0.5), spec, "--inputs 3 --alpha 0.02").exits(PASS).json();
    let checks = report["checks"].as_array().unwrap();
    let spent: f64 =
        checks.iter().map(|check| check["statistics"][0]["alpha"].as_f64().unwrap()).sum();
    assert_eq!(checks.len(), 5 * 3 + 5);
    assert!((spent - 0.02).abs() < 1e-12, "{spent}");
}

#[test]
fn the_paper_method_takes_its_fixed_samples() {
    let spec = "GENERATE linear(count = 10); ACC Probability over runs [ Output == 1 ] == 1;
                ACC Probability over x in Input [ Output == 1 ] >= 0.5";
    let report = check(&constant("1"), spec, "--method paper").exits(PASS).json();
    assert_eq!(
        (report["checks"][0]["runs"].as_u64(), report["checks"][1]["runs"].as_u64()),
        (Some(204), Some(320))
    );
}
