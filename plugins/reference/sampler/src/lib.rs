//! Samplers of three laws: the standard normal, a die, and Poisson's.

use axprof::{Record, Rng};

/// The draws of one run.
#[derive(Record)]
pub struct Draws {
    /// Standard normal numbers.
    pub normal: Vec<f64>,
    /// Whole numbers from 1 to 6.
    pub die: Vec<u64>,
    /// Poisson counts.
    pub poisson: Vec<u64>,
}

/// Draws from the normal law, a die and Poisson's law.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler(
    /// How many normal numbers to draw.
    #[default(10_000)]
    normals: usize,
    /// How often to roll the die.
    #[default(10_000)]
    rolls: usize,
    /// How many Poisson counts to draw.
    #[default(10_000)]
    counts: usize,
    /// The mean of a count.
    #[default(30.0)]
    rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let poisson = Poisson::new(rate)?;
    Ok(Draws {
        normal: polar_normals(normals, rng),
        die: (0..rolls).map(|_| 1 + rng.below(6)).collect(),
        poisson: (0..counts).map(|_| poisson.quantile(rng.real())).collect(),
    })
}

/// Marsaglia's polar method, which makes two normal numbers from a point in the unit disc.
fn polar_normals(count: usize, rng: &mut Rng) -> Vec<f64> {
    let mut normals = Vec::with_capacity(count + 1);
    while normals.len() < count {
        let (x, y) = (2.0 * rng.real() - 1.0, 2.0 * rng.real() - 1.0);
        let square = x * x + y * y;
        if square < 1.0 && square > 0.0 {
            let scale = (-2.0 * square.ln() / square).sqrt();
            normals.extend([x * scale, y * scale]);
        }
    }
    normals.truncate(count);
    normals
}

/// Poisson's distribution function, as far as floats tell it from 1.
struct Poisson(Vec<f64>);

impl Poisson {
    fn new(rate: f64) -> Result<Self, String> {
        // Above this, the probability of 0 is too small for a float.
        if !(0.0..=700.0).contains(&rate) {
            return Err(format!("`rate` is {rate}, but must be from 0 to 700"));
        }
        let (mut sums, mut sum, mut term) = (Vec::new(), 0.0, (-rate).exp());
        while sum + term > sum {
            sum += term;
            sums.push(sum);
            term *= rate / sums.len() as f64;
        }
        Ok(Self(sums))
    }

    fn quantile(&self, share: f64) -> u64 {
        self.0.partition_point(|&sum| sum <= share) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn poisson_quantiles_are_those_of_scipy() {
        let poisson = Poisson::new(30.0).unwrap();
        assert_eq!([0.001, 0.5, 0.999].map(|share| poisson.quantile(share)), [15, 30, 48]);
        assert_eq!(Poisson::new(0.0).unwrap().quantile(0.999), 0);
        assert!(Poisson::new(701.0).is_err());
    }

    #[test]
    fn normal_numbers_have_the_normal_tail() {
        let normals = polar_normals(100_001, &mut Rng::new(1));
        assert_eq!(normals.len(), 100_001);
        assert!(normals.iter().filter(|&&it| it > 1.96).count().abs_diff(2_500) < 200);
    }
}
