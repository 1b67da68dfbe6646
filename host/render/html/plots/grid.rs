//! The verdicts of a claim over two parameters.

use std::cmp::Reverse;

use serde::Serialize;

use super::common::varied;
use crate::model::{Report, Verdict};
use crate::render::outline::{self, ClaimOutline};

/// The verdicts over the two parameters with the most values.
#[derive(Serialize)]
pub(in crate::render::html) struct Grid {
    across: String,
    down: String,
    columns: Vec<String>,
    rows: Vec<(String, Vec<Option<Cell>>)>,
    /// Whether a cell stands for several checks, of which it shows the worst.
    merges: bool,
}

#[derive(Serialize)]
struct Cell {
    verdict: Verdict,
    tip: String,
}

impl Grid {
    /// There is none for fewer than two varied parameters or more than `most` cells, nor where
    /// every check has the same verdict and the claim has no estimates to go with it.
    pub(in crate::render::html) fn of(
        report: &Report,
        claim: &ClaimOutline<'_>,
        most: usize,
    ) -> Option<Self> {
        let number = claim.checks[0].claim_number;
        let checks = || report.checks.iter().filter(move |check| check.claim_number == number);
        let plain = checks().flat_map(|it| &it.statistics).all(|it| it.measure == "always");
        if plain && checks().all(|check| check.verdict == claim.verdict()) {
            return None;
        }
        let mut varied: Vec<_> = varied(checks().map(|check| &check.params)).into_iter().collect();
        varied.sort_by_key(|(_, values)| Reverse(values.len()));
        let [(down, rows), (across, columns), ..] = &varied[..] else { return None };
        if rows.len() * columns.len() > most {
            return None;
        }
        let mut verdicts = vec![vec![Vec::new(); columns.len()]; rows.len()];
        for check in checks() {
            let value = |name: &str| check.params.get(name).map(ToString::to_string);
            let (row, column) = (value(down)?, value(across)?);
            verdicts[rows.get_index_of(&row)?][columns.get_index_of(&column)?].push(check.verdict);
        }
        let cell = |row: &String, (column, verdicts): (&String, &Vec<Verdict>)| {
            let verdict_counts = outline::verdict_counts(verdicts.iter().copied());
            let tip = format!("{down} = {row}, {across} = {column}\n{verdict_counts}");
            Some(Cell { verdict: *verdicts.iter().max()?, tip })
        };
        let row = |(row, verdicts): (&String, &Vec<Vec<Verdict>>)| {
            (row.clone(), columns.iter().zip(verdicts).map(|it| cell(row, it)).collect())
        };
        Some(Self {
            across: across.to_string(),
            down: down.to_string(),
            columns: columns.iter().cloned().collect(),
            rows: rows.iter().zip(&verdicts).map(row).collect(),
            merges: verdicts.iter().flatten().any(|cell| cell.len() > 1),
        })
    }
}
