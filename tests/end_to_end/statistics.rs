//! Variances, quantiles, conditions and ranges, on a value that is uniform in [0, 1).

use crate::support::{Guest, Outcome, check};

fn claim(claim: &str) -> Outcome {
    check(&Guest::new("(call $uniform)"), &format!("Output real; ACC {claim};"), "--budget 0.05")
}

#[track_caller]
fn holds_and_fails(statistic: &str, right: &[&str], wrong: &[&str]) {
    for (bounds, code) in [(right, 0), (wrong, 1)] {
        bounds.iter().for_each(|bound| drop(claim(&format!("{statistic} {bound}")).exits(code)));
    }
}

#[test]
fn the_variance_is_a_twelfth() {
    for statistic in
        ["Variance over runs [ Output + 1e6 ]", "Variance over runs [ Output within 0 to 1 ]"]
    {
        holds_and_fails(statistic, &["== 1 / 12", "<= 0.1"], &["<= 0.06", ">= 0.11"]);
    }
    // The sample variance of x and -x is 2x², whose mean is two thirds.
    holds_and_fails("Variance over x in [Output, -Output] [ x ]", &["== 2 / 3"], &["== 0.4"]);
}

#[test]
fn a_quantile_is_its_level() {
    let statistic = "Quantile(0.9) over runs [ Output ]";
    holds_and_fails(statistic, &["== 0.9", "<= 0.9", ">= 0.5"], &["<= 0.85", ">= 0.95", "== 0.8"]);
    claim(&format!("{statistic} <= 0.9")).says("rules out a 0.9 quantile above 0.9");
}

#[test]
fn a_quantile_of_whole_values_may_sit_on_a_step() {
    let statistic = "Quantile(0.6) over runs [ floor(4 * Output) ]";
    holds_and_fails(statistic, &["== 2", "< 3", "> 1"], &["< 2", "> 2", "== 1"]);
}

#[test]
fn given_counts_only_the_runs_in_which_it_holds() {
    holds_and_fails(
        "Probability over runs [ Output < 0.1 given Output < 0.2 ]",
        &["== 0.5"],
        &["== 0.1"],
    );
    holds_and_fails(
        "Expectation over runs [ Output given Output > 0.5 ]",
        &["== 0.75"],
        &["<= 0.5"],
    );
    claim("Probability over runs [ Output < 1 given Output < 0 ] == 0.5")
        .exits(3)
        .says("held too seldom");
}

#[test]
fn a_known_range_needs_no_assumption() {
    for rare in ["Output < 0.001", "(if Output < 0.001 then 1 else 0) within 0 to 1"] {
        let spec = format!("ACC Expectation over runs [ {rare} ] == 0.001");
        check(&Guest::new("(call $uniform)"), &spec, "--budget 0").exits(0);
    }
    let failed = claim("Expectation over runs [ Output within 0 to 1 ] >= 0.55").exits(1);
    assert!(!failed.stdout.contains("assumes"));
    claim("Expectation over runs [ Output ] >= 0.55").exits(1).says("assumes that no value rarer");
}

#[test]
fn a_value_outside_its_range_fails() {
    claim("Expectation over runs [ Output within 0 to 0.9 ] <= 0.9")
        .exits(1)
        .says("is not within 0 to 0.9");
}

#[test]
fn the_words_of_statistics_are_not_reserved() {
    let spec = "PARAM given = 1; PARAM within = 2; DEF Variance = 0; DEF Quantile(x) = x; DEF rank(x) = x;
                ACC Probability over runs [ Output < given given within > Variance ] >= rank(Quantile(0.5));";
    check(&Guest::new("(call $uniform)"), spec, "").exits(0);
}
