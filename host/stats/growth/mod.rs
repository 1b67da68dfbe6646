//! Whether a measured cost grows faster than a formula allows: the judge of `TIME` and `SPACE`.
//!
//! Each axis is judged in slices, the other axes fixed, against the term that grows fastest along
//! it. A slice is measured in chains of sizes that double, and fails if some part of its cost keeps
//! rising for each unit of that term. `docs/reference/growth.md` has the whole method.

mod chain;
mod choose;
mod constants;
mod digits;
mod examine;
mod excess;
mod fit;
mod judge;
mod ladder;
mod naming;
mod pace;
mod product;
mod series;
mod slice;
mod suspect;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use digits::Digits;
pub use excess::{Excess, PartLevels};
pub use fit::{fit, generalized_fit};
pub use judge::judge;
pub use naming::best_growth;
pub use pace::Pace;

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
    /// Whether the cost is memory, which has the call stack as a part.
    pub is_memory: bool,
    /// The step in which the meter moves: 1 for fuel, 4096 for touched pages.
    pub step: f64,
    /// A rise of this much is not growth. It is at least the step.
    pub resolution: f64,
    /// The chance that run-to-run variation may pass for growth.
    pub alpha: f64,
    /// The work that may go into runs which only noise calls for.
    pub budget: f64,
}

/// What is judged by itself. A cost is within a bound only if each of its parts is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The cost as the meter gives it.
    Whole,
    /// The steps of one function or loop, under a number that the probe gives it.
    Code(u64),
    /// The depth of the call stack.
    Stack,
}

/// One run to make.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    /// The value on each axis.
    pub at: Vec<f64>,
    /// Which of the independent runs of that configuration.
    pub run: u64,
    /// Whether to do without instruments, and so without parts.
    pub plain: bool,
    /// How many times the work of the costliest given run it is expected to take at most.
    pub reach: f64,
}

/// What one run showed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The value of each additive term of the formula.
    pub terms: Vec<f64>,
    /// The whole cost.
    pub cost: f64,
    /// The steps of each piece of code that took any, in the order of their numbers.
    pub steps: Vec<(u64, f64)>,
    /// The depth of the call stack, or 0 if that is no part of this cost.
    pub depth: f64,
    /// Of the text that was read, and of that which was written.
    pub digits: [Digits; 2],
    /// What the run takes from the budget.
    pub work: f64,
}

impl Reading {
    fn of(&self, part: Part) -> f64 {
        match part {
            Part::Whole => self.cost,
            Part::Stack => self.depth,
            Part::Code(code) => {
                let found = self.steps.binary_search_by_key(&code, |&(number, _)| number);
                found.map_or(0.0, |place| self.steps[place].1)
            }
        }
    }

    fn all_steps(&self) -> f64 {
        self.steps.iter().map(|(_, steps)| steps).sum()
    }
}

/// Makes runs. An answer is `None` where the subject or its generator refuses the configuration, as
/// they may for any value that is not the spec's.
pub type Probe<'a> = dyn FnMut(&[Request]) -> Vec<Option<Arc<Reading>>> + 'a;

/// What [`judge`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    /// The verdict.
    pub outcome: Outcome,
    /// For each axis that was examined, the pace of its worst slice.
    pub paces: Vec<Pace>,
    /// What a reader should know beside the verdict.
    pub notes: Vec<String>,
}

/// The verdict on a formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// Cost grows no faster than the formula.
    Within,
    /// Cost grows faster than the formula.
    Exceeds(Excess),
    /// The sweep cannot tell.
    Undecided {
        /// Why, and what to change.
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
