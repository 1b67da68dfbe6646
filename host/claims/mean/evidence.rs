//! A part's evidence, as figures for the report and as a sentence.

use super::paper;
use super::part_test::PartTest;
use super::ruled_out::{self, noun};
use super::totals::{Estimate, Totals};
use crate::model::{Item, Items, Statistic, finite, phrase};
use crate::spec::{Measure, Relation};
use crate::stats::{clopper_pearson, t_interval};

const WORST_ITEMS: usize = 10;
const PLOTTED_ITEMS: usize = 2000;
const CONFIDENCE: f64 = 0.95;

pub(super) struct Evidence {
    pub statistic: Statistic,
    pub sentence: String,
    /// Whether this part, or an item of it, was refuted.
    pub refuted: bool,
    /// What a reader should know beside a pass.
    pub caveat: Option<String>,
}

/// The evidence on a part of a claim that has `passed` or not. `label` names an item of the part's
/// `forall`, and `why_empty` says why a part has had no values.
pub(super) fn evidence(
    test: &PartTest<'_>,
    passed: bool,
    label: impl Fn(usize) -> String,
    why_empty: impl Fn() -> String,
) -> Evidence {
    let part = test.part;
    let measure = match part.atom.measure {
        Measure::Always => "always",
        Measure::Probability(_) => "probability",
        Measure::Expectation(_) => "expectation",
        Measure::Variance(_) => "variance",
    };
    let mut statistic = Statistic {
        text: part.atom.text.clone(),
        measure: measure.into(),
        relation: part.atom.relation.to_string(),
        estimate: None,
        interval: None,
        bound: None,
        samples: 0,
        deviation: None,
        alpha: part.risks.alpha,
        p_value: test.paper().map(|judge| paper::combine(&judge.p_values)).and_then(finite),
        rules_out: part.rules_out(None),
        margin: None,
        items: None,
    };
    let Some(totals) = test.totals() else {
        return Evidence { statistic, sentence: why_empty(), refuted: false, caveat: None };
    };
    let worst = worst_items(test, totals);
    let estimate = totals.estimate(worst[0]);
    statistic.estimate = finite(estimate.mean);
    statistic.interval = interval(&estimate);
    statistic.bound = finite(estimate.bound);
    statistic.samples = estimate.count;
    statistic.deviation = finite(estimate.variance.sqrt());
    statistic.rules_out = part.rules_out(Some(estimate.bound).filter(|_| !part.bound_varies()));
    statistic.items = part.quantifier.map(|_| items(test, totals, &worst, label));

    let biased = test.calibrated().is_some_and(|judge| judge.biased);
    let refuted = biased || test.fails(worst[0]);
    let (mut sentence, mut caveat) = (sentence(test, &statistic, &estimate, biased), None);
    if passed && !refuted && test.paper().is_none() {
        if let Some(found) = ruled_out::of(test, totals) {
            (statistic.rules_out, statistic.margin, caveat) =
                (found.phrase, found.margin, found.caveat);
        }
        sentence += &format!("; rules out {}", statistic.rules_out);
    }
    Evidence { statistic, sentence, refuted, caveat }
}

/// The item that a report leads with.
pub(super) fn worst_item(test: &PartTest<'_>, totals: &Totals) -> usize {
    worst_items(test, totals)[0]
}

/// The items that were refuted or lean furthest over their bounds, worst first. There is at least one.
fn worst_items(test: &PartTest<'_>, totals: &Totals) -> Vec<usize> {
    let badness = |item: usize| {
        let lean = test
            .part
            .sides()
            .iter()
            .map(|&side| totals.lean(item, side))
            .fold(f64::NEG_INFINITY, f64::max);
        (
            test.fails(item),
            if test.part.atom.relation == Relation::Unequal { -lean } else { lean },
            item,
        )
    };
    let order = |a: &(bool, f64, usize), b: &(bool, f64, usize)| {
        b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)).then(a.2.cmp(&b.2))
    };
    let mut ranked: Vec<_> = (0..totals.items()).map(badness).collect();
    if ranked.len() > WORST_ITEMS {
        ranked.select_nth_unstable_by(WORST_ITEMS, order);
        ranked.truncate(WORST_ITEMS);
    }
    ranked.sort_by(order);
    ranked.into_iter().map(|(_, _, item)| item).collect()
}

