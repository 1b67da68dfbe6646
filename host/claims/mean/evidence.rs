//! A part's evidence, as figures for the report and as a sentence.

use super::paper;
use super::part_test::PartTest;
use super::totals::{Estimate, Totals, clamped};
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
}

/// `label` names an item of the part's `forall`.
pub(super) fn evidence(test: &PartTest<'_>, label: impl Fn(usize) -> String) -> Evidence {
    let part = test.part;
    let measure = match part.atom.measure {
        Measure::Always => "always",
        Measure::Probability(_) => "probability",
        Measure::Expectation(_) => "expectation",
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
        items: None,
    };
    let Some((totals, _)) = test.judged.as_ref().filter(|_| !test.is_empty()) else {
        return Evidence {
            statistic,
            sentence: "a range is empty, so there is nothing to test".into(),
            refuted: false,
        };
    };
    let worst = worst_items(test, totals);
    let estimate = totals.estimate(worst[0]);
    statistic.estimate = finite(estimate.mean);
    statistic.interval = interval(test, &estimate);
    statistic.bound = finite(estimate.bound);
    statistic.samples = estimate.count;
    statistic.deviation = finite(estimate.variance.sqrt());
    statistic.rules_out = part.rules_out(Some(estimate.bound).filter(|_| !part.bound_varies()));
    statistic.items = part.quantifier.map(|_| items(test, totals, &worst, label));

    let biased = test.calibrated().is_some_and(|judge| judge.biased);
    let sentence = sentence(test, &statistic, &estimate, biased);
    Evidence { statistic, sentence, refuted: biased || test.fails(worst[0]) }
}

/// The items that were refuted or lean furthest over their bounds, worst first. There is at least one.
fn worst_items(test: &PartTest<'_>, totals: &Totals) -> Vec<usize> {
    let badness = |item: usize| {
        let mut estimate = totals.estimate(item);
        if matches!(totals, Totals::Counts { .. }) {
            // The promised variance, since an item that never varies would have none of its own.
            let bound = clamped(estimate.bound);
            estimate.excess = estimate.mean - bound;
            // The floor keeps items that are promised never to occur in the order of how often they do.
            estimate.excess_variance = (bound * (1.0 - bound)).max(f64::MIN_POSITIVE.sqrt());
        }
        let lean = test
            .part
            .sides()
            .iter()
            .map(|&side| estimate.lean(side))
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

fn interval(test: &PartTest<'_>, estimate: &Estimate) -> Option<[f64; 2]> {
    let Estimate { count, mean, variance, .. } = *estimate;
    let (low, high) = match test.part.atom.measure {
        Measure::Always | Measure::Probability(_) if !test.part.is_over_items() => {
            clopper_pearson((mean * count as f64).round() as u64, count, CONFIDENCE)
        }
        _ if count < 2 || !variance.is_finite() => return None,
        Measure::Expectation(_) => t_interval(count, mean, variance, CONFIDENCE),
        _ => {
            let (low, high) = t_interval(count, mean, variance, CONFIDENCE);
            (low.max(0.0), high.min(1.0))
        }
    };
    Some([finite(low)?, finite(high)?])
}

fn sentence(
    test: &PartTest<'_>,
    statistic: &Statistic,
    estimate: &Estimate,
    biased: bool,
) -> String {
    let noun = match test.part.atom.measure {
        Measure::Always => {
            return match &test.breach {
                Some((_, why)) => format!(
                    "false in {:.0} of {}: {why}",
                    (1.0 - estimate.mean) * estimate.count as f64,
                    phrase::count(estimate.count, "run")
                ),
                None => "held in every run".into(),
            };
        }
        Measure::Probability(_) => "probability",
        Measure::Expectation(_) => "mean",
    };
    let (observed, promised) = phrase::distinct(estimate.mean, estimate.bound);
    let range = |[low, high]: [f64; 2]| {
        format!(" (95% interval {} to {})", phrase::number(low), phrase::number(high))
    };
    let range = statistic.interval.map(range).unwrap_or_default();
    let p_value =
        statistic.p_value.map(|p| format!("; p = {}", phrase::number(p))).unwrap_or_default();
    let figures = format!(
        "observed {noun} {observed}{range}, promised {} {promised}{p_value}",
        statistic.relation
    );
    let Some(Items { count, failed, worst, .. }) = &statistic.items else { return figures };
    let lead = match failed {
        0 if biased => format!("the {count} items are off together, though none is far off alone"),
        0 => phrase::count(*count as u64, "item"),
        _ => format!("{failed} of {count} items fail"),
    };
    format!("{lead}; the worst is {}: {figures}", worst[0].label)
}
