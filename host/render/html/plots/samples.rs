//! What single runs gave: the distribution of outputs, and the error at each level of a feature.

use std::collections::HashSet;

use super::common::spaced;
use crate::model::{Measurement, ParamsKey, Report, Verdict, phrase};
use crate::render::html::chart::{Axis, Bar, Chart, Dot, Line, Plot};
use crate::render::html::scale::extent;
use crate::render::outline;
use crate::study::FeatureEffect;

const HISTOGRAMS: usize = 6;
const MOST_BINS: f64 = 24.0;
const FEATURE_DOTS: usize = 1000;
const FEATURE_TICKS: usize = 6;

/// Histograms for a few configurations, those with a failure first.
pub(in crate::render::html) fn outputs(report: &Report) -> Vec<Plot> {
    let failed = report.checks.iter().filter(|check| check.verdict == Verdict::Fail);
    let failed: HashSet<_> = failed.map(|check| ParamsKey::of(&check.params)).collect();
    let varies = |it: &&Measurement| it.outputs.iter().any(|&output| output != it.outputs[0]);
    let (failed, others): (Vec<_>, Vec<_>) = report
        .measurements
        .iter()
        .filter(varies)
        .partition(|it| failed.contains(&ParamsKey::of(&it.params)));
    let chosen = [failed, others].into_iter().flat_map(|group| spaced(group, HISTOGRAMS));
    chosen.take(HISTOGRAMS).filter_map(|it| Some(histogram(report, it)?.lay_out())).collect()
}

fn histogram(report: &Report, measurement: &Measurement) -> Option<Chart> {
    let outputs = &measurement.outputs;
    let (least, most) = extent(outputs.iter().copied())?;
    let bins = (2.0 * (outputs.len() as f64).sqrt()).ceil().min(MOST_BINS);
    // Bins of whole numbers must each hold equally many, or the histogram grows teeth.
    let whole = outputs.iter().all(|it| it.fract() == 0.0);
    let (start, width) = match whole {
        true => (least - 0.5, ((most - least + 1.0) / bins).ceil()),
        false => (least, (most - least) / bins),
    };
    let mut counts = vec![0; bins as usize];
    for output in outputs {
        counts[(((output - start) / width) as usize).min(bins as usize - 1)] += 1;
    }
    let bar = |(at, count): (usize, u64)| {
        let (from, to) = (start + at as f64 * width, start + (at + 1) as f64 * width);
        let inset = if whole { 0.5 } else { 0.0 };
        let (low, high) = phrase::distinct(from + inset, to - inset);
        let range = if low == high { low } else { format!("{low} to {high}") };
        let tip = format!("{range}: {}", phrase::count(count, "run"));
        Bar { corners: [[from, count as f64], [to, 0.0]], tip }
    };
    let what = if measurement.outputs_are_sizes { "size of the output" } else { "output" };
    let place = outline::chosen(report, &measurement.params);
    Some(Chart {
        title: if place.is_empty() { what.into() } else { place },
        caption: format!("The first {}.", phrase::count(outputs.len() as u64, "run")),
        x: Axis::new(what),
        y: Axis::new("runs"),
        bars: counts.into_iter().enumerate().filter(|(_, count)| *count > 0).map(bar).collect(),
        ..Chart::default()
    })
}

/// The error of each run, at each level of one feature.
pub(in crate::render::html) fn feature(feature: &FeatureEffect) -> Plot {
    let answer = if feature.matters { "affects accuracy" } else { "no effect found" };
    let ticks = feature.levels.iter().enumerate().map(|(at, level)| (at as f64, level.to_string()));
    let stride = feature.levels.len().div_ceil(FEATURE_TICKS).max(1);
    let mut chart = Chart {
        title: format!("{}: {answer}", feature.name),
        x: Axis { ticks: Some(ticks.step_by(stride).collect()), ..Axis::new(&feature.parameter) },
        y: Axis::new("error"),
        ..Chart::default()
    };
    let tone = if feature.matters { "second" } else { "first" };
    let mut medians = Vec::new();
    for (at, (level, errors)) in feature.levels.iter().zip(&feature.errors).enumerate() {
        let shown = spaced(errors.clone(), FEATURE_DOTS / feature.levels.len());
        for (run, &error) in shown.iter().enumerate() {
            let x = at as f64 + 0.5 * ((run as f64 + 0.5) / shown.len() as f64 - 0.5);
            let tip = format!("{} = {level}\nerror {}", feature.parameter, phrase::number(error));
            chart.dots.push(Dot::new([x, error], tone, tip));
        }
        let mut sorted = errors.clone();
        sorted.sort_by(f64::total_cmp);
        medians.extend(sorted.get(sorted.len() / 2).map(|&median| [at as f64, median]));
    }
    chart.lines.push(Line { points: medians, tone: "bound" });
    chart.explain("dot", tone, "one run");
    chart.explain("stroke", "bound", "median");
    chart.lay_out()
}
