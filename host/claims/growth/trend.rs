//! The growth that fits best, where the spec claims none.

use super::cells::{axes, position};
use crate::model::{Dimension, Grid, Kind, Measurement, MemorySource, Origin, Report, Trend};
use crate::stats::growth::{Point, best_growth};

/// Fits both resources to the runs of the accuracy claims, if the spec has no other claim.
pub(super) fn conclude(report: &mut Report) {
    if report.options.claims.is_empty()
        && report.checks.iter().all(|check| check.kind == Kind::Accuracy)
    {
        report.trends = trends(&[Kind::Time, Kind::Space], &report.measurements);
    }
}

/// How the resource of each of `kinds` grows along each parameter of `measurements`.
pub(super) fn trends(kinds: &[Kind], measurements: &[Measurement]) -> Vec<Trend> {
    let mut grid = Grid::default();
    for (name, value) in measurements.iter().flat_map(|measurement| &measurement.params) {
        let none = || Dimension { values: Vec::new(), origin: Origin::Spec };
        let values = &mut grid.0.entry(name.clone()).or_insert_with(none).values;
        if !values.contains(value) {
            values.push(value.clone());
        }
    }
    let of_kind = |&kind: &Kind| {
        let point = |Measurement { params, total, .. }: &Measurement| {
            let spread = total.of(kind);
            let variance = spread.deviation * spread.deviation;
            Point {
                at: position(&grid, params),
                terms: Vec::new(),
                cost: spread.mean,
                variance,
                runs: spread.runs,
            }
        };
        // Whole pages hide most growth, since a guest starts with some to spare.
        let is_fine =
            |it: &&Measurement| kind == Kind::Time || it.memory_source != MemorySource::Pages;
        let measured = measurements.iter().filter(|it| it.total.of(kind).runs > 0);
        let points: Vec<_> = measured.filter(is_fine).map(point).collect();
        best_growth(&axes(&grid), &points).into_iter().map(move |(parameter, growth)| Trend {
            kind,
            parameter,
            growth,
        })
    };
    kinds.iter().flat_map(of_kind).collect()
}
