//! Whether a measured cost grows faster than a formula allows: the judge of `TIME` and `SPACE`.
//!
//! Each axis is judged in slices, the other axes fixed, against the term that grows fastest along
//! it. The given grid only raises suspicion: a suspicious slice is measured again, densely, and
//! fails if its cost per unit of the term keeps rising. `docs/growth.md` has the whole method.

mod curve;
mod examine;
mod fit;
mod judge;
mod naming;
mod product;
mod rise;
mod slice;

#[cfg(test)]
mod tests;

pub use fit::{fit, generalized_fit};
pub use judge::judge;
pub use naming::best_growth;

/// A parameter of the sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// The parameter's name.
    pub name: String,
    /// False for text and booleans, which only separate slices.
    pub numeric: bool,
    /// Whether it takes whole values only.
    pub whole: bool,
    /// Whether the formula depends on it.
    pub in_formula: bool,
    /// Whether the user gave it one value on the command line.
    pub pinned: bool,
}

/// The cost measured at one configuration.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    /// The value on each axis.
    pub at: Vec<f64>,
    /// The mean value of each additive term of the formula.
    pub terms: Vec<f64>,
    /// The mean cost of a run.
    pub cost: f64,
    /// The sample variance of the cost between runs.
    pub variance: f64,
    /// The number of runs.
    pub runs: u64,
}

impl Point {
    /// The variance of `cost`, which is a mean.
    fn noise(&self) -> f64 {
        self.variance.max(0.0) / self.runs.max(1) as f64
    }

    fn is_finite(&self) -> bool {
        self.at.iter().chain(&self.terms).chain([&self.cost]).all(|value| value.is_finite())
    }
}

/// A formula, and the costs measured on a grid of configurations.
#[derive(Clone, Copy, Debug)]
pub struct Sweep<'a> {
    /// The parameters.
    pub axes: &'a [Axis],
    /// The text of each additive term of the formula, such as `k * n`.
    pub terms: &'a [String],
    /// The grid. Points with a value that is not finite are left out.
    pub points: &'a [Point],
    /// The smallest difference that the meter shows: 1 for fuel, 4096 for touched pages.
    pub resolution: f64,
    /// The chance that run-to-run variation may pass for growth.
    pub alpha: f64,
}

/// Measures more configurations, each with the given number of runs. An answer is `None` where the
/// plugin refuses the configuration.
pub type Probe<'a> = dyn FnMut(&[Vec<f64>], u64) -> Vec<Option<Point>> + 'a;

/// What [`judge`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    /// The verdict.
    pub outcome: Outcome,
    /// The formula fitted to the given grid. It informs, and does not decide.
    pub fit: Fit,
    /// What a reader should know beside the verdict.
    pub notes: Vec<String>,
    /// The axes that a pass covers.
    pub judged: Vec<String>,
}

/// The verdict on a formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// Cost grows no faster than the formula.
    Within,
    /// Cost grows faster than the formula.
    Exceeds {
        /// The parameter in which it does.
        axis: String,
        /// The growth that fits, such as `n^2.0`, `n log n` or `2^k`.
        observed: String,
        /// The formula's growth in that parameter, or `no growth`.
        allowed: String,
        /// The evidence: points that differ in `axis` alone, in ascending order of it.
        slice: Vec<Point>,
    },
    /// The sweep cannot tell.
    TooFewValues {
        /// Which values to add.
        advice: String,
    },
}

/// A least-squares fit of cost = constant + Σ coefficient × term.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// The start-up cost. It takes in every term that does not vary.
    pub constant: f64,
    /// One for each term.
    pub coefficients: Vec<f64>,
    /// The share of the cost's variance that the fit explains. `None` when cost is constant.
    pub r_squared: Option<f64>,
}
