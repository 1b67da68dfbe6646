//! The choice of a block size for BCSR, by the model in section 2.4 of Ahrens (2019).

use axprof::{Matrix, Record, Rng};
use sparse::{Base, Pattern};

/// The block size with the best modelled speed.
#[derive(Debug, Record)]
pub struct Choice {
    rows: usize,
    columns: usize,
    /// Its estimated fill.
    fill: f64,
    /// Its modelled speed, over that of 1 by 1 blocks.
    speedup: f64,
}

/// Chooses the block size that multiplies a sparse matrix fastest, given a profile of the machine.
#[axprof::plugin(spec = "../../../specs/block-size.axspec")]
pub fn block_size(
    input: &Pattern,
    /// The machine's speed on a dense matrix with each block size: B times B numbers, row by row.
    profile: &str,
    /// The relative error in the fills that is guaranteed.
    #[default(3.0)]
    epsilon: f64,
    /// The chance that some fill misses that guarantee.
    #[default(0.01)]
    delta: f64,
    rng: &mut Rng,
) -> Result<Choice, String> {
    if input.order() != 2 {
        return Err(format!("the input has order {}, but must be a matrix", input.order()));
    }
    let speeds = profile_speeds(profile)?;
    let fills = phil::phil(input, speeds.rows(), epsilon, delta, &Base::default(), 1, rng)?;
    let speedup = |size: (usize, usize)| speeds[size] / fills[size] / speeds[(0, 0)];
    let sizes = (0..speeds.rows()).flat_map(|r| (0..speeds.columns()).map(move |c| (r, c)));
    let best =
        sizes.fold((0, 0), |best, size| if speedup(size) > speedup(best) { size } else { best });
    Ok(Choice { rows: best.0 + 1, columns: best.1 + 1, fill: fills[best], speedup: speedup(best) })
}

/// The square matrix of the speeds in a profile, which white space separates.
#[axprof::helper]
fn profile_speeds(profile: &str) -> Result<Matrix, String> {
    let speed = |word: &str| {
        let speed = word.parse().ok().filter(|speed: &f64| speed.is_finite() && *speed > 0.0);
        speed.ok_or_else(|| format!("`profile` holds `{word}`, but a speed is a positive number"))
    };
    let speeds: Vec<_> = profile.split_whitespace().map(speed).collect::<Result<_, _>>()?;
    let (count, max) = (speeds.len(), speeds.len().isqrt());
    if count == 0 || max * max != count {
        return Err(format!(
            "`profile` has {count} speeds, but needs B times B, such as 16 or 144"
        ));
    }
    Ok(Matrix::new(max, max, speeds))
}

axprof::export_helpers!(profile_speeds);

#[cfg(test)]
mod tests {
    use sparse::generate::{banded, finite_elements};

    use super::*;

    fn choose(matrix: axprof::Tensor, profile: &str) -> Result<(usize, usize, f64), String> {
        let choice = block_size(&matrix.into(), profile, 0.0, 0.01, &mut Rng::new(1))?;
        Ok((choice.rows, choice.columns, choice.speedup))
    }

    #[test]
    fn the_choice_weighs_speed_against_fill() {
        let blocked = || finite_elements(6, 2, 2).unwrap();
        assert_eq!(choose(blocked(), "2 3 3  3 4 4  3 4 4.1"), Ok((2, 2, 2.0)));
        assert_eq!(choose(blocked(), "2 3  5 4"), Ok((2, 1, 2.5)));
        let diagonal = banded(60, 0, 0.0, &mut Rng::new(1)).unwrap();
        assert_eq!(choose(diagonal, "2 3  3 3.9"), Ok((1, 1, 1.0)));
    }

    #[test]
    fn a_profile_is_a_square_of_positive_numbers() {
        for profile in ["", "1 2 3", "1 2 0 4", "1 2 fast 4", "inf"] {
            assert!(profile_speeds(profile).unwrap_err().contains("`profile`"), "{profile}");
        }
    }
}
