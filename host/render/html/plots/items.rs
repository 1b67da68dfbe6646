//! Observed against promised for the items of a `forall`: Figure 1 of the AxProf paper.

use super::common::{located, noun, promise, spaced};
use crate::model::{Check, Items, Report, Statistic, Verdict, phrase};
use crate::render::html::chart::{Axis, Chart, Dot, Line};
use crate::render::html::scale::extent;
use crate::render::outline;
use crate::stats::{binomial_range, t_interval};

/// The chance that any item of a correct plugin lies outside the band.
const STRAY: f64 = 0.05;
const BAND_STEPS: usize = 40;
const NAMED: usize = 5;

/// The items of one part of `check`, if it has any.
pub(super) fn chart(report: &Report, check: &Check, part: usize, dots: usize) -> Option<Chart> {
    let statistic = check.statistics.get(part).filter(|it| it.measure != "always")?;
    let items = statistic.items.as_ref()?;
    let promises = items.sample.iter().map(|[promised, _]| *promised);
    let (least, most) = extent(promises.chain(items.worst.iter().filter_map(|it| it.promised)))?;
    let band = Band::new(statistic, items);
    // With one promise for all, the items would stand in one column, so they stand in order instead.
    let in_order = least == most;
    let last = items.count.saturating_sub(1) as f64;
    let x = |position: f64, promised: f64| if in_order { position } else { promised };

    let noun = noun(statistic);
    let mut chart = Chart {
        title: "Observed against promised".into(),
        x: Axis::new(if in_order { "item, in order".into() } else { format!("promised {noun}") }),
        y: Axis::new(format!("observed {noun}")),
        ..Chart::default()
    };
    let width = (most - least) / BAND_STEPS as f64;
    let step = |at: usize| {
        let promised = least + width * at as f64;
        let edges = band.edges(promised, deviation_near(items, promised, width / 2.0));
        edges.map(|y| [x(last * at as f64 / BAND_STEPS as f64, promised), y])
    };
    let steps: Vec<_> = (0..=BAND_STEPS).map(step).collect();
    chart.band.extend(steps.iter().map(|[low, _]| *low));
    chart.band.extend(steps.iter().rev().map(|[_, high]| *high));
    let ends = vec![[x(0.0, least), least], [x(last, most), most]];
    chart.lines.push(Line { points: ends, tone: "bound" });

    let alarm = if check.verdict == Verdict::Fail { "fail" } else { "inconclusive" };
    let tone = |promised: f64, observed: f64, deviation| {
        let [low, high] = band.edges(promised, deviation);
        let rounding = 1e-12 * promised.abs();
        if observed < low - rounding || observed > high + rounding { alarm } else { "first" }
    };
    let figures = |promised, observed| {
        let (observed, promised) = phrase::distinct(observed, promised);
        format!("observed {observed}, promised {promised}")
    };
    let stride = items.count as f64 / items.sample.len() as f64;
    for (at, &[promised, observed]) in spaced(items.sample.iter().enumerate().collect(), dots) {
        let tone = tone(promised, observed, items.deviations.get(at).copied());
        let at = [x(at as f64 * stride, promised), observed];
        chart.dots.push(Dot::new(at, tone, figures(promised, observed)));
    }
    let shown = chart.dots.len();
    for (rank, item) in items.worst.iter().enumerate() {
        let Some((promised, observed)) = item.promised.zip(item.observed) else { continue };
        let deviation = deviation_near(items, promised, 0.0);
        let tone = if item.failed { "fail" } else { tone(promised, observed, deviation) };
        let tip = format!("{}: {}", item.label, figures(promised, observed));
        let dot = Dot::new([x(item.position as f64, promised), observed], tone, tip);
        let in_summary = rank == 0 && check.verdict != Verdict::Pass;
        chart.dots.push(Dot { named: in_summary || rank < NAMED && tone != "first", ..dot });
    }

    chart.explain("stroke", "bound", promise(statistic));
    chart.explain("area", "band", "expected band");
    if chart.dots.iter().any(|dot| dot.tone == alarm) {
        chart.explain("dot", alarm, "outside it");
    }
    let all = phrase::count(items.count as u64, "item");
    let which = if shown < items.count { format!("{shown} of {all} and the worst") } else { all };
    chart.caption = format!(
        "{which}, after {}. A correct plugin keeps them all in the band about 19 times in 20. {}",
        phrase::count(statistic.samples, "run"),
        located(&outline::place(report, check)),
    );
    Some(chart)
}

/// Where chance alone can put an item.
struct Band<'a> {
    relation: &'a str,
    runs: u64,
    /// The chance that one item lies beyond one edge.
    tail: f64,
    /// The distance of an edge from the promise, in deviations of one run.
    reach: f64,
}

impl<'a> Band<'a> {
    fn new(statistic: &'a Statistic, items: &Items) -> Self {
        let tail = STRAY / 2.0 / items.count.max(1) as f64;
        let runs = statistic.samples.clamp(1, u32::MAX.into());
        let (_, reach) = t_interval(runs, 0.0, 1.0, 1.0 - 2.0 * tail);
        Self { relation: &statistic.relation, runs, tail, reach }
    }

    /// The least and the most that may be observed. With no `deviation`, each run is an event.
    fn edges(&self, promised: f64, deviation: Option<f64>) -> [f64; 2] {
        let [low, high] = match deviation {
            Some(deviation) => [-1.0, 1.0].map(|side| promised + side * self.reach * deviation),
            None => {
                let (low, high) = binomial_range(self.runs, promised, self.tail);
                [low, high].map(|hits| hits as f64 / self.runs as f64)
            }
        };
        match self.relation {
            ">" | ">=" => [low, f64::INFINITY],
            "<" | "<=" => [f64::NEG_INFINITY, high],
            "!=" => [f64::NEG_INFINITY, f64::INFINITY],
            _ => [low, high],
        }
    }
}

/// The largest deviation among the items promised about `promised`, if the report has deviations.
fn deviation_near(items: &Items, promised: f64, width: f64) -> Option<f64> {
    let by_distance = || {
        let pairs = items.sample.iter().zip(&items.deviations);
        pairs.map(|(point, &deviation)| ((point[0] - promised).abs(), deviation))
    };
    let nearest = by_distance().map(|(distance, _)| distance).reduce(f64::min)?;
    let near = by_distance().filter(|(distance, _)| *distance <= nearest + width);
    near.map(|(_, deviation)| deviation).reduce(f64::max)
}
