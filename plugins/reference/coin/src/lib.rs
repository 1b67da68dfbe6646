//! Coin flips: the smallest randomized algorithm, and the one to try first.

use axprof::Rng;

/// Flips coins and counts the heads.
#[axprof::plugin(spec = "../../../specs/coin.axspec")]
pub fn coin(
    /// How many coins to flip.
    #[default(100)]
    coins: u64,
    /// The chance of heads.
    #[default(0.5)]
    bias: f64,
    rng: &mut Rng,
) -> Result<u64, String> {
    if !(0.0..=1.0).contains(&bias) {
        return Err(format!("`bias` is {bias}, but must be from 0 to 1"));
    }
    Ok((0..coins).map(|_| u64::from(rng.chance(bias))).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heads_come_up_at_the_bias() {
        let heads = |bias| coin(100_000, bias, &mut Rng::new(1));
        assert_eq!((heads(0.0), heads(1.0)), (Ok(0), Ok(100_000)));
        // The binomial standard deviation is 155.
        assert!(heads(0.6).unwrap().abs_diff(60_000) < 620);
        assert!(heads(1.5).is_err() && heads(f64::NAN).is_err());
    }
}
