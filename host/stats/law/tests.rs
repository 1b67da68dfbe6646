//! The laws against SciPy, closed forms and enumeration.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::*;

#[test]
fn every_family_agrees_with_the_cases_of_make_laws() {
    type Case = (String, Vec<f64>, Vec<(f64, f64)>);
    let cases: Vec<Case> =
        serde_json::from_str(include_str!("../../../tests/fixtures/laws.json")).unwrap();
    let mut wrong = Vec::new();
    for (name, parameters, points) in &cases {
        let family = FAMILIES.iter().find(|it| it.name == name).unwrap();
        let law = family.law(parameters).unwrap();
        for &(x, expected) in points {
            let error = (law.at_most(x) - expected).abs();
            if error.is_nan() || error > ACCURACY {
                wrong.push(format!("{name}{parameters:?} at {x:e}: {expected:e} off by {error:e}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    let checked: BTreeSet<_> = cases.iter().map(|case| case.0.as_str()).collect();
    assert_eq!(checked, FAMILIES.iter().map(|it| it.name).collect());
}

#[test]
fn parameters_outside_a_law_or_beyond_its_accuracy_are_refused() {
    let refusal = |name: &str, values: &[f64]| {
        FAMILIES.iter().find(|it| it.name == name).unwrap().law(values).err().unwrap()
    };
    assert!(refusal("Normal", &[0.0, -1.0]).contains("`deviation` of `Normal` is -1.0"));
    assert!(refusal("Beta", &[1e9, 1.0]).contains("accurately"));
    assert!(refusal("Binomial", &[2.5, 0.5]).contains("whole"));
    assert!(refusal("Uniform", &[1.0, 1.0]).contains("`low` below `high`"));
    assert!(refusal("Hypergeometric", &[5.0, 6.0, 1.0]).contains("at most `population`"));
    assert!(refusal("Poisson", &[f64::NAN]).contains("NaN"));
}

#[test]
fn a_formula_holds_on_the_stretch_where_it_rises_from_0_to_1() {
    type Formula = fn(f64) -> f64;
    let cases: [(Formula, f64, f64); 8] = [
        (|t| t * t, 0.0, 1.0),
        (f64::sqrt, 0.0, 1.0),
        (|t| (t - 0.3).powi(2), 0.3, 1.3),
        (|t| 3.0 * t * t - 2.0 * t.powi(3), 0.0, 1.0),
        (|t| (1.0 - t.cos()) / 2.0, 0.0, PI),
        (|t| (t + 1000.5) / 0.25, -1000.5, -1000.25),
        (|t| t.asin() / PI + 0.5, -1.0, 1.0),
        (|t| if t < 0.0 { 0.0 } else { 0.7 + t }, 0.0, 0.3),
    ];
    for (formula, low, high) in cases {
        let law = Law::of_formula(formula).unwrap();
        let found = (law.low, law.high);
        assert!((found.0 - low).abs() + (found.1 - high).abs() < 1e-6, "{found:?}: {low}, {high}");
    }
    let logistic = Law::of_formula(|t| 1.0 / (1.0 + (-t).exp())).unwrap();
    assert!(logistic.low < -36.0 && logistic.high > 36.0);
}

#[test]
fn a_formula_that_is_no_distribution_function_is_refused() {
    let refusal = |formula: fn(f64) -> f64| Law::of_formula(formula).err().unwrap();
    assert!(refusal(|t| t.clamp(0.0, 0.9)).contains("rises only to 0.9"));
    assert!(refusal(|t| t.clamp(0.25, 1.0)).contains("falls only to 0.25"));
    assert!(refusal(|t| (-t).exp()).contains("not seen to rise"));
}

#[test]
fn the_statistics_of_permutations_agree_with_enumeration() {
    for n in 1..=7usize {
        let mut counts = [vec![0.0; n + 1], vec![0.0; n], vec![0.0; n + 1]];
        let orders: usize = (1..=n).product();
        for mut code in 0..orders {
            let (mut left, mut order): (Vec<_>, Vec<_>) = ((0..n).collect(), Vec::new());
            for size in (1..=n).rev() {
                order.push(left.remove(code % size));
                code /= size;
            }
            let is_least_of_cycle = |&start: &usize| {
                std::iter::successors(Some(start), |&at| Some(order[at]))
                    .take(n)
                    .all(|at| at >= start)
            };
            counts[0][(0..n).filter(|&at| order[at] == at).count()] += 1.0;
            counts[1][order.windows(2).filter(|pair| pair[0] + 1 == pair[1]).count()] += 1.0;
            counts[2][(0..n).filter(is_least_of_cycle).count()] += 1.0;
        }
        let laws = [arrangements::fixed_points, arrangements::successions, arrangements::cycles];
        for (law, counts) in laws.map(|law| law(n)).iter().zip(counts) {
            assert_eq!(law.len(), counts.len());
            let is_right = |(p, count): (&f64, f64)| (p - count / orders as f64).abs() < 1e-14;
            assert!(law.iter().zip(counts).all(is_right), "{n}: {law:?}");
        }
    }
}
