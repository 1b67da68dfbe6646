//! The Black-Scholes prices of European call options, on unreliable memory.

use std::f64::consts::SQRT_2;

use unreliable::Memory;

/// Prices call options, each given as [spot, strike, interest rate, volatility, years].
#[axprof::plugin(spec = "../../../specs/blackscholes.axspec")]
pub fn blackscholes(
    input: &[[f64; 5]],
    /// The probability that every price is exact.
    #[default(0.9)]
    r: f64,
    seed: u64,
) -> Result<Vec<f64>, String> {
    let mut memory = Memory::with_reliability(r, input.as_flattened().len() as f64, seed)?;
    let mut prices = axprof::unmetered(|| Vec::with_capacity(input.len()));
    for (at, &option @ [spot, strike, _, volatility, years]) in input.iter().enumerate() {
        if ![spot, strike, volatility, years].iter().all(|&field| field > 0.0) {
            return Err(format!("option {at} needs a positive spot, strike, volatility and term"));
        }
        prices.push(call_price(option.map(|field| memory.load(field))));
    }
    Ok(prices)
}

fn call_price([spot, strike, interest, volatility, years]: [f64; 5]) -> f64 {
    let spread = volatility * years.sqrt();
    let d1 = ((spot / strike).ln() + interest * years) / spread + spread / 2.0;
    spot * normal_cdf(d1) - strike * (-interest * years).exp() * normal_cdf(d1 - spread)
}

fn normal_cdf(x: f64) -> f64 {
    libm::erfc(-x / SQRT_2) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    const OPTION: [f64; 5] = [100.0, 100.0, 0.05, 0.2, 1.0];

    #[test]
    fn reliable_memory_gives_the_textbook_price() {
        assert!((blackscholes(&[OPTION], 1.0, 1).unwrap()[0] - 10.450_583_572).abs() < 1e-8);
    }

    #[test]
    fn a_portfolio_is_exact_with_probability_r() {
        let run = |r, seed| blackscholes(&[OPTION; 3], r, seed);
        let exact = (0..10_000).filter(|&seed| run(0.5, seed) == run(1.0, 0)).count();
        assert!(exact.abs_diff(5_000) < 180, "{exact}");
    }

    #[test]
    fn an_expired_option_is_refused() {
        assert!(blackscholes(&[[100.0, 100.0, 0.05, 0.2, 0.0]], 1.0, 1).is_err());
    }
}
