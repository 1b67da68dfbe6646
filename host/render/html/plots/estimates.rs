//! A claim's estimate in each configuration: against its bound, and against its cost.

use super::common::{noun, promise, spaced, varied};
use super::cost::unit;
use crate::model::{Check, Kind, Report, Statistic, Verdict, phrase};
use crate::render::html::chart::{Axis, Chart, Dot, Line, Plot, SERIES};
use crate::render::html::scale::extent;
use crate::render::outline::{self, ClaimOutline};

/// Bounds that differ by this factor leave no room for the intervals, so estimates are shown as ratios.
const UNLIKE_BOUNDS: f64 = 4.0;
const TICKS: usize = 6;
const TRADEOFF_CLAIMS: usize = 3;
const TRADEOFF_DOTS: usize = 300;

/// One part of a claim across its checks, in the spec's order of configurations.
struct Series<'a> {
    estimates: Vec<Estimate<'a>>,
    view: View,
}

/// How an estimate is shown, so that its distance from the bound can be seen.
#[derive(Clone, Copy)]
enum View {
    Itself,
    OverBound,
    /// For a `forall`, whose worst item may have any bound.
    MinusBound,
}

struct Estimate<'a> {
    check: &'a Check,
    statistic: &'a Statistic,
    value: f64,
    bound: f64,
}

impl<'a> Series<'a> {
    fn new(report: &'a Report, claim: &ClaimOutline<'_>, part: usize, most: usize) -> Option<Self> {
        let estimate = |check: &'a Check| {
            let statistic = check.statistics.get(part).filter(|it| it.measure != "always")?;
            Some(Estimate { check, statistic, value: statistic.estimate?, bound: statistic.bound? })
        };
        let number = claim.checks[0].claim_number;
        let checks = report.checks.iter().filter(|check| check.claim_number == number);
        // Thinned apart, so that a few failures among many passes are all kept.
        let (passed, others): (Vec<_>, Vec<_>) = checks
            .filter_map(estimate)
            .enumerate()
            .partition(|(_, it)| it.check.verdict == Verdict::Pass);
        let mut kept: Vec<_> =
            [passed, others].into_iter().flat_map(|it| spaced(it, most)).collect();
        kept.sort_by_key(|(at, _)| *at);
        let estimates: Vec<_> = kept.into_iter().map(|(_, it)| it).collect();
        let (least, largest) = extent(estimates.iter().map(|it| it.bound))?;
        let first = estimates[0].statistic;
        let unlike = least > 0.0 && largest > UNLIKE_BOUNDS * least;
        let view = match first.items {
            Some(_) if least < largest => View::MinusBound,
            None if unlike && first.measure == "expectation" => View::OverBound,
            _ => View::Itself,
        };
        Some(Self { estimates, view })
    }

    fn shown(&self, estimate: &Estimate<'_>, value: f64) -> f64 {
        match self.view {
            View::Itself => value,
            View::OverBound => value / estimate.bound,
            View::MinusBound => value - estimate.bound,
        }
    }

    fn dot(&self, report: &Report, estimate: &Estimate<'_>, x: f64, more: &str) -> Dot {
        let Estimate { check, statistic, value, bound } = *estimate;
        let (observed, promised) = phrase::distinct(value, bound);
        let interval = statistic.interval.map(|ends| ends.map(phrase::number).join(" to "));
        let tip = format!(
            "{}\nobserved {observed}{}\npromised {} {promised}\n{} in {}{more}",
            outline::place(report, check),
            interval.map(|interval| format!(" ({interval})")).unwrap_or_default(),
            outline::relation(&statistic.relation),
            check.verdict.name(),
            phrase::count(check.runs, "run"),
        );
        let dot =
            Dot::new([x, self.shown(estimate, value)], check.verdict.name(), tip.trim().into());
        let interval = statistic.interval.map(|ends| ends.map(|end| self.shown(estimate, end)));
        Dot { interval, ..dot }
    }

    /// A chart with the vertical axis and the legend of this series, and no marks.
    fn chart(&self) -> Chart {
        let statistic = self.estimates[0].statistic;
        let whose = if statistic.items.is_some() { "worst item's " } else { "" };
        let noun = noun(statistic);
        let view = match self.view {
            View::Itself => "",
            View::OverBound => " ÷ promised",
            View::MinusBound => " − promised",
        };
        let mut chart = Chart { y: Axis::new(format!("{whose}{noun}{view}")), ..Chart::default() };
        for verdict in [Verdict::Fail, Verdict::Inconclusive, Verdict::Pass] {
            if self.estimates.iter().any(|it| it.check.verdict == verdict) {
                chart.explain("dot", verdict.name(), verdict.name());
            }
        }
        chart
    }

    /// Draws the bound as one line from `from` to `to`, if it is the same everywhere.
    fn common_bound(&self, chart: &mut Chart, [from, to]: [f64; 2]) -> bool {
        let mut bounds = self.estimates.iter().map(|it| self.shown(it, it.bound));
        let common = bounds.next().filter(|&first| bounds.all(|it| it == first));
        chart
            .lines
            .extend(common.map(|y| Line { points: vec![[from, y], [to, y]], tone: "bound" }));
        common.is_some()
    }

    fn explain_bound(&self, chart: &mut Chart) {
        chart.explain("stroke", "bound", promise(self.estimates[0].statistic));
    }
}

