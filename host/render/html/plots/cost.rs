//! Fuel and memory against each parameter.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::common::{located, spaced, varied};
use crate::model::{Check, CostPoint, Costs, Growth, Kind, Measurement, Report, phrase};
use crate::render::html::chart::{Axis, Chart, Dot, Line, Plot, SERIES, Tone};
use crate::render::html::scale::{WIDE, spans};
use crate::value::Params;

const PARAMETERS: usize = 6;
/// Beside a logarithmic parameter, cost is logarithmic once it grows by this factor.
const WIDE_ENOUGH: f64 = 4.0;
const SLICES: usize = 4;
const DOTS_IN_SLICE: usize = 100;

pub(super) fn unit(kind: Kind) -> &'static str {
    if kind == Kind::Space { "memory in bytes" } else { "fuel" }
}

fn heading(kind: Kind) -> &'static str {
    if kind == Kind::Space { "Memory" } else { "Fuel" }
}

/// Points that differ only in one parameter, each with its value of that one, in rising order.
type Slice<'a, T> = Vec<(f64, &'a T)>;

/// The slices along the numeric parameter `name`, each under the values of the others.
fn slices<'a, T>(
    points: &'a [T],
    name: &str,
    params: impl Fn(&T) -> Params,
) -> Vec<(String, Slice<'a, T>)> {
    let mut slices: IndexMap<String, Slice<'a, T>> = IndexMap::new();
    for point in points {
        let mut others = params(point);
        if let Some(x) = others.shift_remove(name).and_then(|value| value.to_f64()) {
            slices.entry(phrase::params(&others)).or_default().push((x, point));
        }
    }
    slices.values_mut().for_each(|slice| slice.sort_by(|a, b| a.0.total_cmp(&b.0)));
    slices.into_iter().filter(|(_, slice)| slice.len() > 1).collect()
}

/// Gives a chart of dots its axes. A line stays straight only if both are logarithmic or neither is.
fn with_axes(chart: Chart, name: &str, unit: &str) -> Chart {
    let wide = spans(chart.dots.iter().map(|dot| dot.at[0]), WIDE);
    let y = Axis {
        logarithmic_from: wide.then_some(WIDE_ENOUGH),
        includes: vec![0.0],
        ..Axis::new(unit)
    };
    // Two values show no law, and a level line shows nothing.
    let count = |axis: usize| {
        chart.dots.iter().map(|dot| dot.at[axis].to_bits()).collect::<HashSet<_>>().len()
    };
    Chart { x: Axis::of_sizes(name), y, is_minor: count(0) < 3 || count(1) < 2, ..chart }
}

/// The measurements behind a TIME or SPACE verdict, with the fitted formula.
pub(super) fn growth(check: &Check, dots: usize) -> Vec<Chart> {
    let Some(growth) = &check.growth else { return Vec::new() };
    let phase = check.label.as_ref().map(|label| format!(" in {label}")).unwrap_or_default();
    let counted = growth.counted.as_deref();
    let title =
        |name: &str| format!("{}{phase} against {name}", counted.unwrap_or(heading(check.kind)));
    let unit = counted.unwrap_or(unit(check.kind));
    let sweep = |name: &str| {
        let caption =
            "Dots are measured. Lines are the claim's formula, fitted to the whole sweep.";
        let mut chart = Chart { title: title(name), caption: caption.into(), ..Chart::default() };
        let slices = spaced(slices(&growth.points, name, |point| point.params.clone()), SLICES);
        for ((others, slice), tone) in slices.into_iter().zip(SERIES) {
            let slice = spaced(slice, (dots / SLICES / PARAMETERS).min(DOTS_IN_SLICE));
            chart.dots.extend(slice.iter().map(|point| measured(point, tone)));
            let points = slice.iter().map(|&(x, point)| [x, point.fitted]).collect();
            chart.lines.push(Line { points, tone });
            if !others.is_empty() {
                chart.explain("dot", tone, others);
            }
        }
        (!chart.dots.is_empty()).then(|| with_axes(chart, name, unit))
    };
    let excess = growth.excess_in.as_deref().and_then(|name| {
        let chart = Chart { title: format!("{}: too fast", title(name)), ..excess(growth, name)? };
        Some(with_axes(chart, name, unit))
    });
    let names = varied(growth.points.iter().map(|point| &point.params)).into_keys();
    // The only sweep would show the same dots as the excess does.
    let is_repeat = excess.is_some() && names.len() == 1;
    let sweep = |name| sweep(name).map(|it| Chart { is_minor: it.is_minor || is_repeat, ..it });
    let parts = growth.excess_in.as_deref().and_then(|name| parts(growth, name));
    parts.into_iter().chain(excess).chain(names.filter_map(sweep).take(PARAMETERS)).collect()
}

