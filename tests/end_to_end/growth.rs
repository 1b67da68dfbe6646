//! Verdicts on TIME and SPACE, with components that really spend what they are said to.

use crate::support::{Folder, Guest, Outcome, check};

const TENS_OF_THOUSANDS: &str = "PARAM n = 10000 to 100000 step 10000;";
const POWERS_OF_TEN: &str = "PARAM n = 100 to 100000 times 10;";

/// A guest that loops as many times as `times`, an `f64` expression of `N`.
fn looping(times: &str) -> Guest {
    let times = times.replace('N', "(f64.convert_i64_u (local.get $n))");
    Guest::new(&format!("(call $burn (i64.trunc_f64_u {times})) (f64.const 0)"))
}

fn linear_claim(guest: &Guest, sizes: &str, options: &str) -> Outcome {
    check(guest, &format!("{sizes} TIME n;"), options)
}

/// One pass over n items for each halving of n, as in a merge sort.
fn passes() -> Guest {
    Guest::new(
        "(local.set $i (local.get $n))
         (loop $pass
           (call $burn (local.get $n))
           (br_if $pass (i64.gt_u (local.tee $i (i64.shr_u (local.get $i) (i64.const 1))) (i64.const 0))))
         (f64.const 0)",
    )
}

/// Pushes n numbers to an array that doubles when full, and reports the array's bytes.
fn doubling_array() -> Guest {
    Guest::new(
        "(local.set $j (i64.const 4))
         (loop $push
           (if (i64.eq (local.get $i) (local.get $j)) (then
             (local.set $j (i64.shl (local.get $j) (i64.const 1)))
             (memory.fill
               (call $allocate (i32.const 0) (i32.const 0) (i32.const 8) (i32.wrap_i64 (i64.shl (local.get $j) (i64.const 3))))
               (i32.const 1) (i32.wrap_i64 (i64.shl (local.get $i) (i64.const 3))))))
           (br_if $push (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (local.get $n))))
         (call $heap (i64.shl (local.get $j) (i64.const 3)))
         (f64.const 0)",
    )
}

#[test]
fn a_quadratic_fails_a_linear_claim_that_the_paper_method_passes() {
    let guest = looping("(f64.div (f64.mul N N) (f64.const 1000))");
    linear_claim(&guest, TENS_OF_THOUSANDS, "")
        .exits(1)
        .says("fuel grows as n^2.0; the spec allows n");
    let paper = linear_claim(&guest, TENS_OF_THOUSANDS, "--method paper").exits(0).json();
    // The squared correlation of 1..10 with their squares.
    assert!((paper["checks"][0]["growth"]["r_squared"].as_f64().unwrap() - 0.949_764).abs() < 1e-5);
}

#[test]
fn a_power_of_one_and_a_half_fails_a_linear_claim() {
    let guest = looping("(f64.div (f64.mul N (f64.sqrt N)) (f64.const 10))");
    linear_claim(&guest, TENS_OF_THOUSANDS, "").exits(1).says("n^1.5");
}

#[test]
fn n_log_n_fails_a_linear_claim_and_passes_its_own() {
    linear_claim(&passes(), POWERS_OF_TEN, "").exits(1).says("n log n");
    check(&passes(), &format!("{POWERS_OF_TEN} TIME n * log(n);"), "").exits(0);
}

#[test]
fn a_quadratic_is_found_under_a_large_start_up_cost() {
    let guest = looping("(f64.add (f64.const 5e6) (f64.div (f64.mul N N) (f64.const 1e5)))");
    linear_claim(&guest, TENS_OF_THOUSANDS, "").exits(1).says("n^2.0");
}

#[test]
fn constant_cost_passes_a_constant_claim() {
    check(&looping("(f64.const 500)"), &format!("{POWERS_OF_TEN} TIME 1;"), "").exits(0);
}

#[test]
fn a_doubling_array_is_linear_and_not_constant() {
    for sizes in [TENS_OF_THOUSANDS, POWERS_OF_TEN] {
        check(&doubling_array(), &format!("{sizes} SPACE n; TIME n;"), "").exits(0);
        check(&doubling_array(), &format!("{sizes} SPACE 1;"), "").exits(1).says("memory grows");
    }
}

#[test]
fn a_change_of_slope_and_a_start_up_cost_are_linear() {
    let bent = looping(
        "(f64.add N (f64.mul (f64.const 4) (f64.max (f64.const 0) (f64.sub N (f64.const 45000)))))",
    );
    for sizes in [TENS_OF_THOUSANDS, POWERS_OF_TEN] {
        linear_claim(&bent, sizes, "").exits(0);
        linear_claim(&looping("(f64.add N (f64.const 2e6))"), sizes, "").exits(0);
    }
}

#[test]
fn slower_growth_passes_with_a_note() {
    let report = linear_claim(&looping("(f64.min N (f64.const 20000))"), TENS_OF_THOUSANDS, "")
        .exits(0)
        .json();
    assert!(report["checks"][0]["notes"][0].as_str().unwrap().contains("slow"));
}

#[test]
fn too_few_values_are_inconclusive() {
    for sizes in ["PARAM n = 1000;", "PARAM n = 1000, 2000;"] {
        linear_claim(&looping("(f64.mul N N)"), sizes, "").exits(3).says("values");
    }
}

#[test]
fn the_size_of_the_input_can_be_the_variable() {
    let spec = format!("{TENS_OF_THOUSANDS} GENERATE linear(count = n); TIME |Input|;");
    check(&looping("N"), &spec, "").exits(0);
    check(&looping("(f64.div (f64.mul N N) (f64.const 10000))"), &spec, "").exits(1);
}

#[test]
fn a_label_picks_a_phase() {
    let body = "(call $phase (i32.const 0)) (call $burn (local.get $n)) (call $phase (i32.const 1)) (f64.const 0)";
    let guest = Guest::new(body).texts(&["insert", "query"]);
    check(&guest, &format!("{POWERS_OF_TEN} TIME insert: n; TIME query: 1;"), "").exits(0);
    check(&guest, &format!("{POWERS_OF_TEN} TIME insert: 1;"), "").exits(1);
    check(&guest, &format!("{POWERS_OF_TEN} TIME qurey: 1;"), "")
        .exits(2)
        .says("did you mean `query`");
}

#[test]
fn with_no_claim_the_best_fitting_growth_is_named() {
    let folder = Folder::new();
    folder.write("guest.wasm", looping("(f64.mul N N)").build());
    folder.write("guest.axspec", "PARAM n = 20 to 200 step 20; ACC Output == 0");
    folder.run("run guest.wasm").exits(0).says("The best fit for fuel is n^2.0");
}
