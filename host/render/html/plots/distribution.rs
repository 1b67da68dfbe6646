//! The draws of a claim about a distribution: their histogram, a Q-Q plot, and where items went.

use super::common::spaced;
use crate::model::{Bin, Check, Distribution, Places, Report, phrase};
use crate::render::html::chart::{Axis, Bar, Chart, Dot, Line, Tile};
use crate::render::outline::{self, ClaimOutline};

/// A tile is at its darkest from this many deviations on, and those within one are left blank.
const DARKEST: f64 = 6.0;

/// Tiles are joined until each expects this count, or only so many are left along a side.
const TILE_COUNT: f64 = 40.0;
const LEAST_TILES: usize = 8;

/// Bars that are not of numbers get their names on the axis, if all fit in this many characters.
const NAME_CHARACTERS: usize = 42;

/// The draws of at most this many checks of a claim are drawn.
const CHECKS: usize = 4;

/// The charts of a claim's most severe checks, as far as about so many `marks` go.
pub(super) fn charts(report: &Report, claim: &ClaimOutline<'_>, marks: usize) -> Vec<Chart> {
    let severe = claim.checks.iter().filter(|check| check.verdict == claim.verdict());
    let (mut charts, mut drawn) = (Vec::new(), 0);
    for check in spaced(severe.collect(), CHECKS) {
        for chart in of_check(report, check) {
            let size = chart.bars.len() + chart.tiles.len() + chart.dots.len();
            if drawn < marks {
                charts.push(chart);
                drawn += size;
            }
        }
    }
    charts
}

fn of_check(report: &Report, check: &Check) -> Vec<Chart> {
    let Some(draws) = &check.distribution else { return Vec::new() };
    let claimed = if draws.is_of_two_samples { "the right side" } else { "claimed" };
    let (count, place) = (phrase::count(draws.draws, "draw"), outline::place(report, check));
    let caption =
        if place.is_empty() { format!("{count}.") } else { format!("{count} at {place}.") };
    let places = draws.places.as_ref().map(|places| heat_map(places, draws.draws as f64));
    let charts =
        [histogram(draws, claimed), quantiles(draws, claimed), places].into_iter().flatten();
    charts.map(|it| Chart { caption: format!("{caption} {}", it.caption), ..it }).collect()
}

fn histogram(draws: &Distribution, claimed: &str) -> Option<Chart> {
    let are_numbers = draws.bins.first()?.ends.is_some();
    let (x, y) = if are_numbers { ("value", "density") } else { ("outcome", "share of the draws") };
    let mut chart =
        Chart { title: "Histogram".into(), x: Axis::new(x), y: Axis::new(y), ..Chart::default() };
    let mut outline = Vec::new();
    for (at, Bin { label, ends, observed, expected }) in draws.bins.iter().enumerate() {
        let [from, to] = ends.unwrap_or([at as f64 - 0.5, at as f64 + 0.5]);
        let height = |count: f64| count / draws.draws.max(1) as f64 / (to - from);
        let tip = format!("{label}: {observed} against {}", phrase::number(*expected));
        chart.bars.push(Bar { corners: [[from, height(*observed as f64)], [to, 0.0]], tip });
        outline.extend([[from, height(*expected)], [to, height(*expected)]]);
    }
    if !are_numbers {
        let name = |bin: &Bin| {
            let name = bin.label.trim_start_matches("in the order ").trim_start_matches("of ");
            let name = name.trim_start_matches("with item ").replace(", ", ",");
            (name.chars().count() * draws.bins.len() <= NAME_CHARACTERS).then_some(name)
        };
        let ticks = draws.bins.iter().enumerate().map(|(at, bin)| Some((at as f64, name(bin)?)));
        let ticks: Option<Vec<_>> = ticks.collect();
        chart.x.ticks = Some(ticks.unwrap_or_default());
    }
    chart.lines.push(Line { points: outline, tone: "bound" });
    chart.explain("block", "first", "observed");
    chart.explain("stroke", "bound", claimed);
    Some(chart)
}

fn quantiles(draws: &Distribution, claimed: &str) -> Option<Chart> {
    let ends = [draws.quantiles.first()?, draws.quantiles.last()?];
    let dot = |&[due, seen]: &[f64; 2]| {
        let (shown_due, shown_seen) = phrase::distinct(due, seen);
        Dot::new([due, seen], "first", format!("{claimed} {shown_due}\nobserved {shown_seen}"))
    };
    let mut chart = Chart {
        title: "Q-Q plot".into(),
        caption: "The dots leave the line where the draws leave the claim.".into(),
        x: Axis::new(format!("quantile, {claimed}")),
        y: Axis::new("quantile, observed"),
        lines: vec![Line { points: ends.map(|end| [end[0]; 2]).into(), tone: "bound" }],
        dots: draws.quantiles.iter().map(dot).collect(),
        ..Chart::default()
    };
    chart.explain("stroke", "bound", "equal");
    Some(chart)
}

fn heat_map(Places { bounds, counts }: &Places, draws: f64) -> Chart {
    let items = bounds.last().copied().unwrap_or(0) as f64;
    let count_of_each = draws * items / (counts.len() as f64).powi(2);
    let joined = (TILE_COUNT / count_of_each).sqrt().ceil() as usize;
    let joined = joined.min(counts.len() / LEAST_TILES).max(1);
    let blocks = || {
        let ends =
            |at: usize| [at, (at + joined).min(bounds.len() - 1)].map(|it| bounds[it] as f64);
        (0..bounds.len().saturating_sub(1)).step_by(joined).map(ends)
    };
    let name = |[from, to]: [f64; 2]| match to - from > 1.0 {
        true => format!("{from} to {}", to - 1.0),
        false => from.to_string(),
    };
    let frame = || vec![-0.5, items - 0.5];
    let mut chart = Chart {
        title: "Item against place".into(),
        caption: format!("Colour grows with the deviations from an even spread, up to {DARKEST}."),
        x: Axis { includes: frame(), ..Axis::new("place in the draw") },
        y: Axis { includes: frame(), ..Axis::new("place among the items") },
        ..Chart::default()
    };
    for (item, rows) in blocks().zip(counts.chunks(joined)) {
        for (column, place) in blocks().enumerate() {
            let cells = rows.iter().flat_map(|row| row.iter().skip(column * joined).take(joined));
            let count: f64 = cells.map(|&count| count as f64).sum();
            let expected = draws * (item[1] - item[0]) * (place[1] - place[0]) / items;
            let deviations = (count - expected) / expected.sqrt();
            if deviations.abs() >= 1.0 {
                let (due, names) = (phrase::number(expected), [item, place].map(name));
                chart.tiles.push(Tile {
                    corners: [[place[0] - 0.5, item[1] - 0.5], [place[1] - 0.5, item[0] - 0.5]],
                    tone: if deviations > 0.0 { "second" } else { "first" },
                    strength: (deviations.abs() / DARKEST).min(1.0).powi(2),
                    tip: format!("item {}, place {}: {count} against {due}", names[0], names[1]),
                });
            }
        }
    }
    chart.explain("block", "second", "too often");
    chart.explain("block", "first", "too seldom");
    chart
}
