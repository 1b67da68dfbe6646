//! Observed against promised for the items of a `forall`: Figure 1 of the AxProf paper.

use super::{located, noun, promise, spaced};
use crate::profile::report::{Items, Statistic};
use crate::profile::{Check, Report, Verdict, words};
use crate::report::html::chart::{Axis, Chart, Dot, Line};
use crate::report::html::scale::extent;
use crate::report::outline;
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
    let band = Band::new(statistic, items, least, most);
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
    let steps = band.steps.iter().enumerate();
    let steps = steps.map(|(at, step)| (x(last * at as f64 / BAND_STEPS as f64, step[0]), step));
    chart.band.extend(steps.clone().map(|(x, step)| [x, step[1]]));
    chart.band.extend(steps.rev().map(|(x, step)| [x, step[2]]));
    let ends = vec![[x(0.0, least), least], [x(last, most), most]];
    chart.lines.push(Line { points: ends, tone: "bound" });

    let alarm = if check.verdict == Verdict::Fail { "fail" } else { "inconclusive" };
    let tone = |promised, observed| if band.holds(promised, observed) { "first" } else { alarm };
    let figures = |promised, observed| {
        let (observed, promised) = words::distinct(observed, promised);
        format!("observed {observed}, promised {promised}")
    };
    let stride = items.count as f64 / items.sample.len() as f64;
    for (at, &[promised, observed]) in spaced(items.sample.iter().enumerate().collect(), dots) {
        let at = [x(at as f64 * stride, promised), observed];
        chart.dots.push(Dot::new(at, tone(promised, observed), figures(promised, observed)));
    }
    let shown = chart.dots.len();
    for (rank, item) in items.worst.iter().enumerate() {
        let Some((promised, observed)) = item.promised.zip(item.observed) else { continue };
        let tone = if item.failed { "fail" } else { tone(promised, observed) };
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
    let all = words::count(items.count as u64, "item");
    let which = if shown < items.count { format!("{shown} of {all} and the worst") } else { all };
    chart.caption = format!(
        "{}{which}, after {}. A correct plugin keeps them all in the band about 19 times in 20.",
        located(&outline::place(report, check)),
        words::count(statistic.samples, "run"),
    );
    Some(chart)
}

/// Where chance alone can put an item.
struct Band {
    /// At evenly spaced promises: the promise, and the least and the most that may be observed.
    steps: Vec<[f64; 3]>,
}

impl Band {
    fn new(statistic: &Statistic, items: &Items, least: f64, most: f64) -> Self {
        let tail = STRAY / 2.0 / items.count.max(1) as f64;
        let runs = statistic.samples.clamp(1, u32::MAX.into());
        let (_, reach) = t_interval(runs, 0.0, 1.0, 1.0 - 2.0 * tail);
        let width = (most - least) / BAND_STEPS as f64;
        let step = |at: usize| {
            let promised = least + width * at as f64;
            let (low, high) = match deviation_near(items, promised, width) {
                Some(deviation) => (promised - reach * deviation, promised + reach * deviation),
                None => {
                    let (low, high) = binomial_range(runs, promised, tail);
                    (low as f64 / runs as f64, high as f64 / runs as f64)
                }
            };
            match statistic.relation.as_str() {
                ">" | ">=" => [promised, low, f64::INFINITY],
                "<" | "<=" => [promised, f64::NEG_INFINITY, high],
                "!=" => [promised, f64::NEG_INFINITY, f64::INFINITY],
                _ => [promised, low, high],
            }
        };
        Self { steps: (0..=BAND_STEPS).map(step).collect() }
    }

    /// Whether `observed` is within the wider of the steps on either side of `promised`.
    fn holds(&self, promised: f64, observed: f64) -> bool {
        let next = self.steps.partition_point(|step| step[0] < promised).min(BAND_STEPS);
        let (before, after) = (self.steps[next.saturating_sub(1)], self.steps[next]);
        !(observed < before[1].min(after[1]) || observed > before[2].max(after[2]))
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
