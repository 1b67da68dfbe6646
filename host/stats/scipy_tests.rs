//! Agreement with SciPy, on the cases that `tests/fixtures/make_scipy.py` writes.

use serde::de::DeserializeOwned;

use super::mic::mic;
use super::*;

/// The cases recorded under `name`.
pub(super) fn cases<T: DeserializeOwned>(name: &str) -> Vec<T> {
    let mut all: serde_json::Value =
        serde_json::from_str(include_str!("../../tests/fixtures/scipy.json")).unwrap();
    let cases: Vec<T> = serde_json::from_value(all[name].take()).unwrap();
    assert!(!cases.is_empty());
    cases
}

/// Demands seven significant digits, however small the value.
#[track_caller]
pub(super) fn assert_close(ours: f64, scipy: f64) {
    assert!((ours - scipy).abs() <= 1e-7 * scipy.abs() + 1e-300, "{ours:e}, SciPy has {scipy:e}");
}

const ALTERNATIVES: [Alternative; 3] =
    [Alternative::Less, Alternative::Greater, Alternative::TwoSided];

#[test]
fn binomial_p_values_agree() {
    for (successes, trials, p, expected) in cases::<(_, _, _, [f64; 3])>("binomial_test") {
        for (alternative, expected) in ALTERNATIVES.into_iter().zip(expected) {
            assert_close(binomial_test(successes, trials, p, alternative), expected);
        }
    }
}

#[test]
fn clopper_pearson_intervals_agree() {
    for (successes, trials, confidence, low, high) in cases("clopper_pearson") {
        let interval = clopper_pearson(successes, trials, confidence);
        assert_close(interval.0, low);
        assert_close(interval.1, high);
    }
}

#[test]
fn t_test_p_values_agree() {
    for (count, mean, variance, null, expected) in cases::<(_, _, _, _, [f64; 3])>("t_test") {
        for (alternative, expected) in ALTERNATIVES.into_iter().zip(expected) {
            assert_close(t_test(count, mean, variance, null, alternative), expected);
        }
    }
}

#[test]
fn t_intervals_agree() {
    for (count, mean, variance, confidence, low, high) in cases("t_interval") {
        let interval = t_interval(count, mean, variance, confidence);
        assert_close(interval.0, low);
        assert_close(interval.1, high);
    }
}

#[test]
fn welch_p_values_agree() {
    for (a, b, expected) in cases("welch_test") {
        assert_close(welch_test(a, b), expected);
    }
}

#[test]
fn combined_p_values_agree() {
    for (values, repeats, expected) in cases::<(Vec<f64>, _, _)>("fisher_combine") {
        assert_close(fisher_combine(values.repeat(repeats)), expected);
    }
}

#[test]
fn signed_rank_p_values_agree() {
    for (differences, expected) in cases::<(Vec<f64>, _)>("wilcoxon") {
        assert_close(wilcoxon_signed_rank(&differences), expected);
    }
}

#[test]
fn normal_quantiles_agree() {
    for (p, expected) in cases("normal_quantile") {
        assert_close(normal_quantile(p), expected);
    }
}

#[test]
fn mic_of_a_noisy_sine_agrees_with_minepy() {
    for (y, expected) in cases::<(Vec<f64>, _)>("mic") {
        let x: Vec<f64> = (0..y.len()).map(|i| i as f64).collect();
        assert_close(mic(&x, &y, 0.6, 15.0), expected);
    }
}

#[test]
fn samples_without_spread_are_decided_by_their_mean() {
    let p_values = |mean| ALTERNATIVES.map(|alternative| t_test(9, mean, 0.0, 2.0, alternative));
    assert_eq!(p_values(1.0), [0.0, 1.0, 0.0]);
    assert_eq!(p_values(2.0), [1.0, 1.0, 1.0]);
    assert_eq!(p_values(3.0), [1.0, 0.0, 0.0]);
    assert_eq!(welch_test((4, 1.0, 0.0), (4, 1.0, 0.0)), 1.0);
    assert_eq!(welch_test((4, 1.0, 0.0), (4, 2.0, 0.0)), 0.0);
}

#[test]
fn no_data_is_no_evidence() {
    assert_eq!(binomial_test(0, 0, 0.3, Alternative::TwoSided), 1.0);
    assert_eq!(clopper_pearson(0, 0, 0.99), (0.0, 1.0));
    assert_eq!(t_test(1, 5.0, 0.0, 0.0, Alternative::Greater), 1.0);
    assert_eq!(fisher_combine([]), 1.0);
    assert_eq!(wilcoxon_signed_rank(&[0.0, 0.0]), 1.0);
}

#[test]
fn nan_gives_nan() {
    assert!(binomial_test(1, 2, f64::NAN, Alternative::Less).is_nan());
    assert!(t_test(5, f64::NAN, 0.0, 0.0, Alternative::Less).is_nan());
    assert!(t_test(5, 1.0, f64::NAN, 0.0, Alternative::Less).is_nan());
    assert!(fisher_combine([0.5, f64::NAN]).is_nan());
    assert!(wilcoxon_signed_rank(&[1.0, f64::NAN]).is_nan());
    assert!(normal_quantile(f64::NAN).is_nan());
}
