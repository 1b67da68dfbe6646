//! Each kind of plot, as a chart of a report's figures.

mod cost;
mod estimates;
mod grid;
mod items;
mod samples;

use indexmap::{IndexMap, IndexSet};

pub(super) use self::cost::resources;
pub(super) use self::estimates::tradeoffs;
pub(super) use self::grid::Grid;
pub(super) use self::samples::{feature, outputs};
use super::chart::{Chart, Plot};
use crate::profile::Report;
use crate::profile::report::Statistic;
use crate::report::outline::{self, ClaimOutline};
use crate::value::Params;

/// How many parts of one claim are plotted.
const PARTS: usize = 4;

/// The plots of one claim, with about `dots` dots among them.
pub(super) fn of_claim(report: &Report, claim: &ClaimOutline<'_>, dots: usize) -> Vec<Plot> {
    let first = claim.clearest();
    let parts = claim.checks.iter().map(|it| it.statistics.len()).max().unwrap_or(0).min(PARTS);
    let dots = dots / parts.max(1);
    let mut charts = cost::growth(first, dots);
    for part in 0..parts {
        let items = items::chart(report, first, part, dots);
        let says_more = items.is_none() || claim.checks.len() > 1;
        charts.extend(items);
        charts.extend(estimates::chart(report, claim, part, dots / 4).filter(|_| says_more));
    }
    charts.into_iter().map(Chart::lay_out).collect()
}

/// The sentence that gives a caption its configuration, if there is one.
fn located(place: &str) -> String {
    if place.is_empty() { String::new() } else { format!("At {place}.") }
}

/// What the legend calls a bound.
fn promise(statistic: &Statistic) -> String {
    match statistic.relation.as_str() {
        "==" | ".==" => "promised".into(),
        relation => format!("promised: {}", outline::relation(relation)),
    }
}

fn noun(statistic: &Statistic) -> &'static str {
    if statistic.measure == "expectation" { "mean" } else { "probability" }
}

/// At most `most` of `all`, evenly spaced, with the first and the last.
fn spaced<T>(all: Vec<T>, most: usize) -> Vec<T> {
    let (count, most) = (all.len(), most.max(2));
    let kept = |at: usize| {
        count <= most
            || at == 0
            || at * (most - 1) / (count - 1) > (at - 1) * (most - 1) / (count - 1)
    };
    all.into_iter().enumerate().filter(|(at, _)| kept(*at)).map(|(_, it)| it).collect()
}

/// The parameters that take more than one value, each with its values in order.
fn varied<'a>(all: impl IntoIterator<Item = &'a Params>) -> IndexMap<&'a str, IndexSet<String>> {
    let mut values: IndexMap<&str, IndexSet<String>> = IndexMap::new();
    for (name, value) in all.into_iter().flatten() {
        values.entry(name).or_default().insert(value.to_string());
    }
    values.retain(|_, values| values.len() > 1);
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_both_ends() {
        assert_eq!(spaced((0..10).collect(), 4), [0, 3, 6, 9]);
        assert_eq!(spaced((0..3).collect(), 4), [0, 1, 2]);
    }
}
