use axprof::{FromValue, Value};
use sparse::generate::{banded, finite_elements, pathological_oski, random_sparse};
use sparse::{Coordinates, exact_fill};

use super::*;

fn estimate(pattern: &Pattern, max: usize, epsilon: f64, processors: usize, seed: u64) -> Matrix {
    phil(pattern, max, epsilon, 0.01, &Base::default(), processors, &mut Rng::new(seed)).unwrap()
}

fn exact(pattern: &Pattern, max: usize) -> Matrix {
    exact_fill(pattern, max, &Base::default()).unwrap()
}

fn random(size: u32, nonzeros: u32, order: u32) -> Pattern {
    random_sparse(size, nonzeros, order, &mut Rng::new(1)).unwrap().into()
}

#[test]
fn sample_counts_are_the_papers() {
    let base = &Base::default();
    let samples =
        |max, epsilon| Settings { max, epsilon, delta: 0.01, base, processors: 1 }.samples(2);
    assert_eq!(samples(12, 3.0), 11_829.0);
    assert_eq!(samples(4, 0.1), 103_308.0);
    assert_eq!(samples(12, 0.1), 10_645_998.0);
}

#[test]
fn a_matrix_with_fewer_nonzeros_than_samples_gets_its_exact_fill() {
    let matrices = [
        random(300, 500, 2),
        random(70, 2000, 2),
        finite_elements(5, 3, 2).unwrap().into(),
        banded(100, 7, 0.5, &mut Rng::new(1)).unwrap().into(),
        pathological_oski(100, 6).unwrap().into(),
    ];
    for matrix in &matrices {
        for max in [1, 3, 4, 7, 12, 13, 32, 33] {
            assert_eq!(estimate(matrix, max, 0.0, 1 + max % 3, 1), exact(matrix, max), "B = {max}");
        }
    }
}

#[test]
fn so_does_a_tensor_of_any_order() {
    for (size, order, max) in [(900, 1, 12), (12, 3, 5), (200, 3, 4), (7, 4, 3), (4, 6, 2)] {
        let tensor = random(size, 300, order);
        assert_eq!(estimate(&tensor, max, 0.0, 2, 1), exact(&tensor, max), "order {order}");
    }
}

#[test]
fn the_largest_indices_do_not_overflow() {
    let last = u32::MAX - 1;
    for order in [2, 3] {
        let indices = [0, last - 5, last].iter().flat_map(|&index| vec![index; order]).collect();
        let tensor = Coordinates { order, indices }.into();
        assert_eq!(estimate(&tensor, 12, 3.0, 8, 1), exact(&tensor, 12));
    }
}

#[test]
fn samples_of_tensors_and_of_coarse_blocks_are_within_epsilon() {
    for (tensor, base) in [(random(40, 20_000, 3), "1"), (random(2000, 20_000, 2), "8x4")] {
        let base = &Base::from_value(Value::Text(base.into())).unwrap();
        let truth = exact_fill(&tensor, 2, base).unwrap();
        let fills = phil(&tensor, 2, 0.2, 0.01, base, 1, &mut Rng::new(1)).unwrap();
        assert_ne!(fills, truth);
        assert!(fills.cells().iter().zip(truth.cells()).all(|(f, t)| (f / t - 1.0).abs() <= 0.2));
    }
}

/// Half of the nonzeros fill 2 by 2 blocks and the later half are alone in theirs, so an estimate
/// gives away how many samples fell in the later half. That number must be binomial. With equal
/// shares in place of the binomial split, it would be constant on two processors.
#[test]
fn the_estimate_has_one_distribution_on_any_number_of_processors() {
    let full = (0..2).flat_map(|row| (0..50).flat_map(move |column| [row, column]));
    let alone = (0..100).flat_map(|column| [2, 2 * column]);
    let matrix = Coordinates { order: 2, indices: full.chain(alone).collect() }.into();
    const RUNS: u64 = 1500;
    for processors in [1, 2, 3] {
        let mut observed = [0.0_f64; 7];
        for seed in 0..RUNS {
            // This epsilon takes 6 samples, each worth 1 / 6 if in a full block and 4 / 6 if alone.
            let fill = estimate(&matrix, 2, 3.0, processors, seed)[(1, 1)];
            observed[(2.0 * (fill - 1.0)).round() as usize] += 1.0;
        }
        let expected = [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0].map(|ways| ways * RUNS as f64 / 64.0);
        let chi_square: f64 = observed.iter().zip(expected).map(|(o, e)| (o - e).powi(2) / e).sum();
        // The 99.9th percentile with 6 degrees of freedom.
        assert!(chi_square < 22.46, "{processors} processors: {observed:?}");
    }
}

#[test]
fn parameters_out_of_range_are_named() {
    let (matrix, base) = (random(10, 10, 2), Base::default());
    for (epsilon, delta, processors, name) in
        [(-1.0, 0.1, 1, "`epsilon`"), (1.0, 1.5, 1, "`delta`"), (1.0, 0.1, 0, "`processors`")]
    {
        let refusal = phil(&matrix, 4, epsilon, delta, &base, processors, &mut Rng::new(1));
        assert!(refusal.unwrap_err().contains(name));
    }
}
