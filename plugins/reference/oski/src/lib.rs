//! The fill estimator of the OSKI library, as Ahrens (2019) describes it in section 2.5.

use axprof::{Matrix, Rng};
use sparse::{Base, BlockRowCounter, Csr, Pattern};

/// Estimates the fill of a sparse matrix for every block size, from a sample of block rows.
#[axprof::plugin(spec = "../../../specs/oski.axspec")]
pub fn oski(
    input: &Pattern,
    /// The longest side of a block, in multiples of `base`.
    #[name("B")]
    #[default(12)]
    max: usize,
    /// The chance that a block row is examined.
    #[default(0.02)]
    sigma: f64,
    /// The block size whose multiples are considered, such as 8 or "8x4".
    #[default("1")]
    base: &Base,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    if !(0.0..=1.0).contains(&sigma) {
        return Err(format!("`sigma` is {sigma}, but must be from 0 to 1"));
    }
    sparse::fills(input, max, base, |pattern| match pattern {
        Pattern::Matrix(matrix) => Ok((1..=max as u32)
            .flat_map(|height| blocks(matrix, height, max, sigma, rng))
            .collect()),
        Pattern::Tensor(_) => Err("OSKI takes only matrices; `phil` takes any order".into()),
    })
}

/// The estimated number of blocks of this `height`, for each width. With no block row in the
/// sample, blocks are taken to be full.
fn blocks(matrix: &Csr, height: u32, max: usize, sigma: f64, rng: &mut Rng) -> Vec<f64> {
    let (mut counter, mut found, mut examined) = (BlockRowCounter::default(), vec![0; max], 0);
    for columns in matrix.block_rows(height).filter(|_| rng.chance(sigma)) {
        counter.add(columns, &mut found);
        examined += columns.len();
    }
    let nonzeros = matrix.columns.len() as f64;
    let scale = |(found, width): (u32, u32)| match examined {
        0 => nonzeros / f64::from(height * width),
        _ => f64::from(found) * (nonzeros / examined as f64),
    };
    found.into_iter().zip(1..).map(scale).collect()
}

#[cfg(test)]
mod tests {
    use sparse::generate::{banded, pathological_oski};

    use super::*;

    fn estimate(matrix: &Pattern, sigma: f64) -> Matrix {
        oski(matrix, 4, sigma, &Base::default(), &mut Rng::new(1)).unwrap()
    }

    #[test]
    fn a_tridiagonal_matrix_is_estimated_well() {
        // Two rows hold 6 nonzeros in 3 blocks of 2 by 2.
        let matrix = banded(10_000, 1, 0.0, &mut Rng::new(1)).unwrap().into();
        assert!((estimate(&matrix, 0.02)[(1, 1)] - 2.0).abs() < 0.01);
    }

    #[test]
    fn dense_rows_that_the_sample_misses_leave_no_trace() {
        // Four short rows put 4 nonzeros in a block of 16 cells.
        let matrix = pathological_oski(10_000, 6).unwrap().into();
        assert!((estimate(&matrix, 0.02)[(3, 3)] - 4.0).abs() < 1e-9);
        assert!((estimate(&matrix, 1.0)[(3, 3)] - 12.0 / 7.0).abs() < 1e-3);
    }

    #[test]
    fn an_empty_sample_gives_fill_one() {
        let fills = estimate(&pathological_oski(10, 6).unwrap().into(), 0.0);
        assert!(fills.cells().iter().all(|fill| (fill - 1.0).abs() < 1e-12));
    }
}
