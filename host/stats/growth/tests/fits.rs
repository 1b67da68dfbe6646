//! Least squares against SciPy, and the names of growth.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::subject::*;
use crate::stats::growth::{Point, best_growth, fit, generalized_fit};
use crate::stats::scipy_tests::{assert_close, cases};

fn point(at: Vec<f64>, terms: Vec<f64>, cost: f64) -> Point {
    Point { at, terms, cost, variance: 0.0, runs: 1 }
}

fn grid(subject: &Subject) -> Vec<Point> {
    subject.grid(&mut ChaCha8Rng::seed_from_u64(0))
}

#[test]
fn least_squares_agree_with_scipy() {
    for (terms, costs, expected, r_squared) in cases::<(Vec<_>, Vec<_>, Vec<_>, _)>("fit") {
        let points: Vec<Point> =
            terms.into_iter().zip(costs).map(|(t, c)| point(vec![], t, c)).collect();
        let fit = fit(&points);
        for (ours, scipy) in [fit.constant].into_iter().chain(fit.coefficients).zip(expected) {
            assert_close(ours, scipy);
        }
        assert_close(fit.r_squared.unwrap(), r_squared);
    }
}

#[test]
fn the_generalized_fit_agrees_with_scipy_on_the_printed_model() {
    let axes = Subject::new(&[("x", &[]), ("y", &[]), ("z", &[])], &[], |_| 0.0).axes;
    let terms = ["x".to_owned(), "y * z".to_owned()];
    for (at, costs, r_squared) in cases::<(Vec<[f64; 3]>, Vec<_>, _)>("generalized_fit") {
        let measured =
            |([x, y, z], cost): ([f64; 3], f64)| point(vec![x, y, z], vec![x, y * z], cost);
        let points: Vec<Point> = at.into_iter().zip(costs).map(measured).collect();
        let sweep = sweep(&axes, &terms, &points);
        assert_close(generalized_fit(&sweep).r_squared.unwrap(), r_squared);
    }
}

#[test]
fn a_constant_cost_has_no_r_squared() {
    let fit = fit(&grid(&Subject::new(&[("n", DECADES)], &[N, ONE], |_| 77.0)));
    assert_eq!((fit.constant, fit.coefficients, fit.r_squared), (77.0, vec![0.0, 0.0], None));
}

#[test]
fn growth_is_named_without_a_formula() {
    let name = |values: &[f64], cost: fn(f64) -> f64| {
        let subject = Subject { start_up: 1e6, ..Subject::in_n(values, ONE, cost) };
        best_growth(&subject.axes, &grid(&subject)).pop().map(|(_, growth)| growth)
    };
    for values in [DECADES, ONE_DECADE, THREE_VALUES] {
        assert_eq!(name(values, |_| 9.0).unwrap(), "constant");
        assert_eq!(name(values, |n| 1e4 * n.ln()).unwrap(), "log n");
        assert_eq!(name(values, |n| 9.0 * n).unwrap(), "n");
        assert_eq!(name(values, |n| 9.0 * n * n.ln()).unwrap(), "n log n");
        assert_eq!(name(values, |n| n.powf(1.5)).unwrap(), "n^1.5");
        assert_eq!(name(values, |n| n * n + 20.0 * n).unwrap(), "n^2.0");
    }
    assert_eq!(name(DOUBLINGS, |n| 8.0 * capacity(n, 2.0)).unwrap(), "n");
    // Linear, in blocks of 32 KiB: the first two sizes take one block each.
    assert_eq!(name(THREE_VALUES, |n| (2.0 * n / 32768.0).ceil() * 32768.0), None);
    assert_eq!(name(DECADES, |n| 8.0 * n.min(5000.0)).unwrap(), "bounded");
    assert_eq!(name(&[8.0, 10.0, 12.0], |n| n.exp2()).unwrap(), "2^n");
    assert_eq!(name(&[0.1, 0.01, 0.001], |n| 50.0 / n).unwrap(), "1/n");
    assert_eq!(name(&[1.0, 2.0], |n| n), None);
}
