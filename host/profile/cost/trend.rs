//! The growth that fits best, where the spec claims none.

use super::grid::{axes, position};
use crate::profile::Kind;
use crate::profile::report::{Measurement, Trend};
use crate::profile::space::Space;
use crate::stats::growth::{Point, best_growth};

/// How the resource of `kind` grows along each parameter of `space`, in which `measurements` lie.
pub(in crate::profile) fn trends(
    kind: Kind,
    space: &Space,
    measurements: &[Measurement],
) -> Vec<Trend> {
    let point = |Measurement { params, total, .. }: &Measurement| {
        let spread = total.of(kind);
        let variance = spread.deviation * spread.deviation;
        Point {
            at: position(space, params),
            terms: Vec::new(),
            cost: spread.mean,
            variance,
            runs: spread.runs,
        }
    };
    let points: Vec<_> = measurements.iter().map(point).collect();
    let fitted = best_growth(&axes(space), &points);
    fitted.into_iter().map(|(parameter, growth)| Trend { kind, parameter, growth }).collect()
}
