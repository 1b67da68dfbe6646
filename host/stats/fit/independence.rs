//! A test that each draw is independent of the one before it, whatever their law.

use std::ops::Range;

use super::cells::Cells;
use super::evidence::{finenesses, largest, log_mixture, strongest, weighted_log};
use super::misfit::{Misfit, surprise};

/// Draws are put in at most this many classes of about equal probability.
const CLASSES: usize = 32;

/// How often a draw of each class was followed by one of each class.
#[derive(Debug, Clone)]
pub struct Neighbours {
    /// The cells of each class.
    stretches: Vec<Range<usize>>,
    class_of: Vec<u8>,
    classes: Cells,
    counts: Box<[[u64; CLASSES]; CLASSES]>,
}

/// The counts with classes joined.
struct Table {
    parts: Vec<Range<usize>>,
    rows: Vec<Vec<f64>>,
    columns: Vec<f64>,
    total: f64,
}

impl Neighbours {
    /// No pairs yet. `cells` needs only rough probabilities, which must not depend on the draws.
    pub fn new(cells: &Cells) -> Self {
        let stretches = cells.coarsened(CLASSES);
        let class_of = (0..).zip(&stretches).flat_map(|(class, it)| it.clone().map(move |_| class));
        Self {
            class_of: class_of.collect(),
            classes: Cells::weighted(stretches.iter().map(|it| cells.mass(it.clone()))),
            stretches,
            counts: Box::new([[0; CLASSES]; CLASSES]),
        }
    }

    /// Counts the pairs of neighbours among the draws of one run, given their cells.
    pub fn add(&mut self, cells: &[u32]) {
        let Some((&first, later)) = cells.split_first() else { return };
        let mut before = self.class_of[first as usize];
        for &cell in later {
            let class = self.class_of[cell as usize];
            self.counts[usize::from(before)][usize::from(class)] += 1;
            before = class;
        }
    }

    /// The log e-value against independence: a Dirichlet mixture of Markov chains, over the best
    /// likelihood of independent draws (Wasserman, Ramdas and Balakrishnan, 2020).
    pub fn evidence(&self) -> f64 {
        largest(self.tables().map(|table| self.evidence_in(&table)))
    }

    /// The cells of a draw, and those of the next that follow it most surprisingly often or seldom.
    pub fn misfit(&self) -> Option<(Range<usize>, Misfit)> {
        let rated = self.tables().map(|table| (self.evidence_in(&table), table));
        let (_, table) = rated.max_by(|one, other| one.0.total_cmp(&other.0))?;
        let cells = |part: usize| {
            let classes = &table.parts[part];
            self.stretches[classes.start].start..self.stretches[classes.end - 1].end
        };
        let pairs = table.entries().map(|(row, column, observed, expected)| {
            let surprise = surprise(observed, expected, table.total);
            (cells(row), Misfit { cells: cells(column), observed, expected, surprise })
        });
        pairs.max_by(|one, other| one.1.surprise.total_cmp(&other.1.surprise))
    }

    fn tables(&self) -> impl Iterator<Item = Table> {
        finenesses(self.classes.count() - 1).map(|splits| {
            let parts = self.classes.coarsened(splits + 1);
            let sum = |rows: &Range<usize>, columns: &Range<usize>| {
                let rows = self.counts[rows.clone()].iter();
                rows.flat_map(|row| &row[columns.clone()]).sum::<u64>() as f64
            };
            let row = |rows| parts.iter().map(|columns| sum(rows, columns)).collect::<Vec<_>>();
            let (rows, all) = (parts.iter().map(row).collect(), 0..CLASSES);
            let columns = row(&all);
            Table { rows, total: columns.iter().sum(), columns, parts }
        })
    }

    fn evidence_in(&self, table: &Table) -> f64 {
        let pearson = table.entries().map(|(.., seen, due)| (seen - due).powi(2) / due).sum();
        let log_ratio = |strength: f64| {
            let shares = || table.parts.iter().map(|part| self.classes.mass(part.clone()));
            let chain = table.rows.iter().zip(shares()).map(|(row, share)| {
                log_mixture(row.iter().copied().zip(shares()), strength * share.max(1e-12))
            });
            let independent = table.columns.iter().map(|&it| weighted_log(it, it / table.total));
            chain.sum::<f64>() - independent.sum::<f64>()
        };
        let seen = table.columns.iter().filter(|&&count| count > 0.0).count().max(2);
        strongest(pearson, ((seen - 1) * (seen - 1)) as f64, log_ratio)
    }
}

impl Table {
    /// Each row and column that has draws, with the count there and that which independence implies.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, f64, f64)> {
        let all = self.rows.iter().enumerate().flat_map(move |(row, counts)| {
            let share = counts.iter().sum::<f64>() / self.total;
            let both = counts.iter().zip(&self.columns).enumerate();
            both.map(move |(column, (&count, all))| (row, column, count, share * all))
        });
        all.filter(|&(.., expected)| expected > 0.0)
    }
}
