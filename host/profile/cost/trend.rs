//! The growth that fits best, where the spec claims none.

use super::grid::{axes, position};
use crate::profile::Kind;
use crate::profile::report::{Measurement, Trend};
use crate::profile::space::{Dimension, Origin, Space};
use crate::stats::growth::{Point, best_growth};

/// How the resource of each of `kinds` grows along each parameter of `measurements`.
pub(in crate::profile) fn trends(kinds: &[Kind], measurements: &[Measurement]) -> Vec<Trend> {
    let mut space = Space::default();
    for (name, value) in measurements.iter().flat_map(|measurement| &measurement.params) {
        let none = || Dimension { values: Vec::new(), origin: Origin::Spec };
        let values = &mut space.0.entry(name.clone()).or_insert_with(none).values;
        if !values.contains(value) {
            values.push(value.clone());
        }
    }
    let of_kind = |&kind: &Kind| {
        let point = |Measurement { params, total, .. }: &Measurement| {
            let spread = total.of(kind);
            let variance = spread.deviation * spread.deviation;
            Point {
                at: position(&space, params),
                terms: Vec::new(),
                cost: spread.mean,
                variance,
                runs: spread.runs,
            }
        };
        let points: Vec<_> =
            measurements.iter().filter(|it| it.total.of(kind).runs > 0).map(point).collect();
        best_growth(&axes(&space), &points).into_iter().map(move |(parameter, growth)| Trend {
            kind,
            parameter,
            growth,
        })
    };
    kinds.iter().flat_map(of_kind).collect()
}
