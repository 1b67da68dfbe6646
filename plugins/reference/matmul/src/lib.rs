//! Approximate matrix multiplication by sampling (Drineas, Kannan and Mahoney, 2006).

use axprof::{Matrix, Rng};

/// Estimates the product AB from a sample of A's columns and the matching rows of B.
#[axprof::plugin(spec = "../../../specs/matmul.axspec")]
pub fn matmul(
    input: &[Matrix; 2],
    /// The number of samples, as a share of A's columns.
    #[default(0.2)]
    rate: f64,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    estimate(input, rate, |cumulative| {
        let target = rng.real() * cumulative[cumulative.len() - 1];
        cumulative.partition_point(|&sum| sum <= target)
    })
}

/// The mean of c = ⌈rate · n⌉ terms (column k of A)(row k of B) / p(k), where p(k) is in proportion
/// to the product of those two vectors' lengths.
///
/// It is unbiased if `draw`, given the running sums of those products, picks k with chance p(k).
pub fn estimate(
    [a, b]: &[Matrix; 2],
    rate: f64,
    mut draw: impl FnMut(&[f64]) -> usize,
) -> Result<Matrix, String> {
    if !(rate > 0.0 && rate <= 1.0) {
        return Err(format!("`rate` is {rate}, but must be more than 0 and at most 1"));
    }
    let inner = a.columns();
    if inner != b.rows() {
        return Err(format!("A has {inner} columns, but B has {} rows", b.rows()));
    }
    let weight = |k| length((0..a.rows()).map(|i| &a[(i, k)])) * length(b.row(k).iter());
    let weights: Vec<_> = (0..inner).map(weight).collect();
    let mut total = 0.0;
    let add = |weight: &f64| {
        total += weight;
        total
    };
    let cumulative: Vec<_> = weights.iter().map(add).collect();
    if !total.is_finite() {
        return Err("the matrices hold a number that is too large, or not a number".into());
    }

    let samples = if total > 0.0 { (rate * inner as f64).ceil() } else { 0.0 };
    let mut product = Matrix::zeros(a.rows(), b.columns());
    let sample = |_| {
        let k = draw(&cumulative);
        (k, total / (samples * weights[k]))
    };
    let drawn: Vec<_> = (0..samples as usize).map(sample).collect();
    // Four samples to a pass share its loads and stores, and its check of the fuel.
    let (fours, rest) = drawn.as_chunks::<4>();
    for i in 0..a.rows() {
        let (row, term) = (product.row_mut(i), |(k, rescale)| (a[(i, k)] * rescale, b.row(k)));
        fours.iter().for_each(|four| add_multiples(row, four.map(term)));
        rest.iter().for_each(|&one| add_multiples(row, [term(one)]));
    }
    Ok(product)
}

/// Adds to `sums` each row of `terms`, times its factor.
fn add_multiples<const N: usize>(sums: &mut [f64], terms: [(f64, &[f64]); N]) {
    let terms = terms.map(|(factor, row)| (factor, &row[..sums.len()]));
    for j in 0..sums.len() {
        sums[j] = terms.iter().fold(sums[j], |sum, (factor, row)| sum + factor * row[j]);
    }
}

fn length<'a>(cells: impl Iterator<Item = &'a f64>) -> f64 {
    cells.map(|cell| cell * cell).sum::<f64>().sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_estimate_is_the_product() {
        let a = Matrix::new(2, 3, vec![1.0, 0.0, -3.0, 2.0, 0.0, 4.0]);
        let (pair, mut rng) = ([a, Matrix::new(3, 1, vec![5.0, 6.0, 1.0])], Rng::new(1));
        let runs: Vec<_> = (0..40_000).map(|_| matmul(&pair, 0.5, &mut rng).unwrap()).collect();
        for (row, exact) in [2.0, 14.0].into_iter().enumerate() {
            let mean = runs.iter().map(|product| product[(row, 0)]).sum::<f64>() / 40_000.0;
            assert!((mean - exact).abs() < 0.1, "{mean} against {exact}");
        }
    }

    #[test]
    fn zeros_give_zeros_and_a_mismatch_is_refused() {
        let run = |rows, rate| {
            matmul(&[Matrix::zeros(2, 3), Matrix::zeros(rows, 4)], rate, &mut Rng::new(1))
        };
        assert_eq!(run(3, 0.5), Ok(Matrix::zeros(2, 4)));
        assert!(run(2, 0.5).is_err() && run(3, 0.0).is_err());
    }
}
