//! Exact results for specs to compare with: `USE "oracles";`.
//!
//! No oracle shares code with the plugin that it judges, and each takes other steps to its result.

use std::f64::consts::TAU;

use axprof::Matrix;

axprof::export_helpers!(exact_call_prices, exact_relaxation, exact_enlargement);

/// The Black-Scholes price of each call option [spot, strike, interest rate, volatility, years].
#[axprof::helper]
pub fn exact_call_prices(options: &[[f64; 5]]) -> Vec<f64> {
    // Black's formula, in terms of the forward price.
    let price = |&[spot, strike, interest, volatility, years]: &[f64; 5]| {
        let (growth, variance) = ((interest * years).exp(), volatility * volatility * years);
        let forward = spot * growth;
        let chance = |drift: f64| normal_cdf(((forward / strike).ln() + drift) / variance.sqrt());
        (forward * chance(variance / 2.0) - strike * chance(-variance / 2.0)) / growth
    };
    options.iter().map(price).collect()
}

/// Φ(x) = ½ + φ(x)·(x + x³/3 + x⁵/(3·5) + …), to an absolute error of about 1e-15.
fn normal_cdf(x: f64) -> f64 {
    let x = x.clamp(-9.0, 9.0);
    let (mut sum, mut term) = (0.0, x);
    for odd in (3..400).step_by(2) {
        sum += term;
        term *= x * x / f64::from(odd);
    }
    0.5 + sum * (-x * x / 2.0).exp() / TAU.sqrt()
}

/// A grid after sweeps of successive over-relaxation, row by row and in place.
#[axprof::helper]
pub fn exact_relaxation(mut grid: Matrix, iterations: u32, omega: f64) -> Matrix {
    let width = grid.columns();
    let cells = grid.cells_mut();
    let inner = width..cells.len().saturating_sub(width);
    for _ in 0..iterations {
        for at in inner.clone().filter(|at| at % width != 0 && (at + 1) % width != 0) {
            let around: f64 =
                [at - width, at - 1, at + 1, at + width].map(|at| cells[at]).iter().sum();
            cells[at] += omega * (around / 4.0 - cells[at]);
        }
    }
    grid
}

/// An image enlarged s times by bilinear interpolation, with its last row and column repeated.
#[axprof::helper]
pub fn exact_enlargement(image: &Matrix, s: u16) -> Matrix {
    // Stretches the rows and transposes, so that doing it twice stretches both ways.
    let stretch = |image: &Matrix| {
        let s = usize::from(s);
        Matrix::from_fn(image.columns().saturating_mul(s), image.rows(), |place, row| {
            let (rest, past) = (&image.row(row)[place / s..], place % s);
            let (near, far) = (rest[0], *rest.get(1).unwrap_or(&rest[0]));
            (near * (s - past) as f64 + far * past as f64) / s as f64
        })
    };
    stretch(&stretch(image))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_match_the_textbook_and_the_limits() {
        let option = |spot| [spot, 100.0, 0.05, 0.2, 1.0];
        let prices = exact_call_prices(&[100.0, 1.0, 10_000.0].map(option));
        let expected = [10.450_583_572, 0.0, 10_000.0 - 100.0 * (-0.05_f64).exp()];
        assert!(prices.iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-8), "{prices:?}");
    }

    #[test]
    fn a_sweep_uses_the_cells_that_it_has_already_moved() {
        let grid = Matrix::from_fn(3, 4, |row, _| if row == 0 { 64.0 } else { 0.0 });
        assert_eq!(exact_relaxation(grid, 1, 0.5).row(1), [0.0, 8.0, 9.0, 0.0]);
    }

    #[test]
    fn a_ramp_stays_a_ramp() {
        let large = exact_enlargement(&Matrix::new(1, 2, vec![0.0, 9.0]), 3);
        assert_eq!(large, Matrix::new(3, 6, [0.0, 3.0, 6.0, 9.0, 9.0, 9.0].repeat(3)));
    }
}