fn items(
    test: &PartTest<'_>,
    totals: &Totals,
    worst: &[usize],
    label: impl Fn(usize) -> String,
) -> Items {
    let count = totals.items();
    let named = |&item: &usize| {
        let Estimate { mean, bound, .. } = totals.estimate(item);
        Item {
            label: label(item),
            position: item,
            observed: finite(mean),
            promised: finite(bound),
            failed: test.fails(item),
        }
    };
    // The offset within each stride keeps the sample from following one column of a grid of pairs.
    let plotted = count.min(PLOTTED_ITEMS);
    let spread = (0..plotted).map(|at| at * count / plotted + at * 7919 % (count / plotted));
    let point = |item| {
        let Estimate { bound, mean, excess_variance, .. } = totals.estimate(item);
        Some(([finite(bound)?, finite(mean)?], finite(excess_variance.sqrt()).unwrap_or(0.0)))
    };
    let (sample, deviations) = spread.filter_map(point).unzip();
    Items {
        count,
        failed: (0..count).filter(|&item| test.fails(item)).count(),
        worst: worst.iter().map(named).collect(),
        sample,
        deviations: if matches!(totals, Totals::Counts { .. }) { Vec::new() } else { deviations },
    }
}

fn interval(estimate: &Estimate) -> Option<[f64; 2]> {
    let Estimate { count, mean, variance, range: [least, most], .. } = *estimate;
    let runs = count as f64;
    // Of samples within 0 and 1, only one of zeros and ones has the variance p(1 − p).
    let is_of_events = [least, most] == [0.0, 1.0]
        && (variance * (runs - 1.0) / runs - mean * (1.0 - mean)).abs() <= 1e-9 * mean;
    let (low, high) = if is_of_events {
        clopper_pearson((mean * runs).round() as u64, count, CONFIDENCE)
    } else if count < 2 || !variance.is_finite() {
        return None;
    } else if variance == 0.0 {
        // The exact limit on the chance of any other value, were that at an end of the range.
        let other = clopper_pearson(0, count, CONFIDENCE).1;
        (mean - other * (mean - least), mean + other * (most - mean))
    } else {
        let (low, high) = t_interval(count, mean, variance, CONFIDENCE);
        (low.max(least), high.min(most))
    };
    Some([finite(low)?, finite(high)?]).filter(|[low, high]| high - low > 1e-9 * mean.abs())
}

fn sentence(
    test: &PartTest<'_>,
    statistic: &Statistic,
    estimate: &Estimate,
    biased: bool,
) -> String {
    if test.part.atom.measure == Measure::Always {
        return match &test.breach {
            Some((_, why)) => format!(
                "false in {:.0} of {}: {why}",
                (1.0 - estimate.mean) * estimate.count as f64,
                phrase::count(estimate.count, "run")
            ),
            None => "held in every run".into(),
        };
    }
    let (noun, (observed, promised)) =
        (noun(test), phrase::distinct(estimate.mean, estimate.bound));
    let range = |[low, high]: [f64; 2]| {
        let (low, high) = phrase::distinct(low, high);
        format!(" (95% interval {low} to {high})")
    };
    let range = statistic.interval.map(range).unwrap_or_default();
    let p_value =
        statistic.p_value.map(|p| format!("; p = {}", phrase::number(p))).unwrap_or_default();
    let figures = format!(
        "observed {noun} {observed}{range}, promised {} {promised}{p_value}",
        statistic.relation
    );
    let figures = match quantile(test, estimate.bound) {
        Some(quantile) => format!("{quantile}; below the threshold, {figures}"),
        None => figures,
    };
    let Some(Items { count, failed, worst, .. }) = &statistic.items else { return figures };
    let lead = match failed {
        0 if biased => format!("the {count} items are off together, though none is far off alone"),
        0 => phrase::count(*count as u64, "item"),
        _ => format!("{failed} of {count} items fail"),
    };
    format!("{lead}; the worst is {}: {figures}", worst[0].label)
}

/// Such as "observed 0.99 quantile 51.2, promised <= 50", for a quantile at `level` whose values were kept.
fn quantile(test: &PartTest<'_>, level: f64) -> Option<String> {
    let (relation, threshold) = (test.part.atom.quantile?.relation, test.quantile.1?);
    let mut values = test.quantile.0.clone();
    let place = ((level * values.len() as f64).ceil() as usize).clamp(1, values.len()) - 1;
    let observed = *values.select_nth_unstable_by(place, f64::total_cmp).1;
    let (observed, promised) = phrase::distinct(observed, threshold);
    Some(format!(
        "observed {} quantile {observed}, promised {relation} {promised}",
        phrase::number(level)
    ))
}
