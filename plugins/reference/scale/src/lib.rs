//! Enlarging an image by bilinear interpolation, on unreliable memory.

use axprof::Matrix;
use unreliable::Memory;

/// Enlarges an image s times in each direction. Past the last row and column, the edge repeats.
#[axprof::plugin(spec = "../../../specs/scale.axspec")]
pub fn scale(
    input: &Matrix,
    /// The scale factor, a whole number.
    #[default(2)]
    s: u16,
    /// The probability that one pixel of the result is exact.
    #[default(0.99)]
    r: f64,
    seed: u64,
) -> Result<Matrix, String> {
    if s == 0 {
        return Err("`s` must be at least 1".into());
    }
    let (s, rows, columns) = (usize::from(s), input.rows(), input.columns());
    let mut memory = Memory::with_reliability(r, 4.0, seed)?;
    let between = |pixel: usize, size: usize| {
        (pixel / s, (pixel / s + 1).min(size - 1), (pixel % s) as f64 / s as f64)
    };
    let blend = |from: f64, to: f64, share: f64| from + (to - from) * share;
    let mut scaled = Matrix::zeros(rows.saturating_mul(s), columns.saturating_mul(s));
    let across: Vec<_> = (0..scaled.columns()).map(|j| between(j, columns)).collect();
    for i in 0..scaled.rows() {
        let (top, bottom, y) = between(i, rows);
        let (top, bottom) = (input.row(top), input.row(bottom));
        for (pixel, &(left, right, x)) in scaled.row_mut(i).iter_mut().zip(&across) {
            let mut along = |row: &[f64]| blend(memory.load(row[left]), memory.load(row[right]), x);
            *pixel = blend(along(top), along(bottom), y);
        }
    }
    Ok(scaled)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_pixels_lie_between_their_neighbours() {
        let large = scale(&Matrix::new(2, 2, vec![0.0, 4.0, 8.0, 20.0]), 2, 1.0, 1).unwrap();
        assert_eq!(large.row(0), [0.0, 2.0, 4.0, 4.0]);
        assert_eq!(large.row(1), [4.0, 8.0, 12.0, 12.0]);
        assert_eq!(large.row(3), [8.0, 14.0, 20.0, 20.0]);
    }

    #[test]
    fn a_pixel_is_exact_with_probability_r() {
        // At this factor, 2% of the pixels give one of their loads no weight.
        let large = scale(&Matrix::new(1, 1, vec![100.0]), 100, 0.8, 1).unwrap();
        let exact = large.cells().iter().filter(|&&pixel| pixel == 100.0).count();
        assert!(exact.abs_diff(8_020) < 150, "{exact}");
    }
}
