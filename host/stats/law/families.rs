//! The named laws of numbers, and the parameters that each accepts.

use std::f64::consts::PI;

use super::{Law, counts, special};

const INFINITY: f64 = f64::INFINITY;

/// 2^53: up to here, floats hold every whole number.
const EXACT: f64 = 9_007_199_254_740_992.0;

/// Laws that share a name and differ in their parameters.
#[derive(Debug)]
pub struct Family {
    /// What a spec calls it.
    pub name: &'static str,
    parameters: &'static [(&'static str, Range)],
    make: fn(&[f64]) -> Result<Law<'static>, &'static str>,
}

/// The values that a parameter may have.
#[derive(Debug, Clone, Copy)]
enum Range {
    Finite,
    Positive,
    Chance,
    /// A whole number from this one up to 2^53.
    Whole(f64),
    /// The values for which the distribution function is known to be accurate.
    Trusted(f64, f64),
}

use Range::{Chance, Finite, Positive, Trusted, Whole};

impl Range {
    /// What `value` must be, if it is not.
    fn objection(self, value: f64) -> Option<String> {
        let (holds, rule) = match self {
            Finite => (value.is_finite(), "finite".into()),
            Positive => (value.is_finite() && value > 0.0, "finite and above 0".into()),
            Chance => ((0.0..=1.0).contains(&value), "from 0 to 1".into()),
            Whole(least) => (
                (least..=EXACT).contains(&value) && value.fract() == 0.0,
                format!("a whole number from {least} to 2^53"),
            ),
            Trusted(least, most) => (
                (least..=most).contains(&value),
                format!("from {least} to {most:e}, where the law can be computed accurately"),
            ),
        };
        (!holds).then_some(rule)
    }
}

impl Family {
    /// The names of its parameters, in order.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &'static str> {
        self.parameters.iter().map(|(name, _)| *name)
    }

    /// The law with these `values`, one for each parameter, or why there is none.
    pub fn law(&self, values: &[f64]) -> Result<Law<'static>, String> {
        for (&(name, range), &value) in self.parameters.iter().zip(values) {
            if let Some(rule) = range.objection(value) {
                return Err(format!(
                    "`{name}` of `{}` is {value:?}, but must be {rule}",
                    self.name
                ));
            }
        }
        (self.make)(values).map_err(|rule| format!("`{}` needs {rule}", self.name))
    }
}

/// A law on all real numbers, from the function of its standard form.
fn shifted(location: f64, scale: f64, standard: fn(f64) -> f64) -> Law<'static> {
    Law::real(-INFINITY, INFINITY, move |x| standard((x - location) / scale))
}

fn gamma(shape: f64, scale: f64) -> Law<'static> {
    Law::real(0.0, INFINITY, move |x| special::gamma(shape, x / scale))
}