/// The parts of a cost that grows too fast.
fn parts(growth: &Growth, name: &str) -> Option<Chart> {
    let mut chart = Chart {
        title: format!("The parts of the cost against {name}"),
        caption: format!(
            "A part that keeps to the formula is level. {}",
            located(&phrase::params(&growth.excess_at))
        ),
        ..Chart::default()
    };
    for (part, tone) in growth.parts.iter().zip(SERIES) {
        let line = part.line.as_ref().map(|line| format!(" ({line})")).unwrap_or_default();
        let label = format!(
            "{}{line}{}",
            part.name.replace('`', ""),
            if part.exceeds { ": too fast" } else { "" }
        );
        chart.dots.extend(part.levels.iter().map(|&at| {
            let [x, level] = at.map(phrase::number);
            Dot::new(at, tone, format!("{label}\n{name} = {x}: {level}"))
        }));
        chart.lines.push(Line { points: part.levels.clone(), tone });
        chart.explain("dot", tone, label);
    }
    let unit = if growth.memory_source.is_some() { "open calls" } else { "steps" };
    let y =
        Axis { includes: vec![0.0], ..Axis::new(format!("{unit} for each unit of the formula")) };
    (!chart.dots.is_empty()).then(|| Chart { x: Axis::of_sizes(name), y, ..chart })
}

fn measured(&(x, point): &(f64, &CostPoint), tone: Tone) -> Dot {
    let [cost, fitted] = [point.cost, point.fitted].map(phrase::number);
    let tip = format!("{}\nmeasured {cost}\nfitted {fitted}", phrase::params(&point.params));
    Dot::new([x, point.cost], tone, tip)
}

/// The sweep that shows too fast a growth. A fit to it would cross it twice and hide the gap, so
/// the formula is scaled to meet the first measurement, unless a fixed overhead then lifts it too high.
fn excess(growth: &Growth, name: &str) -> Option<Chart> {
    let (others, slice) = slices(&growth.excess_points, name, |it| it.params.clone()).pop()?;
    let slice = spaced(slice, DOTS_IN_SLICE);
    let (first, last) = (slice.first()?.1, slice.last()?.1);
    let scaled = |point: &CostPoint| match point.fitted == first.fitted {
        true => first.cost,
        false => first.cost * (point.fitted - growth.constant) / (first.fitted - growth.constant),
    };
    let shows_gap = (first.cost..last.cost).contains(&scaled(last));
    let y = |point: &CostPoint| if shows_gap { scaled(point) } else { point.fitted };
    let mut chart = Chart { caption: located(&others), ..Chart::default() };
    chart.dots.extend(slice.iter().map(|point| measured(point, "fail")));
    let points = slice.iter().map(|&(x, point)| [x, y(point)]).collect();
    chart.lines.push(Line { points, tone: "bound" });
    chart.explain("dot", "fail", "measured");
    let how = if shows_gap { "from the first dot" } else { "fitted" };
    chart.explain("stroke", "bound", format!("the formula, {how}"));
    Some(chart)
}

/// What the runs for the accuracy claims cost, as a whole and in each phase.
pub(in crate::render::html) fn resources(report: &Report) -> Vec<Plot> {
    let names = varied(report.measurements.iter().map(|it| &it.params)).into_keys();
    let sliced = names.filter_map(|name| {
        Some((name, slices(&report.measurements, name, |it| report.chosen(&it.params)).pop()?))
    });
    let both = |(name, (others, slice)): (&str, (String, Slice<'_, Measurement>))| {
        let slice = spaced(slice, DOTS_IN_SLICE);
        [Kind::Time, Kind::Space].map(|kind| by_phase(name, &others, &slice, kind).lay_out())
    };
    sliced.take(PARAMETERS).flat_map(both).collect()
}

fn by_phase(name: &str, others: &str, slice: &[(f64, &Measurement)], kind: Kind) -> Chart {
    let title = format!("{} against {name}", heading(kind));
    let mut chart = Chart { title, caption: located(others), ..Chart::default() };
    let phases = slice.iter().take(1).flat_map(|(_, first)| first.phases.keys()).map(Some);
    for (phase, tone) in [None].into_iter().chain(phases).zip(SERIES) {
        let series = phase.map_or("whole run", String::as_str);
        let costs = |it: &Measurement| -> Option<Costs> {
            phase.map_or(Some(it.total), |phase| it.phases.get(phase).copied())
        };
        let point = |&(x, it): &(f64, &Measurement)| Some([x, costs(it)?.of(kind).mean]);
        let points: Vec<_> = slice.iter().filter_map(point).collect();
        chart.dots.extend(points.iter().map(|&at| {
            let [x, cost] = at.map(phrase::number);
            Dot::new(at, tone, format!("{name} = {x}\n{series}: {cost}"))
        }));
        chart.lines.push(Line { points, tone });
        chart.explain("dot", tone, series);
    }
    if chart.key.len() == 1 {
        chart.key.clear();
    }
    with_axes(chart, name, unit(kind))
}
