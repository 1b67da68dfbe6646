//! Successive over-relaxation of a grid, on unreliable memory.

use axprof::Matrix;
use unreliable::Memory;

/// Moves each inner cell towards the mean of its four neighbours, row by row and in place.
#[axprof::plugin(spec = "../../../specs/sor.axspec")]
pub fn sor(
    input: &Matrix,
    /// How many times to sweep the grid.
    #[default(10)]
    iterations: u32,
    /// The share of the way to the mean that a cell moves; between 0 and 2.
    #[default(0.75)]
    omega: f64,
    /// The probability that the whole result is exact.
    #[default(0.9)]
    r: f64,
    seed: u64,
) -> Result<Matrix, String> {
    if !(omega > 0.0 && omega < 2.0) {
        return Err(format!("`omega` is {omega}, but must be between 0 and 2"));
    }
    let [rows, columns] = [input.rows(), input.columns()].map(|size| 1..size.saturating_sub(1));
    let loads = 5.0 * (rows.len() * columns.len()) as f64 * f64::from(iterations);
    let mut memory = Memory::with_reliability(r, loads, seed)?;
    let mut grid = input.clone();
    for _ in 0..iterations {
        for i in rows.clone() {
            for j in columns.clone() {
                let mut load = |i, j| memory.load(grid[(i, j)]);
                let around = load(i - 1, j) + load(i + 1, j) + load(i, j - 1) + load(i, j + 1);
                grid[(i, j)] = omega / 4.0 * around + (1.0 - omega) * load(i, j);
            }
        }
    }
    Ok(grid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inside_converges_to_the_plane_through_the_border() {
        let plane = |i, j| (2 * i + j) as f64;
        let on_border = |i, j| i % 4 == 0 || j % 5 == 0;
        let start = Matrix::from_fn(5, 6, |i, j| if on_border(i, j) { plane(i, j) } else { 50.0 });
        let end = sor(&start, 100, 1.2, 1.0, 1).unwrap();
        let plane = Matrix::from_fn(5, 6, plane);
        assert!(end.cells().iter().zip(plane.cells()).all(|(x, y)| (x - y).abs() < 1e-9));
    }

    #[test]
    fn the_grid_is_exact_with_probability_r() {
        let grid = Matrix::from_fn(4, 5, |i, j| (1 + i * j) as f64);
        let run = |r, seed| sor(&grid, 2, 0.5, r, seed);
        let exact = (0..10_000).filter(|&seed| run(0.5, seed) == run(1.0, 0)).count();
        assert!(exact.abs_diff(5_000) < 180, "{exact}");
    }

    #[test]
    fn a_grid_with_no_inside_stays_as_it_is() {
        for grid in [Matrix::zeros(0, 0), Matrix::new(1, 3, vec![1.0, 2.0, 3.0])] {
            assert_eq!(sor(&grid, 3, 0.5, 0.1, 1), Ok(grid));
        }
    }
}
