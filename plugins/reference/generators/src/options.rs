//! Portfolios of stock options.

use axprof::{Rng, Rows};

use crate::cells;

/// The least and the greatest spot, strike, interest rate, volatility and term in years.
const RANGES: [(f64, f64); 5] = [(50.0, 150.0), (50.0, 150.0), (0.01, 0.1), (0.1, 0.6), (0.1, 2.0)];

/// Options as [spot, strike, interest rate, volatility, years], each uniform in a usual range.
#[axprof::generator]
pub fn call_options(
    /// How many options.
    #[default(100)]
    count: usize,
    rng: &mut Rng,
) -> Result<Rows<f64>, String> {
    let ranges = RANGES.iter().cycle().take(cells(count, RANGES.len())?);
    let fields = ranges.map(|(low, high)| low + (high - low) * rng.real());
    Ok(Rows::with_width(fields.collect(), RANGES.len()))
}
