//! A simulated subject: a cost function, its grid and its formula.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::stats::growth::{Axis, Judgement, Point, Reading, Request, Sweep, judge};

pub type Function = Box<dyn Fn(&[f64]) -> f64>;
/// The text of a term, and its value at a configuration.
pub type Term = (&'static str, fn(&[f64]) -> f64);

pub const ONE: Term = ("1", |_| 1.0);
pub const N: Term = ("n", |at| at[0]);
pub const LOG_N: Term = ("log(n)", |at| at[0].ln());
pub const N_LOG_N: Term = ("n * log(n)", |at| at[0] * at[0].ln());
pub const N_SQUARED: Term = ("n^2", |at| at[0] * at[0]);

pub const DECADES: &[f64] = &[1e2, 1e3, 1e4, 1e5];
pub const ONE_DECADE: &[f64] = &[1e4, 2e4, 3e4, 4e4, 5e4, 6e4, 7e4, 8e4, 9e4, 1e5];
pub const THREE_VALUES: &[f64] = &[1e3, 1e4, 1e5];
pub const DOUBLINGS: &[f64] = &[1e3, 2e3, 4e3, 8e3, 16e3, 32e3];

/// The capacity of an array that holds `count` items and grows by `factor`.
pub fn capacity(count: f64, factor: f64) -> f64 {
    factor.powf((count.log2() / factor.log2()).ceil())
}

pub struct Subject {
    pub axes: Vec<Axis>,
    pub values: Vec<Vec<f64>>,
    pub terms: Vec<Term>,
    pub cost: Function,
    /// The standard deviation of a run, as a share of `cost`.
    pub noise: f64,
    pub start_up: f64,
    pub resolution: f64,
    pub accepts: fn(&[f64]) -> bool,
}

impl Subject {
    pub fn new(
        grid: &[(&str, &[f64])],
        terms: &[Term],
        cost: impl Fn(&[f64]) -> f64 + 'static,
    ) -> Self {
        let axis = |(name, values): &(&str, &[f64])| Axis {
            name: (*name).to_owned(),
            numeric: true,
            whole: values.iter().all(|value| value.fract() == 0.0),
            in_formula: terms
                .iter()
                .any(|term| term.0.split(|c: char| !c.is_alphabetic()).any(|w| w == *name)),
            pinned: false,
        };
        Self {
            axes: grid.iter().map(axis).collect(),
            values: grid.iter().map(|(_, values)| values.to_vec()).collect(),
            terms: terms.to_vec(),
            cost: Box::new(cost),
            noise: 0.0,
            start_up: 0.0,
            resolution: 1.0,
            accepts: |_| true,
        }
    }

    /// A subject with the one parameter `n`.
    pub fn in_n(values: &[f64], term: Term, cost: impl Fn(f64) -> f64 + 'static) -> Self {
        Self::new(&[("n", values)], &[term], move |at| cost(at[0]))
    }

    fn run(&self, at: &[f64], rng: &mut ChaCha8Rng) -> f64 {
        let factor = 1.0 + self.noise * rng.sample::<f64, _>(StandardNormal);
        let cost = self.start_up + (self.cost)(at) * factor;
        (cost / self.resolution).ceil() * self.resolution
    }

    fn measure(&self, at: &[f64], runs: u64, rng: &mut ChaCha8Rng) -> Point {
        let costs: Vec<f64> = (0..runs).map(|_| self.run(at, rng)).collect();
        let cost = costs.iter().sum::<f64>() / runs as f64;
        let variance = costs.iter().map(|c| (c - cost).powi(2)).sum::<f64>() / (runs - 1) as f64;
        let terms = self.terms.iter().map(|term| term.1(at)).collect();
        Point { at: at.to_vec(), terms, cost, variance, runs }
    }

    pub fn grid(&self, rng: &mut ChaCha8Rng) -> Vec<Point> {
        let mut grid = vec![Vec::new()];
        for values in &self.values {
            let extend = |at: &Vec<f64>| {
                values.iter().map(|&v| [&at[..], &[v]].concat()).collect::<Vec<_>>()
            };
            grid = grid.iter().flat_map(extend).collect();
        }
        grid.iter().map(|at| self.measure(at, 4, rng)).collect()
    }

    /// The judgement, and the number of runs that its probes took.
    pub fn judge_counting(&self, seed: u64) -> (Judgement, u64) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let points = self.grid(&mut rng);
        let terms: Vec<String> = self.terms.iter().map(|term| term.0.to_owned()).collect();
        let sweep = Sweep {
            step: self.resolution,
            resolution: self.resolution,
            ..sweep(&self.axes, &terms, &points)
        };
        let mut spent = 0;
        let judgement = judge(&sweep, &mut |requests| {
            spent += requests.len() as u64;
            let read = |Request { at, .. }: &Request| {
                let is_given = points.iter().any(|point| point.at == *at);
                for (axis, value) in self.axes.iter().zip(at) {
                    assert!(!axis.whole || value.fract() == 0.0, "{at:?}");
                }
                let (cost, terms) = (
                    self.run(at, &mut rng),
                    self.terms.iter().map(|term| term.1(at)).collect::<Vec<_>>(),
                );
                let is_finite = cost.is_finite() && terms.iter().all(|it| it.is_finite());
                let reading = Reading {
                    terms,
                    cost,
                    work: 2e5 + cost.abs() - self.start_up,
                    ..Reading::default()
                };
                (is_finite && (is_given || (self.accepts)(at))).then(|| Arc::new(reading))
            };
            requests.iter().map(read).collect()
        });
        (judgement, spent)
    }

    pub fn judge(&self) -> Judgement {
        self.judge_counting(0).0
    }
}

pub fn sweep<'a>(axes: &'a [Axis], terms: &'a [String], points: &'a [Point]) -> Sweep<'a> {
    Sweep {
        axes,
        terms,
        points,
        is_memory: false,
        step: 1.0,
        resolution: 1.0,
        alpha: 0.001,
        budget: 0.0,
    }
}
