//! The arithmetic of levels: one row for each chain, with a place for each level.

use super::ladder::Table;
use crate::stats::sequential::Moments;
use crate::stats::{Alternative, t_interval, t_test};

/// A level under this share of its chain's highest counts as that share, since 0 has no logarithm.
const FLOOR: f64 = 0.01;

/// Levels against their places, which are about one doubling apart.
pub(super) struct Series {
    places: Table,
    levels: Table,
}

/// The rise of the mean level in one doubling, over some of the chain.
#[derive(Clone, Copy)]
pub(super) struct Rise {
    pub amount: f64,
    /// The standard error of `amount` between chains.
    pub error: f64,
    /// The level at which it ends.
    pub level: f64,
    pub doublings: f64,
}

impl Rise {
    /// The amount as a share of the level.
    pub fn rate(self) -> f64 {
        if self.level > 0.0 { self.amount / self.level } else { 0.0 }
    }
}

impl Series {
    /// If there are more places than levels, the first are left out.
    pub fn new(places: Table, levels: Table) -> Self {
        let last = |mut row: Vec<f64>| row.split_off(row.len() - levels[0].len());
        Self { places: places.into_iter().map(last).collect(), levels }
    }

    pub fn len(&self) -> usize {
        self.levels[0].len()
    }

    /// The same series from its level `first` on.
    pub fn from(self, first: usize) -> Self {
        let levels = self.levels.into_iter().map(|mut row| row.split_off(first)).collect();
        Self::new(self.places, levels)
    }

    pub fn rise(&self, from: usize, to: usize) -> Rise {
        let doublings = mean_at(&self.places, to) - mean_at(&self.places, from);
        let mut rises = Moments::default();
        self.levels.iter().for_each(|row| rises.add((row[to] - row[from]) / doublings));
        let error = (rises.variance() / rises.count() as f64).sqrt();
        Rise { amount: rises.mean(), error, level: mean_at(&self.levels, to), doublings }
    }

    /// The rise over the last two doublings, which a table that grows fourfold resizes in once, and
    /// that over those before them. A short series is halved instead.
    pub fn early_and_late(&self) -> (Rise, Rise) {
        let last = self.len() - 1;
        let middle = last - (last / 2).clamp(1, 2);
        let late = self.rise(middle, last);
        (if middle == 0 { late } else { self.rise(0, middle) }, late)
    }

    /// Whether some chain rises by more than `least` in each of its last two doublings.
    pub fn rises_twice(&self, least: f64) -> bool {
        let does =
            |row: &Vec<f64>| matches!(row[..], [.., a, b, c] if b - a > least && c - b > least);
        self.levels.iter().any(does)
    }

    /// The p-value of the hypothesis that the level does not rise. It is Student's test of the common
    /// slope of the logarithms, with an intercept for each chain. All that a line leaves counts as noise.
    pub fn p_of_no_rise(&self) -> f64 {
        let (x, y) = (centred(&self.places), centred(&self.logarithms()));
        let slope = dot(&x, &y) / dot(&x, &x);
        let freedom = (x.len() - self.levels.len()).saturating_sub(1);
        let variance = (dot(&y, &y) - slope * dot(&x, &y)).max(0.0) / freedom as f64 / dot(&x, &x);
        t_test(
            freedom as u64 + 1,
            slope,
            variance * (freedom + 1) as f64,
            0.0,
            Alternative::Greater,
        )
    }

    /// The common slope of the logarithms, and the half width of its 95% interval. Here only what
    /// differs between chains counts as noise.
    pub fn power(&self) -> (f64, f64) {
        let (x, y) = (centred(&self.places), centred(&self.logarithms()));
        let (slope, chains) = (dot(&x, &y) / dot(&x, &x), self.levels.len());
        let left: Vec<f64> = x.iter().zip(&y).map(|(x, y)| y - slope * x).collect();
        let shared = |at: usize| left.iter().skip(at).step_by(self.len()).sum::<f64>().powi(2);
        let shared = (0..self.len()).map(shared).sum::<f64>() / chains as f64;
        let freedom = (chains - 1) * (self.len() - 1);
        let variance = (dot(&left, &left) - shared).max(0.0) / freedom as f64 / dot(&x, &x);
        (slope, t_interval(freedom as u64 + 1, 0.0, variance * (freedom + 1) as f64, 0.95).1)
    }

    fn logarithms(&self) -> Table {
        let of_row = |row: &Vec<f64>| {
            let floor =
                (FLOOR * row.iter().fold(0.0, |a: f64, &b| a.max(b))).max(f64::MIN_POSITIVE);
            // A cost that is steep but never 0 needs no floor.
            let floor = if row.iter().all(|&level| level > 0.0) { 0.0 } else { floor };
            row.iter().map(|level| level.max(floor).log2()).collect()
        };
        self.levels.iter().map(of_row).collect()
    }
}

pub(super) fn mean_at(table: &Table, at: usize) -> f64 {
    table.iter().map(|row| row[at]).sum::<f64>() / table.len() as f64
}

/// All numbers of `table`, each less the mean of its row.
pub(super) fn centred(table: &Table) -> Vec<f64> {
    let of_row = |row: &Vec<f64>| {
        // Measured from the first value, a constant row comes out as exactly zero.
        let mean = row.iter().map(|value| value - row[0]).sum::<f64>() / row.len() as f64;
        row.iter().map(|value| value - row[0] - mean).collect::<Vec<_>>()
    };
    table.iter().flat_map(of_row).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
