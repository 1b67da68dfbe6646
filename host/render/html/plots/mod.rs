//! Each kind of plot, as a chart of a report's figures.

mod common;
mod cost;
mod distribution;
mod estimates;
mod grid;
mod items;
mod samples;

pub(super) use self::cost::resources;
pub(super) use self::estimates::tradeoffs;
pub(super) use self::grid::Grid;
pub(super) use self::samples::{feature, outputs};
use super::chart::{Chart, Plot};
use crate::model::Report;
use crate::render::outline::ClaimOutline;

/// How many parts of one claim are plotted.
const PARTS: usize = 4;

/// The plots of one claim, with about `dots` dots among them.
pub(super) fn of_claim(report: &Report, claim: &ClaimOutline<'_>, dots: usize) -> Vec<Plot> {
    let first = claim.clearest();
    let parts = claim.checks.iter().map(|it| it.statistics.len()).max().unwrap_or(0).min(PARTS);
    let dots = dots / parts.max(1);
    let mut charts = cost::growth(first, dots);
    charts.extend(distribution::charts(report, claim, dots));
    for part in 0..parts {
        let items = items::chart(report, first, part, dots);
        let says_more = items.is_none() || claim.checks.len() > 1;
        charts.extend(items);
        charts.extend(estimates::chart(report, claim, part, dots / 4).filter(|_| says_more));
    }
    charts.into_iter().map(Chart::lay_out).collect()
}