/// The estimate and its interval against the bound, in each configuration.
pub(super) fn chart(
    report: &Report,
    claim: &ClaimOutline<'_>,
    part: usize,
    dots: usize,
) -> Option<Chart> {
    let series = Series::new(report, claim, part, dots)?;
    let mut chart = series.chart();
    let common = series.common_bound(&mut chart, [-0.5, series.estimates.len() as f64 - 0.5]);
    series.explain_bound(&mut chart);
    for (at, estimate) in series.estimates.iter().enumerate() {
        let x = at as f64;
        chart.dots.push(series.dot(report, estimate, x, ""));
        let points = vec![[x - 0.45, estimate.bound], [x + 0.45, estimate.bound]];
        chart.lines.extend((!common).then_some(Line { points, tone: "bound" }));
    }
    let first = &series.estimates[0];
    chart.title = match first.check.statistics.len() {
        1 => "Estimate against the bound".into(),
        _ => first.statistic.text.clone(),
    };
    chart.caption = "Each line through a dot is a 95% interval.".into();
    if first.statistic.items.is_some() {
        chart.caption += " The worst of many items strays further than that by chance.";
    }
    chart.x = configurations(&series.estimates);
    colour_by_inner(&mut chart, &series.estimates);
    Some(chart)
}

/// Tells apart the dots over one tick. Those that pass are coloured by the next parameter, if it has few values.
fn colour_by_inner(chart: &mut Chart, estimates: &[Estimate<'_>]) {
    let inner: Vec<_> =
        varied(estimates.iter().map(|it| &it.check.params)).into_iter().skip(1).collect();
    let coloured = inner.first().filter(|(_, values)| values.len() <= SERIES.len());
    if let Some((name, values)) = coloured {
        chart.key.retain(|(_, meaning)| meaning != Verdict::Pass.name());
        for (value, tone) in values.iter().zip(SERIES) {
            let is_its = |it: &Estimate<'_>| {
                it.check.verdict == Verdict::Pass
                    && it.check.params.get(*name).is_some_and(|it| it.to_string() == *value)
            };
            let dots = chart.dots.iter_mut().zip(estimates).filter(|(_, it)| is_its(it));
            dots.for_each(|(dot, _)| dot.tone = tone);
            if estimates.iter().any(is_its) {
                chart.explain("dot", tone, format!("{name} = {value}"));
            }
        }
    }
    for (name, values) in inner.iter().skip(usize::from(coloured.is_some())) {
        let (first, last) = (&values[0], &values[values.len() - 1]);
        chart.caption += &format!(" Over each tick, {name} goes from {first} to {last}.");
    }
}

/// An axis with a tick at each value of the parameter that changes most slowly.
fn configurations(estimates: &[Estimate<'_>]) -> Axis {
    let names: Vec<_> = varied(estimates.iter().map(|it| &it.check.params)).into_keys().collect();
    let group = |it: &Estimate<'_>| match names.first() {
        Some(&name) => it.check.params.get(name).map(ToString::to_string),
        None => it.check.input.map(|input| input.to_string()),
    };
    let mut start = 0;
    let ticks = estimates.chunk_by(|a, b| group(a) == group(b)).map(|members| {
        start += members.len();
        (start as f64 - (members.len() + 1) as f64 / 2.0, group(&members[0]).unwrap_or_default())
    });
    let label = match &names[..] {
        [] if estimates.len() > 1 => "input".into(),
        [] => "the one configuration".into(),
        [first, ..] => first.to_string(),
    };
    let ticks: Vec<_> = ticks.collect();
    let stride = ticks.len().div_ceil(TICKS).max(1);
    Axis { ticks: Some(ticks.into_iter().step_by(stride).collect()), ..Axis::new(label) }
}

/// What accuracy each configuration buys for its fuel and its memory.
pub(in crate::render::html) fn tradeoffs(
    report: &Report,
    claims: &[ClaimOutline<'_>],
) -> Vec<Plot> {
    let measured = report.measurements_by_params();
    let plot = |series: &Series<'_>, kind: Kind| {
        let mut chart = series.chart();
        for estimate in &series.estimates {
            let Some(measurement) = measured(&estimate.check.params) else { continue };
            let cost = measurement.total.of(kind).mean;
            let more = format!("\n{}: {}", unit(kind), phrase::number(cost));
            chart.dots.push(series.dot(report, estimate, cost, &more));
        }
        let (least, most) = extent(chart.dots.iter().map(|dot| dot.at[0]))?;
        if series.common_bound(&mut chart, [least, most]) {
            series.explain_bound(&mut chart);
        }
        let check = series.estimates[0].check;
        let name = check.label.clone().unwrap_or_else(|| format!("claim {}", check.claim_number));
        chart.title = format!("ACC {name} against {}", kind.resource());
        chart.x = Axis::of_sizes(unit(kind));
        (least < most).then(|| chart.lay_out())
    };
    let series = claims.iter().filter_map(|claim| Series::new(report, claim, 0, TRADEOFF_DOTS));
    let both = |series: Series<'_>| [Kind::Time, Kind::Space].map(|kind| plot(&series, kind));
    series.take(TRADEOFF_CLAIMS).flat_map(both).flatten().collect()
}