/// Each family, with the real ones first.
pub const FAMILIES: &[Family] = &[
    Family {
        name: "Uniform",
        parameters: &[("low", Finite), ("high", Finite)],
        make: |p| {
            // Halves keep the widest range from overflowing.
            let (low, width) = (p[0] / 2.0, p[1] / 2.0 - p[0] / 2.0);
            let law = Law::real(p[0], p[1], move |x| (x / 2.0 - low) / width);
            (width > 0.0).then_some(law).ok_or("`low` below `high`")
        },
    },
    Family {
        name: "Normal",
        parameters: &[("mean", Finite), ("deviation", Positive)],
        make: |p| Ok(shifted(p[0], p[1], special::normal)),
    },
    Family {
        name: "LogNormal",
        parameters: &[("mu", Trusted(-700.0, 700.0)), ("sigma", Trusted(1e-5, 1e3))],
        make: |p| {
            let (mu, sigma) = (p[0], p[1]);
            Ok(Law::real(0.0, INFINITY, move |x| special::normal((x.ln() - mu) / sigma)))
        },
    },
    Family {
        name: "Exponential",
        parameters: &[("rate", Positive)],
        make: |p| {
            let rate = p[0];
            Ok(Law::real(0.0, INFINITY, move |x| -(-rate * x).exp_m1()))
        },
    },
    Family {
        name: "Gamma",
        parameters: &[("shape", Trusted(1e-3, 1e15)), ("scale", Positive)],
        make: |p| Ok(gamma(p[0], p[1])),
    },
    Family {
        name: "Beta",
        parameters: &[("a", Trusted(1e-3, 1e6)), ("b", Trusted(1e-3, 1e6))],
        make: |p| {
            let (a, b) = (p[0], p[1]);
            Ok(Law::real(0.0, 1.0, move |x| special::beta(a, b, x, 1.0 - x)))
        },
    },
    Family {
        name: "Laplace",
        parameters: &[("mean", Finite), ("scale", Positive)],
        make: |p| {
            let standard = |z: f64| if z < 0.0 { z.exp() / 2.0 } else { 1.0 - (-z).exp() / 2.0 };
            Ok(shifted(p[0], p[1], standard))
        },
    },
    Family {
        name: "Cauchy",
        parameters: &[("median", Finite), ("scale", Positive)],
        make: |p| Ok(shifted(p[0], p[1], |z| 1f64.atan2(-z) / PI)),
    },
    Family {
        name: "StudentT",
        parameters: &[("df", Trusted(0.1, 1e300))],
        make: |p| {
            let freedom = p[0];
            Ok(Law::real(-INFINITY, INFINITY, move |t| special::student(freedom, t)))
        },
    },
    Family {
        name: "ChiSquared",
        parameters: &[("df", Trusted(2e-3, 1e15))],
        make: |p| Ok(gamma(p[0] / 2.0, 2.0)),
    },
    Family {
        name: "Pareto",
        parameters: &[("scale", Positive), ("shape", Trusted(0.05, 1e7))],
        make: |p| {
            let (scale, shape) = (p[0], p[1]);
            Ok(Law::real(scale, INFINITY, move |x| 1.0 - (scale / x).powf(shape)))
        },
    },
    Family {
        name: "Weibull",
        parameters: &[("scale", Positive), ("shape", Trusted(0.05, 1e7))],
        make: |p| {
            let (scale, shape) = (p[0], p[1]);
            Ok(Law::real(0.0, INFINITY, move |x| -(-(x / scale).powf(shape)).exp_m1()))
        },
    },
    Family {
        name: "Bernoulli",
        parameters: &[("p", Chance)],
        make: |p| Ok(counts::binomial(1.0, p[0])),
    },
    Family {
        name: "Binomial",
        parameters: &[("n", Whole(0.0)), ("p", Chance)],
        make: |p| Ok(counts::binomial(p[0], p[1])),
    },
    Family {
        name: "Poisson",
        parameters: &[("mean", Trusted(0.0, 1e18))],
        make: |p| Ok(counts::poisson(p[0])),
    },
    Family {
        name: "Geometric",
        parameters: &[("p", Chance)],
        make: |p| {
            let (high, ln_failure) = (if p[0] == 1.0 { 1.0 } else { INFINITY }, (-p[0]).ln_1p());
            let law = Law::whole(1.0, high, move |k| -(k * ln_failure).exp_m1());
            (p[0] > 0.0).then_some(law).ok_or("`p` above 0")
        },
    },
    Family {
        name: "Hypergeometric",
        parameters: &[("population", Whole(0.0)), ("successes", Whole(0.0)), ("draws", Whole(0.0))],
        make: |p| {
            let law =
                (p[1] <= p[0] && p[2] <= p[0]).then(|| counts::hypergeometric(p[0], p[1], p[2]));
            law.ok_or("`successes` and `draws` of at most `population`")
        },
    },
    Family {
        name: "Zipf",
        parameters: &[("keys", Whole(1.0)), ("skew", Trusted(0.0, 1e3))],
        make: |p| Ok(counts::zipf(p[0], p[1])),
    },
];
